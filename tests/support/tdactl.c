/* Starts tdactl and collects what it writes. */
#include "support/tdactl.h"

#include "support/child.h"
#include "support/loop.h"

static void read_more(TestTdactl *run, GInputStream *stream);

static void on_read(GObject *source, GAsyncResult *result, gpointer data)
{
    TestTdactl *run = data;
    GInputStream *stream = G_INPUT_STREAM(source);
    g_autoptr(GError) error = NULL;
    g_autoptr(GBytes) bytes = g_input_stream_read_bytes_finish(stream, result, &error);

    g_assert_no_error(error);
    if (g_bytes_get_size(bytes) == 0) {
        run->open_streams--;
        return;
    }
    g_string_append_len(stream == g_subprocess_get_stdout_pipe(run->process) ? run->out : run->err,
                        g_bytes_get_data(bytes, NULL), (gssize)g_bytes_get_size(bytes));
    read_more(run, stream);
}

static void read_more(TestTdactl *run, GInputStream *stream)
{
    g_input_stream_read_bytes_async(stream, 65536, G_PRIORITY_DEFAULT, NULL, on_read, run);
}

TestTdactl *test_tdactl_start(TestDaemon *daemon, const char *line)
{
    g_autoptr(GSubprocessLauncher) launcher =
        test_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_autofree char *nowhere = g_test_build_filename(G_TEST_BUILT, "no-such-socket", NULL);
    g_autofree char *whole =
        g_strconcat(daemon && !test_uses_socket() ? "--session " : "", line, NULL);
    TestTdactl *run = g_new(TestTdactl, 1);

    /* So that no test can reach a real daemon on the machine. */
    g_subprocess_launcher_setenv(launcher, "TDAD_SOCKET", daemon ? daemon->socket : nowhere, TRUE);
    g_subprocess_launcher_setenv(launcher, "XDG_RUNTIME_DIR", nowhere, TRUE);
    g_subprocess_launcher_setenv(launcher, "TZ", "UTC", FALSE);
    *run = (TestTdactl){test_launch(launcher, "tools/tdactl/tdactl", whole), g_string_new(NULL),
                        g_string_new(NULL), 2, -1};
    read_more(run, g_subprocess_get_stdout_pipe(run->process));
    read_more(run, g_subprocess_get_stderr_pipe(run->process));
    return run;
}

static bool has_written(const TestTdactl *run, const char *words)
{
    return strstr(run->out->str, words) || strstr(run->err->str, words);
}

void test_tdactl_wait_for(TestTdactl *run, const char *words)
{
    TEST_WAIT_UNTIL(has_written(run, words) || run->open_streams == 0);
    if (!has_written(run, words))
        g_error("tdactl ended without '%s':\n%s%s", words, run->out->str, run->err->str);
}

int test_tdactl_end(TestTdactl *run, int signal)
{
    if (signal)
        g_subprocess_send_signal(run->process, signal);
    TEST_WAIT_UNTIL(run->open_streams == 0);
    g_assert_true(g_subprocess_wait(run->process, NULL, NULL));
    if (!g_subprocess_get_if_exited(run->process))
        g_error("tdactl was killed by a signal:\n%s%s", run->out->str, run->err->str);
    run->status = g_subprocess_get_exit_status(run->process);
    return run->status;
}

TestTdactl *test_tdactl_run(TestDaemon *daemon, const char *line)
{
    TestTdactl *run = test_tdactl_start(daemon, line);

    test_tdactl_end(run, 0);
    return run;
}

void test_tdactl_free(TestTdactl *run)
{
    g_subprocess_force_exit(run->process);
    TEST_WAIT_UNTIL(run->open_streams == 0);
    g_object_unref(run->process);
    g_string_free(run->out, TRUE);
    g_string_free(run->err, TRUE);
    g_free(run);
}

char *test_tdactl(TestDaemon *daemon, const char *line)
{
    g_autoptr(TestTdactl) run = test_tdactl_run(daemon, line);

    if (run->status != 0)
        g_error("tdactl %s: status %d:\n%s%s", line, run->status, run->out->str, run->err->str);
    return g_strdup(run->out->str);
}

void test_tdactl_prints(TestDaemon *daemon, const char *line, const char *pattern)
{
    g_autofree char *out = test_tdactl(daemon, line);

    if (!g_pattern_match_simple(pattern, out))
        g_error("tdactl %s: expected\n%s\nbut got\n%s", line, pattern, out);
}

json_t *test_tdactl_json(TestDaemon *daemon, const char *line)
{
    g_autofree char *with_flag = g_strconcat("--json ", line, NULL);
    g_autofree char *out = test_tdactl(daemon, with_flag);
    json_t *json = json_loads(out, 0, NULL);

    if (!json_is_object(json))
        g_error("tdactl %s: not one JSON object:\n%s", with_flag, out);
    return json;
}

void test_tdactl_fails(TestDaemon *daemon, const char *line, int status, const char *words)
{
    g_autoptr(TestTdactl) run = test_tdactl_run(daemon, line);

    if (run->status != status || !strstr(run->err->str, words))
        g_error("tdactl %s: expected status %d and '%s', but got %d:\n%s%s", line, status, words,
                run->status, run->out->str, run->err->str);
}
