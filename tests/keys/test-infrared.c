/* Tests the presses, repeats and releases that infrared frames produce, and their exact times. */
#include <linux/input-event-codes.h>

#include "keys/infrared.h"
#include "sim/room/viewer.h"
#include "support/keys-display.h"

enum {
    UP = 0x10,
    DOWN = 0x11,
    UNMAPPED = 0x12,
    POWER = 0x0c,
    EXTENDED = 0x57,
};

static TdadInfrared *attach(TestFixture *fixture)
{
    g_auto(TdadInfraredConfig) config = {TDAD_IR_PROTOCOL_ALL, tdad_keymap_new(), g_ptr_array_new(),
                                         300 * TDAD_MSEC};

    tdad_keymap_set(config.keymap, (TdadScancode){false, 5, UP}, KEY_UP);
    tdad_keymap_set(config.keymap, (TdadScancode){false, 5, DOWN}, KEY_DOWN);
    tdad_keymap_set(config.keymap, (TdadScancode){false, 5, EXTENDED}, KEY_OK);
    tdad_keymap_set(config.keymap, (TdadScancode){true, 5, UP}, KEY_MENU);
    tdad_keymap_set(config.keymap, (TdadScancode){false, 5, POWER}, KEY_POWER);
    return tdad_infrared_new(&fixture->context, fixture->chip, fixture->input, &config);
}

/* Sends one frame, and then lets `msec` pass. */
static void beam(TestFixture *fixture, bool rc6, uint8_t command, bool toggle, int64_t msec)
{
    sim_chip_receive_infrared(sim_board_get_chip(fixture->board),
                              &(SimInfraredFrame){rc6, 5, command, toggle});
    test_pass(fixture, msec * TDAD_MSEC);
}

static void hold(TestFixture *fixture, int64_t msec)
{
    sim_viewer_press_infrared(sim_board_get_viewer(fixture->board), false, 5, UP, msec * TDAD_MSEC);
}

static void test_tap_and_hold(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(fixture);

    hold(fixture, 0);
    test_assert_keys(fixture, TDAD_SEC, "+UP@0 -UP@260");
    hold(fixture, 250);
    test_assert_keys(fixture, TDAD_SEC, "+UP@0 -UP@488");
    hold(fixture, 600);
    test_assert_keys(fixture, TDAD_SEC, "+UP@0 =UP@342 =UP@456 =UP@570 -UP@830");
}

static void test_toggle(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(fixture);

    beam(fixture, false, UP, false, 114);
    beam(fixture, false, UP, true, 114);
    beam(fixture, false, DOWN, true, 114);
    beam(fixture, true, UP, true, 114);
    beam(fixture, false, UNMAPPED, true, 114);
    test_assert_keys(fixture, TDAD_SEC,
                     "+UP@0 -UP@114 +UP@114 -UP@228 +DOWN@228 -DOWN@342 +MENU@342 -MENU@456");
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "infraredUnmapped"), ==, 1);
}

static void test_gaps(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(fixture);

    beam(fixture, false, UP, false, 228);
    beam(fixture, false, UP, false, 342);
    beam(fixture, false, UP, false, 0);
    test_assert_keys(fixture, TDAD_SEC, "+UP@0 -UP@488 +UP@570 -UP@830");
}

static void test_stall(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(fixture);

    hold(fixture, 1000);
    test_assert_keys(fixture, 10 * TDAD_MSEC, "+UP@0");
    tdad_clock_jump(fixture->clock, 500 * TDAD_MSEC);
    test_assert_keys(fixture, 100 * TDAD_MSEC, "=UP@500");
    test_assert_keys(fixture, 2 * TDAD_SEC, "=UP@*-UP@*");

    hold(fixture, 0);
    test_assert_keys(fixture, 10 * TDAD_MSEC, "+UP@0");
    tdad_clock_jump(fixture->clock, 500 * TDAD_MSEC);
    test_assert_keys(fixture, TDAD_SEC, "-UP@530");
}

static void test_switches(void)
{
    static const struct {
        TdadIrProtocols protocols;
        const char *registers;
        const char *keys;
    } cases[] = {
        {0, "40:00:00:10", ""},
        {TDAD_IR_PROTOCOL_RC5, "60:00:00:10", "+UP@0 -UP@260"},
        {TDAD_IR_PROTOCOL_RC5_EXTENDED, "60:00:00:10", "+OK@1 -OK@261"},
        {TDAD_IR_PROTOCOL_RC6, "50:00:00:10", "+MENU@2 -MENU@262"},
        {TDAD_IR_PROTOCOL_ALL, "70:00:00:10", "+UP@0 -UP@1 +OK@1 -OK@2 +MENU@2 -MENU@262"},
    };
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(TdadInfrared) infrared = attach(fixture);

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        tdad_infrared_set_protocols(infrared, cases[i].protocols);
        test_assert_setting(fixture, "chip.registers", "%s", cases[i].registers);
        beam(fixture, false, UP, false, 1);
        beam(fixture, false, EXTENDED, false, 1);
        beam(fixture, true, UP, false, 1);
        test_assert_keys(fixture, TDAD_SEC, cases[i].keys);
    }
}

/* Table 22: count, 85h, flags with RC6 in bit 1 and the toggle in bit 0, address, command. */
static void test_table_22(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(fixture);

    test_set(fixture, "fault.frame=05:85:00:05:10");
    test_set(fixture, "fault.frame=05:85:01:05:10");
    test_set(fixture, "fault.frame=05:85:02:05:10");
    test_assert_keys(fixture, TDAD_SEC, "+UP@0 -UP@0 +UP@0 -UP@0 +MENU@0 -MENU@260");
}

static void test_nothing_stays_down(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(TdadInfrared) infrared = attach(fixture);

    hold(fixture, 200);
    test_assert_keys(fixture, 10 * TDAD_MSEC, "+UP@0");
    g_assert_true(tdad_chip_enter_standby(fixture->chip, NULL));
    test_assert_keys(fixture, TDAD_SEC, "-UP@0");
    test_set(fixture, "chip.standby=no");

    hold(fixture, 200);
    test_assert_keys(fixture, 10 * TDAD_MSEC, "+UP@0");
    tdad_infrared_set_protocols(infrared, TDAD_IR_PROTOCOL_RC6);
    test_assert_keys(fixture, TDAD_SEC, "-UP@0");

    beam(fixture, true, UP, false, 10);
    g_clear_object(&infrared);
    test_assert_keys(fixture, TDAD_SEC, "+MENU@0 -MENU@10");
    test_assert_setting(fixture, "chip.registers", "50:00:00:10");
}

static void test_waking_press(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(fixture);

    test_set(fixture, "chip.standby=yes");
    test_pass(fixture, TDAD_SEC);
    test_set(fixture, "chip.standby=no");
    test_pass(fixture, 114 * TDAD_MSEC);
    for (unsigned i = 0; i < 10; i++)
        beam(fixture, false, POWER, true, 114);
    test_assert_keys(fixture, 0, "");
    beam(fixture, false, POWER, false, 0);
    test_assert_keys(fixture, TDAD_SEC, "+POWER@0 -POWER@260");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/infrared/tap-does-not-repeat-and-hold-does", test_tap_and_hold);
    g_test_add_func("/infrared/other-toggle-or-code-is-a-new-press", test_toggle);
    g_test_add_func("/infrared/one-lost-frame-is-bridged-and-two-are-not", test_gaps);
    g_test_add_func("/infrared/stalled-daemon-does-not-split-a-press", test_stall);
    g_test_add_func("/infrared/each-protocol-has-its-own-switch", test_switches);
    g_test_add_func("/infrared/frames-read-as-in-table-22", test_table_22);
    g_test_add_func("/infrared/no-key-stays-down", test_nothing_stays_down);
    g_test_add_func("/infrared/power-press-that-woke-the-box-is-not-a-key", test_waking_press);
    return g_test_run();
}
