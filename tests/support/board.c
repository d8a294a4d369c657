/* Settings, messages and logs of a simulated board, written as text. */
#include "support/board.h"

#define REQUEST_PREFIX "write 07:"

void test_board_set(SimBoard *board, const char *assignments)
{
    g_auto(GStrv) items = g_strsplit(assignments, " ", -1);
    g_autoptr(GError) error = NULL;

    for (char **item = items; *item; item++) {
        sim_settings_assign(sim_board_get_settings(board), *item, &error);
        g_assert_no_error(error);
    }
}

char *test_board_take_requests(SimBoard *board, const char *pattern)
{
    SimLog *log = sim_board_get_i2c_log(board);
    g_auto(GStrv) lines = sim_log_lines(log);
    GString *requests = g_string_new(NULL);

    for (char **line = lines; *line; line++) {
        if (!g_str_has_prefix(*line, REQUEST_PREFIX))
            continue;

        const char *request = *line + strlen(REQUEST_PREFIX);

        if (g_pattern_match_simple(pattern, request))
            g_string_append_printf(requests, "%s%s", requests->len ? " " : "", request);
    }
    sim_log_clear(log);
    return g_string_free(requests, FALSE);
}

void test_log_is(SimLog *log, const char *text)
{
    g_autofree char *actual = sim_log_text(log);

    g_assert_cmpstr(actual, ==, text);
    sim_log_clear(log);
}

TdadKeyFile *test_config_new(const char *settings)
{
    g_autofree char *text = g_strconcat("[Device hdmi0]\nBus=/dev/i2c-1\n", settings, NULL);
    g_autoptr(GError) error = NULL;
    TdadKeyFile *config = tdad_key_file_parse(text, "test", &error);

    g_assert_no_error(error);
    return config;
}

TdadSection *test_config_device(TdadKeyFile *config)
{
    return tdad_key_file_sections(config)->pdata[0];
}
