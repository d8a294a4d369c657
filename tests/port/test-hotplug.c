/* Tests hot plug and the physical address with the simulated cable and TVs that misbehave. */
#include "support/loop.h"
#include "support/port.h"

#define AUTO "PhysicalAddress=auto\nAutoScan=no\n"

static void test_default(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO);

    test_port_wait_address(daemon, 0x1000);
    test_port_assert_property(daemon, "Connected", "true");
    test_port_assert_property(daemon, "Powered", "true");
    test_port_assert_property(daemon, "EdidAddress", "4096");
    test_port_assert_property(daemon, "DisplayName", "'Simulated TV'");
    test_port_assert_property(daemon, "Problem", "''");
}

static void test_no_port(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_fails(daemon, "Port1.ReadEdid", "", TDAD_ERROR_NOT_SUPPORTED, NULL);
}

static void test_replug(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO "Simulate=tv.power=standby");

    test_port_wait_address(daemon, 0x1000);
    test_sim_set(daemon, "cable.plugged", "no");
    test_expect(daemon, "Port1.Connected=false");
    test_advance(daemon, 20 * TDAD_SEC);
    test_do(daemon, "Simulator1.ClearLogs", "%s", "");
    test_sim_set(daemon, "cable.input", "3.0.0.0");
    test_sim_set(daemon, "cable.plugged", "yes");
    test_expect(daemon, "Port1.Connected=true");
    test_port_wait_address(daemon, 0x3000);
    test_advance(daemon, 20 * TDAD_SEC);
    g_assert_cmpuint(test_port_count_frames(daemon, "4f:84:30:00:04 ok"), ==, 1);
    g_assert_cmpuint(test_port_count_frames(daemon, "4f:84:*"), ==, 1);
    test_port_assert_tv_was_left_alone(daemon);
}

static void test_replug_as_active_source(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO "Simulate=tv.power=on");

    test_port_wait_address(daemon, 0x1000);
    test_do(daemon, "Simulator1.Send", "<0f:86:10:00>");
    test_wait_property(daemon, "Cec1.IsActiveSource", "true");
    test_advance(daemon, TDAD_SEC);
    test_sim_set(daemon, "tv.power", "standby");
    test_do(daemon, "Simulator1.ClearLogs", "%s", "");
    test_sim_set(daemon, "cable.input", "2.0.0.0");
    test_port_wait_address(daemon, 0x2000);
    test_advance(daemon, 20 * TDAD_SEC);
    test_port_assert_tv_was_left_alone(daemon);
}

static void test_short_pulse(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO "HotplugDebounceMsec=10000");

    test_port_wait_address(daemon, 0x1000);
    test_forget_events(daemon);
    test_sim_set(daemon, "cable.input", "2.1.0.0");
    test_advance(daemon, 11 * TDAD_SEC);
    test_port_wait_address(daemon, 0x2100);
    g_assert_cmpuint(test_count_events(daemon, "Port1.Connected=*"), ==, 0);
}

static void test_bounce(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO "HotplugDebounceMsec=10000");

    test_port_wait_address(daemon, 0x1000);
    test_forget_events(daemon);
    for (unsigned i = 0; i < 7; i++) {
        test_sim_set(daemon, "cable.plugged", i % 2 ? "yes" : "no");
        test_advance(daemon, 4 * TDAD_SEC);
    }
    g_assert_cmpuint(test_count_events(daemon, "Port1.Connected=*"), ==, 0);
    test_advance(daemon, 7 * TDAD_SEC);
    test_port_assert_property(daemon, "Connected", "false");
    g_assert_cmpuint(test_counter(daemon, "hotplugEdges"), ==, 7);
    g_assert_cmpuint(test_counter(daemon, "edidReads"), ==, 1);
}

static void test_flicker(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO "Simulate=tv.power=standby");

    test_port_wait_address(daemon, 0x1000);
    test_advance(daemon, 5 * TDAD_SEC);
    test_forget_events(daemon);
    test_do(daemon, "Simulator1.ClearLogs", "%s", "");
    test_sim_set(daemon, "tv.standby-hotplug", "flicker");
    test_advance(daemon, 120 * TDAD_SEC);
    g_assert_cmpuint(test_count_events(daemon, "Port1.Connected=*"), >, 50);
    g_assert_cmpuint(test_counter(daemon, "edidFailures"), >, 20);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.PhysicalAddress=*"), ==, 0);
    g_assert_cmpuint(test_port_count_frames(daemon, "*"), ==, 0);
    test_port_wait_address(daemon, 0x1000);
    test_port_assert_tv_was_left_alone(daemon);

    g_autofree char *log = test_daemon_log(daemon);
    g_auto(GStrv) lines = g_strsplit(log, "\n", -1);

    g_assert_cmpuint(g_strv_length(lines), <, 15);
}

static void test_wake_without_address(void)
{
    g_autoptr(TestDaemon) daemon = test_port_launch(
        AUTO "Simulate=tv.power=standby, tv.standby-hotplug=low, cable.input=2.0.0.0");

    test_port_wait_address(daemon, 0xffff);
    test_do(daemon, "Cec1.TakeInput", "%s", "");
    test_expect(daemon, "Cec1.MessageSent <f0:04>, 'ok'*");
    test_expect(daemon, "Cec1.MessageSent <4f:84:20:00:04>, 'ok'*");
    test_expect(daemon, "Cec1.MessageSent <4f:82:20:00>, 'ok'*");
    test_sim_wait(daemon, "tv.input", "2.0.0.0");
}

static void test_boot_with_tv_off(gconstpointer silent)
{
    g_autofree char *settings =
        g_strconcat(AUTO "Simulate=tv.power=standby, cable.input=3.1.0.0, ", silent, NULL);
    g_autoptr(TestDaemon) daemon = test_port_launch(settings);

    test_advance(daemon, 60 * TDAD_SEC);
    test_port_wait_address(daemon, 0xffff);
    g_assert_cmpuint(test_port_count_frames(daemon, "*"), ==, 0);
    test_sim_set(daemon, "tv.edid", "two-blocks");
    test_sim_set(daemon, "tv.power", "on");
    test_advance(daemon, 6 * TDAD_SEC);
    test_port_wait_address(daemon, 0x3100);
    g_assert_cmpuint(test_port_count_frames(daemon, "4f:84:31:00:04 ok"), ==, 1);
    test_port_assert_property(daemon, "Problem", "''");
}

static void test_long_edid(gconstpointer kind)
{
    g_autofree char *settings =
        g_strconcat(AUTO "Simulate=cable.input=4.2.0.0, tv.edid=", kind, NULL);
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", settings);
    g_autoptr(GVariant) results = test_call(daemon, "Port1.ReadEdid", "");

    g_assert_cmpuint(g_variant_get_size(results), ==, 512);
    test_port_wait_address(daemon, 0x4200);
    test_sim_set(daemon, "cable.segment-pointer", "no");
    test_fails(daemon, "Port1.ReadEdid", "", TDAD_ERROR_INVALID_EDID, "segment pointer");
}

static void test_bad_edids(void)
{
    static const char *const cases[][2] = {
        {"damaged", "*checksum of block 1*"},
        {"truncated", "*truncated after 256 bytes*"},
        {"silent", "*no display answers*"},
        {"no-address", "*has no physical address*"},
    };
    g_autoptr(TestDaemon) daemon = test_port_launch(AUTO "Simulate=tv.edid=silent");

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        test_sim_set(daemon, "tv.edid", cases[i][0]);
        test_advance(daemon, 6 * TDAD_SEC);
        test_wait_property(daemon, "Port1.Problem", cases[i][1]);
    }
    test_sim_set(daemon, "tv.edid", "two-blocks");
    test_sim_set(daemon, "cable.input", "0.0.0.0");
    test_advance(daemon, TDAD_SEC);
    test_port_wait_address(daemon, 0xffff);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.PhysicalAddress=*"), ==, 0);
}

static void test_bad_checksum(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9950", AUTO "Simulate=tv.edid=bad-checksum, cable.input=1.2.0.0");

    test_port_wait_address(daemon, 0x1200);
    test_port_assert_property(daemon, "Problem", "''");
    test_port_assert_property(daemon, "Warning", "*checksum*");
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "checksum"));

    /* Noise on the bus breaks the checksum too, but differently in each read. */
    test_sim_set(daemon, "tv.edid", "noisy");
    test_fails(daemon, "Port1.ReadEdid", "", TDAD_ERROR_INVALID_EDID, "two reads");
    test_port_wait_address(daemon, 0x1200);
    test_sim_set(daemon, "tv.edid", "two-blocks");
    test_do(daemon, "Port1.ReadEdid", "%s", "");
    test_port_assert_property(daemon, "Warning", "''");
}

static void test_other_display(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO);

    test_advance(daemon, TDAD_SEC);
    test_sim_set(daemon, "tv.serial", "2");
    test_sim_set(daemon, "wire.strangers", "4");
    test_do(daemon, "Port1.ReadEdid", "%s", "");
    test_wait_property(daemon, "Cec1.LogicalAddresses", "<08>");
    test_sim_set(daemon, "tv.serial", "3");
    test_sim_set(daemon, "tv.edid", "no-address");
    test_do(daemon, "Port1.ReadEdid", "%s", "");
    test_port_wait_address(daemon, 0xffff);
}

static void test_configured_address(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9950", "PhysicalAddress=2.0.0.0\nHotplugLine=gpiochip0:20\nDdcBus=2\n"
                                     "Simulate=cable.plugged=no, wire.strangers=4");

    test_wait_property(daemon, "Cec1.LogicalAddresses", "<04>");
    test_fails(daemon, "Port1.ReadEdid", "", TDAD_ERROR_NOT_FOUND, "hot plug");
    test_sim_set(daemon, "cable.plugged", "yes");
    test_expect(daemon, "Cec1.MessageSent <8f:84:20:00:04>, 'ok'*");
    test_port_assert_property(daemon, "EdidAddress", "4096");
}

static void test_long_absence(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO);

    test_sim_set(daemon, "cable.plugged", "no");
    test_advance(daemon, 60 * TDAD_SEC);
    test_sim_set(daemon, "wire.strangers", "4");
    test_sim_set(daemon, "cable.plugged", "yes");
    test_expect(daemon, "Cec1.MessageSent <8f:84:10:00:04>, 'ok'*");
}

static void test_polling(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO "DdcBus=/dev/i2c-2");

    test_sim_set(daemon, "cable.plugged", "no");
    test_advance(daemon, 6 * TDAD_SEC);
    test_port_assert_property(daemon, "Connected", "false");
    test_sim_set(daemon, "cable.input", "2.0.0.0");
    test_sim_set(daemon, "cable.plugged", "yes");
    test_advance(daemon, 6 * TDAD_SEC);
    test_port_wait_address(daemon, 0x2000);
}

static void test_rest(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", AUTO);

    test_advance(daemon, 600 * TDAD_SEC);
    test_sim_wait(daemon, "cable.ddc-reads", "8");
}

static void test_active_low(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9950", "HotplugLine=gpiochip0:20\nHotplugActive=low");

    test_port_assert_property(daemon, "Connected", "false");
    test_sim_set(daemon, "cable.plugged", "no");
    test_expect(daemon, "Port1.Connected=true");
}

static void test_reload(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "PhysicalAddress=2.0.0.0");

    test_daemon_reload(daemon, "PhysicalAddress=auto\nCtHpdLine=0:21\nLsOeLine=0:22");
    test_port_wait_address(daemon, 0x1000);
    test_sim_wait(daemon, "port.pins", "CT_HPD=1 LS_OE=1 EN=1");
    g_assert_cmpuint(test_count_events(daemon, "Device1.State='starting'"), ==, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/port/address-comes-from-the-edid", test_default);
    g_test_add_func("/port/is-absent-unless-configured-or-needed", test_no_port);
    g_test_add_func("/port/replugging-gives-the-new-address-and-never-wakes-the-tv", test_replug);
    g_test_add_func("/port/replugging-the-active-source-never-wakes-the-tv",
                    test_replug_as_active_source);
    g_test_add_func("/port/pulse-shorter-than-the-debounce-renews-the-edid", test_short_pulse);
    g_test_add_func("/port/bouncing-contact-is-one-change", test_bounce);
    g_test_add_func("/port/scenario/flickering-tv-is-not-woken-and-the-address-is-kept",
                    test_flicker);
    g_test_add_func("/port/scenario/tv-with-hot-plug-low-is-woken-without-an-address",
                    test_wake_without_address);
    g_test_add_data_func("/port/scenario/boot-with-the-tv-off-guesses-no-address",
                         "tv.standby-hotplug=low", test_boot_with_tv_off);
    g_test_add_data_func("/port/scenario/edid-that-comes-without-hot-plug-is-found",
                         "tv.edid=silent", test_boot_with_tv_off);
    g_test_add_data_func("/port/four-blocks-are-read", "four-blocks", test_long_edid);
    g_test_add_data_func("/port/hdmi-2.1-blocks-are-read", "override", test_long_edid);
    g_test_add_func("/port/bad-edid-gives-a-problem-and-no-guess", test_bad_edids);
    g_test_add_func("/port/another-display-means-new-addresses", test_other_display);
    g_test_add_func("/port/configured-address-wins-and-is-announced-on-plugging",
                    test_configured_address);
    g_test_add_func("/port/addresses-are-polled-again-after-a-long-absence", test_long_absence);
    g_test_add_func("/port/ddc-without-hot-plug-is-polled", test_polling);
    g_test_add_func("/port/while-idle-the-edid-is-read-once", test_rest);
    g_test_add_func("/port/hot-plug-can-be-active-low", test_active_low);
    g_test_add_func("/port/reload-rewires-the-port-in-place", test_reload);
    g_test_add_func("/port/bad-checksum-gives-the-address-and-a-warning", test_bad_checksum);
    return test_run();
}
