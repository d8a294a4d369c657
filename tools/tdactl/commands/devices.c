/* tdactl devices: draws the known CEC devices as a tree of HDMI connections. */
#include "tdactl/commands/cec-shared.h"

#include "api/json.h"
#include "cec/protocol/message.h"

/*
 * A node of the tree: a known device, or a physical address that is known only because there are
 * devices behind it, such as a switch.
 */
typedef struct {
    uint16_t physical;
    uint8_t address;
    GVariant *fields; /* the record from Cec1.Devices; NULL if no device is known here */
} Node;

static void clear_node(gpointer node)
{
    g_clear_pointer(&((Node *)node)->fields, g_variant_unref);
}

static int compare_nodes(const void *a, const void *b)
{
    const Node *first = a, *second = b;

    return first->physical != second->physical ? first->physical - second->physical
                                               : first->address - second->address;
}

/*
 * Returns the depth in the tree: 0 for the TV or an unknown address, 1 for the TV's inputs, and so
 * on.
 */
static unsigned depth_of(uint16_t physical)
{
    if (physical == 0 || physical == CEC_PHYS_ADDR_INVALID)
        return 0;
    return 4 - (unsigned)g_bit_nth_lsf(physical, -1) / 4;
}

static uint16_t ancestor(uint16_t physical, unsigned depth)
{
    return (uint16_t)(physical & 0xffffu << (16 - 4 * depth));
}

static bool has_node_at(const GArray *nodes, uint16_t physical)
{
    for (guint i = 0; i < nodes->len; i++)
        if (g_array_index(nodes, Node, i).physical == physical)
            return true;
    return false;
}

/* Returns the devices and their missing ancestors in drawing order, sorted by physical address. */
static GArray *list_nodes(GVariant *devices)
{
    GArray *nodes = g_array_new(FALSE, FALSE, sizeof(Node));

    g_array_set_clear_func(nodes, clear_node);
    for (size_t i = 0; i < g_variant_n_children(devices); i++) {
        Node node = {CEC_PHYS_ADDR_INVALID, 0, g_variant_get_child_value(devices, i)};

        g_variant_lookup(node.fields, "physicalAddress", "q", &node.physical);
        g_variant_lookup(node.fields, "address", "y", &node.address);
        g_array_append_val(nodes, node);
    }
    for (guint i = 0; i < nodes->len; i++) {
        const uint16_t physical = g_array_index(nodes, Node, i).physical;

        for (unsigned depth = 0; depth < depth_of(physical); depth++) {
            const Node place = {ancestor(physical, depth)};

            if (!has_node_at(nodes, place.physical))
                g_array_append_val(nodes, place);
        }
    }
    g_array_sort(nodes, compare_nodes);
    return nodes;
}

/* Returns true if a later node has the same parent as this node's ancestor at `depth`. */
static bool has_sibling_below(const GArray *nodes, guint index, unsigned depth)
{
    const uint16_t parent = ancestor(g_array_index(nodes, Node, index).physical, depth - 1);

    for (guint i = index + 1; i < nodes->len; i++) {
        const uint16_t physical = g_array_index(nodes, Node, i).physical;

        if (depth_of(physical) == depth && ancestor(physical, depth - 1) == parent)
            return true;
    }
    return false;
}

static char *draw_branch(const GArray *nodes, guint index)
{
    static const char *const strokes[2][2] = {{"   ", "│  "}, {"└─ ", "├─ "}};
    const uint16_t physical = g_array_index(nodes, Node, index).physical;
    g_autofree char *place = tdad_cec_physical_format(physical);
    GString *text = g_string_new(NULL);

    for (unsigned depth = 1; depth <= depth_of(physical); depth++)
        g_string_append(
            text, strokes[depth == depth_of(physical)][has_sibling_below(nodes, index, depth)]);
    g_string_append(text, physical == CEC_PHYS_ADDR_INVALID ? "?.?.?.?" : place);
    return g_string_free(text, FALSE);
}

static void append_details(GString *line, const Node *node, bool shown)
{
    const char *text;
    gboolean own = FALSE;
    uint32_t vendor;

    if (g_variant_lookup(node->fields, "osdName", "&s", &text))
        g_string_append_printf(line, "  %s", text);
    g_string_append_printf(line, "  [%u: %s]", node->address, tdad_cec_address_name(node->address));
    if (g_variant_lookup(node->fields, "powerStatus", "&s", &text))
        g_string_append_printf(line, "  %s", text);
    if (g_variant_lookup(node->fields, "cecVersion", "&s", &text))
        g_string_append_printf(line, "  CEC %s", text);
    if (g_variant_lookup(node->fields, "vendorId", "u", &vendor))
        g_string_append_printf(line, "  vendor 0x%06x", vendor);
    if (g_variant_lookup(node->fields, "own", "b", &own) && own)
        g_string_append(line, "  (this box)");
    if (shown)
        g_string_append(line, "  (active source)");
}

static void draw(CtlRecord *result, GVariant *devices, uint16_t active)
{
    g_autoptr(GArray) nodes = list_nodes(devices);

    if (nodes->len == 0)
        ctl_put_line(result, "No devices are known.");
    for (guint i = 0; i < nodes->len; i++) {
        const Node *node = &g_array_index(nodes, Node, i);
        g_autofree char *branch = draw_branch(nodes, i);
        g_autoptr(GString) line = g_string_new(branch);

        if (node->fields)
            append_details(line, node, active != CEC_PHYS_ADDR_INVALID && node->physical == active);
        ctl_put_line(result, "%s", line->str);
    }
}

static bool run(Ctl *ctl, GError **error)
{
    uint16_t active = CEC_PHYS_ADDR_INVALID;

    if (ctl_flag(ctl, "scan") && !ctl_call_void(ctl, "Cec1.Scan", NULL, error))
        return false;

    g_autoptr(GVariant) properties = ctl_properties(ctl, "Cec1", error);

    if (!properties)
        return false;

    g_autoptr(GVariant) devices = g_variant_lookup_value(properties, "Devices", NULL);

    g_variant_lookup(properties, "ActiveSource", "q", &active);
    ctl_put_json(ctl_result(ctl), "devices", tdad_json_from_variant(devices));
    ctl_put_json(ctl_result(ctl), "activeSource", json_integer(active));
    draw(ctl_result(ctl), devices, active);
    return true;
}

const CtlCommand ctl_devices_command = {
    .name = "devices",
    .group = CTL_GROUP_CEC,
    .summary = "Show the CEC devices as a tree of HDMI connections",
    .description = "Shows the devices that the daemon knows of so far. A line with only a physical "
                   "address is a switch or TV that must be there, but has not identified itself.",
    .options = CTL_OPTIONS({"scan", NULL, "Query every address first; this takes a few seconds"}),
    .examples = CTL_EXAMPLES({"tdactl devices --scan", "Search for devices, and then show them"}),
    .run = run,
};
