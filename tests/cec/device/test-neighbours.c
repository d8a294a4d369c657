/* Tests the table of other CEC devices, and the scan that fills it. */
#include "support/cec.h"

static const TdadCecNeighbour *entry(TestFixture *fixture, uint8_t address)
{
    return tdad_cec_neighbours_get(tdad_cec_device_get_neighbours(fixture->device), address);
}

static void test_traffic_fills_the_table(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_answers(fixture, "8f:84:21:00:04 8f:87:12:34:56 84:47:41 84:9e:06 84:90:01", "");
    test_cec_assert_property(
        fixture, "Devices",
        "[{'address': <byte 0x04>, 'own': <true>, *}, {'address': <byte 0x08>, 'own': <false>, "
        "'type': <'playback'>, 'physicalAddress': <uint16 8448>, 'osdName': <'A'>, 'vendorId': "
        "<uint32 1193046>, 'cecVersion': <'2.0'>, 'powerStatus': <'standby'>}]");
    test_hear(fixture, "8f:84:22:00:04");
    g_assert_cmpstr(entry(fixture, 8)->name, ==, "");
    test_cec_call(fixture, "QueryPower(8)", "NotAcknowledged: *");
    g_assert_false(entry(fixture, 8)->present);
}

static void test_any_name_becomes_safe_text(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_hear(fixture, "54:47:4b:c3:bc:ff:1b:00:41:00:00");
    g_assert_cmpstr(entry(fixture, 5)->name, ==, "Kü\\xff\\x1b\\x00A");
    for (unsigned byte = 1; byte <= UINT8_MAX; byte++) {
        SimMessage message = {SIM_MESSAGE_MAX, {0x54, CEC_MSG_SET_OSD_NAME}};

        memset(message.bytes + 2, (int)byte, SIM_MESSAGE_MAX - 2);
        sim_board_send(fixture->board, &message, NULL, NULL);
        test_pass(fixture, 500 * TDAD_MSEC);
        g_assert_true(g_utf8_validate(entry(fixture, 5)->name, -1, NULL));
        g_assert_cmpuint(strlen(entry(fixture, 5)->name), ==, g_ascii_isprint(byte) ? 14 : 56);
    }
}

static void test_automatic_scan_is_gentle_and_ends(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("AutoScan=yes");
    unsigned busy = 0;

    for (unsigned i = 0; i < 1500; i++) {
        test_pass(fixture, 10 * TDAD_MSEC);
        busy += !sim_wire_is_idle(sim_board_get_wire(fixture->board));
    }
    g_assert_cmpuint(busy, <, 1500 / 3);
    g_assert_cmpstr(entry(fixture, 0)->name, ==, "TV");
    g_assert_cmpstr(entry(fixture, 5)->name, ==, "Amplifier");
    g_assert_cmpuint(entry(fixture, 5)->physical, ==, 0x3000);
    g_assert_cmpuint(test_cec_count_sent(fixture, "45:46"), ==, 1);
    g_assert_cmpuint(test_cec_count_sent(fixture, "4e"), ==, 1);
    test_assert_settings(fixture, "tv.wakes=0");
    test_assert_events(fixture, "");
    test_forget(fixture);
    test_pass(fixture, 3600 * TDAD_SEC);
    test_assert_sent(fixture, "");
}

static void test_newcomer_is_asked_once_what_it_has_not_said(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("AutoScan=yes");

    test_pass(fixture, 20 * TDAD_SEC);
    test_forget(fixture);
    test_set(fixture, "wire.strangers=8");
    test_hear(fixture, "8f:84:20:00:04 8f:87:12:34:56");
    test_pass(fixture, 10 * TDAD_SEC);
    test_hear(fixture, "8f:84:20:00:04");
    test_pass(fixture, 10 * TDAD_SEC);
    test_assert_sent(fixture, "48:9f 48:46 48:8f");
}

static void test_scan_finds_changes_and_lets_others_through(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");
    char *result = NULL;

    test_pass(fixture, 60 * TDAD_SEC);
    test_assert_sent(fixture, "");
    test_cec_call(fixture, "Scan()", "()");
    test_set(fixture, "amp.present=no tv.name=Den wire.strangers=11");
    test_cec_begin(fixture, "Scan()", &result);
    test_cec_call(fixture, "QueryPower(0)", "('standby',)");
    g_assert_null(result);
    test_cec_await(fixture, &result, "()");
    g_assert_cmpstr(entry(fixture, 0)->name, ==, "Den");
    g_assert_false(entry(fixture, 5)->present);
    g_assert_true(entry(fixture, 11)->present);
}

static void test_scan_of_silent_devices_ends_in_time(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "wire.strangers=1+2+3+6+7+8+9+10+11+12+13+14");
    test_cec_call(fixture, "Scan()", "()");
    g_assert_true(entry(fixture, 14)->present);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/neighbours/traffic-fills-the-table", test_traffic_fills_the_table);
    g_test_add_func("/cec/neighbours/any-name-becomes-safe-text", test_any_name_becomes_safe_text);
    g_test_add_func("/cec/neighbours/automatic-scan-is-gentle-and-ends",
                    test_automatic_scan_is_gentle_and_ends);
    g_test_add_func("/cec/neighbours/newcomer-is-asked-once-what-it-has-not-said",
                    test_newcomer_is_asked_once_what_it_has_not_said);
    g_test_add_func("/cec/neighbours/scan-finds-changes-and-lets-others-through",
                    test_scan_finds_changes_and_lets_others_through);
    g_test_add_func("/cec/neighbours/scan-of-silent-devices-ends-in-time",
                    test_scan_of_silent_devices_ends_in_time);
    return g_test_run();
}
