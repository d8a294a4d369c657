/* tdactl mute: silences the amplifier, or else the TV. */
#include "tdactl/commands/cec-shared.h"

static bool run(Ctl *ctl, GError **error)
{
    const char *word = ctl_argument(ctl, 0);
    bool muted = true;

    if (word && g_ascii_strcasecmp(word, "toggle") == 0)
        return ctl_cec_audio(ctl, "Cec1.ToggleMute", NULL, error);
    if (word && !ctl_parse_bool("mute", word, &muted, NULL))
        return ctl_fail_usage(error, "mute is on, off or toggle");
    return ctl_cec_audio(ctl, "Cec1.SetMute", g_variant_new("(b)", (gboolean)muted), error);
}

const CtlCommand ctl_mute_command = {
    .name = "mute",
    .group = CTL_GROUP_CEC,
    .summary = "Mute the sound, or restore it",
    .usage = "[on|off|toggle]",
    .description = "It goes to the amplifier where there is one, and else to the TV. The default "
                   "is on; 'tdactl volume' shows the state.",
    .examples = CTL_EXAMPLES({"tdactl mute", "Silence, whatever the state was"},
                             {"tdactl mute off", "Restore the sound"}),
    .run = run,
};
