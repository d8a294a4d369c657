/*
 * Runs seeded random sequences of alarms, time changes, Standby, restarts and faults. Each alarm
 * must be reported once, and Standby must never start without a way to wake.
 */
#include "support/rtc-standby.h"

typedef struct {
    TestFixture *fixture;
    GHashTable *pending; /* names of confirmed alarms that have not been reported */
    unsigned serial;
    unsigned entries;
    bool may_enter; /* a client has asked for Standby, or a `standby` alarm has fired on time */
} Run;

static void on_alarm(Run *run, const TdadFiredAlarm *fired)
{
    g_assert_true(g_hash_table_remove(run->pending, fired->alarm.name));
    g_assert_cmpint(fired->alarm.due.time - TEST_T0, <=, test_rtc_now(run->fixture));
    run->may_enter |= !fired->late && fired->alarm.due.action == TDAD_RTC_ACTION_STANDBY;
}

/* There is no wake trigger, so the chip must have a future alarm when the SBY bit is set. */
static void enter(gpointer data, const char *cause, GTask *task)
{
    Run *run = data;
    g_autofree char *alarm = sim_board_get(run->fixture->board, "rtc.alarm", NULL);

    g_assert_true(run->may_enter);
    g_assert_true(g_str_has_prefix(alarm, "wake at "));
    g_assert_cmpint(g_ascii_strtoll(alarm + strlen("wake at "), NULL, 10) - TEST_T0, >,
                    test_rtc_now(run->fixture));
    run->entries++;
    run->may_enter = false;
    tdad_standby_state_enter(tdad_standby_get_state(run->fixture->standby), cause, NULL);
    g_task_return_boolean(task, TRUE);
}

static void on_started(TestFixture *fixture, gpointer run)
{
    g_signal_connect_swapped(tdad_rtc_get_alarm_dispatch(fixture->rtc), "alarm",
                             G_CALLBACK(on_alarm), run);
    tdad_standby_set_entry(fixture->standby, enter, run);
}

static void set_alarm(Run *run)
{
    char *name = g_strdup_printf("%u", run->serial++);
    g_autoptr(GError) error = NULL;

    g_hash_table_add(run->pending, name);
    error = test_rtc_set_alarm(run->fixture, name,
                               test_rtc_now(run->fixture) + g_test_rand_int_range(-2, 20),
                               g_test_rand_bit() ? "wake" : "standby");
    if (error)
        g_assert_true(g_hash_table_remove(run->pending, name));
}

/* Ignores a call's error, because any call can fail while faults are injected. */
static void may_fail(GError *error)
{
    g_clear_error(&error);
}

static void set_time(Run *run)
{
    may_fail(test_rtc_set_time(run->fixture,
                               test_rtc_now(run->fixture) + g_test_rand_int_range(-10, 10)));
}

static void ask_to_enter(Run *run)
{
    run->may_enter = true;
    may_fail(test_standby_enter(run->fixture));
}

static void leave(Run *run)
{
    may_fail(test_standby_leave(run->fixture));
}

static void let_time_pass(Run *run)
{
    test_pass(run->fixture, g_test_rand_int_range(0, 4000) * TDAD_MSEC);
}

static void restart(Run *run)
{
    test_fixture_stop(run->fixture);
    run->may_enter = false;
    let_time_pass(run);
    test_rtc_start(run->fixture);
}

static void inject(Run *run)
{
    static const char *const faults[] = {
        "fault.confirmation-lost=1", "fault.confirmation-doubled=1",
        "fault.overrun=1",           "fault.i2c-nack=2",
        "fault.i2c-after=1",         "fault.watchdog=silent",
        "fault.watchdog=reported",   "chip.power=battery",
    };

    test_set(run->fixture, faults[g_test_rand_int_range(0, G_N_ELEMENTS(faults))]);
    let_time_pass(run);
    test_set(run->fixture, "chip.power=mains");
}

static void test_mixture(TestFixture *fixture)
{
    static void (*const steps[])(Run *) = {
        set_alarm,     set_alarm,     set_alarm, set_time, ask_to_enter,  leave,
        let_time_pass, let_time_pass, restart,   inject,   let_time_pass,
    };
    g_autoptr(GHashTable) pending = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
    Run run = {fixture, pending};

    fixture->on_started = on_started;
    fixture->data = &run;
    test_fixture_configure(fixture, "WakeTriggers=none");
    test_set(fixture, "chip.reset-keeps-clock=yes i2c.log-limit=200");
    test_rtc_start(fixture);
    for (int i = 0; i < (g_test_slow() ? 20000 : 400); i++)
        steps[g_test_rand_int_range(0, G_N_ELEMENTS(steps))](&run);
    for (int i = 0; i < 10; i++) {
        test_pass(fixture, 60 * TDAD_SEC);
        leave(&run);
    }
    g_assert_cmpuint(g_hash_table_size(pending), ==, 0);
    g_assert_cmpuint(run.entries, >, 0);
    test_fixture_stop(fixture);
    test_forget(fixture);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_rtc_add("/clock/each-alarm-is-reported-once-and-no-standby-lacks-a-wake", test_mixture);
    return g_test_run();
}
