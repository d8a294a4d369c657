/* tdactl status: every device, with the properties of whatever interfaces it has. */
#include "ctl.h"

#include "api/schema.h"

static bool put_interface(Ctl *ctl, CtlRecord *item, const char *device, const char *interface,
                          GError **error)
{
    g_autoptr(GVariant) properties =
        tdad_client_get_properties(ctl_client(ctl, NULL), device, interface, error);
    g_autofree char *key = g_strndup(interface, strlen(interface) - 1);
    const char *state;
    const char *problem;

    ctl_explain(ctl, error);
    if (!properties)
        return false;
    key[0] = g_ascii_tolower(key[0]);
    if (!g_str_equal(interface, "Device1")) {
        ctl_put_all(ctl_section(item, key), properties);
        return true;
    }

    g_autoptr(GVariantDict) rest = g_variant_dict_new(properties);

    if (g_variant_lookup(properties, "State", "&s", &state)) {
        ctl_put_string(item, "state", state);
        ctl_style(item, g_str_equal(state, "ready")      ? CTL_STYLE_GOOD
                        : g_str_equal(state, "starting") ? CTL_STYLE_WARNING
                                                         : CTL_STYLE_BAD);
    }
    if (g_variant_lookup(properties, "Problem", "&s", &problem) && *problem)
        ctl_put_string(item, "problem", problem);
    else
        ctl_put_json(item, "problem", json_string(""));
    g_variant_dict_remove(rest, "State");
    g_variant_dict_remove(rest, "Problem");

    g_autoptr(GVariant) others = g_variant_ref_sink(g_variant_dict_end(rest));

    ctl_put_all(item, others);
    return true;
}

static bool put_counters(Ctl *ctl, CtlRecord *item, const char *device, GError **error)
{
    g_autoptr(GVariant) results =
        tdad_client_call(ctl_client(ctl, NULL), device, "Device1.GetCounters", NULL, error);

    ctl_explain(ctl, error);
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
    .examples = CTL_EXAMPLES({"tdactl status --counters", "Everything about every device"},
                             {"tdactl status --json | jq -r '.devices[0].state'",
                              "Print starting, ready or unreachable"}),
    .run = run,
};
