/* Settings, messages and logs of a simulated board, written as text. */
#include "support/board.h"

#include "base/text.h"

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

void test_board_has(SimBoard *board, const char *name, const char *value)
{
    g_autofree char *actual = sim_board_get(board, name, NULL);

    if (g_strcmp0(actual, value) != 0)
        g_error("%s is %s, not %s", name, actual ? actual : "unknown", value);
}

void test_board_send(SimBoard *board, const char *messages)
{
    g_auto(GStrv) items = g_strsplit(messages, " ", -1);

    for (char **item = items; *item; item++) {
        g_autoptr(GByteArray) bytes = tdad_text_parse_hex(*item, NULL);
        SimMessage message = {0};

        g_assert_true(bytes && bytes->len > 0 && bytes->len <= sizeof message.bytes);
        message.length = (uint8_t)bytes->len;
        memcpy(message.bytes, bytes->data, bytes->len);
        sim_board_send(board, &message, NULL, NULL);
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

void test_board_release(SimBoard *board)
{
    test_log_is(sim_board_get_violations(board), "");
    g_object_unref(board);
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

TdadChip *test_chip_new(const TdadContext *context, SimBoard *board, TdadKeyFile *config)
{
    g_auto(TdadChipConfig) keys = {0};
    g_autoptr(GError) error = NULL;

    tdad_chip_config_read(&keys, test_config_device(config), &error);
    g_assert_no_error(error);
    return tdad_chip_new(context, TDAD_BOARD(board), &keys);
}
