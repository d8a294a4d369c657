/* Acts on the in-process fixture and checks its records, for tests of any subject. */
#include "base/text.h"
#include "support/fixture.h"
#include "support/match.h"

void test_set(TestFixture *fixture, const char *assignments)
{
    test_board_set(fixture->board, assignments);
}

void test_set_value(TestFixture *fixture, const char *name, const char *value)
{
    g_autoptr(GError) error = NULL;

    sim_board_set(fixture->board, name, value, &error);
    g_assert_no_error(error);
}

void test_assert_settings(TestFixture *fixture, const char *assignments)
{
    g_auto(GStrv) items = g_strsplit(assignments, " ", -1);

    for (char **item = items; *item; item++) {
        g_auto(GStrv) pair = g_strsplit(*item, "=", 2);

        test_assert_setting(fixture, pair[0], "%s", pair[1]);
    }
}

void test_assert_setting(TestFixture *fixture, const char *name, const char *format, ...)
{
    g_autofree char *actual = sim_board_get(fixture->board, name, NULL);
    g_autofree char *value = NULL;
    va_list arguments;

    va_start(arguments, format);
    value = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    if (g_strcmp0(actual, value) != 0)
        g_error("%s is %s, not %s", name, actual ? actual : "unknown", value);
}

void test_pass(TestFixture *fixture, int64_t duration)
{
    test_clock_advance(fixture->clock, duration);
}

void test_await(TestFixture *fixture, GAsyncResult *const *result)
{
    test_clock_await(fixture->clock, result);
}

void test_inject(TestFixture *fixture, const char *frames)
{
    g_auto(GStrv) items = g_strsplit(frames, " ", -1);

    for (char **item = items; *item; item++) {
        g_autoptr(GByteArray) bytes = tdad_text_parse_hex(*item, NULL);
        SimMessage message = {0};

        g_assert_true(bytes && bytes->len > 0 && bytes->len <= sizeof message.bytes);
        message.length = (uint8_t)bytes->len;
        memcpy(message.bytes, bytes->data, bytes->len);
        sim_board_send(fixture->board, &message, NULL, NULL);
    }
}

void test_hear(TestFixture *fixture, const char *frames)
{
    test_inject(fixture, frames);
    test_pass(fixture, TDAD_SEC);
}

void test_assert_chip_events(TestFixture *fixture, const char *pattern)
{
    test_take_match(fixture->chip_events, pattern);
}

void test_assert_events(TestFixture *fixture, const char *pattern)
{
    test_take_match(fixture->events, pattern);
}

void test_assert_sent(TestFixture *fixture, const char *pattern)
{
    test_take_match(fixture->sent, pattern);
}

static void assert_log(SimLog *log, const char *pattern)
{
    g_autofree char *text = sim_log_text(log);

    test_assert_match(text, pattern);
    sim_log_clear(log);
}

void test_assert_wire(TestFixture *fixture, const char *pattern)
{
    assert_log(sim_board_get_wire_log(fixture->board), pattern);
}

void test_assert_i2c(TestFixture *fixture, const char *pattern)
{
    assert_log(sim_board_get_i2c_log(fixture->board), pattern);
}

void test_forget(TestFixture *fixture)
{
    g_string_truncate(fixture->chip_events, 0);
    g_string_truncate(fixture->events, 0);
    g_string_truncate(fixture->sent, 0);
    g_string_truncate(fixture->keys, 0);
    g_ptr_array_set_size(fixture->warnings, 0);
    sim_log_clear(sim_board_get_wire_log(fixture->board));
    sim_log_clear(sim_board_get_i2c_log(fixture->board));
}

void test_assert_violation(TestFixture *fixture, const char *words)
{
    SimLog *violations = sim_board_get_violations(fixture->board);
    g_autofree char *text = sim_log_text(violations);

    if (sim_log_count(violations) != 1 || !strstr(text, words))
        g_error("expected one violation with \"%s\", and got: %s", words, text);
    sim_log_clear(violations);
}
