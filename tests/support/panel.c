/* The simulated TDA9951 for tests of its keys and display. */
#include "support/panel.h"

#include "input/key-names.h"

static void on_key(TestPanel *panel, const TdadKeyEvent *event)
{
    g_string_append_printf(panel->keys, "%s%c%s@%" G_GINT64_FORMAT, panel->keys->len ? " " : "",
                           "-+="[event->state], tdad_key_name(event->code) + strlen("KEY_"),
                           (event->usec - panel->origin) / TDAD_MSEC);
}

TestPanel *test_panel_new(void)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(TDAD_RTC_TIME_MIN * TDAD_SEC);
    const TdadChipConfig config = {
        .bus = (char *)"/dev/i2c-1",
        .address = 0x34,
        .model = TDAD_MODEL_TDA9951,
        .interrupt_line = (char *)"gpiochip0:17",
        .standby_line = (char *)"gpiochip0:18",
    };
    TestPanel *panel = g_new0(TestPanel, 1);

    g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL);
    panel->context = tdad_context_new("hdmi0", clock);
    panel->board = sim_board_new(clock, SIM_TDA9951, config.address, false);
    test_panel_set(panel, "chip.standby", "no");
    panel->chip = tdad_chip_new(&panel->context, TDAD_BOARD(panel->board), &config);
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
    g_autofree char *violations = sim_log_text(sim_board_get_violations(panel->board));

    g_assert_cmpstr(violations, ==, "");
    tdad_chip_close(panel->chip);
    test_panel_pass(panel, TDAD_SEC);
    g_object_unref(panel->input);
    g_object_unref(panel->chip);
    g_object_unref(panel->board);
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

static void assert_match(const char *text, const char *pattern)
{
    if (!g_pattern_match_simple(pattern, text))
        g_assert_cmpstr(text, ==, pattern);
}

void test_panel_assert_setting(TestPanel *panel, const char *name, const char *expected)
{
    g_autofree char *value = sim_board_get(panel->board, name, NULL);

    g_assert_cmpstr(value, ==, expected);
}

char *test_panel_take_requests(TestPanel *panel)
{
    static const char prefix[] = "write 07:";
    g_auto(GStrv) lines = sim_log_lines(sim_board_get_i2c_log(panel->board));
    GString *frames = g_string_new(NULL);

    for (char **line = lines; *line; line++) {
        if (g_str_has_prefix(*line, prefix))
            g_string_append_printf(frames, "%s%s", frames->len ? " " : "", *line + strlen(prefix));
    }
    sim_log_clear(sim_board_get_i2c_log(panel->board));
    return g_string_free(frames, FALSE);
}

void test_panel_assert_requests(TestPanel *panel, const char *pattern)
{
    g_autofree char *frames = NULL;

    test_panel_pass(panel, TDAD_SEC);
    frames = test_panel_take_requests(panel);
    assert_match(frames, pattern);
}

void test_panel_assert_keys(TestPanel *panel, int64_t duration, const char *pattern)
{
    test_panel_pass(panel, duration);
    assert_match(panel->keys->str, pattern);
    g_string_truncate(panel->keys, 0);
    panel->origin = tdad_clock_now(panel->context.clock);
}
