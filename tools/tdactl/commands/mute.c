/* tdactl mute: mutes or unmutes the device that plays the sound. */
#include "tdactl/commands/cec-shared.h"

static bool run(Ctl *ctl, GError **error)
{
    const char *word = ctl_argument(ctl, 0);
    bool muted = true;

    if (word && g_ascii_strcasecmp(word, "toggle") == 0)
        return ctl_cec_call_audio(ctl, "Cec1.ToggleMute", NULL, error);
    if (word && !ctl_parse_bool("mute", word, &muted, NULL))
        return ctl_fail_usage(error, "the argument of mute is on, off or toggle");
    return ctl_cec_call_audio(ctl, "Cec1.SetMute", g_variant_new("(b)", (gboolean)muted), error);
}

const CtlCommand ctl_mute_command = {
    .name = "mute",
    .group = CTL_GROUP_CEC,
    .summary = "Mute the sound, or restore it",
    .usage = "[on|off|toggle]",
    .description =
        "Mutes the amplifier while it is in system audio mode, and otherwise the TV. With no "
        "argument, on is assumed. 'tdactl volume' shows whether the sound is muted.",
    .examples =
        CTL_EXAMPLES({"tdactl mute", "Mute the sound; if it is already muted, it stays muted"},
                     {"tdactl mute off", "Restore the sound"}),
    .run = run,
};
