/* Tests the simulated board through the TdadBoard interface, and the faults that it injects. */
#include "base/error.h"
#include "support/match.h"
#include "support/registers.h"

static void count(unsigned *edges)
{
    ++*edges;
}

static TdadLine *watch_interrupt(TestFixture *fixture, unsigned *edges)
{
    TdadLine *line = tdad_board_open_line(TDAD_BOARD(fixture->board), "any", TDAD_LINE_INTERRUPT,
                                          TDAD_LINE_INPUT, NULL);

    g_signal_connect_swapped(line, "edge", G_CALLBACK(count), edges);
    return line;
}

static bool is_high(TdadLine *line)
{
    bool high;

    g_assert_true(tdad_line_get(line, &high, NULL));
    return high;
}

static void poll_fails(TestFixture *fixture, GIOErrorEnum code)
{
    g_autoptr(GError) error = NULL;

    g_assert_false(tdad_i2c_write(fixture->i2c, 0x07, (const uint8_t[]){3, 0, 0x40}, 3, &error));
    g_assert_error(error, G_IO_ERROR, (int)code);
}

static void test_ownership(void)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9950);
    TdadBoard *board = TDAD_BOARD(fixture->board);
    g_autoptr(TdadI2c) neighbour = tdad_board_open_i2c(board, "", 0x35, TDAD_I2C_SHARED, NULL);
    g_autoptr(GError) error = NULL;
    uint8_t byte;

    g_assert_null(tdad_board_open_i2c(board, "", 0x34, TDAD_I2C_EXCLUSIVE, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE);
    g_object_unref(fixture->i2c);
    fixture->i2c = tdad_board_open_i2c(board, "", 0x34, TDAD_I2C_EXCLUSIVE, NULL);
    g_assert_false(tdad_i2c_read(neighbour, 0, &byte, 1, NULL));
    test_set(fixture, "chip.address=35h");
    g_assert_true(tdad_i2c_read(neighbour, 0, &byte, 1, NULL));
    poll_fails(fixture, G_IO_ERROR_NOT_FOUND);
}

static void test_edges(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);
    unsigned edges = 0;
    g_autoptr(TdadLine) line = watch_interrupt(fixture, &edges);

    test_set(fixture, "fault.frame=02:82 fault.frame=02:82 fault.frame=02:82");
    g_assert_false(is_high(line));
    g_assert_cmpuint(edges, ==, 0);
    test_pass(fixture, 0);
    g_assert_cmpuint(edges, ==, 1);
    test_registers_assert(fixture, 0x07, "02:82");
    test_pass(fixture, 0);
    g_assert_cmpuint(edges, ==, 1);
    test_set(fixture, "chip.interrupt-pulses=yes");
    test_registers_assert(fixture, 0x07, "02:82");
    test_pass(fixture, 0);
    g_assert_cmpuint(edges, ==, 2);
    g_assert_false(is_high(line));
}

static void test_log(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);
    const int64_t began = tdad_clock_now(fixture->clock);

    test_set(fixture, "i2c.rate=100 i2c.log-limit=2");
    test_registers_assert(fixture, 0x00, "00");
    g_assert_true(tdad_i2c_write(fixture->i2c, 0x04, (const uint8_t[]){0, 8}, 2, NULL));
    test_registers_assert(fixture, 0x04, "00:08");
    test_log_is(sim_board_get_i2c_log(fixture->board), "write 04:00:08\nwrite 04 read 00:08\n");
    test_assert_setting(fixture, "i2c.transfers", "3");
    test_assert_setting(fixture, "i2c.bytes", "13");
    g_assert_cmpint(tdad_clock_now(fixture->clock) - began, ==, 13 * 90);
}

static void test_bus(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);
    const int64_t began = tdad_clock_now(fixture->clock);

    test_set(fixture,
             "fault.i2c-target=requests fault.i2c-hang=1 fault.i2c-timeout=1 fault.i2c-nack=2");
    test_registers_assert(fixture, 0x07, "00");
    poll_fails(fixture, G_IO_ERROR_TIMED_OUT);
    g_assert_cmpint(tdad_clock_now(fixture->clock) - began, ==, TDAD_SEC);
    poll_fails(fixture, G_IO_ERROR_TIMED_OUT);
    poll_fails(fixture, G_IO_ERROR_NOT_FOUND);
    test_assert_setting(fixture, "fault.i2c-nack", "1");
    test_set(fixture, "fault.i2c-nack=no chip.present=no");
    poll_fails(fixture, G_IO_ERROR_NOT_FOUND);
    test_pass(fixture, TDAD_SEC);
    test_log_is(sim_board_get_wire_log(fixture->board), "");
}

static void test_after(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);
    uint8_t frame[19];

    test_set(fixture, "fault.i2c-after=2");
    poll_fails(fixture, G_IO_ERROR_FAILED);
    test_pass(fixture, TDAD_SEC);
    test_log_is(sim_board_get_wire_log(fixture->board), "40 ok\n");
    g_assert_false(tdad_i2c_read(fixture->i2c, 0x07, frame, sizeof frame, NULL));
    test_registers_assert(fixture, 0x07, "00");
}

static void test_interrupt(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);
    unsigned edges = 0;
    g_autoptr(TdadLine) line = watch_interrupt(fixture, &edges);

    test_set(fixture, "fault.interrupt-edges=1");
    test_hear(fixture, "04:8f");
    g_assert_false(is_high(line));
    g_assert_cmpuint(edges, ==, 0);
    test_set(fixture, "fault.interrupt=stuck-off");
    g_assert_true(is_high(line));
    test_registers_assert(fixture, 0x00, "40");
    test_registers_assert_frames(fixture, "04:81:04:8f");
    test_set(fixture, "fault.interrupt=stuck-on");
    g_assert_false(is_high(line));
    test_registers_assert(fixture, 0x00, "00");
}

static void test_watchdog(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_set(fixture, "chip.watchdog-resets=nothing fault.watchdog=reported");
    test_registers_assert_frames(fixture, "02:82");
    test_registers_assert(fixture, 0x01, "01:10:7c");
    test_set(fixture, "chip.watchdog-resets=registers fault.watchdog=silent");
    test_registers_assert(fixture, 0x00, "08");
    test_assert_setting(fixture, "chip.registers", "00:00:00:05");
    test_set(fixture, "rtc.time=now chip.watchdog-resets=everything fault.watchdog=silent");
    test_registers_assert(fixture, 0x00, "18");
    test_assert_setting(fixture, "rtc.time", "unset");
}

static void test_busy(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);

    test_set(fixture, "fault.busy=until-reset");
    test_registers_write(fixture, "07:03:00:40");
    test_registers_assert(fixture, 0x00, "80");
    test_registers_write(fixture, "07:03:00:40");
    test_assert_violation(fixture, "while BUSY");
    test_registers_write(fixture, "03:80");
    test_pass(fixture, TDAD_SEC);
    test_log_is(sim_board_get_wire_log(fixture->board), "");
    test_registers_assert(fixture, 0x00, "00");
    test_set(fixture, "chip.busy-until-read=yes");
    test_registers_write(fixture, "07:03:00:40");
    test_pass(fixture, TDAD_SEC);
    test_registers_assert(fixture, 0x00, "c0");
}

static void test_confirmations(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = test_registers_start(*(const SimModel *)model);

    test_set(fixture, "fault.confirmation-lost=1");
    test_registers_request(fixture, "03:00:40", "");
    test_set(fixture, "fault.confirmation-doubled=1");
    test_registers_request(fixture, "03:00:40", "03:01:00 03:01:00");
    test_set(fixture, "fault.confirmation-wrong=1");
    test_registers_request(fixture, "03:00:40", "03:07:00");
    test_set(fixture, "fault.confirmation-late=1");
    test_registers_write(fixture, "07:03:00:40");
    test_pass(fixture, 5 * TDAD_SEC);
    test_registers_assert_frames(fixture, "");
    test_pass(fixture, TDAD_SEC);
    test_registers_assert_frames(fixture, "03:01:00");
    test_log_is(sim_board_get_wire_log(fixture->board), "40 ok\n40 ok\n40 ok\n40 ok\n");
}

static void test_forced(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_set(fixture, "fault.result=0x84");
    test_registers_request(fixture, "03:00:40", "03:01:84");
    test_log_is(sim_board_get_wire_log(fixture->board), "");
    test_set(fixture, "fault.result=0x95");
    test_registers_request(fixture, "0a:04:00:00:00:00:00:00:00:00",
                           "0a:05:95:00:00:00:00:00:00:00");
    test_set(fixture, "fault.result=0xb4");
    test_registers_request(fixture, "07:02:00:01:08:00:01", "03:03:b4");
    test_registers_request(fixture, "03:00:40", "03:01:00");
}

static void test_frames(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9950);

    test_set(fixture, "fault.frame=00:81 fault.frame=01 fault.frame=ff:99:01 fault.overrun=1");
    test_registers_assert(fixture, 0x07, "00:ff");
    test_registers_assert(fixture, 0x07, "01:ff");
    test_registers_assert(fixture, 0x07,
                          "ff:99:01:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff:ff");
    test_hear(fixture, "04:8f");
    test_registers_assert_frames(fixture, "02:82");
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"tv.powr=on", "*nearest is tv.power"},
        {"tv.power=off", "*tv.power*on|standby"},
        {"amp.volume=101", "*0..100"},
        {"wire.speed=0", "*1..1000000"},
        {"tv.input=1.0.0", "*A.B.C.D"},
        {"fault.overrun=-1", "*yes|no|COUNT"},
        {"i2c.bytes=0", "*only be read"},
        {"tv.power", "*NAME=VALUE*"},
        {"chip.power=battery", "*TDA9950*"},
        {"chip.standby=yes", "*no Standby*"},
        {"rtc.time=now", "*for this chip*"},
        {"fault.frame=", "*1 to 19 bytes*"},
        {"wire.strangers=4+15", "*0 to 14*"},
        {"tv.power=\033[2J", "*\\x1b[2J*"},
        {"fault.watchdog=yes", "*silent|reported"},
        {"fault.error=256", "*0..0xff"},
    };
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9950);

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_false(
            sim_settings_assign(sim_board_get_settings(fixture->board), cases[i][0], &error));
        g_assert_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT);
        test_assert_match(error->message, cases[i][1]);
    }
}

static void test_round_trip(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = *(const SimModel *)model);
    g_autoptr(GPtrArray) settings = sim_settings_list(sim_board_get_settings(fixture->board));
    const char *previous = "";

    for (unsigned i = 0; i < settings->len; i++) {
        const SimSetting *setting = settings->pdata[i];
        g_autofree char *value = sim_board_get(fixture->board, setting->name, NULL);
        g_autoptr(GError) error = NULL;

        g_assert_cmpstr(previous, <, setting->name);
        previous = setting->name;
        if (setting->kind != SIM_SETTING_CUSTOM)
            sim_board_set(fixture->board, setting->name, value, &error);
        g_assert_no_error(error);
        test_assert_setting(fixture, setting->name, "%s", value);
    }
}

int main(int argc, char **argv)
{
    static const SimModel tda9950 = SIM_TDA9950;
    static const SimModel tda9951 = SIM_TDA9951;

    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sim/board/chip-has-one-address-and-one-owner", test_ownership);
    g_test_add_func("/sim/board/edges-come-from-the-main-loop", test_edges);
    g_test_add_func("/sim/board/transfers-are-logged-and-timed", test_log);
    g_test_add_func("/sim/faults/bus-fails-before-the-chip-acts", test_bus);
    g_test_add_func("/sim/faults/bus-fails-after-the-chip-acted", test_after);
    g_test_add_func("/sim/faults/interrupt-fails-while-status-stays-right", test_interrupt);
    g_test_add_func("/sim/faults/watchdog-restores-the-defaults", test_watchdog);
    g_test_add_func("/sim/faults/stuck-busy-swallows-requests", test_busy);
    g_test_add_data_func("/sim/faults/tda9950/confirmations-go-wrong", &tda9950,
                         test_confirmations);
    g_test_add_data_func("/sim/faults/tda9951/confirmations-go-wrong", &tda9951,
                         test_confirmations);
    g_test_add_func("/sim/faults/forced-result-replaces-one-request", test_forced);
    g_test_add_func("/sim/faults/frames-have-any-count", test_frames);
    g_test_add_func("/sim/settings/refusals-name-the-cause", test_refusals);
    g_test_add_data_func("/sim/settings/tda9950/each-takes-the-value-that-it-gives", &tda9950,
                         test_round_trip);
    g_test_add_data_func("/sim/settings/tda9951/each-takes-the-value-that-it-gives", &tda9951,
                         test_round_trip);
    return g_test_run();
}
