/* Presses, repeats and releases, worked out from infrared frames to the millisecond. */
#include <linux/input-event-codes.h>

#include "keys/infrared.h"
#include "sim/room/viewer.h"
#include "support/panel.h"

enum {
    UP = 0x10,
    DOWN = 0x11,
    UNMAPPED = 0x12,
    POWER = 0x0c,
    EXTENDED = 0x57,
};

static TdadInfrared *attach(TestPanel *panel)
{
    g_auto(TdadInfraredConfig) config = {TDAD_IR_PROTOCOL_ALL, tdad_keymap_new(), g_ptr_array_new(),
                                         300 * TDAD_MSEC};

    tdad_keymap_set(config.keymap, (TdadScancode){false, 5, UP}, KEY_UP);
    tdad_keymap_set(config.keymap, (TdadScancode){false, 5, DOWN}, KEY_DOWN);
    tdad_keymap_set(config.keymap, (TdadScancode){false, 5, EXTENDED}, KEY_OK);
    tdad_keymap_set(config.keymap, (TdadScancode){true, 5, UP}, KEY_MENU);
    tdad_keymap_set(config.keymap, (TdadScancode){false, 5, POWER}, KEY_POWER);
    return tdad_infrared_new(&panel->context, panel->chip, panel->input, &config);
}

/* One frame, and then `msec` of silence. */
static void beam(TestPanel *panel, bool rc6, uint8_t command, bool toggle, int64_t msec)
{
    sim_chip_receive_infrared(sim_board_get_chip(panel->board),
                              &(SimInfraredFrame){rc6, 5, command, toggle});
    test_panel_pass(panel, msec * TDAD_MSEC);
}

static void hold(TestPanel *panel, int64_t msec)
{
    sim_viewer_press_infrared(sim_board_get_viewer(panel->board), false, 5, UP, msec * TDAD_MSEC);
}

static void test_tap_and_hold(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(panel);

    hold(panel, 0);
    test_panel_assert_keys(panel, TDAD_SEC, "+UP@0 -UP@260");
    hold(panel, 250);
    test_panel_assert_keys(panel, TDAD_SEC, "+UP@0 -UP@488");
    hold(panel, 600);
    test_panel_assert_keys(panel, TDAD_SEC, "+UP@0 =UP@342 =UP@456 =UP@570 -UP@830");
}

static void test_toggle(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(panel);

    beam(panel, false, UP, false, 114);
    beam(panel, false, UP, true, 114);
    beam(panel, false, DOWN, true, 114);
    beam(panel, true, UP, true, 114);
    beam(panel, false, UNMAPPED, true, 114);
    test_panel_assert_keys(panel, TDAD_SEC,
                           "+UP@0 -UP@114 +UP@114 -UP@228 +DOWN@228 -DOWN@342 +MENU@342 -MENU@456");
    g_assert_cmpuint(tdad_counters_get(panel->context.counters, "infraredUnmapped"), ==, 1);
}

static void test_gaps(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(panel);

    beam(panel, false, UP, false, 228);
    beam(panel, false, UP, false, 342);
    beam(panel, false, UP, false, 0);
    test_panel_assert_keys(panel, TDAD_SEC, "+UP@0 -UP@488 +UP@570 -UP@830");
}

static void test_stall(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(panel);

    hold(panel, 1000);
    test_panel_assert_keys(panel, 10 * TDAD_MSEC, "+UP@0");
    tdad_clock_jump(panel->context.clock, 500 * TDAD_MSEC);
    test_panel_assert_keys(panel, 100 * TDAD_MSEC, "=UP@500");
    test_panel_assert_keys(panel, 2 * TDAD_SEC, "=UP@*-UP@*");

    hold(panel, 0);
    test_panel_assert_keys(panel, 10 * TDAD_MSEC, "+UP@0");
    tdad_clock_jump(panel->context.clock, 500 * TDAD_MSEC);
    test_panel_assert_keys(panel, TDAD_SEC, "-UP@530");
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
    g_autoptr(TestPanel) panel = test_panel_new();
    g_autoptr(TdadInfrared) infrared = attach(panel);

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        tdad_infrared_set_protocols(infrared, cases[i].protocols);
        test_panel_assert_setting(panel, "chip.registers", cases[i].registers);
        beam(panel, false, UP, false, 1);
        beam(panel, false, EXTENDED, false, 1);
        beam(panel, true, UP, false, 1);
        test_panel_assert_keys(panel, TDAD_SEC, cases[i].keys);
    }
}

/* Table 22: count, 85h, flags with RC6 in bit 1 and the toggle in bit 0, address, command. */
static void test_table_22(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(panel);

    test_panel_set(panel, "fault.frame", "05:85:00:05:10");
    test_panel_set(panel, "fault.frame", "05:85:01:05:10");
    test_panel_set(panel, "fault.frame", "05:85:02:05:10");
    test_panel_assert_keys(panel, TDAD_SEC, "+UP@0 -UP@0 +UP@0 -UP@0 +MENU@0 -MENU@260");
}

static void test_nothing_stays_down(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    g_autoptr(TdadInfrared) infrared = attach(panel);

    hold(panel, 200);
    test_panel_assert_keys(panel, 10 * TDAD_MSEC, "+UP@0");
    g_assert_true(tdad_chip_enter_standby(panel->chip, NULL));
    test_panel_assert_keys(panel, TDAD_SEC, "-UP@0");
    test_panel_set(panel, "chip.standby", "no");

    hold(panel, 200);
    test_panel_assert_keys(panel, 10 * TDAD_MSEC, "+UP@0");
    tdad_infrared_set_protocols(infrared, TDAD_IR_PROTOCOL_RC6);
    test_panel_assert_keys(panel, TDAD_SEC, "-UP@0");

    beam(panel, true, UP, false, 10);
    g_clear_object(&infrared);
    test_panel_assert_keys(panel, TDAD_SEC, "+MENU@0 -MENU@10");
    test_panel_assert_setting(panel, "chip.registers", "50:00:00:10");
}

static void test_waking_press(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(TdadInfrared) infrared = attach(panel);

    test_panel_set(panel, "chip.standby", "yes");
    test_panel_pass(panel, TDAD_SEC);
    test_panel_set(panel, "chip.standby", "no");
    test_panel_pass(panel, 114 * TDAD_MSEC);
    for (unsigned i = 0; i < 10; i++)
        beam(panel, false, POWER, true, 114);
    test_panel_assert_keys(panel, 0, "");
    beam(panel, false, POWER, false, 0);
    test_panel_assert_keys(panel, TDAD_SEC, "+POWER@0 -POWER@260");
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
