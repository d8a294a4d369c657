/* Tests when the shutdown program sets SBY, and that the box can then be woken. */
#include "shutdown/switch-off.h"

#include "base/error.h"
#include "support/keys-display.h"

#define NOON 1930824000

typedef struct {
    TestFixture *fixture;
    TdadI2c *i2c;
    TdadWakeNote note;
} Box;

/* Leaves the chip as an exiting daemon does: set up, with a wake trigger, and closed. */
static void set_up(Box *box, gconstpointer unused)
{
    const TdadFrame triggers = tdad_frame_triggers(
        TDAD_TRIGGER_CEC, (uint8_t[TDAD_TRIGGER_SLOTS]){0}, (uint8_t[TDAD_TRIGGER_SLOTS]){0x86});

    box->fixture = test_panel_start();
    tdad_chip_set_addresses(box->fixture->chip, 1 << 4);
    tdad_chip_set_enabled(box->fixture->chip, TDAD_CCR_RC6, true);
    tdad_chip_request_async(box->fixture->chip, &triggers, NULL, NULL, NULL);
    test_pass(box->fixture, TDAD_SEC);
    tdad_chip_close(box->fixture->chip);
    test_set_value(box->fixture, "rtc.time", G_STRINGIFY(NOON));
    box->i2c = tdad_board_open_i2c(TDAD_BOARD(box->fixture->board), "/dev/i2c-1", 0x34,
                                   TDAD_I2C_EXCLUSIVE, NULL);
    box->note = (TdadWakeNote){
        .address = 0x34, .control = TDAD_CCR_CEC | TDAD_CCR_RC6, .addresses = 1 << 4};
}

static void tear_down(Box *box, gconstpointer unused)
{
    g_clear_object(&box->i2c);
    test_fixture_free(box->fixture);
}

static void pass(gpointer fixture, int64_t duration)
{
    test_pass(fixture, duration);
}

static void assert_switches_off(const Box *box)
{
    g_autoptr(GError) error = NULL;

    shutdown_switch_off(&(ShutdownChip){box->i2c, pass, box->fixture}, &box->note, &error);
    g_assert_no_error(error);
    test_assert_setting(box->fixture, "chip.standby", "yes");
}

static void assert_refuses(const Box *box, const char *words)
{
    const int64_t began = tdad_clock_now(box->fixture->clock);
    g_autoptr(GError) error = NULL;

    g_assert_false(
        shutdown_switch_off(&(ShutdownChip){box->i2c, pass, box->fixture}, &box->note, &error));
    g_assert_nonnull(strstr(error->message, words));
    g_assert_cmpint(tdad_clock_now(box->fixture->clock) - began, <, 10 * TDAD_SEC);
    test_assert_setting(box->fixture, "chip.standby", "no");
}

static void assert_wakes_after(const Box *box, int64_t least, int64_t most)
{
    test_pass(box->fixture, least * TDAD_SEC);
    test_assert_setting(box->fixture, "chip.standby", "yes");
    test_pass(box->fixture, (most - least) * TDAD_SEC);
    test_assert_setting(box->fixture, "chip.standby", "no");
}

static void send_from_tv(const Box *box, uint8_t opcode)
{
    sim_board_send(box->fixture->board, &(SimMessage){.length = 4, .bytes = {0x0f, opcode, 0x10}},
                   NULL, NULL);
    test_pass(box->fixture, TDAD_SEC);
}

static void test_trigger(Box *box, gconstpointer unused)
{
    box->note.triggers = true;
    for (int i = 0; i < 10; i++)
        send_from_tv(box, 0x82);
    assert_switches_off(box);
    send_from_tv(box, 0x82);
    test_assert_setting(box->fixture, "chip.standby", "yes");
    send_from_tv(box, 0x86);
    test_assert_setting(box->fixture, "chip.standby", "no");
}

static void test_composed(Box *box, gconstpointer unused)
{
    g_autofree char *registers = NULL;

    box->note.triggers = true;
    box->note.control |= TDAD_CCR_VFD;
    assert_switches_off(box);
    registers = sim_board_get(box->fixture->board, "chip.registers", NULL);
    g_assert_true(g_str_has_prefix(registers, "54"));
}

static void test_alarm(Box *box, gconstpointer unused)
{
    box->note.wake_time = NOON + 600;
    send_from_tv(box, 0x82);
    assert_switches_off(box);
    assert_wakes_after(box, 597, 601);
}

static void test_alarm_at_any_distance(Box *box, gconstpointer unused)
{
    for (int64_t ahead = -3; ahead <= 5; ahead++) {
        test_set_value(box->fixture, "rtc.time", G_STRINGIFY(NOON));
        box->note.wake_time = NOON + ahead;
        assert_switches_off(box);
        assert_wakes_after(box, 3, 6);
    }
}

/* `data` has two words: what a watchdog reset restores, and whether the chip reports the reset. */
static void test_reset(Box *box, gconstpointer data)
{
    g_auto(GStrv) words = g_strsplit(data, " ", 2);

    box->note.triggers = true;
    box->note.wake_time = NOON + 600;
    test_set_value(box->fixture, "chip.watchdog-resets", words[0]);
    test_set_value(box->fixture, "fault.watchdog", words[1]);
    test_pass(box->fixture, TDAD_SEC);
    test_set(box->fixture, "chip.standby=no");
    assert_refuses(box, "has been reset");
}

static void test_old_reset(Box *box, gconstpointer unused)
{
    uint8_t code;

    box->note.wake_time = NOON + 600;
    test_set(box->fixture, "chip.watchdog-resets=nothing");
    test_set(box->fixture, "fault.watchdog=reported");
    test_pass(box->fixture, TDAD_SEC);
    g_assert_true(tdad_i2c_read(box->i2c, TDAD_REG_CER, &code, 1, NULL));
    g_assert_cmpuint(code, ==, TDAD_CER_WATCHDOG);
    assert_switches_off(box);
}

static void test_changed(Box *box, gconstpointer unused)
{
    box->note.triggers = true;
    box->note.addresses = 1 << 8;
    assert_refuses(box, "changed");
    box->note.addresses = 1 << 4;
    box->note.control |= TDAD_CCR_KEY;
    assert_refuses(box, "changed");
}

static void test_reserved_bit(Box *box, gconstpointer unused)
{
    box->note.triggers = true;
    test_set(box->fixture, "fault.registers=50:80:10:15");
    assert_switches_off(box);
}

static void test_clock_lost(Box *box, gconstpointer unused)
{
    box->note.wake_time = NOON + 600;
    test_set(box->fixture, "rtc.time=unset");
    assert_refuses(box, "clock");
    box->note.triggers = true;
    assert_switches_off(box);
}

static void test_stuck(Box *box, gconstpointer unused)
{
    box->note.wake_time = NOON + 600;
    test_set(box->fixture, "fault.busy=yes");
    assert_refuses(box, "takes no requests");
}

static void test_bad_bus(Box *box, gconstpointer unused)
{
    box->note.triggers = true;
    test_set(box->fixture, "fault.i2c-nack=yes");
    assert_refuses(box, "acknowledge");
    test_set(box->fixture, "fault.i2c-nack=2");
    assert_switches_off(box);
}

/* Starts a new driver, as the next daemon does, and returns whether it finds that the chip woke the
 * host. */
static bool next_start_is_a_wake(Box *box)
{
    g_clear_object(&box->i2c);
    test_fixture_stop(box->fixture);
    test_fixture_start(box->fixture);
    test_pass(box->fixture, 5 * TDAD_SEC);
    g_assert_cmpint(tdad_chip_get_state(box->fixture->chip), ==, TDAD_STATE_READY);
    return tdad_chip_has_woken_host(box->fixture->chip);
}

static void test_wake_is_seen_once(Box *box, gconstpointer unused)
{
    box->note.triggers = true;
    assert_switches_off(box);
    send_from_tv(box, 0x86);
    g_assert_true(next_start_is_a_wake(box));
    g_assert_false(next_start_is_a_wake(box));
}

static void test_overdue_alarm_is_no_wake(Box *box, gconstpointer unused)
{
    box->note.wake_time = NOON - 10;
    assert_switches_off(box);
    assert_wakes_after(box, 3, 6);
    g_assert_false(next_start_is_a_wake(box));
}

static bool (*simulated_write)(TdadI2c *, uint8_t, const uint8_t *, size_t, GError **);

static bool write_but_not_ccr(TdadI2c *i2c, uint8_t reg, const uint8_t *data, size_t length,
                              GError **error)
{
    if (reg != TDAD_REG_CCR)
        return simulated_write(i2c, reg, data, length, error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_FAILED, "no acknowledge");
    return false;
}

/* The simulator cannot fail the write of one register, so the test replaces its function. */
static void test_failure_is_no_wake(Box *box, gconstpointer unused)
{
    TdadI2cClass *class = TDAD_I2C_GET_CLASS(box->i2c);

    box->note.triggers = true;
    simulated_write = class->write;
    class->write = write_but_not_ccr;
    assert_refuses(box, "no acknowledge");
    class->write = simulated_write;
    g_assert_false(next_start_is_a_wake(box));
}

#define ADD(name, data, test) g_test_add("/switch-off/" name, Box, data, set_up, test, tear_down)

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    ADD("trigger-wakes-although-the-mailbox-overran", NULL, test_trigger);
    ADD("ccr-is-what-was-wanted-not-what-was-read", NULL, test_composed);
    ADD("alarm-wakes-on-time", NULL, test_alarm);
    ADD("alarm-that-is-near-or-past-wakes-soon", NULL, test_alarm_at_any_distance);
    ADD("silent-reset-leaves-sby-low", "everything silent", test_reset);
    ADD("silent-reset-of-registers-leaves-sby-low", "registers silent", test_reset);
    ADD("reported-reset-leaves-sby-low", "nothing reported", test_reset);
    ADD("reset-that-the-daemon-has-seen-is-ignored", NULL, test_old_reset);
    ADD("chip-set-up-otherwise-leaves-sby-low", NULL, test_changed);
    ADD("ackh-bit-7-is-ignored", NULL, test_reserved_bit);
    ADD("lost-clock-needs-a-trigger", NULL, test_clock_lost);
    ADD("stuck-chip-with-only-an-alarm-leaves-sby-low", NULL, test_stuck);
    ADD("failed-read-is-tried-again", NULL, test_bad_bus);
    ADD("next-daemon-alone-learns-of-the-wake", NULL, test_wake_is_seen_once);
    ADD("overdue-alarm-leaves-no-mark", NULL, test_overdue_alarm_is_no_wake);
    ADD("failure-to-set-sby-leaves-no-mark", NULL, test_failure_is_no_wake);
    return g_test_run();
}
