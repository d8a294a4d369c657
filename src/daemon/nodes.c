/*
 * Collects the I2C buses, GPIO chips and other device nodes that the configuration's [Device]
 * groups name.
 */
#include "daemon/nodes.h"

#include "base/text.h"
#include "chip/config.h"
#include "hw/line-chips.h"
#include "port/config.h"

static void add_node(GTree *nodes, const char *path)
{
    if (path)
        g_tree_insert(nodes, g_strdup(path), NULL);
}

static void add_line(GTree *nodes, const TdadSection *section, const char *spec)
{
    g_autoptr(GArray) places = spec ? tdad_line_chips_find(spec, NULL) : NULL;

    if (places && places->len == 0)
        g_warning("%s: no GPIO chip that can be read has the line %s; see `gpioinfo`",
                  tdad_section_name(section), spec);
    for (guint i = 0; places && i < places->len; i++)
        add_node(nodes, g_array_index(places, TdadLinePlace, i).chip);
}

static void add_device(GTree *nodes, TdadSection *section)
{
    g_auto(TdadChipConfig) chip = {0};
    g_autoptr(TdadPortConfig) port = tdad_port_config_read(section, false, NULL);
    const char *adapter = tdad_section_get_string(section, "Adapter");
    bool uinput = false;

    if (adapter && *adapter) {
        add_node(nodes, adapter);
    } else if (tdad_chip_config_read(&chip, section, NULL)) {
        add_node(nodes, chip.bus);
        add_line(nodes, section, chip.interrupt_line);
        add_line(nodes, section, chip.standby_line);
        add_line(nodes, section, chip.reset_line);
    }
    if (port) {
        add_node(nodes, port->ddc_bus);
        add_line(nodes, section, port->hotplug_line);
        for (size_t i = 0; i < TDAD_PORT_OUTPUTS; i++)
            add_line(nodes, section, port->outputs[i]);
    }
    if (tdad_section_get_bool(section, "Uinput", &uinput, NULL) && uinput)
        add_node(nodes, "/dev/uinput");
}

static void add_chip(GTree *chips, TdadSection *section)
{
    g_auto(TdadChipConfig) chip = {0};

    /* A device that uses a kernel CEC adapter has no Bus=, so reading its chip settings fails. */
    if (tdad_chip_config_read(&chip, section, NULL))
        g_tree_insert(chips, g_strdup_printf("%s 0x%02x", chip.bus, chip.address), NULL);
}

static gint compare_paths(gconstpointer a, gconstpointer b, gpointer unused)
{
    return strcmp(a, b);
}

/* Calls `add` for each device group, and returns the strings that it has added, sorted. */
static GStrv collect(const char *config, void (*add)(GTree *, TdadSection *), GError **error)
{
    g_autoptr(TdadKeyFile) file = tdad_key_file_load(config, error);
    g_autoptr(GTree) nodes = g_tree_new_full(compare_paths, NULL, g_free, NULL);
    g_autoptr(GStrvBuilder) paths = g_strv_builder_new();
    const GPtrArray *sections = file ? tdad_key_file_sections(file) : NULL;

    if (!sections)
        return NULL;
    for (guint i = 0; i < sections->len; i++)
        if (tdad_text_same_name(tdad_section_kind(sections->pdata[i]), "Device"))
            add(nodes, sections->pdata[i]);
    for (GTreeNode *node = g_tree_node_first(nodes); node; node = g_tree_node_next(node))
        g_strv_builder_add(paths, g_tree_node_key(node));
    return g_strv_builder_end(paths);
}

GStrv tdad_nodes_list(const char *config, GError **error)
{
    return collect(config, add_device, error);
}

GStrv tdad_nodes_list_chips(const char *config, GError **error)
{
    return collect(config, add_chip, error);
}
