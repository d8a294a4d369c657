/* tdactl port: shows the HDMI port's state, sets its mode, or prints its EDID. */
#include "tdactl/ctl.h"

#define ROW_LENGTH 16

static bool show(Ctl *ctl, GError **error)
{
    return ctl_show_properties(ctl, "Port1", error);
}

static bool set_mode(Ctl *ctl, const char *mode, GError **error)
{
    return ctl_call_void(ctl, "Port1.SetPower", g_variant_new("(s)", mode), error);
}

static bool switch_on(Ctl *ctl, GError **error)
{
    return set_mode(ctl, "on", error);
}

static bool switch_to_hotplug(Ctl *ctl, GError **error)
{
    return set_mode(ctl, "hotplug", error);
}

static bool switch_off(Ctl *ctl, GError **error)
{
    return set_mode(ctl, "off", error);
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
            ctl_put_line(ctl_result(ctl), "%s", row->str);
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
    .description = "The subcommands on, hotplug and off switch the port's level shifters, so they "
                   "need a TPD12S015A or a PCA9527 in the configuration. To turn the TV on or off, "
                   "use 'tdactl power' instead.",
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "on", .summary = "Connect CEC and DDC", .run = switch_on},
        {.name = "hotplug",
         .summary = "Disconnect CEC and DDC, but keep 5 V and hot plug",
         .run = switch_to_hotplug},
        {.name = "off", .summary = "Disconnect CEC, DDC and a TPD12S015A's 5 V", .run = switch_off},
        {.name = "edid", .summary = "Read the EDID again and print it in hex", .run = dump_edid}),
    .examples = CTL_EXAMPLES(
        {"tdactl port", "Show whether a display is connected, and the physical address"},
        {"tdactl port edid | edid-decode", "Decode the display's whole EDID"}),
    .run = show,
};
