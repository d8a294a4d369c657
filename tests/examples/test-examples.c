/*
 * Checks that the examples in docs/examples do what the docs say, on a simulated TV and amplifier.
 */
#include <signal.h>

#include "support/daemon.h"
#include "support/match.h"

/* `argument` may be NULL. $TDAD_SOCKET leads to the daemon. */
static GSubprocess *start_with(TestDaemon *daemon, GTestFileType tree, const char *path,
                               const char *argument)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_MERGE);
    g_autoptr(GError) error = NULL;
    GSubprocess *process;

    g_subprocess_launcher_setenv(launcher, "TDAD_SOCKET", daemon->socket, TRUE);
    g_subprocess_launcher_setenv(launcher, "PYTHONDONTWRITEBYTECODE", "1", TRUE);
    process = g_subprocess_launcher_spawn(launcher, &error, g_test_get_filename(tree, path, NULL),
                                          argument, NULL);
    g_assert_no_error(error);
    return process;
}

static GSubprocess *start(TestDaemon *daemon, GTestFileType tree, const char *path)
{
    return start_with(daemon, tree, path, NULL);
}

/* Takes ownership of `process`. */
static void assert_ends(GSubprocess *process, int status, const char *pattern)
{
    g_autofree char *output = NULL;

    g_assert_true(g_subprocess_communicate_utf8(process, NULL, NULL, &output, NULL, NULL));
    test_assert_match(output, pattern);
    g_assert_cmpint(g_subprocess_get_exit_status(process), ==, status);
    g_object_unref(process);
}

static bool has_program(const char *name)
{
    g_autofree char *path = g_find_program_in_path(name);

    if (!path)
        g_test_skip_printf("%s is not installed", name);
    return path != NULL;
}

static void test_shell(void)
{
    const char *script = "docs/examples/tv-power.sh";

    if (!has_program("socat") || !has_program("jq"))
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_sim_set(daemon, "tv.power", "standby");
    assert_ends(start(daemon, G_TEST_DIST, script), 0, "standby\n");
    test_sim_set(daemon, "tv.power", "on");
    assert_ends(start_with(daemon, G_TEST_DIST, script, daemon->socket), 0, "on\n");
    test_sim_set(daemon, "tv.present", "no");
    assert_ends(start(daemon, G_TEST_DIST, script), 1, "*acknowledge*");
}

static void test_c(void)
{
    const char *program = "tests/examples/tv-on";
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_sim_set(daemon, "tv.power", "standby");
    test_sim_set(daemon, "tv.wake-time", "0");
    assert_ends(start(daemon, G_TEST_BUILT, program), 0, "");
    test_expect(daemon, "Cec1.MessageSent <40:04>, 'ok', *");
    test_returns(daemon, "Simulator1.Get", "'tv.power'", "'on'");
    test_sim_set(daemon, "tv.present", "no");
    assert_ends(start(daemon, G_TEST_BUILT, program), 1, "tv-on: *acknowledge*");
}

static void test_gdbus(void)
{
    const char *program = "tests/examples/take-input";
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9950", "OsdName=Box\nSimulate=tv.wake-time=0");

    assert_ends(start_with(daemon, G_TEST_BUILT, program, "--session"), 0,
                "The TV is on, and shows Box\n");
    test_sim_wait(daemon, "tv.input", "1.0.0.0");
    test_sim_set(daemon, "tv.present", "no");
    assert_ends(start_with(daemon, G_TEST_BUILT, program, "--session"), 1,
                "take-input: *acknowledge*");
}

static void assert_line(GDataInputStream *output, const char *expected)
{
    g_autofree char *line = g_data_input_stream_read_line(output, NULL, NULL, NULL);

    g_assert_cmpstr(line, ==, expected);
}

static void test_python(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(GSubprocess) process = start(daemon, G_TEST_DIST, "docs/examples/watch-keys.py");
    g_autoptr(GDataInputStream) output =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(process));

    assert_line(output, "Press a key");
    test_do(daemon, "Simulator1.Send", "<04:44:01>");
    test_do(daemon, "Simulator1.Send", "<04:45>");
    test_do(daemon, "Simulator1.Send", "<04:44:02>");
    assert_line(output, "KEY_UP from cec");
    assert_line(output, "KEY_DOWN from cec");
    test_daemon_stop(daemon, SIGTERM);
    assert_line(output, "tdad is stopping; subscribe again when it is back");
    g_assert_true(g_subprocess_wait(process, NULL, NULL));
}

static void test_asyncio(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9950", "GestureHoldMsec=300\nSimulate=tv.power=on");
    g_autoptr(GSubprocess) process = start(daemon, G_TEST_DIST, "docs/examples/off-on-hold.py");
    g_autoptr(GDataInputStream) output =
        g_data_input_stream_new(g_subprocess_get_stdout_pipe(process));

    assert_line(output, "Hold the red key");
    test_do(daemon, "Simulator1.Send", "<04:44:72>");
    assert_line(output, "Everything is off");
    test_sim_wait(daemon, "tv.power", "standby");
    test_daemon_stop(daemon, SIGTERM);
    assert_line(output, "tdad is stopping; subscribe again when it is back");
    g_assert_true(g_subprocess_wait(process, NULL, NULL));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/examples/shell-prints-the-power-state", test_shell);
    g_test_add_func("/examples/c-turns-the-tv-on", test_c);
    g_test_add_func("/examples/python-prints-key-presses", test_python);
    g_test_add_func("/examples/gdbus-takes-the-input", test_gdbus);
    g_test_add_func("/examples/asyncio-turns-everything-off", test_asyncio);
    return test_run();
}
