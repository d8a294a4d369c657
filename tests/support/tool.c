/* Starts a program, and searches what it has written. */
#include "support/tool.h"

#include <fcntl.h>
#include <signal.h>

#include "support/child.h"
#include "support/loop.h"

TestTool *test_tool_start(const TestDaemon *daemon, const char *const *arguments)
{
    g_autoptr(GSubprocessLauncher) launcher =
        test_launcher_new(G_SUBPROCESS_FLAGS_STDIN_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_autofree char *lircd = g_build_filename(daemon->folder, "lircd-hdmi0", NULL);
    g_autoptr(GError) error = NULL;
    TestTool *program = g_new(TestTool, 1);

    program->log = g_build_filename(daemon->folder, "output-XXXXXX", NULL);
    g_subprocess_launcher_take_stdout_fd(launcher,
                                         g_mkstemp_full(program->log, O_WRONLY | O_CLOEXEC, 0600));
    g_subprocess_launcher_setenv(launcher, "LIRC_SOCKET_PATH", lircd, TRUE);
    g_subprocess_launcher_setenv(launcher, "TDAD_SOCKET", daemon->socket, TRUE);
    g_subprocess_launcher_set_cwd(launcher, daemon->folder);
    program->process = g_subprocess_launcher_spawnv(launcher, arguments, &error);
    g_assert_no_error(error);
    return program;
}

void test_tool_type(TestTool *program, const char *line)
{
    g_assert_true(g_output_stream_printf(g_subprocess_get_stdin_pipe(program->process), NULL, NULL,
                                         NULL, "%s\n", line));
}

char *test_tool_output(const TestTool *program)
{
    char *text = NULL;

    g_assert_true(g_file_get_contents(program->log, &text, NULL, NULL));
    return text;
}

unsigned test_tool_count(const TestTool *program, const char *pattern)
{
    g_autofree char *text = test_tool_output(program);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE | G_REGEX_RAW, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    unsigned count = 0;

    for (bool found = g_regex_match(regex, text, 0, &match); found;
         found = g_match_info_next(match, NULL))
        count++;
    return count;
}

void test_tool_expect(const TestTool *program, const char *pattern)
{
    const int64_t began = g_get_monotonic_time();

    for (;;) {
        const bool ended = !g_subprocess_get_identifier(program->process);
        g_autofree char *text = test_tool_output(program);
        g_autofree char *what = g_strdup_printf("no match for '%s' in:\n%s", pattern, text);

        if (test_tool_count(program, pattern))
            return;
        if (ended)
            g_error("the program has ended with %s", what);
        test_iterate(began, what);
    }
}

int test_tool_end(TestTool *program, int signal)
{
    if (signal)
        g_subprocess_send_signal(program->process, signal);
    TEST_WAIT_UNTIL(!g_subprocess_get_identifier(program->process));
    g_assert_true(g_subprocess_wait(program->process, NULL, NULL));
    return g_subprocess_get_if_exited(program->process)
               ? g_subprocess_get_exit_status(program->process)
               : -1;
}

void test_tool_free(TestTool *program)
{
    test_tool_end(program, SIGKILL);
    g_object_unref(program->process);
    g_free(program->log);
    g_free(program);
}

char *test_pulse8_program(void)
{
    return test_program("tools/pulse8/tdad-pulse8");
}

char *test_pulse8_link(const TestDaemon *daemon, const char *name)
{
    return g_build_filename(daemon->folder, name, NULL);
}

TestTool *test_pulse8_start(const TestDaemon *daemon, const char *name)
{
    g_autofree char *program = test_pulse8_program();
    TestTool *bridge = TEST_TOOL(daemon, program, "--socket", daemon->socket, name);

    test_tool_expect(bridge, "the adapter is at");
    return bridge;
}
