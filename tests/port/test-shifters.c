/* Tests the TPD12S015A and the PCA9527. The simulator fails a test on any wrong order or timing. */
#include <signal.h>

#include "support/loop.h"
#include "support/port.h"

#define AUTO "PhysicalAddress=auto\nAutoScan=no\n"
#define ONE_GPIO "CtHpdLine=gpiochip0:21\n"
#define TWO_GPIO ONE_GPIO "LsOeLine=gpiochip0:22\n"
#define BUFFER "BufferEnableLine=gpiochip0:23\n"

static void set_power(TestDaemon *daemon, const char *power, const char *pins)
{
    g_autofree char *quoted = g_strdup_printf("'%s'", power);

    test_do(daemon, "Port1.SetPower", "%s", quoted);
    test_port_assert_property(daemon, "Power", quoted);
    test_port_assert_property(daemon, "Powered", g_str_equal(power, "on") ? "true" : "false");

    g_autofree char *levels = test_sim_get(daemon, "port.pins");

    g_assert_cmpstr(levels, ==, pins);
}

static void test_modes(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO TWO_GPIO);

    test_port_wait_address(daemon, 0x1000);
    set_power(daemon, "hotplug", "CT_HPD=1 LS_OE=0 EN=1");
    test_fails(daemon, "Cec1.Transmit", "<40:8f>", TDAD_ERROR_LINE_DOWN, "tdactl port on");
    test_fails(daemon, "Port1.ReadEdid", "", TDAD_ERROR_LINE_DOWN, "tdactl port on");
    test_sim_set(daemon, "cable.plugged", "no");
    test_wait_property(daemon, "Port1.Connected", "false");
    test_sim_set(daemon, "cable.input", "2.0.0.0");
    test_sim_set(daemon, "cable.plugged", "yes");
    test_wait_property(daemon, "Port1.Connected", "true");
    set_power(daemon, "off", "CT_HPD=0 LS_OE=0 EN=1");
    test_wait_property(daemon, "Port1.Connected", "false");
    set_power(daemon, "on", "CT_HPD=1 LS_OE=1 EN=1");
    test_expect(daemon, "Cec1.MessageSent <4f:84:20:00:04>, 'ok'*");
    set_power(daemon, "off", "CT_HPD=0 LS_OE=0 EN=1");
}

static void test_nothing_too_early(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9951", TWO_GPIO BUFFER "Simulate=port.shifter=two-gpio, "
                                                     "wire.strangers=4");

    test_wait_property(daemon, "Cec1.LogicalAddresses", "<08>");
    test_advance(daemon, 10 * TDAD_SEC);
    g_assert_cmpuint(test_port_count_frames(daemon, "* unplugged"), ==, 0);
    g_assert_cmpuint(test_port_count_frames(daemon, "8f:84:*"), ==, 1);
}

static void test_fixed_addresses(void)
{
    g_autoptr(TestDaemon) daemon =
        test_port_launch(TWO_GPIO "LogicalAddresses=8\nSimulate=port.shifter=none");

    test_advance(daemon, TDAD_SEC);
    test_sim_set(daemon, "port.shifter", "two-gpio");
    test_advance(daemon, 10 * TDAD_SEC);
    g_assert_cmpuint(test_port_count_frames(daemon, "8f:84:10:00:04 ok"), ==, 1);
}

static void test_stays_on(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9950", AUTO TWO_GPIO "Simulate=tv.power=on, tv.standby-hotplug=low");

    test_sim_set(daemon, "tv.power", "standby");
    test_advance(daemon, 60 * TDAD_SEC);
    test_port_assert_property(daemon, "Connected", "false");
    test_do(daemon, "Cec1.Transmit", "<40:04>");
    test_wait_property(daemon, "Port1.Connected", "true");
}

static void test_one_gpio(void)
{
    g_autoptr(TestDaemon) daemon = test_port_launch(
        ONE_GPIO "HotplugLine=gpiochip0:20\nSimulate=tv.power=standby, tv.standby-hotplug=low");

    test_wait_property(daemon, "Port1.Problem", "*hot plug is low*");
    test_fails(daemon, "Cec1.Transmit", "<f0:04>", TDAD_ERROR_LINE_DOWN, "hot plug is low");
    test_fails(daemon, "Port1.SetPower", "'hotplug'", TDAD_ERROR_NOT_SUPPORTED, "LsOeLine");
    test_sim_set(daemon, "tv.power", "on");
    test_expect(daemon, "Cec1.MessageSent <4f:84:10:00:04>, 'ok'*");
    test_advance(daemon, TDAD_SEC);
    test_do(daemon, "Cec1.Transmit", "<40:36>");
    test_expect(daemon, "Port1.Problem=*hot plug is low*");
    test_fails(daemon, "Cec1.Transmit", "<40:04>", TDAD_ERROR_LINE_DOWN, "hot plug is low");
    set_power(daemon, "off", "CT_HPD=0 LS_OE=0 EN=1");
}

static void start_call(TestDaemon *daemon, TdadClient *client, const char *member,
                       const char *arguments, GAsyncResult **slot)
{
    g_autoptr(GVariant) values = g_variant_take_ref(test_arguments(member, arguments));

    tdad_client_call_async(client, daemon->device, member, values, test_store_result, slot);
}

static GError *end_call(TdadClient *client, GAsyncResult **slot)
{
    GError *error = NULL;

    TEST_WAIT_UNTIL(*slot);

    g_autoptr(GVariant) results = tdad_client_call_finish(client, *slot, &error);

    g_assert_true((results == NULL) != (error == NULL));
    g_clear_object(slot);
    return error;
}

/* Hands the chip a frame that takes 390 ms. */
static void start_slow_frame(TestDaemon *daemon, GAsyncResult **slot)
{
    test_advance(daemon, 5 * TDAD_SEC);
    test_sim_set(daemon, "wire.speed", "1");
    start_call(daemon, daemon->client, "Cec1.Transmit",
               "<40:64:00:41:41:41:41:41:41:41:41:41:41:41:41:41>", slot);
    test_port_assert_property(daemon, "Powered", "true");
}

static void test_buffer_waits(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO BUFFER);
    GAsyncResult *frame = NULL;

    start_slow_frame(daemon, &frame);
    set_power(daemon, "off", "CT_HPD=0 LS_OE=0 EN=0");
    g_assert_null(end_call(daemon->client, &frame));
    g_assert_cmpuint(test_port_count_frames(daemon, "40:64:* ok"), ==, 1);
    g_assert_cmpuint(test_port_count_frames(daemon, "* unplugged"), ==, 0);
    set_power(daemon, "on", "CT_HPD=0 LS_OE=0 EN=1");
    test_do(daemon, "Port1.ReadEdid", "%s", "");
    test_do(daemon, "Cec1.Transmit", "<40:8f>");
}

static void test_buffer_lets_the_answer_through(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO BUFFER);

    test_advance(daemon, 5 * TDAD_SEC);
    test_sim_set(daemon, "wire.speed", "1");
    test_do(daemon, "Cec1.Transmit", "<40:46>");
    set_power(daemon, "off", "CT_HPD=0 LS_OE=0 EN=0");
    test_expect(daemon, "Cec1.MessageReceived <04:47:*");
}

static void test_overtaken(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO TWO_GPIO BUFFER);
    GAsyncResult *frame = NULL;
    GAsyncResult *off = NULL;

    start_slow_frame(daemon, &frame);
    start_call(daemon, daemon->client, "Port1.SetPower", "'off'", &off);
    set_power(daemon, "on", "CT_HPD=1 LS_OE=1 EN=1");

    g_autoptr(GError) error = end_call(daemon->client, &off);

    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_CANCELLED);
    g_assert_null(end_call(daemon->client, &frame));
}

static void test_stop_while_switching(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO BUFFER);
    g_autoptr(TdadClient) client = test_daemon_connect(daemon);
    GAsyncResult *off = NULL;

    test_do(daemon, "Cec1.Transmit", "<40:8f>");
    start_call(daemon, client, "Port1.SetPower", "'off'", &off);
    test_wait_property(daemon, "Port1.Problem", "*switched off*");
    test_daemon_stop(daemon, SIGTERM);

    /* The call must end, with or without an error. The exit status was checked above. */
    GError *error = end_call(client, &off);

    g_clear_error(&error);
}

static void test_release_order(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", TWO_GPIO);

    test_daemon_reload(daemon, "CtHpdLine=none\nLsOeLine=none\nHotplugLine=gpiochip0:20");
    test_sim_wait(daemon, "port.pins", "CT_HPD=0 LS_OE=0 EN=1");
}

static void test_other_reload(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO TWO_GPIO);

    set_power(daemon, "hotplug", "CT_HPD=1 LS_OE=0 EN=1");
    test_daemon_reload(daemon, TWO_GPIO "PhysicalAddress=auto\nOsdName=Another name");
    test_wait_property(daemon, "Cec1.OsdName", "'Another name'");
    test_advance(daemon, TDAD_SEC);
    test_port_assert_property(daemon, "Power", "'hotplug'");
}

static void test_missing_line(void)
{
    g_autoptr(TestDaemon) daemon = test_port_launch(TWO_GPIO "Simulate=port.shifter=one-gpio");

    test_wait_property(daemon, "Port1.Problem", "'LsOeLine: *no such line*");
    test_port_assert_property(daemon, "Powered", "false");
    test_fails(daemon, "Cec1.Transmit", "<f0:04>", TDAD_ERROR_LINE_DOWN, "LsOeLine");
    test_fails(daemon, "Port1.SetPower", "'on'", TDAD_ERROR_FAILED, "LsOeLine");
    test_sim_set(daemon, "port.shifter", "two-gpio");
    test_advance(daemon, 6 * TDAD_SEC);
    test_expect(daemon, "Cec1.MessageSent <4f:84:10:00:04>, 'ok'*");
    test_port_assert_property(daemon, "Problem", "''");
}

static void test_refusals(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO);

    test_do(daemon, "Port1.SetPower", "'on'");
    test_fails(daemon, "Port1.SetPower", "'off'", TDAD_ERROR_NOT_SUPPORTED, "nothing to switch");
    test_fails(daemon, "Port1.SetPower", "'half'", TDAD_ERROR_INVALID_ARGUMENT, "hotplug or off");
}

static void test_no_wake_through_dead_port(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9951", TWO_GPIO "AutoScan=no\nWakeTriggers=cec:set-stream-path");

    test_do(daemon, "Port1.SetPower", "'hotplug'");
    test_fails(daemon, "Standby1.Enter", "", TDAD_ERROR_NO_WAKE_SOURCE, "switched on");
    test_wait_property(daemon, "Standby1.CanWake", "false");
    test_do(daemon, "Port1.SetPower", "'on'");
    test_wait_property(daemon, "Standby1.CanWake", "true");
}

static void assert_cannot_sleep(TestDaemon *daemon)
{
    test_wait_property(daemon, "Standby1.CanWake", "false");
    test_fails(daemon, "Standby1.Enter", "", TDAD_ERROR_NO_WAKE_SOURCE, "tdactl port");
}

static TestDaemon *launch_tda9951(const char *settings)
{
    TestDaemon *daemon = test_daemon_new("tda9951", settings);

    test_daemon_launch(daemon);
    test_wait_property(daemon, "Device1.State", "'ready'");
    test_advance(daemon, TDAD_SEC);
    return daemon;
}

static void test_no_wake_through_failed_shifter(void)
{
    g_autoptr(TestDaemon) daemon =
        launch_tda9951(TWO_GPIO "Simulate=port.shifter=one-gpio, cable.plugged=no");

    assert_cannot_sleep(daemon);
    test_sim_set(daemon, "port.shifter", "two-gpio");
    test_advance(daemon, 6 * TDAD_SEC);
    test_wait_property(daemon, "Standby1.CanWake", "true");
}

static void test_no_wake_without_hotplug(void)
{
    g_autoptr(TestDaemon) daemon = launch_tda9951(ONE_GPIO AUTO);

    test_wait_property(daemon, "Standby1.CanWake", "true");
    test_sim_set(daemon, "cable.plugged", "no");
    assert_cannot_sleep(daemon);

    /* Without a hot-plug line, only an answer on DDC shows that the shifter is on. */
    test_daemon_reload(daemon, ONE_GPIO AUTO "DdcBus=2");
    test_advance(daemon, TDAD_SEC);
    assert_cannot_sleep(daemon);
    test_sim_set(daemon, "cable.plugged", "yes");
    test_advance(daemon, 10 * TDAD_SEC);
    test_wait_property(daemon, "Standby1.CanWake", "true");
}

static void test_no_wake_through_released_lines(void)
{
    g_autoptr(TestDaemon) daemon = launch_tda9951(TWO_GPIO "StandbyCutsPower=yes");

    test_wait_property(daemon, "Standby1.CanWake", "false");
    test_fails(daemon, "Standby1.Enter", "", TDAD_ERROR_NO_WAKE_SOURCE, "ShifterStaysOn");
    test_daemon_reload(daemon, TWO_GPIO "StandbyCutsPower=yes\nShifterStaysOn=yes");
    test_wait_property(daemon, "Standby1.CanWake", "true");
}

/* The chip would obey the standby key after the daemon has stopped and the shifter has gone off. */
static void test_chip_gets_no_standby_trigger(void)
{
    g_autoptr(TestDaemon) daemon = launch_tda9951(TWO_GPIO "StandbyTriggers=panel:10");
    g_autofree char *tables = test_sim_get(daemon, "standby.tables");

    g_assert_null(strstr(tables, " 0a:"));
    test_wait_property(daemon, "Standby1.CanWake", "true");
}

/* On these boards CEC does not depend on hot plug, so a TV that has dropped it can be woken. */
static TestDaemon *wake_tv_without_hotplug(const char *lines, const char *wiring)
{
    g_autofree char *settings =
        g_strdup_printf("%sHotplugLine=gpiochip0:20\n"
                        "Simulate=port.shifter=%s, tv.power=standby, tv.standby-hotplug=low",
                        lines, wiring);
    TestDaemon *daemon = test_port_launch(settings);

    test_wait_property(daemon, "Port1.Powered", "true");
    test_port_assert_property(daemon, "Connected", "false");
    test_do(daemon, "Cec1.Transmit", "<f0:04>");
    test_wait_property(daemon, "Port1.Connected", "true");
    return daemon;
}

static void test_ct_hpd_tied_high(void)
{
    static const char *const cases[][2] = {
        {"LsOeLine=gpiochip0:22\n", "auto"},
        {"CtHpdLine=tied-high\nLsOeLine=gpiochip0:22\n", "ct-hpd-high"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestDaemon) daemon = wake_tv_without_hotplug(cases[i][0], cases[i][1]);

        set_power(daemon, "hotplug", "CT_HPD=1 LS_OE=0 EN=1");
        set_power(daemon, "off", "CT_HPD=1 LS_OE=0 EN=1");
        set_power(daemon, "on", "CT_HPD=1 LS_OE=1 EN=1");
    }
}

static void test_ls_oe_tied_high(void)
{
    g_autoptr(TestDaemon) daemon =
        wake_tv_without_hotplug(ONE_GPIO "LsOeLine=tied-high\n", "ls-oe-high");
    g_autoptr(TestDaemon) buffered = NULL;

    test_fails(daemon, "Port1.SetPower", "'off'", TDAD_ERROR_NOT_SUPPORTED, "LS_OE is tied high");
    test_fails(daemon, "Port1.SetPower", "'hotplug'", TDAD_ERROR_NOT_SUPPORTED, "LsOeLine");
    g_clear_pointer(&daemon, test_daemon_free);

    buffered = wake_tv_without_hotplug(ONE_GPIO BUFFER "LsOeLine=tied-high\n", "ls-oe-high");
    set_power(buffered, "off", "CT_HPD=1 LS_OE=1 EN=0");
}

static void test_shared_gpio(void)
{
    g_autoptr(TestDaemon) daemon =
        wake_tv_without_hotplug(ONE_GPIO "LsOeLine=gpiochip0:21\n", "shared-gpio");

    test_fails(daemon, "Port1.SetPower", "'hotplug'", TDAD_ERROR_NOT_SUPPORTED, "LsOeLine");
    set_power(daemon, "off", "CT_HPD=0 LS_OE=0 EN=1");
    set_power(daemon, "on", "CT_HPD=1 LS_OE=1 EN=1");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/port-power/two-gpio-board-goes-through-every-mode", test_modes);
    g_test_add_func("/port-power/no-address-is-polled-before-the-line-is-up",
                    test_nothing_too_early);
    g_test_add_func("/port-power/configured-addresses-are-announced-once-the-line-is-up",
                    test_fixed_addresses);
    g_test_add_func("/port-power/shifter-stays-on-while-hot-plug-is-low", test_stays_on);
    g_test_add_func("/port-power/one-gpio-board-explains-its-dead-line", test_one_gpio);
    g_test_add_func("/port-power/en-waits-for-the-frame-under-way", test_buffer_waits);
    g_test_add_func("/port-power/en-waits-for-the-answer", test_buffer_lets_the_answer_through);
    g_test_add_func("/port-power/later-request-wins", test_overtaken);
    g_test_add_func("/port-power/daemon-can-stop-while-switching", test_stop_while_switching);
    g_test_add_func("/port-power/ls-oe-is-released-before-ct-hpd", test_release_order);
    g_test_add_func("/port-power/reload-of-other-keys-moves-no-pin", test_other_reload);
    g_test_add_func("/port-power/missing-line-is-reported-and-tried-again", test_missing_line);
    g_test_add_func("/port-power/impossible-requests-are-refused", test_refusals);
    g_test_add_func("/port-power/cec-trigger-is-no-way-to-wake-while-the-port-is-off",
                    test_no_wake_through_dead_port);
    g_test_add_func("/port-power/cec-trigger-is-no-way-to-wake-through-a-failed-shifter",
                    test_no_wake_through_failed_shifter);
    g_test_add_func("/port-power/cec-trigger-is-no-way-to-wake-while-hot-plug-cuts-cec",
                    test_no_wake_without_hotplug);
    g_test_add_func("/port-power/cec-trigger-is-no-way-to-wake-after-the-lines-are-released",
                    test_no_wake_through_released_lines);
    g_test_add_func("/port-power/chip-gets-no-standby-trigger-if-waking-needs-the-daemon",
                    test_chip_gets_no_standby_trigger);
    g_test_add_func("/port-power/ct-hpd-can-be-tied-high", test_ct_hpd_tied_high);
    g_test_add_func("/port-power/ls-oe-can-be-tied-high", test_ls_oe_tied_high);
    g_test_add_func("/port-power/one-gpio-can-drive-both-pins", test_shared_gpio);
    return test_run();
}
