/* The simulated TDA9951 for tests of its keys and display. */
#include "support/panel.h"

#include "input/key-names.h"
#include "support/match.h"

static void on_key(TestPanel *panel, const TdadKeyEvent *event)
{
    g_string_append_printf(panel->keys, "%s%c%s@%" G_GINT64_FORMAT, panel->keys->len ? " " : "",
                           "-+="[event->state], tdad_key_name(event->code) + strlen("KEY_"),
                           (event->usec - panel->origin) / TDAD_MSEC);
}

TestPanel *test_panel_new(void)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(TDAD_RTC_TIME_MIN * TDAD_SEC);
    g_autoptr(TdadKeyFile) config = test_config_new(
        "Model=tda9951\nRetries=0\nInterruptLine=gpiochip0:17\nStandbyLine=gpiochip0:18\n");
    TestPanel *panel = g_new0(TestPanel, 1);

    test_allow_warnings();
    panel->context = tdad_context_new("hdmi0", clock);
    panel->board = sim_board_new(clock, SIM_TDA9951, 0x34, false);
    test_panel_set(panel, "chip.standby", "no");
    panel->chip = test_chip_new(&panel->context, panel->board, config);
    panel->input = tdad_input_new();
    panel->keys = g_string_new(NULL);
    g_signal_connect_swapped(panel->input, "key", G_CALLBACK(on_key), panel);
    test_panel_assert_keys(panel, TDAD_SEC, "");
    g_assert_cmpint(tdad_chip_get_state(panel->chip), ==, TDAD_STATE_READY);
    sim_log_clear(sim_board_get_i2c_log(panel->board));
    return panel;
}

void test_panel_free(TestPanel *panel)
{
    tdad_chip_close(panel->chip);
    test_panel_pass(panel, TDAD_SEC);
    g_object_unref(panel->input);
    g_object_unref(panel->chip);
    test_board_release(panel->board);
    g_string_free(panel->keys, TRUE);
    tdad_context_clear(&panel->context);
    g_free(panel);
}

void test_panel_pass(TestPanel *panel, int64_t duration)
{
    test_clock_advance(panel->context.clock, duration);
}

void test_panel_set(TestPanel *panel, const char *name, const char *value)
{
    g_autoptr(GError) error = NULL;

    sim_board_set(panel->board, name, value, &error);
    g_assert_no_error(error);
}

void test_panel_assert_setting(TestPanel *panel, const char *name, const char *expected)
{
    test_board_has(panel->board, name, expected);
}

char *test_panel_take_requests(TestPanel *panel)
{
    return test_board_take_requests(panel->board, "*");
}

void test_panel_assert_requests(TestPanel *panel, const char *pattern)
{
    g_autofree char *frames = NULL;

    test_panel_pass(panel, TDAD_SEC);
    frames = test_panel_take_requests(panel);
    test_assert_match(frames, pattern);
}

void test_panel_assert_keys(TestPanel *panel, int64_t duration, const char *pattern)
{
    test_panel_pass(panel, duration);
    test_take_match(panel->keys, pattern);
    panel->origin = tdad_clock_now(panel->context.clock);
}
