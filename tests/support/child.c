/* Starts child processes that cannot outlive the test. */
#include "support/child.h"

#include <signal.h>
#include <sys/prctl.h>

char *test_program(const char *path)
{
    g_autofree char *built = g_test_build_filename(G_TEST_BUILT, path, NULL);

    return g_canonicalize_filename(built, NULL);
}

static void die_with_parent(gpointer unused)
{
    prctl(PR_SET_PDEATHSIG, SIGKILL);
}

GSubprocessLauncher *test_launcher_new(GSubprocessFlags flags)
{
    GSubprocessLauncher *launcher = g_subprocess_launcher_new(flags);

    g_subprocess_launcher_setenv(launcher, "G_DEBUG", "fatal-criticals", TRUE);
    g_subprocess_launcher_unsetenv(launcher, "G_MESSAGES_DEBUG");
    g_subprocess_launcher_set_child_setup(launcher, die_with_parent, NULL, NULL);
    return launcher;
}

GSubprocess *test_launch(GSubprocessLauncher *launcher, const char *path, const char *line)
{
    g_autofree char *program = test_program(path);
    g_autofree char *quoted = g_shell_quote(program);
    g_autofree char *command = g_strjoin(" ", quoted, line, NULL);
    g_auto(GStrv) words = NULL;
    g_autoptr(GError) error = NULL;
    GSubprocess *process = NULL;

    if (g_shell_parse_argv(command, NULL, &words, &error))
        process = g_subprocess_launcher_spawnv(launcher, (const char *const *)words, &error);
    g_assert_no_error(error);
    return process;
}
