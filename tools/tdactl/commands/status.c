/* tdactl status: shows every device, with the properties of all its interfaces. */
#include "tdactl/ctl.h"

#include "api/json.h"
#include "api/schema.h"
#include "tdactl/values.h"

static void put_state(CtlRecord *record, const char *state)
{
    ctl_put_string(record, "state", state);
    ctl_style(record, g_str_equal(state, "ready")      ? CTL_STYLE_GOOD
                      : g_str_equal(state, "starting") ? CTL_STYLE_WARNING
                                                       : CTL_STYLE_BAD);
}

/*
 * Adds one property. The text form omits empty values, and shows a map of flags (a{sb}) as the
 * names of the flags that are true.
 */
static void put_property(CtlRecord *record, const char *name, GVariant *value)
{
    g_autofree char *key = g_strdup(name);
    g_autofree char *text = ctl_format_value(name, value);

    key[0] = g_ascii_tolower(key[0]);
    if (g_variant_is_of_type(value, G_VARIANT_TYPE("a{sb}"))) {
        g_autoptr(GString) set = g_string_new(NULL);
        GVariantIter flags;
        const char *flag;
        gboolean on;

        g_variant_iter_init(&flags, value);
        while (g_variant_iter_next(&flags, "{&sb}", &flag, &on))
            if (on)
                g_string_append_printf(set, "%s%s", set->len ? ", " : "", flag);
        ctl_put(record, key, tdad_json_from_variant(value), "%s", set->len ? set->str : "none");
    } else if (!*text && !g_str_equal(name, "LogicalAddresses")) {
        ctl_put_json(record, key, tdad_json_from_variant(value));
    } else if (g_str_equal(name, "State")) {
        put_state(record, text);
    } else if (g_str_equal(name, "Address")) {
        ctl_put(record, key, tdad_json_from_variant(value), "0x%02x", g_variant_get_byte(value));
    } else {
        ctl_put_variant(record, key, value);
        if (g_str_has_suffix(name, "Problem"))
            ctl_style(record, CTL_STYLE_BAD);
    }
}

/*
 * Adds an interface's properties in the order of the API XML, which lists the most important first.
 * Those of Device1 go directly into `item`; every other interface gets a section.
 */
static bool put_interface(Ctl *ctl, CtlRecord *item, const char *device, const char *interface,
                          GError **error)
{
    g_autoptr(GVariant) values =
        tdad_client_get_properties(ctl_client(ctl, NULL), device, interface, error);
    g_autofree char *key = g_strndup(interface, strlen(interface) - 1);

    ctl_translate_error(ctl, error);
    if (!values)
        return false;
    key[0] = g_ascii_tolower(key[0]);

    CtlRecord *record = g_str_equal(interface, "Device1") ? item : ctl_section(item, key);

    for (GDBusPropertyInfo **each = tdad_schema_find(interface)->properties; *each; each++) {
        g_autoptr(GVariant) value = g_variant_lookup_value(values, (*each)->name, NULL);

        if (value)
            put_property(record, (*each)->name, value);
    }
    return true;
}

static bool put_counters(Ctl *ctl, CtlRecord *item, const char *device, GError **error)
{
    g_autoptr(GVariant) results =
        tdad_client_call(ctl_client(ctl, NULL), device, "Device1.GetCounters", NULL, error);

    ctl_translate_error(ctl, error);
    if (!results)
        return false;

    g_autoptr(GVariant) counters = g_variant_get_child_value(results, 0);

    ctl_put_variant(item, "counters", counters);
    return true;
}

static bool put_device(Ctl *ctl, CtlRecord *item, const char *device, const char *const *interfaces,
                       GError **error)
{
    g_autoptr(GString) list = g_string_new(NULL);
    json_t *names = json_array();

    ctl_put_json(item, "name", json_string(device));
    for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++) {
        if (!g_strv_contains(interfaces, (*each)->name))
            continue;
        json_array_append_new(names, json_string(tdad_schema_short_name(*each)));
        g_string_append_printf(list, "%s%s", list->len ? ", " : "", tdad_schema_short_name(*each));
    }
    if (!put_interface(ctl, item, device, "Device1", error)) {
        json_decref(names);
        return false;
    }
    ctl_put(item, "interfaces", names, "%s", list->str);
    for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++) {
        const char *name = tdad_schema_short_name(*each);

        if (g_strv_contains(interfaces, (*each)->name) && !g_str_equal(name, "Device1") &&
            (*each)->properties && (*each)->properties[0] &&
            !put_interface(ctl, item, device, name, error))
            return false;
    }
    return !ctl_flag(ctl, "counters") || put_counters(ctl, item, device, error);
}

static bool run(Ctl *ctl, GError **error)
{
    GVariant *devices = ctl_devices(ctl, error);

    if (!devices)
        return false;

    CtlRecord *list = ctl_list(ctl_result(ctl), "devices", "The daemon has no devices.");

    for (size_t i = 0; i < g_variant_n_children(devices); i++) {
        const char *name;
        g_autofree const char **interfaces = NULL;

        g_variant_get_child(devices, i, "{&s^a&s}", &name, &interfaces);
        if (!put_device(ctl, ctl_item(list, name), name, interfaces, error))
            return false;
    }
    return true;
}

const CtlCommand ctl_status_command = {
    .name = "status",
    .group = CTL_GROUP_WATCH,
    .summary = "Show each device and its state",
    .description = "Shows what the daemon already knows, and sends nothing over CEC.",
    .options =
        CTL_OPTIONS({"counters", NULL, "Also show the counts of traffic, faults and losses"}),
    .examples = CTL_EXAMPLES({"tdactl status --counters", "Show every device's state and counters"},
                             {"tdactl status --json | jq -r '.devices[0].state'",
                              "Print starting, ready or unreachable"}),
    .run = run,
};
