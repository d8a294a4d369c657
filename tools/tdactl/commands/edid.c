/* tdactl edid: prints the physical address in an EDID file. It does not use the daemon. */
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

    if (edid.warning)
        ctl_note(ctl, "%s", edid.warning);
    ctl_put_line(result, "%s", address);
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
    .description = "Prints only the address, or f.f.f.f if the EDID has none. A truncated or "
                   "damaged EDID is an error, but a wrong checksum in an extension block only gets "
                   "a warning. No daemon is needed.\n"
                   "FILE holds the EDID in binary or as a hex dump; - means standard input. A dump "
                   "can be plain hex, a C array, an Xorg log, or the output of edid-decode, xxd, "
                   "hexdump, od, i2cdump or xrandr --verbose.",
    .examples = CTL_EXAMPLES(
        {"tdactl edid /sys/class/drm/card0-HDMI-A-1/edid",
         "Print the physical address of an HDMI connector"},
        {"tdactl edid tv.txt --json", "Print the address and the display's name from a hex dump"}),
    .run = run,
};
