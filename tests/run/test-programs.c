/* Runs real CEC programs, unchanged, under tdad-run. */
#include <glib/gstdio.h>
#include <signal.h>

#include "support/child.h"
#include "support/files.h"
#include "support/loop.h"
#include "support/tool.h"

#define SYSTEM_PYTHON "/usr/bin/python3"

static char *run_program;

#define RUN(daemon, ...) TEST_TOOL(daemon, run_program, __VA_ARGS__)

static bool lacks(const char *name, const char *package)
{
    g_autofree char *path = g_find_program_in_path(name);

    if (!path)
        g_test_skip_printf("there is no %s; install %s", name, package);
    return path == NULL;
}

/* Waits for the program's end, checks it, and frees it. */
static void assert_ends(TestTool *started, int status, const char *pattern)
{
    g_autoptr(TestTool) program = started;
    const int actual = test_tool_end(program, 0);

    test_tool_expect(program, pattern);
    g_assert_cmpint(actual, ==, status);
}

static void press(TestDaemon *daemon, const char *code)
{
    test_do(daemon, "Simulator1.Send", "<04:44:%s>", code);
    test_do(daemon, "Simulator1.Send", "<04:45>");
}

static void test_command_line(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    assert_ends(TEST_TOOL(daemon, run_program), 64, "name the program");
    assert_ends(RUN(daemon, "--nonsense\033", "true"), 64, "unknown option --nonsense\\?;");
    assert_ends(RUN(daemon, "--socket"), 64, "--socket needs a value");
    assert_ends(RUN(daemon, "--help"), 0, "--own-address");
    assert_ends(RUN(daemon, "--socket", "none", "true"), 69, "the daemon is not running");
    assert_ends(RUN(daemon, "--device", "a\"b", "true"), 69, "no device .* choose from hdmi0");
    assert_ends(RUN(daemon, "no-such-program"), 127, "cannot run no-such-program");
    assert_ends(RUN(daemon, "./tdad.conf"), 126, "Permission denied");
    assert_ends(RUN(daemon, "--socket=socket", "--device=hdmi0", "sh", "-c",
                    "cd / && ls -l /dev/cec0 2>&1 && exec 3</dev/cec0 && exit 7"),
                7, "\\Ac.* /dev/cec0\n\\z");
}

static void test_unsuitable_programs(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autofree char *script = g_build_filename(daemon->folder, "script", NULL);

    /* glibc's ldconfig is always linked statically. */
    assert_ends(RUN(daemon, "/sbin/ldconfig", "--version"), 126, "statically linked.*tdad-pulse8");
    test_file_write(daemon->folder, "script", "#! /sbin/ldconfig --version\n");
    g_chmod(script, 0700);
    assert_ends(RUN(daemon, script), 126, "ldconfig is statically linked");
    assert_ends(
        TEST_TOOL(daemon, "sh", "-c", "install -m 4700 /bin/true copy && $0 ./copy", run_program),
        126, "copy is setuid.*tdad-pulse8");
}

static void test_library(void)
{
    if (lacks("readelf", "binutils"))
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9950", NULL);
    g_autofree char *library = test_program("tools/run/libtdad-run.so");
    g_autoptr(TestTool) readelf = TEST_TOOL(daemon, "readelf", "-W", "-d", "--dyn-syms", library);

    g_assert_cmpint(test_tool_end(readelf, 0), ==, 0);
    g_assert_cmpuint(test_tool_count(readelf, "NEEDED.*\\[libc\\.so"), ==, 1);
    g_assert_cmpuint(test_tool_count(readelf, "NEEDED.*\\[(?!libc\\.so|ld-linux)"), ==, 0);
    g_assert_cmpuint(test_tool_count(readelf, " (run|hook)_"), ==, 0);
}

static void test_cec_client(void)
{
    if (lacks("cec-client", "cec-utils"))
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "PhysicalAddress=2.0.0.0");
    g_autoptr(TestTool) player = RUN(daemon, "cec-client", "--type", "p");
    g_autoptr(TestTool) separate = RUN(daemon, "--own-address", "cec-client", "--type", "t");

    test_tool_expect(player, "^waiting for input");
    test_tool_expect(separate, "^waiting for input");
    test_wait_property(daemon, "Cec1.ClaimedAddresses", "<03>");
    test_tool_type(player, "as");
    test_sim_wait(daemon, "tv.input", "2.0.0.0");
    test_wait_property(daemon, "Cec1.IsActiveSource", "true");
    assert_ends(RUN(daemon, "sh", "-c", "echo pow 0 | cec-client -s -d 1"), 0, "power status: on");
    test_do(daemon, "Simulator1.Send", "<03:44:02>");
    test_tool_expect(separate, "key pressed: down");
    press(daemon, "01");
    test_tool_expect(player, "key released: up");
    g_assert_cmpuint(test_tool_count(player, ">> ..:44"), ==, 1);
    g_assert_cmpuint(test_tool_count(separate, ">> ..:44"), ==, 1);
    g_assert_cmpuint(test_tool_count(player, "^ERROR"), ==, 0);
}

static void test_v4l_utils(void)
{
    if (lacks("cec-ctl", "v4l-utils"))
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTool) follower = RUN(daemon, "stdbuf", "-oL", "cec-follower", "--show-msgs");
    g_autoptr(TestTool) separate = RUN(daemon, "--own-address", "stdbuf", "-oL", "cec-follower");

    test_tool_expect(follower, "Initial Event: State Change: PA: 1.0.0.0, LA mask: 0x0010");
    test_tool_expect(separate, "Initial Event: State Change: PA: 1.0.0.0, LA mask: 0x0100");
    press(daemon, "01");
    test_tool_expect(follower, "ui-cmd: up");
    assert_ends(RUN(daemon, "cec-ctl", "--to", "8", "--give-device-power-status"), 0, "pwr-state");
    assert_ends(RUN(daemon, "cec-ctl", "--record", "--to", "5", "--give-osd-name"), 0, "Amplifier");
    /* The messages of a program that does not wait for them are still sent. */
    assert_ends(
        RUN(daemon, "cec-ctl", "--non-blocking", "--to", "0", "--give-osd-name", "--image-view-on"),
        0, "IMAGE_VIEW_ON");
    test_sim_wait(daemon, "tv.power", "on");
}

static void test_stopped_program(void)
{
    if (lacks("cec-ctl", "v4l-utils"))
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=wire.speed=1000");
    g_autoptr(TestTool) stopped = RUN(daemon, "stdbuf", "-oL", "cec-ctl", "--monitor");

    test_tool_expect(stopped, "Initial Event");
    test_do(daemon, "Cec1.Poll", "0");
    g_subprocess_send_signal(stopped->process, SIGSTOP);
    for (int i = 0; i < 1500; i++)
        test_do(daemon, "Cec1.Transmit", "<44>");
    g_subprocess_send_signal(stopped->process, SIGCONT);
    test_tool_expect(stopped, "Lost [0-9]+ messages");
}

static void test_binding(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTool) probe = TEST_TOOL(daemon, "sh", "-c", SYSTEM_PYTHON " -c 'import cec'");

    if (test_tool_end(probe, 0) != 0) {
        g_test_skip("there is no Python module cec; install python3-cec, which Debian 13 lacks");
        return;
    }

    g_autoptr(TestTool) script =
        RUN(daemon, SYSTEM_PYTHON, g_test_get_filename(G_TEST_DIST, "tests/run/binding.py", NULL));

    test_tool_expect(script, "^sent True");
    test_sim_wait(daemon, "tv.power", "on");
    press(daemon, "03");
    test_tool_expect(script, "^key 3");
}

int main(int argc, char **argv)
{
    g_autofree char *program = NULL;

    test_init(&argc, &argv);
    run_program = program = test_program("tools/run/tdad-run");
    g_test_add_func("/run/mistakes-get-a-message-and-a-status", test_command_line);
    g_test_add_func("/run/static-and-setuid-programs-are-sent-to-pulse8", test_unsuitable_programs);
    g_test_add_func("/run/library-needs-only-libc", test_library);
    g_test_add_func("/run/cec-client-keeps-its-keys-beside-a-script", test_cec_client);
    g_test_add_func("/run/cec-ctl-and-cec-follower-work", test_v4l_utils);
    g_test_add_func("/run/stopped-program-is-told-of-its-loss", test_stopped_program);
    g_test_add_func("/run/python-binding-works", test_binding);
    return test_run();
}
