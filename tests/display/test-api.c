/* Tests Display1 through the running daemon. */
#include <signal.h>

#include "support/daemon.h"

#define SEVEN "DisplayLayout=7-segment\n"

static void assert_shown(TestDaemon *daemon, const char *bytes)
{
    g_autofree char *shown = test_sim_get(daemon, "display.bytes");

    g_assert_cmpstr(shown, ==, bytes);
}

static void test_changes(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", SEVEN);

    test_wait_property(daemon, "Display1.Characters", "4");
    test_wait_property(daemon, "Display1.Grids", "4");
    test_wait_property(daemon, "Display1.SegmentsPerGrid", "9");

    test_do(daemon, "Display1.ShowText", "'12:34'");
    assert_shown(daemon, "06:00:5b:01:4f:00:66:00");
    test_expect(daemon, "Display1.Text='12:34'");

    test_do(daemon, "Display1.SetIndicator", "'Record', true");
    assert_shown(daemon, "06:00:5b:01:4f:00:66:01");
    test_expect(daemon, "Display1.Indicators={'power': false, 'record': true}");

    test_do(daemon, "Display1.SetSegments", "4, <49:01>");
    assert_shown(daemon, "06:00:5b:01:49:01:66:01");
    test_returns(daemon, "Display1.GetSegments", "", "<06:00:5b:01:49:01:66:01>");
    test_wait_property(daemon, "Display1.Indicators", "{'power': true, 'record': true}");

    test_returns(daemon, "Display1.Clear", "", "");
    assert_shown(daemon, "00:00:00:00:00:00:00:00");
}

static void test_bad_arguments(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", SEVEN);
    g_autofree char *too_long = g_strdup_printf("'%01025d'", 0);

    test_do(daemon, "Display1.ShowText", "'8'");
    test_fails(daemon, "Display1.ShowText", too_long, TDAD_ERROR_INVALID_ARGUMENT, "1024");
    test_fails(daemon, "Display1.ShowText", "'\\u001b[2J'", TDAD_ERROR_INVALID_ARGUMENT, "U+001B");
    test_fails(daemon, "Display1.SetSegments", "7, <01:02>", TDAD_ERROR_INVALID_ARGUMENT, "0 to 7");
    test_fails(daemon, "Display1.SetSegments", "255, <01>", TDAD_ERROR_INVALID_ARGUMENT, "0 to 7");
    test_fails(daemon, "Display1.SetSegments", "0, []", TDAD_ERROR_INVALID_ARGUMENT,
               "at least one");
    test_fails(daemon, "Display1.SetIndicator", "'play', true", TDAD_ERROR_NOT_FOUND,
               "power, record");
    test_returns(daemon, "Display1.GetSegments", "", "<7f:00:00:00:00:00:00:00>");
}

static void test_leds(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "DisplayLayout=");

    test_fails(daemon, "Display1.ShowText", "'a'", TDAD_ERROR_NOT_CONFIGURED, "DisplayLayout");
    test_fails(daemon, "Display1.Clear", "", TDAD_ERROR_NOT_CONFIGURED, "DisplayLayout");

    test_daemon_reload(daemon, "DisplayLayout=leds");
    test_expect(daemon, "Display1.Grids=1");
    test_do(daemon, "Display1.SetIndicator", "'record', true");
    assert_shown(daemon, "04");
    test_fails(daemon, "Display1.ShowText", "'a'", TDAD_ERROR_NOT_CONFIGURED, "[Characters]");
}

/* The chip still has the configuration of an earlier run. */
static void test_second_configuration(void)
{
    static const char *const readings[] = {"no", "yes"};

    for (size_t i = 0; i < G_N_ELEMENTS(readings); i++) {
        g_autofree char *settings = g_strdup_printf(
            SEVEN "Simulate=display.configuration=04:09:00:01, display.second-refused=%s",
            readings[i]);
        g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", settings);

        test_do(daemon, "Display1.ShowText", "'1'");
        assert_shown(daemon, "06:00:00:00:00:00:00:00");
    }
}

static void test_other_configuration(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9951", SEVEN "Simulate=display.configuration=01:08:00:01");

    test_fails(daemon, "Display1.ShowText", "'1'", TDAD_ERROR_BAD_SEGMENT_OFFSET, "cut its power");
    test_wait_property(daemon, "Display1.Problem", "*cut its power*");

    test_sim_set(daemon, "chip.power", "off");
    test_advance(daemon, 6 * TDAD_SEC);
    test_sim_set(daemon, "chip.power", "mains");
    test_advance(daemon, 10 * TDAD_SEC);
    test_wait_property(daemon, "Display1.Problem", "''");
    test_sim_wait(daemon, "display.bytes", "06:00:00:00:00:00:00:00");
}

static void test_unreachable(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", SEVEN);

    test_sim_set(daemon, "chip.present", "no");
    test_advance(daemon, 10 * TDAD_SEC);
    test_fails(daemon, "Display1.ShowText", "'2'", TDAD_ERROR_UNREACHABLE, "hdmi0");
    test_sim_set(daemon, "chip.present", "yes");
    test_advance(daemon, 6 * TDAD_SEC);
    test_sim_wait(daemon, "display.bytes", "5b:00:00:00:00:00:00:00");
}

static void test_bit_order(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9951", SEVEN "Simulate=display.bit-order=msb-first");

    test_do(daemon, "Display1.ShowText", "'12:34'");
    assert_shown(daemon, "60:00:da:80:f2:00:66:00");
    test_daemon_reload(daemon,
                       SEVEN "Simulate=display.bit-order=msb-first\nDisplayBitOrder=msb-first");
    test_sim_wait(daemon, "display.bytes", "06:00:5b:01:4f:00:66:00");
    test_returns(daemon, "Display1.GetSegments", "", "<06:00:5b:01:4f:00:66:00>");
}

static void test_blank_before_stop(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", SEVEN);

    test_do(daemon, "Display1.ShowText", "'8'");
    test_daemon_reload(daemon, "DisplayLayout=");
    test_expect(daemon, "Display1.Characters=0");
    test_sim_wait(daemon, "display.stored", "00:00:00:00:00:00:00:00");

    test_daemon_reload(daemon, SEVEN);
    test_wait_property(daemon, "Display1.Characters", "4");
    test_do(daemon, "Display1.ShowText", "'88:88'");
    test_expect(daemon, "Simulator1.DisplayChanged <7f:00:7f:01:7f:00:7f:00>");
    test_returns(daemon, "Simulator1.GetViolations", "", "[]");
    g_subprocess_send_signal(daemon->process, SIGTERM);
    test_expect(daemon, "Simulator1.DisplayChanged <00:00:00:00:00:00:00:00>");
    g_assert_true(g_subprocess_wait_check(daemon->process, NULL, NULL));
    test_daemon_stop(daemon, SIGKILL); /* only cleans up, as the process has exited */
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/display/call-returns-once-the-chip-shows-it", test_changes);
    g_test_add_func("/display/bad-argument-is-named-and-changes-nothing", test_bad_arguments);
    g_test_add_func("/display/leds-can-be-added-by-a-reload", test_leds);
    g_test_add_func("/display/restart-works-under-both-readings", test_second_configuration);
    g_test_add_func("/display/other-geometry-asks-for-a-power-cut", test_other_configuration);
    g_test_add_func("/display/text-for-an-absent-chip-is-shown-on-its-return", test_unreachable);
    g_test_add_func("/display/bit-order-can-be-corrected", test_bit_order);
    g_test_add_func("/display/is-blanked-before-it-is-stopped", test_blank_before_stop);
    return test_run();
}
