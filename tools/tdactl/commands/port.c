/* tdactl port: the HDMI port's state, its power and its EDID. */
#include "tdactl/ctl.h"

#define ROW_LENGTH 16

static bool show(Ctl *ctl, GError **error)
{
    return ctl_show_properties(ctl, "Port1", error);
}

static bool set_power(Ctl *ctl, const char *power, GError **error)
{
    return ctl_do(ctl, "Port1.SetPower", g_variant_new("(s)", power), error);
}

static bool switch_on(Ctl *ctl, GError **error)
{
    return set_power(ctl, "on", error);
}

static bool switch_to_hotplug(Ctl *ctl, GError **error)
{
    return set_power(ctl, "hotplug", error);
}

static bool switch_off(Ctl *ctl, GError **error)
{
    return set_power(ctl, "off", error);
}

static bool dump_edid(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) results = ctl_call(ctl, "Port1.ReadEdid", NULL, error);

    if (!results)
        return false;

    g_autoptr(GVariant) edid = g_variant_get_child_value(results, 0);
    g_autoptr(GString) row = g_string_new(NULL);
    gsize length = 0;
    const uint8_t *bytes = g_variant_get_fixed_array(edid, &length, 1);
    json_t *numbers = json_array();

    for (size_t i = 0; i < length; i++) {
        json_array_append_new(numbers, json_integer(bytes[i]));
        g_string_append_printf(row, "%s%02x", row->len ? " " : "", bytes[i]);
        if ((i + 1) % ROW_LENGTH == 0) {
            ctl_say(ctl_result(ctl), "%s", row->str);
            g_string_truncate(row, 0);
        }
    }
    ctl_put_json(ctl_result(ctl), "edid", numbers);
    return true;
}

const CtlCommand ctl_port_command = {
    .name = "port",
    .group = CTL_GROUP_PORT,
    .summary = "Show the HDMI port, switch its power or read its EDID",
    .description = "Switching needs a TPD12S015A or a PCA9527 in the configuration. It does not "
                   "wake the TV or put it to sleep.",
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "on", .summary = "Pass CEC and DDC", .run = switch_on},
        {.name = "hotplug",
         .summary = "Keep 5 V and hot plug, without CEC and DDC",
         .run = switch_to_hotplug},
        {.name = "off", .summary = "Cut CEC, DDC and a TPD12S015A's 5 V", .run = switch_off},
        {.name = "edid", .summary = "Read the EDID afresh and print it in hex", .run = dump_edid}),
    .examples = CTL_EXAMPLES({"tdactl port", "Is a display connected, and at which address?"},
                             {"tdactl port edid | edid-decode", "All that the display says"}),
    .run = show,
};
