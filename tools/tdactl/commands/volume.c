/* tdactl volume: shows or changes the volume of the device that plays the sound. */
#include "tdactl/commands/cec-shared.h"

static bool show(Ctl *ctl, GError **error)
{
    if (ctl_argument(ctl, 0))
        return ctl_fail_usage(error, "use 'volume set 25', 'volume up 3' or 'volume down 3'");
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

static bool set(Ctl *ctl, GError **error)
{
    int64_t level;

    return ctl_parse_int("level", ctl_argument(ctl, 0), 0, 100, &level, error) &&
           ctl_cec_call_audio(ctl, "Cec1.SetVolume", g_variant_new("(y)", (uint8_t)level), error);
}

const CtlCommand ctl_volume_command = {
    .name = "volume",
    .group = CTL_GROUP_CEC,
    .summary = "Show or change the volume",
    .usage = "[up|down|set]",
    .description =
        "Controls the amplifier while it is in system audio mode (see 'tdactl audio'), and "
        "otherwise the TV. Many TVs obey the volume keys but do not report their volume.",
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "up",
         .usage = "[STEPS]",
         .summary = "Raise the volume; by default one step",
         .run = up},
        {.name = "down",
         .usage = "[STEPS]",
         .summary = "Lower the volume; by default one step",
         .run = down},
        {.name = "set", .usage = "LEVEL", .summary = "Set the volume, from 0 to 100", .run = set}),
    .examples = CTL_EXAMPLES({"tdactl volume up 3", "Raise the volume by three steps"},
                             {"tdactl volume set 25", "Set the volume to 25"}),
    .run = show,
};
