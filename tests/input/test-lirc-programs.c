/* Runs LIRC's own programs, unmodified, against the daemon's lircd socket. */
#include <signal.h>

#include "support/loop.h"
#include "support/tool.h"

#define SETTINGS "Lircd=yes\nKeymaps=rc5-tv\n"
#define WITH_PANEL SETTINGS "PanelKeys=yes\nPanelKey1=KEY_MENU\n"

/* Returns the path of a LIRC program. If it is missing, skips the test and returns NULL. */
static char *find_program(const char *name)
{
    g_autofree char *unpacked = g_build_filename(g_get_user_cache_dir(), "tdad/lirc", name, NULL);
    char *path = g_find_program_in_path(name) ?: g_find_program_in_path(unpacked);

    if (!path)
        g_test_skip_printf("there is no %s; run tools/need-lirc", name);
    return path;
}

/*
 * These programs do not report that they have connected, so press Mute until the program prints it.
 */
static void wait_connected(TestDaemon *daemon, const TestTool *program, const char *pattern)
{
    for (const int64_t began = g_get_monotonic_time(); !test_tool_count(program, pattern);) {
        test_do(daemon, "Simulator1.PressInfrared", "'rc5', 0, 13, 0");
        test_expect(daemon, "Input1.Key 'infrared', 'KEY_MUTE', 'released', *");
        test_iterate(began, pattern);
    }
}

static void press_on_tv(TestDaemon *daemon)
{
    test_do(daemon, "Simulator1.Send", "<04:44:01>");
    test_do(daemon, "Simulator1.Send", "<04:45>");
    test_expect(daemon, "Input1.Key 'cec', 'KEY_UP', 'released', *");
}

static void press_on_panel(TestDaemon *daemon)
{
    test_do(daemon, "Simulator1.PressPanelKey", "1, 0");
    test_expect(daemon, "Input1.Key 'panel', 'KEY_MENU', 'released', *");
}

static void test_irw(void)
{
    g_autofree char *program = find_program("irw");

    if (!program)
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", SETTINGS);
    g_autoptr(TestTool) irw = TEST_TOOL(daemon, program, "lircd-hdmi0");

    wait_connected(daemon, irw, "KEY_MUTE");
    test_do(daemon, "Simulator1.PressInfrared", "'rc5', 0, 16, 2000");
    test_advance(daemon, 3 * TDAD_SEC);
    test_tool_expect(irw, "^0000000000000073 00 KEY_VOLUMEUP devinput\n"
                          "0000000000000073 01 KEY_VOLUMEUP devinput\n"
                          "0000000000000073 02 KEY_VOLUMEUP devinput\n"
                          "0000000000000073 03 KEY_VOLUMEUP devinput\n");

    /* A key that is sent to a claimed address goes only to the client that claimed it. */
    test_do(daemon, "Cec1.ClaimAddress", "8");
    test_do(daemon, "Simulator1.Send", "<08:44:02>");
    test_do(daemon, "Simulator1.Send", "<04:44:01>");
    test_tool_expect(irw, " 00 KEY_UP devinput$");
    g_assert_cmpuint(test_tool_count(irw, "KEY_DOWN"), ==, 0);

    test_daemon_reload(daemon, SETTINGS "LircdRemote=den");
    wait_connected(daemon, irw, "KEY_MUTE den");
    test_daemon_reload(daemon, "Keymaps=rc5-tv");
    g_assert_cmpint(test_tool_end(irw, 0), ==, 0);
}

/* irw prints keys in order, so a key from an excluded source would appear before the last one. */
static void test_sources(void)
{
    g_autofree char *program = find_program("irw");

    if (!program)
        return;

    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9951", WITH_PANEL "LircdSources=Infrared, panel");
    g_autoptr(TestTool) irw = TEST_TOOL(daemon, program, "lircd-hdmi0");

    wait_connected(daemon, irw, "KEY_MUTE");
    press_on_tv(daemon);
    press_on_panel(daemon);
    test_tool_expect(irw, " 00 KEY_MENU devinput$");
    g_assert_cmpuint(test_tool_count(irw, "KEY_UP"), ==, 0);

    test_daemon_reload(daemon, WITH_PANEL "LircdSources=cec\nLircdRemote=den\nOsdName=Second");
    test_wait_property(daemon, "Cec1.OsdName", "'Second'");
    press_on_panel(daemon);
    test_do(daemon, "Simulator1.PressInfrared", "'rc5', 0, 16, 0");
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_VOLUMEUP', 'released', *");
    press_on_tv(daemon);
    test_tool_expect(irw, " 00 KEY_UP den$");
    g_assert_cmpuint(test_tool_count(irw, " 00 \\w+ den$"), ==, 1);
}

static void test_irexec(void)
{
    g_autofree char *program = find_program("irexec");

    if (!program)
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", SETTINGS);
    g_autofree char *rules = g_build_filename(daemon->folder, "lircrc", NULL);

    g_assert_true(g_file_set_contents(
        rules, "begin\nprog = irexec\nbutton = KEY_MUTE\nconfig = echo hushed\nend\n", -1, NULL));

    g_autoptr(TestTool) irexec = TEST_TOOL(daemon, program, rules);

    wait_connected(daemon, irexec, "^hushed$");
}

static void test_irsend(void)
{
    g_autofree char *program = find_program("irsend");

    if (!program)
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Lircd=yes\nLircdSocket=keys");
    g_autoptr(TestTool) list = TEST_TOOL(daemon, program, "--device=keys", "LIST", "devinput", "");
    g_autoptr(TestTool) send =
        TEST_TOOL(daemon, program, "--device=keys", "SEND_ONCE", "devinput", "KEY_UP");

    g_assert_cmpint(test_tool_end(list, 0), ==, 0);
    test_tool_expect(list, "0000000000000067 KEY_UP$");
    g_assert_cmpint(test_tool_end(send, 0), !=, 0);
    test_tool_expect(send, "hardware does not support sending");
}

static void test_settings(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autofree char *path = g_build_filename(daemon->folder, "lircd-hdmi0", NULL);
    g_autofree char *long_path = g_strdup_printf("Lircd=yes\nLircdSocket=%0120d", 0);

    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    test_daemon_reload(daemon, "LircdRemote=my remote");
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "and no spaces"));
    test_daemon_reload(daemon, "LircdSources=cec, radio");
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "radio: use any of cec, infrared and panel"));
    test_daemon_reload(daemon, long_path);
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "too long for a socket"));
    test_daemon_reload(daemon, "Lircd=yes\nLircdSocket=tdad.conf");
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "tdad.conf exists and is not a socket"));
    test_daemon_reload(daemon, "Lircd=yes");
    TEST_WAIT_UNTIL(g_file_test(path, G_FILE_TEST_EXISTS));
    test_daemon_stop(daemon, SIGTERM);
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/lirc/irw-prints-a-held-key-with-rising-counts", test_irw);
    g_test_add_func("/lirc/only-the-chosen-sources-are-carried", test_sources);
    g_test_add_func("/lirc/irexec-runs-a-command", test_irexec);
    g_test_add_func("/lirc/irsend-lists-keys-and-cannot-send", test_irsend);
    g_test_add_func("/lirc/socket-is-there-only-when-asked-for", test_settings);
    return test_run();
}
