/* Reads and writes the simulated chip's registers, as its host would. */
#include "support/registers.h"

#include <string.h>

#include "base/text.h"

enum {
    STATUS = 0x00,
    DATA = 0x07,
    FRAME_SIZE = 19,
    BUSY = 0x80
};

TestFixture *test_registers_start(SimModel model)
{
    TestFixture *fixture = TEST_FIXTURE(.model = model, .simulation = "chip.standby=no");

    test_registers_write(fixture, model == SIM_TDA9950 ? "03:40:00:10:15" : "03:7c:00:10:15");
    test_forget(fixture);
    return fixture;
}

void test_registers_write(TestFixture *fixture, const char *bytes)
{
    g_autoptr(GByteArray) data = tdad_text_parse_hex(bytes, NULL);

    g_assert_true(sim_chip_write(fixture->sim_chip, data->data, data->len));
    sim_chip_stop(fixture->sim_chip);
}

void test_registers_assert(TestFixture *fixture, uint8_t reg, const char *bytes)
{
    const size_t length = (strlen(bytes) + 1) / 3;
    uint8_t data[TDAD_I2C_BLOCK_MAX];
    g_autofree char *actual = NULL;

    g_assert_true(tdad_i2c_read(fixture->i2c, reg, data, length, NULL));
    actual = tdad_text_format_hex(data, length);
    g_assert_cmpstr(actual, ==, bytes);
}

void test_registers_assert_frames(TestFixture *fixture, const char *frames)
{
    g_autoptr(GString) actual = g_string_new(NULL);
    uint8_t frame[FRAME_SIZE];

    while (tdad_i2c_read(fixture->i2c, DATA, frame, sizeof frame, NULL) && frame[0] > 0) {
        g_autofree char *hex = tdad_text_format_hex(frame, MIN(frame[0], sizeof frame));

        g_string_append_printf(actual, "%s%s", actual->len > 0 ? " " : "", hex);
    }
    g_assert_cmpstr(actual->str, ==, frames);
}

void test_registers_request(TestFixture *fixture, const char *request, const char *frames)
{
    g_autofree char *bytes = g_strconcat("07:", request, NULL);
    const int64_t deadline = tdad_clock_now(fixture->clock) + 10 * TDAD_SEC;
    uint8_t status = BUSY;

    test_registers_write(fixture, bytes);
    while (status & BUSY) {
        g_assert_cmpint(tdad_clock_now(fixture->clock), <, deadline);
        test_pass(fixture, TDAD_MSEC);
        g_assert_true(tdad_i2c_read(fixture->i2c, STATUS, &status, 1, NULL));
    }
    test_registers_assert_frames(fixture, frames);
}
