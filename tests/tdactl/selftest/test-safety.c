/* Tests that the self-test does no harm, whenever it is interrupted and however the chip fails. */
#include "harness.h"

#include "base/error.h"
#include "support/match.h"

#define BUSY_TDA9951                                                                               \
    "chip.standby=no rtc.time=1000000000 rtc.set-restarts-second=yes "                             \
    "display.configuration=04:08:00:01 fault.registers=2c:00:10:0b"

static void on_interrupt(gpointer cancellable)
{
    g_cancellable_cancel(cancellable);
}

static void run_and_interrupt(Harness *chip, const char *names, int64_t delay)
{
    g_autoptr(TdadTimer) timer = tdad_timer_new(chip->clock, on_interrupt, chip->cancellable);

    tdad_timer_start(timer, delay);
    harness_run(chip, names);
    harness_assert_no_violation(chip);
}

static void test_interrupted(gconstpointer data)
{
    const SimModel model = GPOINTER_TO_INT(data);

    for (int64_t delay = 0; delay < 13 * TDAD_SEC; delay += 310 * TDAD_MSEC) {
        g_autoptr(Harness) chip = harness_new(
            model, model == SIM_TDA9951 ? BUSY_TDA9951
                                        : "chip.reset-time=700 fault.registers=00:01:10:13");

        harness_align(chip, 100 * TDAD_MSEC);

        g_autofree char *before = harness_describe_state(chip);

        run_and_interrupt(chip, "", delay);

        g_autofree char *after = harness_describe_state(chip);

        g_assert_cmpstr(after, ==, before);
        g_assert_cmpint(json_integer_value(json_object_get(chip->report, "contradicted")), <=, 1);
    }
}

static void test_interrupted_in_standby(void)
{
    for (int64_t delay = 0; delay < 40 * TDAD_SEC; delay += 1700 * TDAD_MSEC) {
        g_autoptr(Harness) chip = harness_new(SIM_TDA9951, BUSY_TDA9951);

        harness_align(chip, 500 * TDAD_MSEC);

        g_autofree char *before = harness_describe_state(chip);

        run_and_interrupt(chip, "timers standby", delay);

        g_autofree char *after = harness_describe_state(chip);

        g_assert_cmpstr(after, ==, before);
    }
}

/* Asserts that nothing was written but harmless settings, CEC requests and the RTC's time. */
static void assert_only_safe_writes(const Harness *chip)
{
    g_auto(GStrv) transfers = sim_log_lines(sim_board_get_i2c_log(chip->board));

    g_assert_nonnull(transfers[0]);
    for (size_t i = 0; transfers[i]; i++)
        if (!g_regex_match_simple("^write (.. read|03:[0-7][048c]|06:|07:0a:04:0[01]:|07:03:00:f|"
                                  "07:04:00:(f0:83|ff:9f))",
                                  transfers[i], 0, 0))
            g_error("the self-test made the transfer '%s'", transfers[i]);
}

static void test_faulty_tda9951(void)
{
    static const char *const faults[] = {
        "chip.present=yes",
        "chip.standby=yes",
        "chip.standby=yes chip.standby-confirms=no chip.while-off=ignores",
        "chip.power=battery",
        "fault.busy=yes",
        "fault.result=0x81",
        "fault.registers=6c:00:10:0b fault.result=0x81",
        "fault.confirmation-lost=yes",
        "fault.confirmation-wrong=yes",
        "fault.confirmation-doubled=yes",
        "fault.confirmation-late=yes",
        "fault.i2c-target=frames fault.i2c-after=1",
        "fault.i2c-target=requests fault.i2c-nack=yes",
        "fault.interrupt=stuck-on",
        "fault.frame=ff:ff:ff",
        "fault.wire-low=yes",
        "fault.wire-timing=yes",
        "tv.present=no amp.present=no",
        "tv.silent=yes",
    };

    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        g_autoptr(Harness) chip = harness_new(SIM_TDA9951, BUSY_TDA9951 " i2c.log-limit=100000");

        g_test_message("%s", faults[i]);
        test_board_set(chip->board, faults[i]);
        harness_align(chip, 500 * TDAD_MSEC);

        g_autofree char *before = harness_describe_state(chip);

        harness_run(chip, "");

        g_autofree char *after = harness_describe_state(chip);

        g_assert_no_error(chip->error);
        g_assert_cmpstr(after, ==, before);
        assert_only_safe_writes(chip);
        harness_assert_no_violation(chip);
        for (size_t j = 0; j < READING_COUNT; j++)
            g_assert_nonnull(harness_reading(chip, ctl_readings[j].name, "evidence"));
    }
}

/* The CEC bit reads as 0 while the interface is on, and the chip's answers do not show it either.
 */
static void test_unreadable_cec_bit(void)
{
    static const char *const faults[] = {
        "chip.standby=yes chip.standby-confirms=no",
        "fault.confirmation-lost=1",
        "fault.wire-low=yes",
        "fault.wire-timing=yes",
    };

    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++) {
        for (int64_t delay = 500 * TDAD_MSEC; delay < 200 * TDAD_SEC; delay *= 3) {
            g_autoptr(Harness) chip = harness_new(
                SIM_TDA9951, "chip.standby=no chip.dead-bits=0x4000 fault.registers=6c:00:10:15");

            g_test_message("%s", faults[i]);
            test_board_set(chip->board, faults[i]);
            run_and_interrupt(chip, "", delay);
            test_board_set(chip->board, "chip.dead-bits=0");
            g_assert_true(harness_is(chip, "chip.registers", "6c:00:10:15"));
        }
    }
}

static void test_leaves_alone(void)
{
    g_autoptr(Harness) owned = harness_new(SIM_TDA9950, "chip.present=yes");
    g_autoptr(Harness) foreign =
        harness_new(SIM_TDA9951, "fault.pointer-advances=yes i2c.log-limit=100");
    g_autoptr(TdadI2c) daemon =
        tdad_board_open_i2c(TDAD_BOARD(owned->board), "simulated", 0x34, TDAD_I2C_EXCLUSIVE, NULL);

    g_assert_nonnull(daemon);
    harness_run(owned, HARNESS_NAMED);
    test_assert_match(owned->error->message, "a running tdad owns the chip*");
    g_assert_true(harness_is(owned, "i2c.transfers", "0"));
    harness_run(foreign, HARNESS_NAMED);
    test_assert_match(foreign->error->message, "a part that is no TDA9950*");
    test_log_is(sim_board_get_i2c_log(foreign->board), "write 00 read 18:00:10\n");
}

/* The part's address pointer behaves like the chip's, but register 01h holds no value of CER. */
static void test_leaves_alone_what_the_daemon_does(void)
{
    g_autoptr(Harness) part =
        harness_new(SIM_TDA9950, "chip.cer-needs-enable=no fault.error=0x77 i2c.log-limit=100000");

    harness_run(part, "");

    g_auto(GStrv) transfers = sim_log_lines(sim_board_get_i2c_log(part->board));

    for (size_t i = 0; transfers[i]; i++)
        g_assert_nonnull(strstr(transfers[i], " read "));
    g_assert_error(part->error, TDAD_ERROR, TDAD_ERROR_UNREACHABLE);
    test_assert_match(part->error->message, "*does not look like*Model=*");
}

/* The mark in ACKL includes logical address 0, so with CEC on the chip would answer for the TV. */
static void test_mark_is_never_acknowledged(void)
{
    g_autoptr(Harness) chip = harness_new(SIM_TDA9951, BUSY_TDA9951 " i2c.log-limit=100000");
    unsigned marks = 0;
    bool marked = false;

    harness_run(chip, "battery");

    g_auto(GStrv) transfers = sim_log_lines(sim_board_get_i2c_log(chip->board));

    for (size_t i = 0; transfers[i]; i++) {
        if (g_str_has_prefix(transfers[i], "write 05:")) {
            marked = g_str_has_prefix(transfers[i], "write 05:55");
            marks += marked;
        }
        g_assert_false(marked && g_regex_match_simple("^write 03:[4-7]", transfers[i], 0, 0));
    }
    g_assert_cmpuint(marks, ==, 1);
}

static void test_warning_comes_first(void)
{
    g_autoptr(Harness) chip = harness_new(SIM_TDA9951, BUSY_TDA9951 " i2c.log-limit=1000");

    run_and_interrupt(chip, "standby", 4900 * TDAD_MSEC);
    test_assert_match(chip->told->str, "Warning: the test 'standby' raises SBY*Ctrl-C*");

    g_auto(GStrv) transfers = sim_log_lines(sim_board_get_i2c_log(chip->board));

    for (size_t i = 0; transfers[i]; i++)
        g_assert_nonnull(strstr(transfers[i], " read "));
}

static void test_pulses_need_a_line(void)
{
    g_autoptr(Harness) chip = harness_new(SIM_TDA9950, "chip.interrupt-pulses=yes");
    g_autoptr(Harness) stuck = harness_new(SIM_TDA9950, "fault.interrupt=stuck-off");

    chip->without_line = true;
    harness_run(chip, "mailbox");
    g_assert_cmpstr(harness_reading(chip, "interrupt-level", "verdict"), ==, "not tested");
    harness_run(stuck, "mailbox");
    g_assert_cmpstr(harness_reading(stuck, "interrupt-level", "verdict"), ==, "not tested");
}

static void test_advice(void)
{
    g_autoptr(Harness) chip = harness_new(SIM_TDA9951, "display.bit-order=msb-first");

    harness_run(chip, "display");
    g_assert_cmpstr(harness_reading(chip, "bit-order", "verdict"), ==, "contradicted");
    g_assert_cmpstr(harness_reading(chip, "bit-order", "advice"), ==,
                    "set DisplayBitOrder=msb-first");

    g_autofree char *changes = json_dumps(json_object_get(chip->report, "notPutBack"), 0);

    test_assert_match(changes, "*RTC*alarm*display's one configuration*has left Standby*");
}

static void test_counted_reads(void)
{
    static const char *const cases[][3] = {
        {"i2c.counted-reads=yes", "confirmed", "you can set CountedReads=yes"},
        {"i2c.counted-reads=no", "contradicted", "leave CountedReads off"},
        {"i2c.counted-reads=short", "contradicted", "leave CountedReads off"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(Harness) chip = harness_new(SIM_TDA9950, cases[i][0]);

        harness_run(chip, "counted-reads reset");
        g_assert_cmpstr(harness_reading(chip, "counted-reads", "verdict"), ==, cases[i][1]);
        g_assert_cmpstr(harness_reading(chip, "counted-reads", "advice"), ==, cases[i][2]);
        g_assert_cmpstr(harness_reading(chip, "reset-time", "verdict"), ==, "confirmed");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_data_func("/selftest/puts-a-tda9950-back-after-an-interruption",
                         GINT_TO_POINTER(SIM_TDA9950), test_interrupted);
    g_test_add_data_func("/selftest/puts-a-tda9951-back-after-an-interruption",
                         GINT_TO_POINTER(SIM_TDA9951), test_interrupted);
    g_test_add_func("/selftest/wakes-the-chip-after-an-interruption", test_interrupted_in_standby);
    g_test_add_func("/selftest/writes-nothing-dangerous-to-a-faulty-tda9951", test_faulty_tda9951);
    g_test_add_func("/selftest/leaves-cec-on-if-it-may-have-been-on", test_unreadable_cec_bit);
    g_test_add_func("/selftest/leaves-an-owned-or-foreign-chip-alone", test_leaves_alone);
    g_test_add_func("/selftest/leaves-a-part-with-impossible-registers-alone",
                    test_leaves_alone_what_the_daemon_does);
    g_test_add_func("/selftest/keeps-cec-off-while-ackl-holds-its-mark",
                    test_mark_is_never_acknowledged);
    g_test_add_func("/selftest/warns-before-it-writes", test_warning_comes_first);
    g_test_add_func("/selftest/does-not-guess-int-without-a-working-line", test_pulses_need_a_line);
    g_test_add_func("/selftest/gives-advice-and-lists-lasting-changes", test_advice);
    g_test_add_func("/selftest/says-whether-counted-reads-work", test_counted_reads);
    return g_test_run();
}
