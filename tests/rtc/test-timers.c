/* The two timers, and the chip's time: following the system clock, losing it and guessing it. */
#include "support/box.h"

#define READ "0a:04:00:00:00:00:00:00:00:00"
#define HOUR (3600 * TDAD_SEC)

static void has_source(TestBox *box, const char *source)
{
    g_assert_cmpstr(
        tdad_time_source_name(tdad_calendar_get_source(tdad_rtc_get_calendar(box->rtc))), ==,
        source);
}

/* Table 27: flags 01h for active and 04h for periodic, then days to seconds in BCD. */
static void test_bytes(TestBox *box)
{
    test_box_start(box);
    test_box_forget(box);
    test_ok(test_box_timer(box, 1, TDAD_TIMER_SECONDS_MAX, false, "wake"));
    test_box_sent(box, "04", READ " " READ " 0a:04:03:01:00:00:31:23:59:59");
    test_ok(test_box_timer(box, 2, 1, true, "wake"));
    test_box_sent(box, "04", READ " " READ " 0a:04:04:05:00:00:00:00:00:01");
    test_ok(test_box_edit(box, &(TdadScheduleEdit){TDAD_EDIT_STOP_TIMER, .timer_number = 2}));
    test_box_sent(box, "04", READ " " READ " 0a:04:04:00:00:00:00:00:00:00");
    test_ok(test_box_timer(box, 1, 60, false, "standby"));
    test_box_sent(box, "04", READ " " READ " 0a:04:03:00:00:00:00:00:00:00");
}

static void test_both_run(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_timer(box, 1, 5, false, "wake"));
    test_ok(test_box_timer(box, 2, 2, true, "wake"));
    test_box_wait_until(box, 4);
    test_box_saw(box, "timer 2; timer 2");
    test_box_wait_until(box, 5);
    test_box_saw(box, "timer 1");
    test_box_wait_until(box, 10);
    test_box_saw(box, "timer 2; timer 2; timer 2");
    test_ok(test_box_edit(box, &(TdadScheduleEdit){TDAD_EDIT_STOP_TIMER, .timer_number = 2}));
    test_box_wait_until(box, 20);
    test_box_saw(box, "");
}

static void test_both_run_without_day_zero(TestBox *box)
{
    test_box_set(box, "rtc.day-zero=no");
    test_both_run(box);
    test_ok(test_box_timer(box, 1, 10, false, "wake"));
    test_ok(test_box_enter(box));
    test_box_stop(box);
    test_box_wait_until(box, 30);
    test_box_has(box, "chip.standby", "no");
}

static void test_each_second_writes_nothing(TestBox *box)
{
    g_autofree char *before = NULL;
    g_autofree char *after = NULL;

    test_box_start(box);
    test_ok(test_box_timer(box, 1, 1, true, "wake"));
    before = test_box_read(box, "hdmi0.clock.json");
    for (int second = 1; second <= 100; second++) {
        test_box_wait_until(box, second);
        test_box_saw(box, "timer 1");
    }
    after = test_box_read(box, "hdmi0.clock.json");
    g_assert_cmpstr(before, ==, after);
}

static void test_longest(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_timer(box, 2, TDAD_TIMER_SECONDS_MAX, true, "wake"));
    for (int64_t period = 1; period <= 2; period++) {
        tdad_clock_jump(box->bench->clock, (TDAD_TIMER_SECONDS_MAX - 10) * TDAD_SEC);
        test_box_wait_until(box, period * TDAD_TIMER_SECONDS_MAX - 1);
        test_box_saw(box, "");
        test_box_wait_until(box, period * TDAD_TIMER_SECONDS_MAX);
        test_box_saw(box, "timer 2");
    }
}

static void test_out_of_range(TestBox *box)
{
    const TdadError invalid = TDAD_ERROR_INVALID_ARGUMENT;

    test_box_start(box);
    test_refused(test_box_timer(box, 0, 5, false, "wake"), invalid, "timer 0");
    test_refused(test_box_timer(box, 3, 5, false, "wake"), invalid, "timer 3");
    test_refused(test_box_timer(box, 1, 0, false, "wake"), invalid, "seconds is 0");
    test_refused(test_box_timer(box, 1, TDAD_TIMER_SECONDS_MAX + 1, false, "wake"), invalid,
                 "seconds is 2764800");
    test_ok(test_box_set_time(box, TDAD_RTC_TIME_MAX - TEST_T0 - 100));
    test_refused(test_box_timer(box, 1, 200, false, "wake"), invalid, "2099");
}

static void test_clock_change_keeps_what_is_left(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_timer(box, 1, 10, true, "wake"));
    test_box_wait_until(box, 4);
    test_ok(test_box_set_time(box, 1004));
    test_box_wait_until(box, 1009);
    test_box_saw(box, "");
    test_box_wait_until(box, 1010);
    test_box_saw(box, "timer 1");
    test_box_has(box, "rtc.timer1", "wake at %" G_GINT64_FORMAT " every 10", TEST_T0 + 1020);
    test_ok(test_box_set_time(box, -990));
    test_box_wait_until(box, -981);
    test_box_saw(box, "");
    test_box_wait_until(box, -980);
    test_box_saw(box, "timer 1");
}

/* SetTime reads the clock and then writes it, and the second confirmation is lost. */
static void set_time_unconfirmed(TestBox *box, int64_t seconds)
{
    g_autoptr(GAsyncResult) result = NULL;
    GError *error = NULL;

    tdad_rtc_set_time_async(box->rtc, TEST_T0 + seconds, test_store_result, &result);
    while (test_box_now(box) != seconds)
        test_box_wait(box, 50);
    test_box_set(box, "fault.confirmation-lost=1");
    test_box_await(box, &result);
    tdad_rtc_change_finish(box->rtc, result, &error);
    test_refused(error, TDAD_ERROR_TIMEOUT, "may have carried it out");
    test_box_warned(box, "confirm");
    test_box_wait(box, 100 * TDAD_MSEC);
}

static void test_unconfirmed_clock_change(TestBox *box)
{
    test_box_set(box, "rtc.timers-count-down=yes");
    test_box_start(box);
    test_ok(test_box_timer(box, 1, 100, false, "wake"));
    test_box_wait_until(box, 4);
    set_time_unconfirmed(box, 1004);
    test_box_saw(box, "");
    has_source(box, "client");
    test_box_has(box, "rtc.timer1", "wake at %" G_GINT64_FORMAT, TEST_T0 + 1100);
}

static void test_small_unconfirmed_clock_change(TestBox *box)
{
    const TdadSchedule *schedule;

    test_box_set(box, "rtc.timers-count-down=yes");
    test_box_start(box);
    schedule = tdad_schedule_store_get(tdad_rtc_get_store(box->rtc));
    test_ok(test_box_timer(box, 1, 100, false, "wake"));
    test_box_wait_until(box, 4);
    set_time_unconfirmed(box, 3);
    test_box_has(box, "rtc.timer1", "wake at %" G_GINT64_FORMAT, schedule->timers[0].due.time);
}

static void test_restart_keeps_the_phase(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_timer(box, 1, 10, true, "wake"));
    test_ok(test_box_timer(box, 2, 33, false, "standby"));
    test_box_stop(box);
    test_box_wait_until(box, 34);
    test_box_start(box);
    test_box_saw(box, "timer 1; timer 2");
    test_box_wait_until(box, 39);
    test_box_saw(box, "");
    test_box_wait_until(box, 50);
    test_box_saw(box, "timer 1; timer 1");
    test_box_has(box, "chip.standby", "no");
}

static void test_restart_adopts_the_clock(TestBox *box)
{
    test_box_start(box);
    has_source(box, "chip");
    test_ok(test_box_set_time(box, 5000));
    has_source(box, "client");
    test_box_stop(box);
    test_box_start(box);
    has_source(box, "chip");
    g_assert_cmpint(test_box_now(box), ==, 5000);
}

static void test_follows_once_synchronised(TestBox *box)
{
    box->follow = TDAD_FOLLOW_YES;
    box->system_offset = 500;
    test_box_start(box);
    test_box_wait_until(box, 20);
    has_source(box, "chip");
    box->synchronised = true;
    test_box_wait(box, 20 * TDAD_SEC);
    has_source(box, "system");
    g_assert_cmpint(test_box_now(box), ==, 540);
}

static void test_follows_steps_and_drift(TestBox *box)
{
    box->follow = TDAD_FOLLOW_YES;
    box->synchronised = true;
    test_box_configure(box, "StandbyLine=0:18");
    test_box_start(box);
    has_source(box, "system");
    box->system_offset = -300;
    g_signal_emit_by_name(box->system, "stepped");
    test_box_wait(box, 100 * TDAD_MSEC);
    g_assert_cmpint(test_box_now(box), ==, -300);
    test_box_forget(box);
    box->system_offset = -297;
    test_box_wait(box, 5 * HOUR);
    test_box_sent(box, "04", "");
    test_box_wait(box, HOUR);
    g_assert_cmpint(test_box_now(box), ==, 6 * 3600 - 297);
}

static void test_wrong_clock_is_corrected_before_ringing(TestBox *box)
{
    g_autofree char *ahead = g_strdup_printf("rtc.time=%" G_GINT64_FORMAT, TEST_T0 + 9999);

    box->follow = TDAD_FOLLOW_ALWAYS;
    test_box_start(box);
    test_ok(test_box_alarm(box, "a", 10, "wake"));
    test_box_stop(box);
    test_box_set(box, ahead);
    test_box_start(box);
    test_box_saw(box, "");
    test_box_wait_until(box, 10);
    test_box_saw(box, "alarm a 10");
}

static void test_client_outranks_the_system(TestBox *box)
{
    box->follow = TDAD_FOLLOW_YES;
    box->synchronised = true;
    test_box_start(box);
    test_ok(test_box_set_time(box, 7000));
    test_ok(test_box_alarm(box, "a", 7010, "wake"));
    test_box_wait_until(box, 7010);
    test_box_saw(box, "alarm a 7010");
    has_source(box, "client");
    g_signal_emit_by_name(box->system, "stepped");
    test_box_wait(box, 100 * TDAD_MSEC);
    has_source(box, "system");
    g_assert_cmpint(test_box_now(box), ==, 10);
}

static void test_power_loss_is_made_good(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_set_time(box, 5000));
    test_ok(test_box_alarm(box, "a", 5100, "wake"));
    test_ok(test_box_timer(box, 1, 50, false, "wake"));
    test_box_set(box, "chip.power=off");
    test_box_wait(box, 10 * TDAD_SEC);
    test_box_set(box, "chip.power=mains");
    test_box_wait(box, 6 * TDAD_SEC);
    test_box_warned(box, "lost its time");
    test_box_saw(box, "asleep unknown; awake recovery");
    has_source(box, "client");
    g_assert_cmpint(ABS(test_box_now(box) - 5016), <=, 1);
    test_box_has(box, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 5100);
    test_box_has(box, "rtc.timer1", "wake at %" G_GINT64_FORMAT, TEST_T0 + 5050);
    test_box_forget(box);
}

/* A box without a clock of its own boots with the time at which it was last switched off. */
static void test_guess_switches_nothing_off(TestBox *box)
{
    test_box_configure(box, "WakeTriggers=none");
    test_box_start(box);
    test_ok(test_box_alarm(box, "off", 20, "standby"));
    test_ok(test_box_alarm(box, "on", 900, "wake"));
    test_box_stop(box);
    test_box_set(box, "chip.power=off chip.power=mains");
    test_box_start(box);
    has_source(box, "guessed");
    g_assert_false(tdad_standby_can_wake(box->standby));
    test_box_stop(box);
    test_box_configure(box, NULL);
    test_box_start(box);
    has_source(box, "guessed");
    test_box_forget(box);
    test_ok(test_box_alarm(box, "meant", 30, "standby"));
    test_box_wait_until(box, 32);
    test_box_saw(box, "alarm off 20; alarm meant 30; asleep alarm");
    test_ok(test_box_set_time(box, 100));
    test_box_stop(box);
    test_box_start(box);
    has_source(box, "chip");
}

static void test_unreadable_clock_is_not_overwritten(TestBox *box)
{
    g_autofree char *own = g_strdup_printf("rtc.time=%" G_GINT64_FORMAT, TEST_T0 + 7000);

    test_box_set(box, own);
    test_box_set(box, "chip.standby=yes chip.standby-confirms=no");
    test_box_start(box);
    test_box_has(box, "chip.standby", "no");
    has_source(box, "chip");
    g_assert_cmpint(test_box_now(box), >=, 7000);
    test_box_forget(box);
}

static void test_power_up_without_confirmations(TestBox *box)
{
    test_box_set(box, "chip.standby-confirms=no chip.power=off chip.power=mains");
    test_box_start(box);
    test_box_has(box, "chip.standby", "no");
    has_source(box, "guessed");
    test_box_forget(box);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_box_add("/timers/requests-have-the-data-sheets-bytes", test_bytes);
    test_box_add("/timers/both-run-side-by-side", test_both_run);
    test_box_add("/timers/run-on-a-chip-that-refuses-day-0", test_both_run_without_day_zero);
    test_box_add("/timers/one-second-period-fires-each-second-and-writes-nothing",
                 test_each_second_writes_nothing);
    test_box_add("/timers/longest-is-exact", test_longest);
    test_box_add_once("/timers/out-of-range-is-refused-by-name", test_out_of_range);
    test_box_add("/timers/clock-change-keeps-what-is-left", test_clock_change_keeps_what_is_left);
    test_box_add_once("/timers/unconfirmed-clock-change-keeps-what-is-left",
                      test_unconfirmed_clock_change);
    test_box_add_once("/timers/are-armed-again-after-an-unconfirmed-change-of-a-second",
                      test_small_unconfirmed_clock_change);
    test_box_add("/timers/restart-keeps-the-phase", test_restart_keeps_the_phase);
    test_box_add("/time/restart-adopts-the-chips", test_restart_adopts_the_clock);
    test_box_add("/time/follows-the-system-once-synchronised", test_follows_once_synchronised);
    test_box_add("/time/follows-steps-at-once-and-drift-rarely", test_follows_steps_and_drift);
    test_box_add("/time/is-corrected-before-anything-rings",
                 test_wrong_clock_is_corrected_before_ringing);
    test_box_add("/time/client-outranks-the-system-until-a-step", test_client_outranks_the_system);
    test_box_add("/time/power-loss-is-made-good", test_power_loss_is_made_good);
    test_box_add("/time/guess-is-remembered-and-switches-nothing-off",
                 test_guess_switches_nothing_off);
    test_box_add("/time/is-kept-where-standby-gives-no-confirmation",
                 test_unreadable_clock_is_not_overwritten);
    test_box_add("/time/is-guessed-at-power-up-without-confirmations",
                 test_power_up_without_confirmations);
    return g_test_run();
}
