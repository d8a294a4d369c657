/*
 * Tests the daemon as a systemd service: its notifications, its log, and that a real device has no
 * simulator interface.
 */
#include <signal.h>

#include "support/loop.h"
#include "support/tdad.h"

#define SIMULATED "--simulate --config tdad.conf"
#define DEVICE "[Device hdmi0]\nBus=/nonexistent/i2c-1\nPhysicalAddress=1.0.0.0\nAutoScan=no\n"
#define QUICK DEVICE "Simulate=chip.standby=no, wire.speed=20\n"

static char *list_devices(TestTdad *run)
{
    g_autoptr(TdadClient) client = test_tdad_connect(run);
    g_autoptr(GVariant) devices = tdad_client_list_devices(client, NULL);

    g_assert_nonnull(devices);
    return g_variant_print(devices, FALSE);
}

static void test_ready(void)
{
    g_autoptr(TestTdad) run = test_tdad_start(SIMULATED, QUICK);
    g_autoptr(TdadClient) on_bus = tdad_client_new_dbus(G_BUS_TYPE_SESSION, NULL);
    g_autoptr(GVariant) clock = NULL;
    g_autofree char *devices = NULL;

    test_tdad_expect(run, "STATUS=hdmi0: starting\n*READY=1\n*");
    clock = tdad_client_get_properties(on_bus, "hdmi0", "Clock1", NULL);
    g_assert_nonnull(clock);
    devices = list_devices(run);
    g_assert_nonnull(strstr(devices, "Clock1"));
    g_assert_cmpint(test_tdad_end(run, SIGINT), ==, 0);
    test_tdad_expect(run, "*STOPPING=1\n*");
}

static void test_status(void)
{
    g_autoptr(TestTdad) run =
        test_tdad_start(SIMULATED, QUICK "[Device b]\nBus=2\nSimulate=chip.present=no");

    test_tdad_expect(run, "*STATUS=hdmi0: TDA9951 ready; b: unreachable (*0x34*)\n*");
}

static void test_reload(void)
{
    g_autoptr(TestTdad) run = test_tdad_start(SIMULATED, QUICK);

    test_tdad_expect(run, "*READY=1\n*");
    test_tdad_reload(run, QUICK "Retries=9");
    test_tdad_expect(run, "*RELOADING=1\nMONOTONIC_USEC=*refused: *Retries=9*\nREADY=1\n*");
    test_tdad_reload(run, QUICK);
    test_tdad_expect(run, "*RELOADING=1\n*STATUS=hdmi0: TDA9951 ready\n*");
}

static void test_failure(void)
{
    g_autoptr(TestTdad) run = test_tdad_start(SIMULATED, QUICK "Retries=9");

    g_assert_cmpint(test_tdad_end(run, 0), ==, 78);
    test_tdad_expect(run, "STATUS=tdad.conf:6: Retries=9: allowed values are 0 to 5\n");
}

static void test_empty(void)
{
    g_autoptr(TestTdad) run = test_tdad_start(SIMULATED " --allow-empty", "");
    g_autofree char *devices = NULL;

    test_tdad_expect(run, "STATUS=*no device is configured*\nREADY=1\n");
    test_tdad_assert_output(run, "err", "*no device is configured*");
    test_tdad_reload(run, QUICK);
    test_tdad_expect(run, "*STATUS=hdmi0: TDA9951 ready\n*");
    test_tdad_reload(run, "");
    test_tdad_expect(run, "*STATUS=*no device is configured*\nREADY=1\n");
    devices = list_devices(run);
    g_assert_cmpstr(devices, ==, "{}");
}

/* Without a device, only the watchdog's own timer wakes the daemon. */
static void test_watchdog(void)
{
    g_autoptr(TestTdad) run = NULL;

    g_setenv("WATCHDOG_USEC", "40000", TRUE);
    run = test_tdad_start(SIMULATED " --allow-empty", "");
    g_unsetenv("WATCHDOG_USEC");
    test_tdad_expect(run, "*READY=1*WATCHDOG=1*WATCHDOG=1*WATCHDOG=1*");
}

static void test_no_simulator(void)
{
    g_autoptr(TestTdad) run = test_tdad_start("--config tdad.conf", QUICK);
    g_autofree char *devices = NULL;

    test_tdad_expect(run, "*READY=1\n*");
    devices = list_devices(run);
    g_assert_nonnull(strstr(devices, "Device1"));
    g_assert_null(strstr(devices, "Simulator"));
}

static void test_escaping(void)
{
    g_autoptr(TestTdad) run =
        test_tdad_start("--config tdad.conf", "[Device a]\nBus=/nonexistent/\302\2332J");

    test_tdad_expect(run, "*STATUS=a: unreachable (*/nonexistent/\\u009b2J*");
    test_tdad_assert_output(run, "err", "*/nonexistent/\\u009b2J*");
}

static void note_signal(GString *seen, const TdadEvent *event)
{
    if (event->signal)
        g_string_append_printf(seen, "<%s>", event->signal->name);
}

/* Returns the log of a daemon that has received the key 7 from the TV. */
static char *log_of_key_press(const char *line)
{
    g_autoptr(TestTdad) run = test_tdad_start(line, QUICK);
    g_autoptr(TdadClient) client = NULL;
    g_autoptr(GVariant) poll = test_arguments("Cec1.Transmit", "<40>");
    g_autoptr(GVariant) key = test_arguments("Simulator1.Send", "<04:44:27>");
    g_autoptr(GVariant) polled = NULL;
    g_autoptr(GVariant) sent = NULL;
    g_autoptr(GString) seen = g_string_new(NULL);

    test_tdad_expect(run, "*READY=1\n*");
    client = test_tdad_connect(run);
    g_signal_connect_swapped(client, "event", G_CALLBACK(note_signal), seen);
    g_assert_true(tdad_client_subscribe(client, NULL));
    polled = tdad_client_call(client, "hdmi0", "Cec1.Transmit", poll, NULL);
    g_assert_nonnull(polled);
    sent = tdad_client_call(client, "hdmi0", "Simulator1.Send", key, NULL);
    g_assert_nonnull(sent);
    TEST_WAIT_UNTIL(strstr(seen->str, "<Key>"));
    g_signal_handlers_disconnect_by_data(client, seen);
    return test_tdad_output(run, "err");
}

static void test_keys_in_log(void)
{
    static const char key[] = "KEY_|44:27";
    g_autofree char *plain = log_of_key_press(SIMULATED);
    g_autofree char *detailed = log_of_key_press(SIMULATED " --debug");

    g_assert_false(g_regex_match_simple(key, plain, 0, 0));
    g_assert_true(g_regex_match_simple(key, detailed, 0, 0));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/service/ready-means-clients-find-every-interface", test_ready);
    g_test_add_func("/service/status-tells-each-device's-state", test_status);
    g_test_add_func("/service/refused-reload-shows-until-the-next", test_reload);
    g_test_add_func("/service/wrong-configuration-is-the-last-status", test_failure);
    g_test_add_func("/service/without-a-device-it-can-wait-for-a-reload", test_empty);
    g_test_add_func("/service/idle-daemon-feeds-the-watchdog", test_watchdog);
    g_test_add_func("/service/real-device-has-no-simulator", test_no_simulator);
    g_test_add_func("/service/status-and-log-are-escaped", test_escaping);
    g_test_add_func("/service/keys-are-logged-only-when-debugging", test_keys_in_log);
    return test_run();
}
