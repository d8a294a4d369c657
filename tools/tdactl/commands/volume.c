/* tdactl volume: shows or changes the volume of the amplifier, or of the TV if there is none. */
#include "tdactl/commands/cec-shared.h"

static bool show(Ctl *ctl, GError **error)
{
    if (ctl_argument(ctl, 0))
        return ctl_fail_usage(
            error,
            "CEC 2.0 changes the volume only in steps; use 'volume up 3' or 'volume down 3'");
    return ctl_cec_call_audio(ctl, "Cec1.QueryAudio", NULL, error);
}

static bool change(Ctl *ctl, int32_t direction, GError **error)
{
    int64_t steps = 1;

    if (ctl_argument(ctl, 0) &&
        !ctl_parse_int("steps", ctl_argument(ctl, 0), 1, 100, &steps, error))
        return false;
    return ctl_cec_call_audio(ctl, "Cec1.ChangeVolume",
                              g_variant_new("(i)", direction * (int32_t)steps), error);
}

static bool up(Ctl *ctl, GError **error)
{
    return change(ctl, 1, error);
}

static bool down(Ctl *ctl, GError **error)
{
    return change(ctl, -1, error);
}

const CtlCommand ctl_volume_command = {
    .name = "volume",
    .group = CTL_GROUP_CEC,
    .summary = "Show or change the volume",
    .usage = "[up|down]",
    .description = "Controls the amplifier, or the TV if there is no amplifier. Many TVs obey the "
                   "volume keys but do not report their volume.",
    .subcommands = CTL_SUBCOMMANDS({.name = "up",
                                    .usage = "[STEPS]",
                                    .summary = "Raise the volume; by default one step",
                                    .run = up},
                                   {.name = "down",
                                    .usage = "[STEPS]",
                                    .summary = "Lower the volume; by default one step",
                                    .run = down}),
    .examples = CTL_EXAMPLES({"tdactl volume up 3", "Raise the volume by three steps"}),
    .run = show,
};
