/* Tests the panel keys' events and repeats, and that no key stays down after a fault. */
#include <linux/input-event-codes.h>

#include "keys/keypad.h"
#include "support/keys-display.h"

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

static TdadKeypad *attach(TestFixture *fixture)
{
    return tdad_keypad_new(&fixture->context, fixture->chip, fixture->input, &usual);
}

static void set_key(TestFixture *fixture, uint8_t key, bool closed)
{
    sim_chip_set_key(sim_board_get_chip(fixture->board), key, closed);
}

/* The chip debounces a contact for 20 ms. */
static void press_up(TestFixture *fixture)
{
    set_key(fixture, 1, true);
    test_assert_keys(fixture, 30 * TDAD_MSEC, "+UP@20");
}

static void test_repeat(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(OpenKeypad) keypad = attach(fixture);
    TdadKeypadConfig config = usual;

    set_key(fixture, 10, true);
    test_assert_keys(fixture, 750 * TDAD_MSEC, "+OK@20 =OK@520 =OK@620 =OK@720");
    set_key(fixture, 10, false);
    test_assert_keys(fixture, TDAD_SEC, "-OK@20");
    g_free(test_board_take_requests(fixture->board, "*"));
    test_assert_requests(fixture, "");

    config.repeat_delay = 0;
    tdad_keypad_configure(keypad, &config);
    test_assert_keys(fixture, 0, "");
    set_key(fixture, 10, true);
    test_assert_keys(fixture, 5 * TDAD_SEC, "+OK@20");
}

/* Table 26: count, 86h, and the key with bit 7 set for open. */
static void test_table_26(void)
{
    static const char *const frames[] = {"03:86:82", "03:86:0a", "03:86:0a",
                                         "03:86:8a", "03:86:0b", "03:86:00"};
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(fixture);

    for (size_t i = 0; i < G_N_ELEMENTS(frames); i++) {
        test_set_value(fixture, "fault.frame", frames[i]);
        test_pass(fixture, TDAD_MSEC);
    }
    test_assert_keys(fixture, TDAD_SEC, "+OK@1 -OK@2 +OK@2 -OK@3");
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "panelBadKeys"), ==, 2);
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "panelReleasesInferred"), ==, 1);
}

static void test_silent_loss(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(fixture);

    test_set(fixture, "fault.frame=03:86:01");
    test_assert_keys(fixture, TDAD_SEC, "+UP@0 -UP@250");
    test_assert_requests(fixture, "02:08");
}

static void test_two_keys(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(fixture);

    press_up(fixture);
    set_key(fixture, 2, true);
    set_key(fixture, 3, true);
    set_key(fixture, 1, false);
    test_assert_keys(fixture, TDAD_SEC, "-UP@240");
}

static void test_overrun(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(fixture);

    press_up(fixture);
    test_set(fixture, "fault.overrun=1");
    set_key(fixture, 1, false);
    test_assert_keys(fixture, TDAD_SEC, "-UP@20");
}

static void test_harmless_fault(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(fixture);

    press_up(fixture);
    test_set(fixture, "fault.error=3");
    test_assert_keys(fixture, 500 * TDAD_MSEC, "=UP@490");
}

/* Although the contact stays closed, the key must be released and must not be pressed again. */
static void test_nothing_stays_down(void)
{
    static const char *const cases[][3] = {
        {"chip.standby", "yes", "-UP@0"},      {"chip.power", "battery", "-UP@*"},
        {"chip.present", "no", "*-UP@*"},      {"fault.watchdog", "reported", "-UP@0"},
        {"fault.watchdog", "silent", "-UP@*"}, {"fault.confirmation-lost", "yes", "*-UP@*"},
        {"fault.busy", "yes", "*-UP@*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestFixture) fixture = test_panel_start();
        G_GNUC_UNUSED g_autoptr(OpenKeypad) keypad = attach(fixture);

        press_up(fixture);
        test_set_value(fixture, cases[i][0], cases[i][1]);
        test_assert_keys(fixture, 6 * TDAD_SEC, cases[i][2]);
        test_assert_keys(fixture, 6 * TDAD_SEC, "");
    }
}

static void test_reconfigure(void)
{
    g_autoptr(TestFixture) fixture = test_panel_start();
    g_autoptr(OpenKeypad) keypad = attach(fixture);
    TdadKeypadConfig config = usual;

    test_assert_setting(fixture, "chip.registers", "48:00:00:10");
    press_up(fixture);
    config.codes[0] = KEY_MENU;
    tdad_keypad_configure(keypad, &config);
    set_key(fixture, 1, false);
    test_pass(fixture, 100 * TDAD_MSEC);
    set_key(fixture, 1, true);
    test_assert_keys(fixture, 100 * TDAD_MSEC, "-UP@20 +MENU@120");

    config.enabled = false;
    tdad_keypad_configure(keypad, &config);
    test_assert_keys(fixture, TDAD_SEC, "-MENU@0");
    test_assert_setting(fixture, "chip.registers", "40:00:00:10");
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
