/* The panel keys: their events, their repeats, and that none stays down. */
#include <linux/input-event-codes.h>

#include "keys/keypad.h"
#include "support/panel.h"

static const TdadKeypadConfig usual = {
    .enabled = true,
    .codes = {KEY_UP, KEY_DOWN, [9] = KEY_OK},
    .repeat_delay = 500 * TDAD_MSEC,
    .repeat_interval = 100 * TDAD_MSEC,
};

typedef TdadKeypad OpenKeypad;

static void close_keypad(OpenKeypad *keypad)
{
    tdad_keypad_close(keypad);
    g_object_unref(keypad);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(OpenKeypad, close_keypad)

static TdadKeypad *attach(TestPanel *panel)
{
    return tdad_keypad_new(&panel->context, panel->chip, panel->input, &usual);
}

static void set_key(TestPanel *panel, uint8_t key, bool closed)
{
    sim_chip_set_key(sim_board_get_chip(panel->board), key, closed);
}

/* The chip takes 20 ms to trust a contact. */
static void press_up(TestPanel *panel)
{
    set_key(panel, 1, true);
    test_panel_assert_keys(panel, 30 * TDAD_MSEC, "+UP@20");
}

static void test_repeat(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    g_autoptr(OpenKeypad) keypad = attach(panel);
    TdadKeypadConfig config = usual;

    set_key(panel, 10, true);
    test_panel_assert_keys(panel, 750 * TDAD_MSEC, "+OK@20 =OK@520 =OK@620 =OK@720");
    set_key(panel, 10, false);
    test_panel_assert_keys(panel, TDAD_SEC, "-OK@20");
    g_free(test_panel_take_requests(panel));
    test_panel_assert_requests(panel, "");

    config.repeat_delay = 0;
    tdad_keypad_configure(keypad, &config);
    test_panel_assert_keys(panel, 0, "");
    set_key(panel, 10, true);
    test_panel_assert_keys(panel, 5 * TDAD_SEC, "+OK@20");
}

/* Table 26: count, 86h, and the key with bit 7 set for open. */
static void test_table_26(void)
{
    static const char *const frames[] = {"03:86:82", "03:86:0a", "03:86:0a",
                                         "03:86:8a", "03:86:0b", "03:86:00"};
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(panel);

    for (size_t i = 0; i < G_N_ELEMENTS(frames); i++) {
        test_panel_set(panel, "fault.frame", frames[i]);
        test_panel_pass(panel, TDAD_MSEC);
    }
    test_panel_assert_keys(panel, TDAD_SEC, "+OK@1 -OK@2 +OK@2 -OK@3");
    g_assert_cmpuint(tdad_counters_get(panel->context.counters, "panelBadKeys"), ==, 2);
    g_assert_cmpuint(tdad_counters_get(panel->context.counters, "panelReleasesInferred"), ==, 1);
}

static void test_silent_loss(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(panel);

    test_panel_set(panel, "fault.frame", "03:86:01");
    test_panel_assert_keys(panel, TDAD_SEC, "+UP@0 -UP@250");
    test_panel_assert_requests(panel, "02:08");
}

static void test_two_keys(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(panel);

    press_up(panel);
    set_key(panel, 2, true);
    set_key(panel, 3, true);
    set_key(panel, 1, false);
    test_panel_assert_keys(panel, TDAD_SEC, "-UP@240");
}

static void test_overrun(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(panel);

    press_up(panel);
    test_panel_set(panel, "fault.overrun", "1");
    set_key(panel, 1, false);
    test_panel_assert_keys(panel, TDAD_SEC, "-UP@20");
}

static void test_harmless_fault(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(panel);

    press_up(panel);
    test_panel_set(panel, "fault.error", "3");
    test_panel_assert_keys(panel, 500 * TDAD_MSEC, "=UP@490");
}

/* The contact stays closed throughout, and the key must still come up, and stay up. */
static void test_nothing_stays_down(void)
{
    static const char *const cases[][3] = {
        {"chip.standby", "yes", "-UP@0"},      {"chip.power", "battery", "-UP@*"},
        {"chip.present", "no", "*-UP@*"},      {"fault.watchdog", "reported", "-UP@0"},
        {"fault.watchdog", "silent", "-UP@*"}, {"fault.confirmation-lost", "yes", "*-UP@*"},
        {"fault.busy", "yes", "*-UP@*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestPanel) panel = test_panel_new();
        G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(panel);

        press_up(panel);
        test_panel_set(panel, cases[i][0], cases[i][1]);
        test_panel_assert_keys(panel, 6 * TDAD_SEC, cases[i][2]);
        test_panel_assert_keys(panel, 6 * TDAD_SEC, "");
    }
}

static void test_reconfigure(void)
{
    g_autoptr(TestPanel) panel = test_panel_new();
    g_autoptr(OpenKeypad) keypad = attach(panel);
    TdadKeypadConfig config = usual;

    test_panel_assert_setting(panel, "chip.registers", "48:00:00:10");
    press_up(panel);
    config.codes[0] = KEY_MENU;
    tdad_keypad_configure(keypad, &config);
    set_key(panel, 1, false);
    test_panel_pass(panel, 100 * TDAD_MSEC);
    set_key(panel, 1, true);
    test_panel_assert_keys(panel, 100 * TDAD_MSEC, "-UP@20 +MENU@120");

    config.enabled = false;
    tdad_keypad_configure(keypad, &config);
    test_panel_assert_keys(panel, TDAD_SEC, "-MENU@0");
    test_panel_assert_setting(panel, "chip.registers", "40:00:00:10");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/keypad/held-key-repeats-as-configured", test_repeat);
    g_test_add_func("/keypad/frames-read-as-in-table-26", test_table_26);
    g_test_add_func("/keypad/release-that-vanished-is-found-by-asking", test_silent_loss);
    g_test_add_func("/keypad/release-under-other-keys-is-found", test_two_keys);
    g_test_add_func("/keypad/release-lost-to-an-overrun-is-found-at-once", test_overrun);
    g_test_add_func("/keypad/key-still-held-outlasts-a-harmless-fault", test_harmless_fault);
    g_test_add_func("/keypad/no-key-stays-down", test_nothing_stays_down);
    g_test_add_func("/keypad/key-comes-up-under-the-name-it-went-down-with", test_reconfigure);
    return g_test_run();
}
