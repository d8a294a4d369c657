/* tdactl edid: the physical address in an EDID file, with no daemon. */
#include "tdactl/ctl.h"

#include "cec/protocol/message.h"
#include "port/edid-file.h"

static bool run(Ctl *ctl, GError **error)
{
    const char *path = ctl_argument(ctl, 0);
    TdadEdid edid;
    g_autoptr(GBytes) bytes =
        tdad_edid_file_load(g_str_equal(path, "-") ? "/dev/stdin" : path, &edid, error);

    if (!bytes)
        return false;

    g_autofree char *address = tdad_cec_physical_format(edid.address);
    CtlRecord *result = ctl_result(ctl);

    ctl_say(result, "%s", address);
    ctl_put_json(result, "physicalAddress", json_integer(edid.address));
    ctl_put_json(result, "text", json_string(address));
    ctl_put_json(result, "displayName", json_string(edid.name));
    return true;
}

const CtlCommand ctl_edid_command = {
    .name = "edid",
    .group = CTL_GROUP_PORT,
    .usage = "FILE",
    .summary = "Print the physical address in an EDID",
    .description =
        "Prints the address alone, or f.f.f.f if the EDID has none. A truncated or damaged EDID is "
        "an error. It needs no daemon.\n"
        "FILE, or - for standard input, is binary or a hex dump: plain, a C array, or from "
        "edid-decode, xxd, hexdump, od, i2cdump, xrandr --verbose or an Xorg log.",
    .examples = CTL_EXAMPLES(
        {"tdactl edid /sys/class/drm/card0-HDMI-A-1/edid", "The address of a connector"},
        {"tdactl edid tv.txt --json", "The address and the display's name, from a dump"}),
    .run = run,
};
