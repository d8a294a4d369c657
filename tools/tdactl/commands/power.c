/* tdactl power: another device's power, asked for or switched. */
#include "tdactl/commands/cec-shared.h"

static bool query(Ctl *ctl, GError **error)
{
    const char *status;
    uint8_t address;

    if (!ctl_cec_device(ctl, ctl_argument(ctl, 0), &address, error)) {
        if (error && g_error_matches(*error, CTL_ERROR, CTL_ERROR_USAGE))
            g_prefix_error(error, "power takes on, off or a device: ");
        return false;
    }

    g_autoptr(GVariant) results =
        ctl_call(ctl, "Cec1.QueryPower", g_variant_new("(y)", address), error);

    if (!results)
        return false;
    g_variant_get(results, "(&s)", &status);
    ctl_put_json(ctl_result(ctl), "address", json_integer(address));
    ctl_put_json(ctl_result(ctl), "status", json_string(status));
    /* One bare word, for a script to compare. */
    ctl_say(ctl_result(ctl), "%s", status);
    return true;
}

static bool tell(Ctl *ctl, const char *member, GError **error)
{
    uint8_t address;

    return ctl_cec_device(ctl, ctl_argument(ctl, 0), &address, error) &&
           ctl_do(ctl, member, g_variant_new("(y)", address), error);
}

static bool wake(Ctl *ctl, GError **error)
{
    return tell(ctl, "Cec1.Wake", error);
}

static bool standby(Ctl *ctl, GError **error)
{
    return tell(ctl, "Cec1.Standby", error);
}

const CtlCommand ctl_power_command = {
    .name = "power",
    .group = CTL_GROUP_CEC,
    .summary = "Show or switch the power of the TV or another device",
    .usage = "[DEVICE]",
    .description = "Prints on, standby, to-on or to-standby. Switching ends once the device "
                   "reports its new status, and fails if it does not. The default is the "
                   "TV.\n" CTL_DEVICE_HELP,
    .words = CTL_DEVICE_WORDS,
    .subcommands = CTL_SUBCOMMANDS({.name = "on",
                                    .usage = "[DEVICE]",
                                    .summary = "Wake it, and leave the TV's input as it is",
                                    .words = CTL_DEVICE_WORDS,
                                    .run = wake},
                                   {.name = "off",
                                    .usage = "[DEVICE]",
                                    .summary = "Put it, or all, in standby",
                                    .words = CTL_DEVICE_WORDS " all",
                                    .run = standby}),
    .examples = CTL_EXAMPLES({"tdactl power", "Is the TV on?"},
                             {"tdactl power on amp", "Wake the amplifier"},
                             {"tdactl power off all", "Put every device in standby"}),
    .run = query,
};
