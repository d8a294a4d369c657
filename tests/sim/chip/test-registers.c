/*
 * Tests the simulated chips' registers and mailbox against sections 8.2 to 8.7 of the data sheets.
 */
#include "support/registers.h"

static bool interrupt_is_high(TestFixture *fixture)
{
    return sim_pin_is_high(sim_chip_get_interrupt_pin(fixture->sim_chip));
}

static void test_examples(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = *(const SimModel *)model);

    test_set(fixture, "chip.standby=no");
    test_registers_write(fixture, "04:00:08");
    test_registers_write(fixture, "03:40");
    test_registers_request(fixture, "04:00:40:0d", "03:01:00");
    test_assert_setting(fixture, "tv.power", "on");
    test_registers_write(fixture, "05:10");
    test_hear(fixture, "04:83");
    g_assert_false(interrupt_is_high(fixture));
    test_registers_assert(fixture, 0x07, "04:81:04:83");
    g_assert_true(interrupt_is_high(fixture));
}

static void test_pointer(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);
    uint8_t byte;

    test_registers_assert(fixture, 0x00, "08:08:08");
    test_registers_assert(fixture, 0x01, "00:10:7c:00:10:15");
    test_registers_assert(fixture, 0x04, "00");
    g_assert_true(sim_chip_read(fixture->sim_chip, &byte, 1));
    sim_chip_stop(fixture->sim_chip);
    g_assert_cmphex(byte, ==, 0x10);
    test_hear(fixture, "04:8f");
    test_registers_assert(fixture, 0x12, "04:81:04:8f:ff:ff");
    test_registers_assert(fixture, 0x07, "00:ff:ff");
}

static void test_split_read(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = test_registers_start(*(const SimModel *)model);
    uint8_t bytes[3];

    test_registers_write(fixture, "07:03:00:40");
    test_pass(fixture, TDAD_SEC);
    g_assert_true(sim_chip_write(fixture->sim_chip, NULL, 0));
    test_registers_write(fixture, "07:03:00:40");
    test_assert_violation(fixture, "second request");
    g_assert_true(sim_chip_read(fixture->sim_chip, bytes, 1));
    g_assert_true(sim_chip_read(fixture->sim_chip, bytes + 1, 2));
    sim_chip_stop(fixture->sim_chip);
    g_assert_cmpmem(bytes, 3, "\x03\x01\x00", 3);
}

static void test_short_read(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = test_registers_start(*(const SimModel *)model);

    test_hear(fixture, "04:8f");
    test_hear(fixture, "04:46");
    test_registers_assert(fixture, 0x07, "04");
    test_assert_violation(fixture, "short read: 1 of 4");
    test_registers_assert_frames(fixture, "04:81:04:46");
}

static void test_violations(void)
{
    static const char *const writes[][2] = {
        {"07:04:00:40", "partial write"},
        {"07:01", "no selector"},
        {"04:80", "to ACKH"},
        {"03:7e", "to CCR"},
        {"06:35", "to CCONR"},
        {"23", "to APR"},
        {"02:00", "read-only"},
        {"07:03:00:40:00", "count of 3 in a write of 4"},
        {"07:02:00", "0 bytes"},
        {"07:02:0a", "unused selector 0Ah"},
        {"07:03:06:01", "SBYData.req"},
        {"07:03:04:00", "RTCData.req"},
        {"07:03:02:00", "VFDData.req"},
        {"07:03:08:00", "KEYData.req"},
        {"03:80", "RESET of a TDA9951"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(writes); i++) {
        g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

        test_registers_write(fixture, writes[i][0]);
        test_assert_violation(fixture, writes[i][1]);
    }
}

static void test_dump(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);

    test_registers_assert(fixture, 0x06, "15:00");
    test_assert_violation(fixture, "ran on into the data registers");
}

static void test_one_request(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = test_registers_start(*(const SimModel *)model);

    test_registers_request(fixture, "04:00:40", "");
    test_assert_violation(fixture, "partial write");
    test_registers_write(fixture, "07:03:00:40");
    test_registers_write(fixture, "07:03:00:45");
    test_assert_violation(fixture, "while BUSY");
    test_pass(fixture, TDAD_SEC);
    test_registers_assert_frames(fixture, "03:01:00");
    test_log_is(sim_board_get_wire_log(fixture->board), "40 ok\n");
}

static void test_detection(void)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9950);

    test_registers_request(fixture, "0a:04:00:00:00:00:00:00:00:00", "03:01:81");
    test_set(fixture, "chip.off-before-bad-request=yes");
    test_registers_request(fixture, "0a:04:00:00:00:00:00:00:00:00", "03:01:80");
}

static void test_results(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = test_registers_start(*(const SimModel *)model);

    test_registers_write(fixture, "06:01");
    test_registers_request(fixture, "04:00:48:8f", "03:01:85");
    test_log_is(sim_board_get_wire_log(fixture->board), "48:8f nack\n48:8f nack\n");
    test_registers_write(fixture, "06:07");
    test_registers_request(fixture, "03:00:48", "03:01:85");
    g_assert_cmpuint(sim_log_count(sim_board_get_wire_log(fixture->board)), ==, 6);
    test_set(fixture, "fault.wire-timing=5");
    test_registers_request(fixture, "04:00:40:04", "03:01:00");
    test_set(fixture, "fault.wire-timing=6");
    test_registers_request(fixture, "04:00:40:04", "03:01:84");
    test_set(fixture, "fault.wire-arbitration=6");
    test_registers_request(fixture, "04:00:40:04", "03:01:83");
    test_set(fixture, "fault.wire-refuse=yes");
    test_registers_request(fixture, "04:00:40:04", "03:01:86");
    test_registers_request(fixture, "04:00:4f:36", "03:01:85");
    test_set(fixture, "fault.wire-low=yes");
    test_registers_request(fixture, "04:00:40:04", "03:01:82");
    test_registers_write(fixture, "03:00");
    test_registers_request(fixture, "04:00:40:04", "03:01:80");
    test_registers_request(fixture, "02:00", "03:01:81");
    test_assert_violation(fixture, "0 bytes");
}

static void test_filter(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = test_registers_start(*(const SimModel *)model);

    test_registers_write(fixture, "04:40");
    test_hear(fixture, "0e:46");
    test_hear(fixture, "05:04");
    test_hear(fixture, "0f:85");
    test_hear(fixture, "04:01:02:03:04:05:06:07:08:09:0a:0b:0c:0d:0e:0f");
    test_registers_assert_frames(
        fixture, "04:81:0e:46 04:81:0f:85 12:81:04:01:02:03:04:05:06:07:08:09:0a:0b:0c:0d:0e:0f");
    test_registers_request(fixture, "04:00:4f:85", "03:01:00");
    test_set(fixture, "chip.own-broadcasts=yes");
    test_registers_request(fixture, "04:00:4f:85", "04:81:4f:85 03:01:00");
    test_registers_write(fixture, "03:00");
    test_hear(fixture, "0f:85");
    test_registers_assert_frames(fixture, "");
}

static void test_overrun(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);

    test_set(fixture, "chip.mailbox=1");
    test_hear(fixture, "04:8f");
    test_hear(fixture, "04:46");
    test_registers_assert(fixture, 0x00, "60");
    test_registers_request(fixture, "03:00:40", "04:81:04:8f 02:82 03:01:00");
    test_registers_assert(fixture, 0x01, "03");
    test_registers_assert(fixture, 0x00, "00");
    test_log_is(sim_board_get_wire_log(fixture->board), "04:8f ok\n04:46 ok\n40 ok\n");
    test_set(fixture, "chip.overrun-acknowledged=no");
    test_hear(fixture, "04:8f");
    test_hear(fixture, "04:46");
    test_log_is(sim_board_get_wire_log(fixture->board),
                "04:8f ok\n04:46 data-nack\n04:46 data-nack\n04:46 data-nack\n");
}

static void test_errors(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);

    test_registers_write(fixture, "06:05");
    test_set(fixture, "fault.error=2");
    test_registers_assert(fixture, 0x00, "00");
    test_set(fixture, "chip.cer-needs-enable=no fault.error=2");
    test_registers_assert(fixture, 0x00, "20");
    test_registers_assert(fixture, 0x01, "02");
    test_registers_write(fixture, "06:15");
    test_set(fixture, "chip.error-frames=ier fault.error=3");
    test_registers_assert_frames(fixture, "");
    test_hear(fixture, "04:8f");
    test_hear(fixture, "04:46");
    test_registers_assert_frames(fixture, "04:83:04:8f 04:81:04:46");
}

static void test_polarity(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);
    g_autoptr(SimChip) tda9950 =
        sim_chip_new(sim_board_get_wire(fixture->board), SIM_TDA9950, true);

    g_assert_false(sim_pin_is_high(sim_chip_get_interrupt_pin(tda9950)));
    g_assert_true(interrupt_is_high(fixture));
    test_registers_write(fixture, "06:1d");
    g_assert_false(interrupt_is_high(fixture));
    test_hear(fixture, "04:8f");
    g_assert_true(interrupt_is_high(fixture));
    test_set(fixture, "chip.default-interrupt-high=yes chip.power=off chip.power=mains");
    test_registers_assert(fixture, 0x06, "0d");
}

static void test_reset(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);
    uint8_t byte;

    test_registers_write(fixture, "07:04:00:40:04");
    test_registers_write(fixture, "03:c0");
    test_registers_assert(fixture, 0x03, "40:00:10:15");
    test_pass(fixture, 60 * TDAD_MSEC);
    test_log_is(sim_board_get_wire_log(fixture->board), "40:04 ok\n");
    g_assert_false(tdad_i2c_read(fixture->i2c, 0x00, &byte, 1, NULL));
    test_pass(fixture, 250 * TDAD_MSEC);
    test_registers_assert(fixture, 0x03, "00:00:00:05");
    test_registers_assert_frames(fixture, "");
}

static void test_unused_bits(void)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9950);

    test_registers_write(fixture, "03:7c:00:00:1d");
    test_assert_setting(fixture, "chip.registers", "40:00:00:15");
    test_set(fixture, "chip.unused-bits-kept=yes");
    test_registers_write(fixture, "03:7c:00:00:1d");
    test_assert_setting(fixture, "chip.registers", "7c:00:00:1d");
}

static void test_two_chips(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);
    g_autoptr(SimChip) other = sim_chip_new(sim_board_get_wire(fixture->board), SIM_TDA9950, false);
    uint8_t frame[4];

    sim_chip_write(other, (const uint8_t[]){0x03, 0x40, 0x01, 0x00}, 4);
    test_registers_request(fixture, "04:00:48:8f", "03:01:00");
    sim_chip_write(other, (const uint8_t[]){0x07}, 1);
    sim_chip_read(other, frame, sizeof frame);
    sim_chip_stop(other);
    g_assert_cmpmem(frame, sizeof frame, "\x04\x81\x48\x8f", 4);
}

int main(int argc, char **argv)
{
    static const SimModel tda9950 = SIM_TDA9950;
    static const SimModel tda9951 = SIM_TDA9951;

    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/sim/chip/tda9950/runs-the-examples-of-section-8.7", &tda9950,
                         test_examples);
    g_test_add_data_func("/sim/chip/tda9951/runs-the-examples-of-section-8.7", &tda9951,
                         test_examples);
    g_test_add_func("/sim/chip/pointer-advances-except-from-status", test_pointer);
    g_test_add_data_func("/sim/chip/tda9950/reads-continue-until-stop", &tda9950, test_split_read);
    g_test_add_data_func("/sim/chip/tda9951/reads-continue-until-stop", &tda9951, test_split_read);
    g_test_add_data_func("/sim/chip/tda9950/short-read-loses-the-frame", &tda9950, test_short_read);
    g_test_add_data_func("/sim/chip/tda9951/short-read-loses-the-frame", &tda9951, test_short_read);
    g_test_add_func("/sim/chip/broken-rules-are-violations", test_violations);
    g_test_add_func("/sim/chip/register-dump-is-a-violation", test_dump);
    g_test_add_data_func("/sim/chip/tda9950/takes-one-request-at-a-time", &tda9950,
                         test_one_request);
    g_test_add_data_func("/sim/chip/tda9951/takes-one-request-at-a-time", &tda9951,
                         test_one_request);
    g_test_add_func("/sim/chip/tda9950-refuses-an-rtc-read", test_detection);
    g_test_add_data_func("/sim/chip/tda9950/gives-every-cec-result", &tda9950, test_results);
    g_test_add_data_func("/sim/chip/tda9951/gives-every-cec-result", &tda9951, test_results);
    g_test_add_data_func("/sim/chip/tda9950/forwards-only-its-own-and-broadcasts", &tda9950,
                         test_filter);
    g_test_add_data_func("/sim/chip/tda9951/forwards-only-its-own-and-broadcasts", &tda9951,
                         test_filter);
    g_test_add_func("/sim/chip/full-mailbox-overruns", test_overrun);
    g_test_add_func("/sim/chip/errors-need-enable-error", test_errors);
    g_test_add_func("/sim/chip/interrupt-has-a-polarity", test_polarity);
    g_test_add_func("/sim/chip/reset-waits-for-the-transmission", test_reset);
    g_test_add_func("/sim/chip/unused-bits-read-either-way", test_unused_bits);
    g_test_add_func("/sim/chip/two-chips-talk-over-one-wire", test_two_chips);
    return g_test_run();
}
