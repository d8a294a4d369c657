/* tdactl power: queries another device's power status, or turns the device on or off. */
#include "tdactl/commands/cec-shared.h"

static bool query(Ctl *ctl, GError **error)
{
    const char *status;
    uint8_t address;

    if (!ctl_cec_parse_device(ctl, ctl_argument(ctl, 0), &address, error)) {
        if (error && g_error_matches(*error, CTL_ERROR, CTL_ERROR_USAGE))
            g_prefix_error(error, "power takes on, off, toggle or a device: ");
        return false;
    }

    g_autoptr(GVariant) results =
        ctl_call(ctl, "Cec1.QueryPower", g_variant_new("(y)", address), error);

    if (!results)
        return false;
    g_variant_get(results, "(&s)", &status);
    ctl_put_json(ctl_result(ctl), "address", json_integer(address));
    ctl_put_json(ctl_result(ctl), "status", json_string(status));
    /* Print only the status, so that a script can compare it. */
    ctl_put_line(ctl_result(ctl), "%s", status);
    return true;
}

static bool call_for_device(Ctl *ctl, const char *member, GError **error)
{
    uint8_t address;

    return ctl_cec_parse_device(ctl, ctl_argument(ctl, 0), &address, error) &&
           ctl_call_void(ctl, member, g_variant_new("(y)", address), error);
}

static bool wake(Ctl *ctl, GError **error)
{
    return call_for_device(ctl, "Cec1.Wake", error);
}

static bool standby(Ctl *ctl, GError **error)
{
    return call_for_device(ctl, "Cec1.Standby", error);
}

static bool toggle(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) results = NULL;
    const char *status;
    uint8_t address;

    if (!ctl_cec_parse_device(ctl, ctl_argument(ctl, 0), &address, error))
        return false;
    results = ctl_call(ctl, "Cec1.QueryPower", g_variant_new("(y)", address), error);
    if (!results)
        return false;
    g_variant_get(results, "(&s)", &status);

    const bool was_on = g_str_equal(status, "on") || g_str_equal(status, "to-on");

    return ctl_call_void(ctl, was_on ? "Cec1.Standby" : "Cec1.Wake", g_variant_new("(y)", address),
                         error);
}

const CtlCommand ctl_power_command = {
    .name = "power",
    .group = CTL_GROUP_CEC,
    .summary = "Show or switch the power of the TV or another device",
    .usage = "[DEVICE]",
    .description = "With no subcommand, prints the device's power status: on, standby, to-on or "
                   "to-standby. The subcommands return once the device reports its new status, and "
                   "fail if it does not. The default DEVICE is the TV.\n" CTL_DEVICE_HELP,
    .words = CTL_DEVICE_WORDS,
    .subcommands =
        CTL_SUBCOMMANDS({.name = "on",
                         .usage = "[DEVICE]",
                         .summary = "Turn a device on, without changing the TV's input",
                         .words = CTL_DEVICE_WORDS,
                         .run = wake},
                        {.name = "off",
                         .usage = "[DEVICE]",
                         .summary = "Put a device, or all devices, in standby",
                         .words = CTL_DEVICE_WORDS " all",
                         .run = standby},
                        {.name = "toggle",
                         .usage = "[DEVICE]",
                         .summary = "Turn a device off if it is on or turning on, and otherwise on",
                         .words = CTL_DEVICE_WORDS,
                         .run = toggle}),
    .examples = CTL_EXAMPLES({"tdactl power", "Print the TV's power status"},
                             {"tdactl power on amp", "Wake the amplifier"},
                             {"tdactl power off all", "Put every device in standby"}),
    .run = query,
};
