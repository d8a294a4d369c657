/* Tests the simulated TDA9951's infrared, keys and Standby against sections 8.8, 8.9 and 8.11. */
#include "sim/room/viewer.h"
#include "support/registers.h"

static void press(TestFixture *fixture, uint8_t key)
{
    sim_viewer_press_key(sim_board_get_viewer(fixture->board), key, 0);
    test_pass(fixture, TDAD_SEC);
}

static void hold(TestFixture *fixture, uint8_t key, bool closed, int64_t msec)
{
    sim_chip_set_key(fixture->sim_chip, key, closed);
    test_pass(fixture, msec * TDAD_MSEC);
}

static void beam(TestFixture *fixture, bool rc6, uint8_t address, uint8_t command, bool toggle)
{
    sim_chip_receive_infrared(fixture->sim_chip,
                              &(SimInfraredFrame){rc6, address, command, toggle});
}

/*
 * Writes a trigger table with one standby trigger in its first slot and one wake trigger in its
 * last.
 */
static void load(TestFixture *fixture, uint8_t source, uint8_t standby, uint8_t wake)
{
    g_autofree char *bytes = g_strdup_printf(
        "13:06:%02x:%02x:00:00:00:00:00:00:00:00:00:00:00:00:00:00:%02x", source, standby, wake);

    test_registers_request(fixture, bytes, source >= 1 && source <= 5 ? "03:07:00" : "03:07:a0");
}

static void in_standby(TestFixture *fixture, bool expected)
{
    uint8_t status;

    g_assert_true(tdad_i2c_read(fixture->i2c, 0x00, &status, 1, NULL));
    g_assert_cmphex(status & 0x10, ==, expected ? 0x10 : 0);
    g_assert_cmpint(sim_pin_is_high(sim_chip_get_standby_pin(fixture->sim_chip)), ==, expected);
}

static void test_infrared(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);
    SimViewer *viewer = sim_board_get_viewer(fixture->board);

    sim_viewer_press_infrared(viewer, false, 5, 127, 300 * TDAD_MSEC);
    test_pass(fixture, 113 * TDAD_MSEC);
    test_registers_assert_frames(fixture, "05:85:01:05:7f");
    test_pass(fixture, TDAD_MSEC);
    test_registers_assert_frames(fixture, "05:85:01:05:7f");
    test_pass(fixture, TDAD_SEC);
    test_registers_assert_frames(fixture, "05:85:01:05:7f");
    sim_viewer_press_infrared(viewer, true, 0xff, 12, 0);
    test_pass(fixture, TDAD_SEC);
    test_registers_assert_frames(fixture, "05:85:02:ff:0c");
}

static void test_protocols(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_write(fixture, "03:20");
    beam(fixture, false, 0, 1, false);
    beam(fixture, true, 0, 2, false);
    test_registers_write(fixture, "03:10");
    beam(fixture, false, 0, 3, false);
    beam(fixture, true, 0, 4, false);
    test_registers_assert_frames(fixture, "05:85:00:00:01 05:85:02:00:04");
}

static void test_debounce(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    hold(fixture, 10, true, 19);
    hold(fixture, 10, false, 100);
    test_registers_assert_frames(fixture, "");
    hold(fixture, 10, true, 20);
    test_registers_request(fixture, "02:08", "03:86:0a 04:09:00:02");
    hold(fixture, 10, false, 20);
    test_registers_assert_frames(fixture, "03:86:8a");
    test_registers_write(fixture, "03:00");
    hold(fixture, 1, true, 20);
    test_registers_request(fixture, "02:08", "04:09:00:00");
}

static void test_two_keys(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    hold(fixture, 1, true, 50);
    hold(fixture, 8, true, 50);
    test_registers_request(fixture, "02:08", "03:86:01 04:09:81:00");
    hold(fixture, 1, false, 0);
    hold(fixture, 8, false, 50);
    test_registers_assert_frames(fixture, "03:86:81");
}

static void test_power_up(void)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9951);

    in_standby(fixture, true);
    test_registers_write(fixture, "03:7c:00:10:15");
    test_hear(fixture, "04:8f");
    press(fixture, 1);
    beam(fixture, false, 0, 1, false);
    test_registers_request(fixture, "03:00:40", "03:01:00");
    in_standby(fixture, true);
    test_log_is(sim_board_get_wire_log(fixture->board), "04:8f ok\n40 ok\n");
    test_set(fixture, "chip.standby-confirms=no chip.standby-acknowledges=no");
    test_registers_request(fixture, "03:00:40", "");
    test_hear(fixture, "04");
    test_log_is(sim_board_get_wire_log(fixture->board), "40 ok\n04 nack\n04 nack\n04 nack\n");
}

static void test_host(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_write(fixture, "03:41");
    test_registers_assert(fixture, 0x03, "40");
    test_registers_write(fixture, "03:40");
    in_standby(fixture, true);
}

static void test_cec(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    load(fixture, 0, 0, 0);
    load(fixture, 6, 0, 0);
    load(fixture, 1, 0x36, 0x86);
    test_hear(fixture, "0f:36");
    in_standby(fixture, true);
    test_hear(fixture, "04:00:36:00");
    test_hear(fixture, "05:86:10:00");
    in_standby(fixture, true);
    test_hear(fixture, "0f:86:20:00");
    in_standby(fixture, false);
    test_registers_assert_frames(fixture, "");
    test_set(fixture, "chip.wake-reported=yes chip.standby-reported=yes");
    test_hear(fixture, "0f:36");
    test_hear(fixture, "0f:86:20:00");
    test_registers_assert_frames(fixture, "04:81:0f:36 06:81:0f:86:20:00");
    test_set(fixture, "standby.unused-code=1");
    test_hear(fixture, "04:00:36:00");
    in_standby(fixture, true);
}

static void test_keys(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    load(fixture, 2, 3, 3);
    press(fixture, 3);
    in_standby(fixture, true);
    press(fixture, 3);
    in_standby(fixture, false);
    test_registers_assert_frames(fixture, "03:86:83");
}

static void test_infrared_triggers(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    load(fixture, 3, 12, 13);
    load(fixture, 4, 0, 7);
    load(fixture, 5, 0, 3);
    beam(fixture, false, 0, 12, false);
    in_standby(fixture, true);
    beam(fixture, true, 7, 13, false);
    beam(fixture, false, 7, 13, true);
    beam(fixture, true, 0, 13, true);
    beam(fixture, false, 0, 0, false);
    in_standby(fixture, true);
    beam(fixture, true, 7, 13, true);
    in_standby(fixture, false);
}

static void test_alarms(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_set(fixture, "rtc.time=946684800");
    test_registers_request(fixture, "0a:04:02:03:00:01:01:00:00:01",
                           "0a:05:00:00:01:01:00:00:00:07");
    test_registers_request(fixture, "0a:04:03:03:00:00:00:00:00:02",
                           "0a:05:00:00:01:01:00:00:00:07");
    test_registers_request(fixture, "0a:04:04:01:00:00:00:00:00:03",
                           "0a:05:00:00:01:01:00:00:00:07");
    test_pass(fixture, TDAD_SEC);
    in_standby(fixture, true);
    test_pass(fixture, TDAD_SEC);
    in_standby(fixture, true);
    test_pass(fixture, TDAD_SEC);
    in_standby(fixture, false);
    test_registers_assert_frames(fixture, "");
}

static void test_battery(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);
    uint8_t status;

    load(fixture, 2, 0, 1);
    test_set(fixture, "chip.power=battery");
    test_registers_assert(fixture, 0x00, "10");
    press(fixture, 1);
    test_registers_request(fixture, "03:00:40", "03:01:80");
    test_set(fixture, "chip.battery-answers=no");
    g_assert_false(tdad_i2c_read(fixture->i2c, 0x00, &status, 1, NULL));
    test_set(fixture, "chip.power=mains");
    test_registers_assert(fixture, 0x00, "18");
    press(fixture, 1);
    in_standby(fixture, false);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sim/infrared/held-key-repeats-and-new-press-toggles", test_infrared);
    g_test_add_func("/sim/infrared/each-protocol-has-a-switch", test_protocols);
    g_test_add_func("/sim/keys/are-debounced", test_debounce);
    g_test_add_func("/sim/keys/two-at-once-are-discarded", test_two_keys);
    g_test_add_func("/sim/standby/power-up-is-standby-with-no-indications", test_power_up);
    g_test_add_func("/sim/standby/host-enters-it-and-cannot-leave", test_host);
    g_test_add_func("/sim/standby/cec-triggers-match-the-opcode", test_cec);
    g_test_add_func("/sim/standby/key-triggers-act-on-the-press", test_keys);
    g_test_add_func("/sim/standby/infrared-triggers-match-all-three-bytes", test_infrared_triggers);
    g_test_add_func("/sim/standby/alarms-and-timers-enter-and-leave-it", test_alarms);
    g_test_add_func("/sim/standby/battery-enters-it-and-stops-the-interfaces", test_battery);
    return g_test_run();
}
