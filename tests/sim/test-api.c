/* Tests org.tdad.Simulator1 and the Simulate key through the running daemon. */
#include "support/daemon.h"

static void has(TestDaemon *daemon, const char *name, const char *value)
{
    g_autofree char *actual = test_sim_get(daemon, name);

    g_assert_cmpstr(actual, ==, value);
}

static void returns_like(TestDaemon *daemon, const char *member, const char *pattern)
{
    g_autoptr(GVariant) results = test_call(daemon, member, "");
    g_autofree char *text = test_print(results);

    if (!g_pattern_match_simple(pattern, text))
        g_error("%s gave %s, which is not like %s", member, text, pattern);
}

static int64_t number(TestDaemon *daemon, const char *name)
{
    g_autofree char *text = test_sim_get(daemon, name);

    return g_ascii_strtoll(text, NULL, 10);
}

static void test_configuration(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start(
        "tda9950", "Address=0x36\nInterruptActive=high\nSimulate=tv.power=on, amp.volume=7");

    has(daemon, "chip.address", "0x36");
    has(daemon, "tv.power", "on");
    has(daemon, "amp.volume", "7");
    test_do(daemon, "Simulator1.Send", "<04:8f>");
    test_expect(daemon, "Cec1.MessageReceived <04:8f>, *");
}

static void test_spaces(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9950", NULL);
    g_autofree char *path = g_build_filename(daemon->folder, "tdad.conf", NULL);

    g_assert_true(g_file_set_contents(
        path, "[Device hdmi0]\nBus=/dev/i2c-1\nSimulate = amp.volume = 7 tv.power= on\n", -1,
        NULL));
    test_daemon_launch(daemon);
    has(daemon, "amp.volume", "7");
    has(daemon, "tv.power", "on");
}

static void test_settings(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);

    test_sim_set(daemon, "amp.volume", "55");
    returns_like(daemon, "Simulator1.ListSettings", "*'amp.volume'*'55'*'0..100'*");
    test_fails(daemon, "Simulator1.Set", "'amp.volume', 'loud'", TDAD_ERROR_INVALID_ARGUMENT,
               "0..100");
    test_fails(daemon, "Simulator1.Get", "'amp.volme'", TDAD_ERROR_INVALID_ARGUMENT, "amp.volume");
}

static void test_send(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_advance(daemon, 10 * TDAD_SEC);
    test_fails(daemon, "Simulator1.Send", "<08:8f>", TDAD_ERROR_NOT_ACKNOWLEDGED, "08:8f");
    test_fails(daemon, "Simulator1.Send", "[]", TDAD_ERROR_INVALID_ARGUMENT, "1 to 16");
    test_fails(daemon, "Simulator1.Send", "<04:01:02:03:04:05:06:07:08:09:0a:0b:0c:0d:0e:0f:10>",
               TDAD_ERROR_INVALID_ARGUMENT, "17");
    test_sim_set(daemon, "fault.wire-refuse", "yes");
    test_fails(daemon, "Simulator1.Send", "<0f:85>", TDAD_ERROR_REJECTED, NULL);
    test_sim_set(daemon, "fault.wire-low", "yes");
    test_fails(daemon, "Simulator1.Send", "<04:8f>", TDAD_ERROR_LINE_BUSY, NULL);
}

static void test_logs(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_do(daemon, "Cec1.Transmit", "<40:0d>");
    has(daemon, "tv.power", "on");
    returns_like(daemon, "Simulator1.GetWireLog", "*'40:0d ok'*");
    returns_like(daemon, "Simulator1.GetI2cLog",
                 "*'write 07:04:00:40:0d'*'write 07 read 03:01:00:ff*");
    test_advance(daemon, 10 * TDAD_SEC);
    g_variant_unref(test_call(daemon, "Simulator1.ClearLogs", ""));
    returns_like(daemon, "Simulator1.GetWireLog", "*[]");
}

static void test_remote(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_fails(daemon, "Simulator1.PressTvKey", "1, 0", TDAD_ERROR_NO_EFFECT, "tv.power");
    test_sim_set(daemon, "tv.power", "on");
    test_do(daemon, "Cec1.Transmit", "<4f:82:10:00>");
    test_fails(daemon, "Simulator1.PressTvKey", "1, 3600001", TDAD_ERROR_INVALID_ARGUMENT, "hold");
    test_do(daemon, "Simulator1.PressTvKey", "1, 0");
    test_expect(daemon, "Cec1.MessageReceived <04:44:01>, *");
    test_expect(daemon, "Cec1.MessageReceived <04:45>, *");
    test_fails(daemon, "Simulator1.PressPanelKey", "1, 0", TDAD_ERROR_NOT_SUPPORTED, "TDA9950");
}

static void test_keys(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);

    test_do(daemon, "Simulator1.PressInfrared", "'rc5', 5, 127, 0");
    test_expect(daemon, "Infrared1.Received 'rc5', 5, 127, true, *");
    test_do(daemon, "Simulator1.SendInfrared", "'rc6', 200, 12, false");
    test_expect(daemon, "Infrared1.Received 'rc6', 200, 12, false, *");
    test_do(daemon, "Simulator1.SetPanelKey", "10, true");
    test_expect(daemon, "Panel1.KeyChanged 10, true, *");
    test_do(daemon, "Simulator1.PressPanelKey", "10, 0");
    test_expect(daemon, "Panel1.KeyChanged 10, false, *");
    test_fails(daemon, "Simulator1.SetPanelKey", "11, true", TDAD_ERROR_INVALID_ARGUMENT,
               "1 to 10");
    test_fails(daemon, "Simulator1.PressInfrared", "'rc5', 32, 0, 0", TDAD_ERROR_INVALID_ARGUMENT,
               "0 to 31");
    test_fails(daemon, "Simulator1.SendInfrared", "'nec', 0, 0, true", TDAD_ERROR_INVALID_ARGUMENT,
               "rc5 or rc6");
}

static void test_time(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "Simulate=rtc.time=now");
    const int64_t began = number(daemon, "rtc.time");

    test_advance(daemon, 3600 * TDAD_SEC);
    g_assert_cmpint(number(daemon, "rtc.time") - began, >=, 3590);
    test_do(daemon, "Simulator1.JumpTime", "2678400000000");
    g_assert_cmpint(number(daemon, "rtc.time") - began, >=, 3590 + 31 * 86400);
    test_fails(daemon, "Simulator1.AdvanceTime", "3456000000001", TDAD_ERROR_INVALID_ARGUMENT,
               "40 days");
    test_fails(daemon, "Simulator1.JumpTime", "9223372036854775807", TDAD_ERROR_INVALID_ARGUMENT,
               "days");
}

static void test_display(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);

    test_sim_set(daemon, "display.configuration", "03:08:00:01");
    test_expect(daemon, "Simulator1.DisplayChanged <00:00:00>");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/simulator/configuration-sets-up-the-board", test_configuration);
    g_test_add_func("/simulator/spaces-may-surround-the-equals-sign", test_spaces);
    g_test_add_func("/simulator/settings-are-listed-and-checked", test_settings);
    g_test_add_func("/simulator/send-gives-the-result-of-the-wire", test_send);
    g_test_add_func("/simulator/logs-show-literal-bytes", test_logs);
    g_test_add_func("/simulator/tv-remote-reaches-the-box", test_remote);
    g_test_add_func("/simulator/infrared-and-panel-keys-reach-the-daemon", test_keys);
    g_test_add_func("/simulator/time-advances-and-jumps", test_time);
    g_test_add_func("/simulator/display-changes-are-signalled", test_display);
    return test_run();
}
