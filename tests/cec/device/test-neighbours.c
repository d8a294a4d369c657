/* The table of other devices, and the scan that fills it. */
#include "support/cec-box.h"

static const TdadCecNeighbour *entry(TestCec *box, uint8_t address)
{
    return tdad_cec_neighbours_get(tdad_cec_device_get_neighbours(box->device), address);
}

static void test_traffic_fills_the_table(void)
{
    g_autoptr(TestCec) box = test_cec_start("");

    test_cec_answers(box, "8f:84:21:00:04 8f:87:12:34:56 84:47:41 84:9e:06 84:90:01", "");
    test_cec_assert_property(
        box, "Devices",
        "[{'address': <byte 0x04>, 'own': <true>, *}, {'address': <byte 0x08>, 'own': <false>, "
        "'type': <'playback'>, 'physicalAddress': <uint16 8448>, 'osdName': <'A'>, 'vendorId': "
        "<uint32 1193046>, 'cecVersion': <'2.0'>, 'powerStatus': <'standby'>}]");
    test_cec_hear(box, "8f:84:22:00:04");
    g_assert_cmpstr(entry(box, 8)->name, ==, "");
    test_cec_call(box, "QueryPower(8)", "NotAcknowledged: *");
    g_assert_false(entry(box, 8)->present);
}

static void test_any_name_becomes_safe_text(void)
{
    g_autoptr(TestCec) box = test_cec_start("");

    test_cec_hear(box, "54:47:4b:c3:bc:ff:1b:00:41:00:00");
    g_assert_cmpstr(entry(box, 5)->name, ==, "Kü\\xff\\x1b\\x00A");
    for (unsigned byte = 1; byte <= UINT8_MAX; byte++) {
        SimMessage message = {SIM_MESSAGE_MAX, {0x54, CEC_MSG_SET_OSD_NAME}};

        memset(message.bytes + 2, (int)byte, SIM_MESSAGE_MAX - 2);
        sim_board_send(box->board, &message, NULL, NULL);
        test_cec_pass(box, 500 * TDAD_MSEC);
        g_assert_true(g_utf8_validate(entry(box, 5)->name, -1, NULL));
        g_assert_cmpuint(strlen(entry(box, 5)->name), ==, g_ascii_isprint(byte) ? 14 : 56);
    }
}

static void test_automatic_scan_is_gentle_and_ends(void)
{
    g_autoptr(TestCec) box = test_cec_start("AutoScan=yes");
    unsigned busy = 0;

    for (unsigned i = 0; i < 1500; i++) {
        test_cec_pass(box, 10 * TDAD_MSEC);
        busy += !sim_wire_is_idle(sim_board_get_wire(box->board));
    }
    g_assert_cmpuint(busy, <, 1500 / 3);
    g_assert_cmpstr(entry(box, 0)->name, ==, "TV");
    g_assert_cmpstr(entry(box, 5)->name, ==, "Amplifier");
    g_assert_cmpuint(entry(box, 5)->physical, ==, 0x3000);
    g_assert_cmpuint(test_cec_count_said(box, "45:46"), ==, 1);
    g_assert_cmpuint(test_cec_count_said(box, "4e"), ==, 1);
    test_cec_assert_sim(box, "tv.wakes=0");
    test_cec_assert_events(box, "");
    test_cec_forget(box);
    test_cec_pass(box, 3600 * TDAD_SEC);
    test_cec_assert_said(box, "");
}

static void test_newcomer_is_asked_once_what_it_has_not_said(void)
{
    g_autoptr(TestCec) box = test_cec_start("AutoScan=yes");

    test_cec_pass(box, 20 * TDAD_SEC);
    test_cec_forget(box);
    test_cec_set(box, "wire.strangers=8");
    test_cec_hear(box, "8f:84:20:00:04 8f:87:12:34:56");
    test_cec_pass(box, 10 * TDAD_SEC);
    test_cec_hear(box, "8f:84:20:00:04");
    test_cec_pass(box, 10 * TDAD_SEC);
    test_cec_assert_said(box, "48:9f 48:46 48:8f");
}

static void test_scan_finds_changes_and_lets_others_through(void)
{
    g_autoptr(TestCec) box = test_cec_start("");
    char *result = NULL;

    test_cec_pass(box, 60 * TDAD_SEC);
    test_cec_assert_said(box, "");
    test_cec_call(box, "Scan()", "()");
    test_cec_set(box, "amp.present=no tv.name=Den wire.strangers=11");
    test_cec_begin(box, "Scan()", &result);
    test_cec_call(box, "QueryPower(0)", "('standby',)");
    g_assert_null(result);
    test_cec_await(box, &result, "()");
    g_assert_cmpstr(entry(box, 0)->name, ==, "Den");
    g_assert_false(entry(box, 5)->present);
    g_assert_true(entry(box, 11)->present);
}

static void test_scan_of_silent_devices_ends_in_time(void)
{
    g_autoptr(TestCec) box = test_cec_start("");

    test_cec_set(box, "wire.strangers=1+2+3+6+7+8+9+10+11+12+13+14");
    test_cec_call(box, "Scan()", "()");
    g_assert_true(entry(box, 14)->present);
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
