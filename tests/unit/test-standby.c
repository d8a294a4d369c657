/* Standby: every row of Table 30, the guard on entering it, and recovery. */
#include "support/box.h"

/* Longer than the polling of the status, and than the distrust of a key that has just woken. */
#define SETTLE (1500 * TDAD_MSEC)

static void settles_to(TestBox *box, const char *events)
{
    test_box_wait(box, SETTLE);
    test_box_saw(box, events);
    test_box_has(box, "chip.standby", "%s",
                 tdad_power_state_is_in_standby(tdad_standby_get_state(box->standby)) ? "yes"
                                                                                      : "no");
}

static void fall_asleep(TestBox *box)
{
    test_ok(test_box_enter(box));
    test_box_saw(box, "asleep request");
}

static void test_power_up(TestBox *box)
{
    test_box_set(box, "chip.power=off chip.power=mains");
    test_box_has(box, "chip.standby", "yes");
    test_box_start(box);
    settles_to(box, "asleep unknown; awake recovery");
}

/* Table 10: CEC, RC5, RC6 and KEY stay on, with SBY in bit 0. */
static void test_host_sets_sby(TestBox *box)
{
    g_autofree char *log = NULL;

    test_box_start(box);
    test_box_forget(box);
    fall_asleep(box);
    log = sim_log_text(sim_board_get_i2c_log(box->bench->board));
    g_assert_nonnull(strstr(log, "write 03:79\n"));
    test_ok(test_box_enter(box));
    settles_to(box, "");
    test_ok(test_box_leave(box));
    test_box_saw(box, "awake request");
    test_ok(test_box_leave(box));
    settles_to(box, "");
}

static void test_commands(TestBox *box)
{
    test_box_configure(box, "WakeTriggers=cec:set-stream-path, infrared:rc5:3:20, panel:1\n"
                            "StandbyTriggers=cec:standby, infrared:rc6:3:21, panel:10");
    test_box_start(box);
    test_bench_hear(box->bench, "0f:36");
    settles_to(box, "asleep unknown");
    test_bench_hear(box->bench, "0f:82:00:00");
    settles_to(box, "");
    test_bench_hear(box->bench, "0f:86:10:00");
    settles_to(box, "awake unknown");
    test_box_infrared(box, (SimInfraredFrame){true, 3, 21, true}, 3);
    settles_to(box, "asleep unknown");
    test_box_infrared(box, (SimInfraredFrame){true, 3, 20}, 1);
    test_box_infrared(box, (SimInfraredFrame){false, 4, 20}, 1);
    settles_to(box, "");
    test_box_infrared(box, (SimInfraredFrame){false, 3, 20}, 3);
    settles_to(box, "awake unknown");
    test_box_key(box, 10);
    settles_to(box, "asleep unknown");
    test_box_key(box, 1);
    settles_to(box, "awake unknown");
}

static void test_sby_line(TestBox *box)
{
    test_box_configure(box, "StandbyLine=0:18\nWakeTriggers=panel:3\nStandbyTriggers=panel:3");
    test_box_start(box);
    for (int i = 0; i < 2; i++)
        test_box_key(box, 3);
    test_box_saw(box, "asleep unknown; awake unknown");
}

static void test_wake_alarm_and_timer(TestBox *box)
{
    test_box_configure(box, "WakeTriggers=none");
    test_box_start(box);
    test_ok(test_box_alarm(box, "on", 10, "wake"));
    test_ok(test_box_alarm(box, "off", 5, "standby"));
    fall_asleep(box);
    test_box_wait_until(box, 9);
    test_box_saw(box, "");
    test_box_wait_until(box, 10);
    settles_to(box, "alarm off 5 late; alarm on 10 late; awake alarm");
    test_ok(test_box_timer(box, 2, 10, false, "wake"));
    fall_asleep(box);
    test_box_wait(box, 10 * TDAD_SEC);
    settles_to(box, "timer 2; awake timer");
}

static void test_wake_by_key_is_not_put_down_to_an_alarm(TestBox *box)
{
    test_box_configure(box, "StandbyLine=0:18\nWakeTriggers=panel:1");
    test_box_start(box);
    test_ok(test_box_alarm(box, "on", 10, "wake"));
    fall_asleep(box);
    test_box_wait_until(box, 9);
    test_box_key(box, 1);
    settles_to(box, "awake unknown; alarm on 10");
}

/* The daemon never asks for this, so the request is made here. Flags 03h: active, standby. */
static void test_chips_own_standby_alarm(TestBox *box)
{
    const TdadFrame alarm = {0x0a, 0x04, {0x02, 0x03, 0x31, 0x03, 0x09, 0x07, 0x30, 0x05}};

    test_box_start(box);
    tdad_chip_request_async(box->chip, &alarm, NULL, NULL, NULL);
    test_box_wait_until(box, 5);
    settles_to(box, "asleep unknown");
}

static void run_on_battery(TestBox *box, const char *going, const char *returning)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "missed", 10, "wake"));
    test_ok(test_box_alarm(box, "off", 11, "standby"));
    test_ok(test_box_alarm(box, "ahead", 40, "wake"));
    test_box_set(box, "chip.power=battery");
    test_box_wait_until(box, 11);
    test_box_saw(box, going);
    if (*going) {
        g_assert_true(tdad_power_state_is_on_battery(tdad_standby_get_state(box->standby)));
        test_refused(test_box_leave(box), TDAD_ERROR_ON_BATTERY, "mains");
    }
    test_box_set(box, "chip.power=mains");
    test_box_wait(box, 4 * TDAD_SEC);
    settles_to(box, returning);
    test_box_has(box, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 40);
}

static void test_battery(TestBox *box)
{
    run_on_battery(box, "asleep battery",
                   "awake recovery; alarm missed 10 late; alarm off 11 late");
}

static void test_silent_battery(TestBox *box)
{
    test_box_set(box, "chip.battery-answers=no");
    run_on_battery(box, "",
                   "asleep unknown; awake recovery; alarm missed 10 late; alarm off 11 late");
    test_box_forget(box);
}

static void test_wake_missed_on_battery(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "on", 10, "wake"));
    fall_asleep(box);
    test_box_set(box, "chip.power=battery");
    test_box_wait_until(box, 20);
    test_box_set(box, "chip.power=mains");
    test_box_wait(box, 3 * TDAD_SEC);
    settles_to(box, "alarm on 10 late; awake alarm");
}

/* The host loses its power with the SBY bit, so the chip must already hold what follows. */
static void test_standby_alarm_leaves_the_wake_armed(TestBox *box)
{
    test_box_configure(box, "WakeTriggers=none");
    test_box_start(box);
    test_ok(test_box_alarm(box, "off", 100, "standby"));
    test_ok(test_box_alarm(box, "on", 200, "wake"));
    test_box_has(box, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 200);
    test_box_wait_until(box, 99);
    test_box_saw(box, "");
    test_box_wait_until(box, 101);
    test_box_saw(box, "alarm off 100; asleep alarm");
    test_box_stop(box);
    test_box_wait_until(box, 199);
    test_box_has(box, "chip.standby", "yes");
    test_box_wait_until(box, 200);
    test_box_has(box, "chip.standby", "no");
    test_box_start(box);
    settles_to(box, "alarm on 200 late");
}

static void test_periodic_standby_timer_never_wakes(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_timer(box, 1, 10, true, "standby"));
    test_box_wait_until(box, 35);
    test_box_saw(box, "timer 1; asleep timer");
    test_ok(test_box_leave(box));
    test_box_saw(box, "awake request; timer 1");
    test_box_wait_until(box, 41);
    test_box_saw(box, "timer 1; asleep timer");
}

static void test_wake_wins_a_tie(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "a", 5, "wake"));
    test_ok(test_box_alarm(box, "b", 5, "standby"));
    test_box_wait_until(box, 5);
    settles_to(box, "alarm a 5; alarm b 5");
}

/* However close to the tick Enter comes, the only wake must not be used up before Standby. */
static void test_imminent_wake_is_not_lost(TestBox *box)
{
    unsigned entered = 0;

    test_box_configure(box, "WakeTriggers=none");
    test_box_set(box, "i2c.rate=100");
    for (int64_t early = 0; early < 30 * TDAD_MSEC; early += 700) {
        g_autoptr(GError) error = NULL;
        int64_t due;

        test_box_start(box);
        due = test_box_now(box) + 3;
        test_ok(test_box_alarm(box, "on", due, "wake"));
        while (test_box_now(box) < due - 1)
            test_box_wait(box, TDAD_MSEC);
        test_box_wait(box, TDAD_SEC - early);
        error = test_box_enter(box);
        g_assert_true(!error || error->code == TDAD_ERROR_NO_WAKE_SOURCE);
        entered += !error;
        test_box_stop(box);
        test_box_wait(box, 3 * TDAD_SEC);
        test_box_has(box, "chip.standby", "no");
    }
    g_assert_cmpuint(entered, >, 0);
}

static void test_guard(TestBox *box)
{
    test_box_configure(box, "WakeTriggers=none\nStandbyTriggers=cec:standby");
    test_box_start(box);
    test_refused(test_box_enter(box), TDAD_ERROR_NO_WAKE_SOURCE, "WakeTriggers");
    test_ok(test_box_alarm(box, "off", 3, "standby"));
    test_ok(test_box_timer(box, 1, 6, false, "standby"));
    test_box_wait_until(box, 8);
    test_bench_hear(box->bench, "0f:36");
    settles_to(box, "alarm off 3; timer 1");
    test_box_warned(box, "standby alarm: nothing could wake");
    test_box_warned(box, "standby timer: nothing could wake");
    test_box_warned(box, "standby trigger: nothing could wake");
    test_ok(test_box_alarm(box, "on", 100, "wake"));
    test_bench_hear(box->bench, "0f:36");
    settles_to(box, "asleep trigger");
}

static void test_deaf_trigger_does_not_count(TestBox *box)
{
    test_box_configure(box, "WakeTriggers=infrared:rc6:0:12, panel:1, cec:play\n"
                            "StandbyTriggers=cec:standby");
    test_box_start(box);
    tdad_chip_set_enabled(box->chip, TDAD_CCR_RC6, false);
    tdad_chip_set_enabled(box->chip, TDAD_CCR_KEY, false);
    g_assert_true(tdad_standby_can_wake(box->standby));
    tdad_chip_set_addresses(box->chip, 0);
    test_refused(test_box_enter(box), TDAD_ERROR_NO_WAKE_SOURCE, "switched on");
    test_box_stop(box);
    test_bench_hear(box->bench, "0f:36");
    test_box_has(box, "chip.standby", "no");
}

static void leave_with_deadlines(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "a", 30, "wake"));
    test_ok(test_box_timer(box, 1, 20, true, "wake"));
    test_ok(test_box_timer(box, 2, 25, false, "wake"));
    fall_asleep(box);
    test_box_wait_until(box, 3);
    test_ok(test_box_leave(box));
    test_box_has(box, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 30);
    test_box_has(box, "rtc.timer1", "wake at %" G_GINT64_FORMAT " every 20", TEST_T0 + 20);
    test_box_has(box, "rtc.timer2", "wake at %" G_GINT64_FORMAT, TEST_T0 + 25);
    test_box_wait_until(box, 40);
    test_box_saw(box, "awake request; timer 1; timer 2; alarm a 30; timer 1");
}

static void test_leave_without_confirmations(TestBox *box)
{
    test_box_set(box, "chip.standby-confirms=no");
    leave_with_deadlines(box);
    test_box_forget(box);
}

static void test_alarm_set_while_leaving(TestBox *box)
{
    g_autoptr(GAsyncResult) left = NULL;

    test_box_start(box);
    fall_asleep(box);
    tdad_standby_leave_async(box->standby, test_store_result, &left);
    test_ok(test_box_alarm(box, "a", 30, "wake"));
    test_box_await(box, &left);
    g_assert_true(tdad_standby_finish(box->standby, left, NULL));
    g_assert_cmpint(test_box_now(box), <=, 2);
    test_box_has(box, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 30);
}

static void test_leave_calls_off_enter(TestBox *box)
{
    g_autoptr(GAsyncResult) entered = NULL;
    GError *error = NULL;

    test_box_start(box);
    tdad_standby_enter_async(box->standby, test_store_result, &entered);
    test_ok(test_box_leave(box));
    test_box_await(box, &entered);
    tdad_standby_finish(box->standby, entered, &error);
    test_refused(error, TDAD_ERROR_CANCELLED, "Leave");
    settles_to(box, "");
}

static void test_enter_refuses_an_unarmed_chip(TestBox *box)
{
    test_box_start(box);
    test_box_wait(box, SETTLE);
    test_box_set(box, "fault.busy=yes");
    test_refused(test_box_enter(box), TDAD_ERROR_CHIP_BUSY, "busy");
    test_box_set(box, "fault.busy=no");
    test_box_wait(box, 10 * TDAD_SEC);
    settles_to(box, "");
    test_box_forget(box);
}

static void test_reset_is_made_good(TestBox *box)
{
    g_autofree char *tables = NULL;

    test_box_configure(box, "WakeTriggers=infrared:KEY_POWER\nStandbyTriggers=panel:2");
    test_box_start(box);
    test_ok(test_box_alarm(box, "off", 11, "standby"));
    test_ok(test_box_alarm(box, "on", 100, "wake"));
    tables = sim_board_get(box->bench->board, "standby.tables", NULL);
    test_box_wait_until(box, 10);
    test_box_set(box, "fault.watchdog=silent");
    test_box_wait(box, 4500 * TDAD_MSEC);
    settles_to(box, "asleep unknown; awake recovery; alarm off 11 late");
    test_box_has(box, "standby.tables", "%s", tables);
    test_box_has(box, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 100);
    test_box_forget(box);
}

static void power_off(gpointer data, const char *cause, GTask *task)
{
    TestBox *box = data;

    test_box_has(box, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 100);
    g_string_append_printf(box->events, "<%s>", cause);
    g_task_return_boolean(task, TRUE);
}

static void test_replaced_entry(TestBox *box)
{
    test_box_configure(box, "StandbyTriggers=cec:standby, panel:2, infrared:KEY_POWER");
    test_box_start(box);
    tdad_standby_set_entry(box->standby, power_off, box);
    test_ok(test_box_alarm(box, "on", 100, "wake"));
    test_ok(test_box_enter(box));
    test_ok(test_box_alarm(box, "off", 2, "standby"));
    test_ok(test_box_timer(box, 1, 4, false, "standby"));
    test_box_wait_until(box, 5);
    settles_to(box, "<request>; alarm off 2<alarm>; timer 1<timer>");
    test_bench_hear(box->bench, "0f:36");
    settles_to(box, "<trigger>");
    test_box_key(box, 2);
    settles_to(box, "<trigger>");
    test_box_infrared(box, (SimInfraredFrame){false, 0, 12}, 10);
    settles_to(box, "<trigger>");
    tdad_standby_set_entry(box->standby, NULL, NULL);
    fall_asleep(box);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_box_add("/table-30/power-up-is-standby-and-is-left", test_power_up);
    test_box_add("/table-30/host-sets-the-sby-bit", test_host_sets_sby);
    test_box_add("/table-30/cec-infrared-and-keys-enter-and-leave", test_commands);
    test_box_add("/table-30/wake-alarm-and-timer-leave", test_wake_alarm_and_timer);
    test_box_add("/table-30/chips-own-standby-alarm-enters", test_chips_own_standby_alarm);
    test_box_add("/table-30/psen-low-enters", test_battery);
    test_box_add("/standby/battery-without-i2c-is-recovered-from", test_silent_battery);
    test_box_add("/standby/wake-missed-on-battery-is-made-up-for", test_wake_missed_on_battery);
    test_box_add("/standby/sby-line-shows-quick-changes", test_sby_line);
    test_box_add("/standby/wake-by-key-is-not-put-down-to-an-alarm",
                 test_wake_by_key_is_not_put_down_to_an_alarm);
    test_box_add("/standby/standby-alarm-leaves-the-next-wake-in-the-chip",
                 test_standby_alarm_leaves_the_wake_armed);
    test_box_add("/standby/periodic-standby-timer-never-wakes",
                 test_periodic_standby_timer_never_wakes);
    test_box_add("/standby/wake-wins-within-one-second", test_wake_wins_a_tie);
    test_box_add_once("/standby/imminent-wake-is-not-lost", test_imminent_wake_is_not_lost);
    test_box_add("/standby/nothing-enters-while-nothing-could-wake", test_guard);
    test_box_add("/standby/trigger-that-cannot-be-heard-does-not-count",
                 test_deaf_trigger_does_not_count);
    test_box_add("/standby/leave-does-not-disturb-alarms-or-timers", leave_with_deadlines);
    test_box_add("/standby/leave-works-without-confirmations", test_leave_without_confirmations);
    test_box_add("/standby/alarm-set-while-leaving-waits", test_alarm_set_while_leaving);
    test_box_add("/standby/leave-calls-off-an-entry", test_leave_calls_off_enter);
    test_box_add("/standby/enter-fails-where-arming-does", test_enter_refuses_an_unarmed_chip);
    test_box_add("/standby/reset-is-made-good-and-enters-nothing", test_reset_is_made_good);
    test_box_add("/standby/replaced-entry-gets-every-cause", test_replaced_entry);
    return g_test_run();
}
