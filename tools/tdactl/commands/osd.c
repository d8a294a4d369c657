/* tdactl osd: shows a line of text on the TV. */
#include "tdactl/commands/cec-shared.h"

static bool run(Ctl *ctl, GError **error)
{
    g_autofree char *text = ctl_join_arguments(ctl, 0);

    if (ctl_flag(ctl, "clear") == (*text != '\0'))
        return ctl_fail_usage(error, "give either a text or --clear");
    return ctl_call_void(ctl, "Cec1.ShowOsdString",
                         g_variant_new("(sb)", text, (gboolean)ctl_flag(ctl, "keep")), error);
}

const CtlCommand ctl_osd_command = {
    .name = "osd",
    .group = CTL_GROUP_CEC,
    .summary = "Show a short text on the TV",
    .usage = "[TEXT...]",
    .description = "TEXT is up to 13 characters of ASCII. Not every TV can show it.",
    .options = CTL_OPTIONS({"keep", NULL, "Keep the text on screen until it is cleared"},
                           {"clear", NULL, "Remove the last text"}),
    .examples = CTL_EXAMPLES({"tdactl osd Tea is ready", "Show the text for a few seconds"}),
    .run = run,
};
