/* tdactl audio: shows or sets whether the amplifier plays the sound in place of the TV. */
#include "tdactl/commands/cec-shared.h"

static bool show(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) results = ctl_call(ctl, "Cec1.QuerySystemAudio", NULL, error);
    g_autoptr(GVariant) mode = results ? g_variant_get_child_value(results, 0) : NULL;

    if (mode)
        ctl_put_variant(ctl_result(ctl), "systemAudio", mode);
    return mode != NULL;
}

static bool run(Ctl *ctl, GError **error)
{
    bool on;

    if (!ctl_argument(ctl, 0))
        return show(ctl, error);
    if (!ctl_parse_bool("audio", ctl_argument(ctl, 0), &on, NULL))
        return ctl_fail_usage(error, "the argument of audio is on or off");
    return ctl_call_void(ctl, "Cec1.SetSystemAudio", g_variant_new("(b)", (gboolean)on), error);
}

const CtlCommand ctl_audio_command = {
    .name = "audio",
    .group = CTL_GROUP_CEC,
    .summary = "Show or set whether the amplifier plays the sound",
    .usage = "[on|off]",
    .description = "In system audio mode the amplifier plays the sound, the TV is silent, and "
                   "volume and mute go to the amplifier. Turning the mode on wakes the amplifier.",
    .examples = CTL_EXAMPLES({"tdactl audio on", "Let the amplifier play the sound"},
                             {"tdactl audio off", "Give the sound back to the TV"}),
    .run = run,
};
