/*
 * Tests the two timers, and how the RTC's time is copied from the system clock, restored after a
 * power loss, or guessed.
 */
#include "support/rtc-standby.h"

#define READ "0a:04:00:00:00:00:00:00:00:00"
#define HOUR (3600 * TDAD_SEC)

static void has_source(TestFixture *fixture, const char *source)
{
    g_assert_cmpstr(
        tdad_time_source_name(tdad_calendar_get_source(tdad_rtc_get_calendar(fixture->rtc))), ==,
        source);
}

/*
 * The data sheet's Table 27: flags are 01h for active and 04h for periodic, followed by the days,
 * hours, minutes and seconds in BCD.
 */
static void test_bytes(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_forget(fixture);
    test_ok(test_rtc_start_timer(fixture, 1, TDAD_TIMER_SECONDS_MAX, false, "wake"));
    test_assert_service_requests(fixture, "04", READ " " READ " 0a:04:03:01:00:00:31:23:59:59");
    test_ok(test_rtc_start_timer(fixture, 2, 1, true, "wake"));
    test_assert_service_requests(fixture, "04", READ " " READ " 0a:04:04:05:00:00:00:00:00:01");
    test_ok(test_rtc_edit(fixture, &(TdadScheduleEdit){TDAD_EDIT_STOP_TIMER, .timer_number = 2}));
    test_assert_service_requests(fixture, "04", READ " " READ " 0a:04:04:00:00:00:00:00:00:00");
    test_ok(test_rtc_start_timer(fixture, 1, 60, false, "standby"));
    test_assert_service_requests(fixture, "04", READ " " READ " 0a:04:03:00:00:00:00:00:00:00");
}

static void test_both_run(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_start_timer(fixture, 1, 5, false, "wake"));
    test_ok(test_rtc_start_timer(fixture, 2, 2, true, "wake"));
    test_rtc_wait_until(fixture, 4);
    test_assert_events(fixture, "timer 2; timer 2");
    test_rtc_wait_until(fixture, 5);
    test_assert_events(fixture, "timer 1");
    test_rtc_wait_until(fixture, 10);
    test_assert_events(fixture, "timer 2; timer 2; timer 2");
    test_ok(test_rtc_edit(fixture, &(TdadScheduleEdit){TDAD_EDIT_STOP_TIMER, .timer_number = 2}));
    test_rtc_wait_until(fixture, 20);
    test_assert_events(fixture, "");
}

static void test_both_run_without_day_zero(TestFixture *fixture)
{
    test_set(fixture, "rtc.day-zero=no");
    test_both_run(fixture);
    test_ok(test_rtc_start_timer(fixture, 1, 10, false, "wake"));
    test_ok(test_standby_enter(fixture));
    test_fixture_stop(fixture);
    test_rtc_wait_until(fixture, 30);
    test_assert_setting(fixture, "chip.standby", "no");
}

static void test_each_second_writes_nothing(TestFixture *fixture)
{
    g_autofree char *before = NULL;
    g_autofree char *after = NULL;

    test_rtc_start(fixture);
    test_ok(test_rtc_start_timer(fixture, 1, 1, true, "wake"));
    before = test_read_state_file(fixture, "hdmi0.clock.json");
    for (int second = 1; second <= 100; second++) {
        test_rtc_wait_until(fixture, second);
        test_assert_events(fixture, "timer 1");
    }
    after = test_read_state_file(fixture, "hdmi0.clock.json");
    g_assert_cmpstr(before, ==, after);
}

static void test_longest(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_start_timer(fixture, 2, TDAD_TIMER_SECONDS_MAX, true, "wake"));
    for (int64_t period = 1; period <= 2; period++) {
        tdad_clock_jump(fixture->clock, (TDAD_TIMER_SECONDS_MAX - 10) * TDAD_SEC);
        test_rtc_wait_until(fixture, period * TDAD_TIMER_SECONDS_MAX - 1);
        test_assert_events(fixture, "");
        test_rtc_wait_until(fixture, period * TDAD_TIMER_SECONDS_MAX);
        test_assert_events(fixture, "timer 2");
    }
}

static void test_out_of_range(TestFixture *fixture)
{
    const TdadError invalid = TDAD_ERROR_INVALID_ARGUMENT;

    test_rtc_start(fixture);
    test_refused(test_rtc_start_timer(fixture, 0, 5, false, "wake"), invalid, "timer 0");
    test_refused(test_rtc_start_timer(fixture, 3, 5, false, "wake"), invalid, "timer 3");
    test_refused(test_rtc_start_timer(fixture, 1, 0, false, "wake"), invalid, "seconds is 0");
    test_refused(test_rtc_start_timer(fixture, 1, TDAD_TIMER_SECONDS_MAX + 1, false, "wake"),
                 invalid, "seconds is 2764800");
    test_ok(test_rtc_set_time(fixture, TDAD_RTC_TIME_MAX - TEST_T0 - 100));
    test_refused(test_rtc_start_timer(fixture, 1, 200, false, "wake"), invalid, "2099");
}

static void test_clock_change_keeps_what_is_left(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_start_timer(fixture, 1, 10, true, "wake"));
    test_rtc_wait_until(fixture, 4);
    test_ok(test_rtc_set_time(fixture, 1004));
    test_rtc_wait_until(fixture, 1009);
    test_assert_events(fixture, "");
    test_rtc_wait_until(fixture, 1010);
    test_assert_events(fixture, "timer 1");
    test_assert_setting(fixture, "rtc.timer1", "wake at %" G_GINT64_FORMAT " every 10",
                        TEST_T0 + 1020);
    test_ok(test_rtc_set_time(fixture, -990));
    test_rtc_wait_until(fixture, -981);
    test_assert_events(fixture, "");
    test_rtc_wait_until(fixture, -980);
    test_assert_events(fixture, "timer 1");
}

/* SetTime reads the RTC and then writes it. This drops the confirmation of the write. */
static void set_time_unconfirmed(TestFixture *fixture, int64_t seconds)
{
    g_autoptr(GAsyncResult) result = NULL;
    GError *error = NULL;

    tdad_rtc_set_time_async(fixture->rtc, TEST_T0 + seconds, test_store_result, &result);
    while (test_rtc_now(fixture) != seconds)
        test_pass(fixture, 50);
    test_set(fixture, "fault.confirmation-lost=1");
    test_await(fixture, &result);
    tdad_rtc_change_finish(fixture->rtc, result, &error);
    test_refused(error, TDAD_ERROR_TIMEOUT, "may have carried it out");
    test_assert_warned(fixture, "confirm");
    test_pass(fixture, 100 * TDAD_MSEC);
}

static void test_unconfirmed_clock_change(TestFixture *fixture)
{
    test_set(fixture, "rtc.timers-count-down=yes");
    test_rtc_start(fixture);
    test_ok(test_rtc_start_timer(fixture, 1, 100, false, "wake"));
    test_rtc_wait_until(fixture, 4);
    set_time_unconfirmed(fixture, 1004);
    test_assert_events(fixture, "");
    has_source(fixture, "client");
    test_assert_setting(fixture, "rtc.timer1", "wake at %" G_GINT64_FORMAT, TEST_T0 + 1100);
}

static void test_small_unconfirmed_clock_change(TestFixture *fixture)
{
    const TdadSchedule *schedule;

    test_set(fixture, "rtc.timers-count-down=yes");
    test_rtc_start(fixture);
    schedule = tdad_schedule_store_get(tdad_rtc_get_store(fixture->rtc));
    test_ok(test_rtc_start_timer(fixture, 1, 100, false, "wake"));
    test_rtc_wait_until(fixture, 4);
    set_time_unconfirmed(fixture, 3);
    test_assert_setting(fixture, "rtc.timer1", "wake at %" G_GINT64_FORMAT,
                        schedule->timers[0].due.time);
}

static void test_restart_keeps_the_phase(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_start_timer(fixture, 1, 10, true, "wake"));
    test_ok(test_rtc_start_timer(fixture, 2, 33, false, "standby"));
    test_fixture_stop(fixture);
    test_rtc_wait_until(fixture, 34);
    test_rtc_start(fixture);
    test_assert_events(fixture, "timer 1; timer 2");
    test_rtc_wait_until(fixture, 39);
    test_assert_events(fixture, "");
    test_rtc_wait_until(fixture, 50);
    test_assert_events(fixture, "timer 1; timer 1");
    test_assert_setting(fixture, "chip.standby", "no");
}

static void test_restart_adopts_the_clock(TestFixture *fixture)
{
    test_rtc_start(fixture);
    has_source(fixture, "chip");
    test_ok(test_rtc_set_time(fixture, 5000));
    has_source(fixture, "client");
    test_fixture_stop(fixture);
    test_rtc_start(fixture);
    has_source(fixture, "chip");
    g_assert_cmpint(test_rtc_now(fixture), ==, 5000);
}

static void test_follows_once_synchronised(TestFixture *fixture)
{
    fixture->follow = TDAD_FOLLOW_YES;
    fixture->system_offset = 500;
    test_rtc_start(fixture);
    test_rtc_wait_until(fixture, 20);
    has_source(fixture, "chip");
    fixture->synchronised = true;
    test_pass(fixture, 20 * TDAD_SEC);
    has_source(fixture, "system");
    g_assert_cmpint(test_rtc_now(fixture), ==, 540);
}

static void test_follows_steps_and_drift(TestFixture *fixture)
{
    fixture->follow = TDAD_FOLLOW_YES;
    fixture->synchronised = true;
    test_fixture_configure(fixture, "StandbyLine=0:18");
    test_rtc_start(fixture);
    has_source(fixture, "system");
    fixture->system_offset = -300;
    g_signal_emit_by_name(fixture->system, "stepped");
    test_pass(fixture, 100 * TDAD_MSEC);
    g_assert_cmpint(test_rtc_now(fixture), ==, -300);
    test_forget(fixture);
    fixture->system_offset = -297;
    test_pass(fixture, 5 * HOUR);
    test_assert_service_requests(fixture, "04", "");
    test_pass(fixture, HOUR);
    g_assert_cmpint(test_rtc_now(fixture), ==, 6 * 3600 - 297);
}

static void test_wrong_clock_is_corrected_before_ringing(TestFixture *fixture)
{
    g_autofree char *ahead = g_strdup_printf("rtc.time=%" G_GINT64_FORMAT, TEST_T0 + 9999);

    fixture->follow = TDAD_FOLLOW_ALWAYS;
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "a", 10, "wake"));
    test_fixture_stop(fixture);
    test_set(fixture, ahead);
    test_rtc_start(fixture);
    test_assert_events(fixture, "");
    test_rtc_wait_until(fixture, 10);
    test_assert_events(fixture, "alarm a 10");
}

static void test_client_outranks_the_system(TestFixture *fixture)
{
    fixture->follow = TDAD_FOLLOW_YES;
    fixture->synchronised = true;
    test_rtc_start(fixture);
    test_ok(test_rtc_set_time(fixture, 7000));
    test_ok(test_rtc_set_alarm(fixture, "a", 7010, "wake"));
    test_rtc_wait_until(fixture, 7010);
    test_assert_events(fixture, "alarm a 7010");
    has_source(fixture, "client");
    g_signal_emit_by_name(fixture->system, "stepped");
    test_pass(fixture, 100 * TDAD_MSEC);
    has_source(fixture, "system");
    g_assert_cmpint(test_rtc_now(fixture), ==, 10);
}

static void test_power_loss_is_made_good(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_time(fixture, 5000));
    test_ok(test_rtc_set_alarm(fixture, "a", 5100, "wake"));
    test_ok(test_rtc_start_timer(fixture, 1, 50, false, "wake"));
    test_set(fixture, "chip.power=off");
    test_pass(fixture, 10 * TDAD_SEC);
    test_set(fixture, "chip.power=mains");
    test_pass(fixture, 6 * TDAD_SEC);
    test_assert_warned(fixture, "lost its time");
    test_assert_events(fixture, "asleep unknown; awake recovery");
    has_source(fixture, "client");
    g_assert_cmpint(ABS(test_rtc_now(fixture) - 5016), <=, 1);
    test_assert_setting(fixture, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 5100);
    test_assert_setting(fixture, "rtc.timer1", "wake at %" G_GINT64_FORMAT, TEST_T0 + 5050);
    test_forget(fixture);
}

/* A host without a battery-backed clock boots with the time at which it was last switched off. */
static void test_guess_switches_nothing_off(TestFixture *fixture)
{
    test_fixture_configure(fixture, "WakeTriggers=none");
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "off", 20, "standby"));
    test_ok(test_rtc_set_alarm(fixture, "on", 900, "wake"));
    test_fixture_stop(fixture);
    test_set(fixture, "chip.power=off chip.power=mains");
    test_rtc_start(fixture);
    has_source(fixture, "guessed");
    g_assert_false(tdad_standby_can_wake(fixture->standby));
    test_fixture_stop(fixture);
    test_fixture_configure(fixture, NULL);
    test_rtc_start(fixture);
    has_source(fixture, "guessed");
    test_forget(fixture);
    test_ok(test_rtc_set_alarm(fixture, "meant", 30, "standby"));
    test_rtc_wait_until(fixture, 32);
    test_assert_events(fixture, "alarm off 20; alarm meant 30; asleep alarm");
    test_ok(test_rtc_set_time(fixture, 100));
    test_fixture_stop(fixture);
    test_rtc_start(fixture);
    has_source(fixture, "chip");
}

static void test_unreadable_clock_is_not_overwritten(TestFixture *fixture)
{
    g_autofree char *own = g_strdup_printf("rtc.time=%" G_GINT64_FORMAT, TEST_T0 + 7000);

    test_set(fixture, own);
    test_set(fixture, "chip.standby=yes chip.standby-confirms=no");
    test_rtc_start(fixture);
    test_assert_setting(fixture, "chip.standby", "no");
    has_source(fixture, "chip");
    g_assert_cmpint(test_rtc_now(fixture), >=, 7000);
    test_forget(fixture);
}

static void test_power_up_without_confirmations(TestFixture *fixture)
{
    test_set(fixture, "chip.standby-confirms=no chip.power=off chip.power=mains");
    test_rtc_start(fixture);
    test_assert_setting(fixture, "chip.standby", "no");
    has_source(fixture, "guessed");
    test_forget(fixture);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_rtc_add("/timers/requests-have-the-data-sheets-bytes", test_bytes);
    test_rtc_add("/timers/both-run-side-by-side", test_both_run);
    test_rtc_add("/timers/run-on-a-chip-that-refuses-day-0", test_both_run_without_day_zero);
    test_rtc_add("/timers/one-second-period-fires-each-second-and-writes-nothing",
                 test_each_second_writes_nothing);
    test_rtc_add("/timers/longest-is-exact", test_longest);
    test_rtc_add_once("/timers/out-of-range-is-refused-by-name", test_out_of_range);
    test_rtc_add("/timers/clock-change-keeps-the-remaining-time",
                 test_clock_change_keeps_what_is_left);
    test_rtc_add_once("/timers/unconfirmed-clock-change-keeps-the-remaining-time",
                      test_unconfirmed_clock_change);
    test_rtc_add_once("/timers/are-armed-again-after-an-unconfirmed-change-of-a-second",
                      test_small_unconfirmed_clock_change);
    test_rtc_add("/timers/restart-keeps-the-phase", test_restart_keeps_the_phase);
    test_rtc_add("/time/restart-keeps-the-rtc-time", test_restart_adopts_the_clock);
    test_rtc_add("/time/follows-the-system-once-synchronised", test_follows_once_synchronised);
    test_rtc_add("/time/follows-steps-at-once-and-drift-rarely", test_follows_steps_and_drift);
    test_rtc_add("/time/is-corrected-before-any-alarm-fires",
                 test_wrong_clock_is_corrected_before_ringing);
    test_rtc_add("/time/client-time-holds-until-the-system-clock-is-set",
                 test_client_outranks_the_system);
    test_rtc_add("/time/is-restored-after-a-power-loss", test_power_loss_is_made_good);
    test_rtc_add("/time/guess-is-remembered-and-switches-nothing-off",
                 test_guess_switches_nothing_off);
    test_rtc_add("/time/is-kept-where-standby-gives-no-confirmation",
                 test_unreadable_clock_is_not_overwritten);
    test_rtc_add("/time/is-guessed-at-power-up-without-confirmations",
                 test_power_up_without_confirmations);
    return g_test_run();
}
