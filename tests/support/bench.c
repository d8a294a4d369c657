/* The test as the host of a simulated chip. */
#include "support/bench.h"

#include <string.h>

#include "base/text.h"

enum {
    STATUS = 0x00,
    DATA = 0x07,
    FRAME_SIZE = 19,
    BUSY = 0x80
};

TestBench *test_bench_new(SimModel model)
{
    TestBench *bench = g_new(TestBench, 1);

    bench->clock = tdad_clock_new_manual(1800000000 * TDAD_SEC);
    bench->board = sim_board_new(bench->clock, model, 0x34, false);
    bench->chip = sim_board_get_chip(bench->board);
    bench->i2c =
        tdad_board_open_i2c(TDAD_BOARD(bench->board), "any", 0x34, TDAD_I2C_EXCLUSIVE, NULL);
    return bench;
}

TestBench *test_bench_new_running(SimModel model)
{
    TestBench *bench = test_bench_new(model);

    test_bench_set(bench, "chip.standby=no");
    test_bench_write(bench, model == SIM_TDA9950 ? "03:40:00:10:15" : "03:7c:00:10:15");
    sim_log_clear(sim_board_get_i2c_log(bench->board));
    return bench;
}

void test_bench_free(TestBench *bench)
{
    g_object_unref(bench->i2c);
    test_board_release(bench->board);
    g_object_unref(bench->clock);
    g_free(bench);
}

void test_bench_set(TestBench *bench, const char *assignments)
{
    test_board_set(bench->board, assignments);
}

void test_bench_has(TestBench *bench, const char *name, const char *value)
{
    test_board_has(bench->board, name, value);
}

void test_bench_wait(TestBench *bench, int64_t duration)
{
    test_clock_advance(bench->clock, duration);
}

void test_bench_write(TestBench *bench, const char *bytes)
{
    g_autoptr(GByteArray) data = tdad_text_parse_hex(bytes, NULL);

    g_assert_true(sim_chip_write(bench->chip, data->data, data->len));
    sim_chip_stop(bench->chip);
}

void test_bench_reads(TestBench *bench, uint8_t reg, const char *bytes)
{
    const size_t length = (strlen(bytes) + 1) / 3;
    uint8_t data[TDAD_I2C_BLOCK_MAX];
    g_autofree char *actual = NULL;

    g_assert_true(tdad_i2c_read(bench->i2c, reg, data, length, NULL));
    actual = tdad_text_format_hex(data, length);
    g_assert_cmpstr(actual, ==, bytes);
}

void test_bench_frames(TestBench *bench, const char *frames)
{
    g_autoptr(GString) actual = g_string_new(NULL);
    uint8_t frame[FRAME_SIZE];

    while (tdad_i2c_read(bench->i2c, DATA, frame, sizeof frame, NULL) && frame[0] > 0) {
        g_autofree char *hex = tdad_text_format_hex(frame, MIN(frame[0], sizeof frame));

        g_string_append_printf(actual, "%s%s", actual->len > 0 ? " " : "", hex);
    }
    g_assert_cmpstr(actual->str, ==, frames);
}

void test_bench_request(TestBench *bench, const char *request, const char *frames)
{
    g_autofree char *bytes = g_strconcat("07:", request, NULL);
    const int64_t deadline = tdad_clock_now(bench->clock) + 10 * TDAD_SEC;
    uint8_t status = BUSY;

    test_bench_write(bench, bytes);
    while (status & BUSY) {
        g_assert_cmpint(tdad_clock_now(bench->clock), <, deadline);
        test_bench_wait(bench, TDAD_MSEC);
        g_assert_true(tdad_i2c_read(bench->i2c, STATUS, &status, 1, NULL));
    }
    test_bench_frames(bench, frames);
}

void test_bench_hear(TestBench *bench, const char *message)
{
    test_board_send(bench->board, message);
    test_bench_wait(bench, TDAD_SEC);
}

void test_bench_violated(TestBench *bench, const char *words)
{
    SimLog *violations = sim_board_get_violations(bench->board);
    g_autofree char *text = sim_log_text(violations);

    if (sim_log_count(violations) != 1 || !strstr(text, words))
        g_error("expected one violation with \"%s\", and got: %s", words, text);
    sim_log_clear(violations);
}
