/* Standby: the guard on entering it, leaving it, and recovery. */
#include "support/box.h"

static void test_sby_line(TestBox *box)
{
    test_box_configure(box, "StandbyLine=0:18\nWakeTriggers=panel:3\nStandbyTriggers=panel:3");
    test_box_start(box);
    for (int i = 0; i < 2; i++)
        test_box_key(box, 3);
    test_box_saw(box, "asleep unknown; awake unknown");
}

static void test_wake_by_key_is_not_put_down_to_an_alarm(TestBox *box)
{
    test_box_configure(box, "StandbyLine=0:18\nWakeTriggers=panel:1");
    test_box_start(box);
    test_ok(test_box_alarm(box, "on", 10, "wake"));
    test_box_fall_asleep(box);
    test_box_wait_until(box, 9);
    test_box_key(box, 1);
    test_box_settles(box, "awake unknown; alarm on 10");
}

static void test_wake_missed_on_battery(TestBox *box)
{
    test_box_start(box);
    test_ok(test_box_alarm(box, "on", 10, "wake"));
    test_box_fall_asleep(box);
    test_box_set(box, "chip.power=battery");
    test_box_wait_until(box, 20);
    test_box_set(box, "chip.power=mains");
    test_box_wait(box, 3 * TDAD_SEC);
    test_box_settles(box, "alarm on 10 late; awake alarm");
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
    test_box_settles(box, "alarm on 200 late");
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
    test_box_settles(box, "alarm a 5; alarm b 5");
}

/* However close to the tick Enter comes, the only wake must not be used up before Standby. */
static void test_imminent_wake_is_not_lost(TestBox *box)
{
    unsigned entered = 0;

    test_box_configure(box, "WakeTriggers=none");
    test_box_set(box, "i2c.rate=100");
    for (int64_t early = 0; early < 30 * TDAD_MSEC; early += 700) {
        g_autoptr(GError) error = NULL;
        g_autofree char *alarm = NULL;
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
        alarm = sim_board_get(box->bench->board, "rtc.alarm", NULL);
        if (!error) {
            g_assert_true(g_str_has_prefix(alarm, "wake at "));
            g_assert_cmpint(g_ascii_strtoll(alarm + strlen("wake at "), NULL, 10) - TEST_T0, >,
                            test_box_now(box));
        }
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
    test_box_settles(box, "alarm off 3; timer 1");
    test_box_warned(box, "standby alarm: nothing could wake");
    test_box_warned(box, "standby timer: nothing could wake");
    test_box_warned(box, "standby trigger: nothing could wake");
    test_ok(test_box_alarm(box, "on", 100, "wake"));
    test_bench_hear(box->bench, "0f:36");
    test_box_settles(box, "asleep trigger");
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
    test_box_fall_asleep(box);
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
    test_box_fall_asleep(box);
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
    test_box_settles(box, "");
}

static void test_enter_refuses_an_unarmed_chip(TestBox *box)
{
    test_box_start(box);
    test_box_wait(box, TDAD_SEC);
    test_box_set(box, "fault.busy=yes");
    test_refused(test_box_enter(box), TDAD_ERROR_CHIP_BUSY, "busy");
    test_box_set(box, "fault.busy=no");
    test_box_wait(box, 10 * TDAD_SEC);
    test_box_settles(box, "");
    test_box_forget(box);
}

static void suffer_reset(TestBox *box, const char *fault, const char *events)
{
    g_autofree char *tables = NULL;

    test_box_configure(box, "WakeTriggers=infrared:KEY_POWER\nStandbyTriggers=panel:2");
    test_box_start(box);
    test_ok(test_box_alarm(box, "off", 11, "standby"));
    test_ok(test_box_alarm(box, "on", 100, "wake"));
    tables = sim_board_get(box->bench->board, "standby.tables", NULL);
    test_box_wait_until(box, 10);
    test_box_set(box, fault);
    test_box_wait(box, 4500 * TDAD_MSEC);
    test_box_settles(box, events);
    test_box_has(box, "standby.tables", "%s", tables);
    test_box_has(box, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 100);
    test_box_forget(box);
}

static void test_reset_is_made_good(TestBox *box)
{
    suffer_reset(box, "fault.watchdog=silent", "asleep unknown; awake recovery; alarm off 11 late");
}

static void test_reset_of_registers(TestBox *box)
{
    suffer_reset(box, "chip.watchdog-resets=registers fault.watchdog=silent", "alarm off 11 late");
}

static void test_reset_of_mailbox(TestBox *box)
{
    suffer_reset(box, "chip.watchdog-resets=nothing fault.watchdog=reported",
                 "alarm off 11; asleep alarm");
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
    test_box_settles(box, "<request>; alarm off 2<alarm>; timer 1<timer>");
    test_bench_hear(box->bench, "0f:36");
    test_box_settles(box, "<trigger>");
    test_box_key(box, 2);
    test_box_settles(box, "<trigger>");
    test_box_infrared(box, (SimInfraredFrame){false, 0, 12}, 10);
    test_box_settles(box, "<trigger>");
    tdad_standby_set_entry(box->standby, NULL, NULL);
    test_box_fall_asleep(box);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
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
    test_box_add("/standby/reset-of-the-registers-alone-is-made-good", test_reset_of_registers);
    test_box_add("/standby/harmless-reset-delays-no-alarm", test_reset_of_mailbox);
    test_box_add("/standby/replaced-entry-gets-every-cause", test_replaced_entry);
    return g_test_run();
}
