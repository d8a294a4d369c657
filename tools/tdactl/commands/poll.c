/* tdactl poll: checks whether any device acknowledges a logical address. */
#include "tdactl/commands/cec-shared.h"

#include "cec/protocol/message.h"

static bool run(Ctl *ctl, GError **error)
{
    gboolean present;
    uint8_t address;

    if (!ctl_cec_parse_device(ctl, ctl_argument(ctl, 0), &address, error))
        return false;

    g_autoptr(GVariant) results = ctl_call(ctl, "Cec1.Poll", g_variant_new("(y)", address), error);

    if (!results)
        return false;
    g_variant_get(results, "(b)", &present);
    if (!present)
        return ctl_fail(error, TDAD_ERROR_NOT_ACKNOWLEDGED, "no device has address %u (%s)",
                        address, tdad_cec_address_name(address));
    ctl_put_json(ctl_result(ctl), "address", json_integer(address));
    ctl_put_line(ctl_result(ctl), "%s is there.", tdad_cec_address_name(address));
    return true;
}

const CtlCommand ctl_poll_command = {
    .name = "poll",
    .group = CTL_GROUP_CEC,
    .summary = "Check whether a device is on the CEC line",
    .usage = "[DEVICE]",
    .description = "The exit status is 7 if the device does not answer. The default DEVICE is the "
                   "TV.\n" CTL_DEVICE_HELP,
    .words = CTL_DEVICE_WORDS,
    .examples = CTL_EXAMPLES({"tdactl poll amp", "Check whether an amplifier is present"}),
    .run = run,
};
