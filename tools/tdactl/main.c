/* tdactl: reads the command line and runs the command. */
#include <signal.h>

#include "build-config.h"
#include "tdactl/ctl-private.h"
#include "tdactl/help.h"
#include "tdactl/parser.h"

static bool dispatch(Ctl *ctl, GError **error)
{
    if (ctl_flag(ctl, "version")) {
        ctl_print_line(ctl, "tdactl " TDAD_VERSION, json_pack("{ss}", "version", TDAD_VERSION));
        return true;
    }
    if (ctl_flag(ctl, "help") ||
        (!ctl->arguments.command && g_hash_table_size(ctl->arguments.options) == 0 &&
         !ctl->arguments.unfinished)) {
        g_autofree char *text = ctl_help(&ctl->arguments, ctl_stream_takes_colour(stdout));

        fputs(text, stdout);
        ctl->printed = true;
        return true;
    }
    return ctl_arguments_check(&ctl->arguments, error) &&
           ctl_arguments_target(&ctl->arguments)->run(ctl, error);
}

int main(int argc, char **argv)
{
    const char *const *words = (const char *const *)argv + MIN(argc, 1);
    g_auto(Ctl) ctl = {0};
    g_autoptr(GError) error = NULL;

    /* Ignore SIGPIPE, so that a command can still clean up after the reader of its output exits. */
    signal(SIGPIPE, SIG_IGN);
    /* Two hidden options: the build runs --manual, and tdactl.bash runs --complete. */
    if (g_strcmp0(words[0], "--manual") == 0 || g_strcmp0(words[0], "--complete") == 0) {
        g_autofree char *text =
            g_str_equal(words[0], "--manual") ? ctl_manual() : ctl_complete(words + 1);

        return fputs(text, stdout) < 0 ? CTL_EXIT_FAILED : CTL_EXIT_OK;
    }
    if (ctl_arguments_parse(&ctl.arguments, words, &error) && !dispatch(&ctl, &error) && !error)
        ctl_fail(&error, TDAD_ERROR_FAILED, "the command failed");
    return (int)ctl_finish(&ctl, error);
}
