/* Tests the checks before entering Standby, leaving it, and recovery after a reset. */
#include "support/rtc-standby.h"

static void test_sby_line(TestFixture *fixture)
{
    test_fixture_configure(fixture,
                           "StandbyLine=0:18\nWakeTriggers=panel:3\nStandbyTriggers=panel:3");
    test_rtc_start(fixture);
    for (int i = 0; i < 2; i++)
        test_press_panel_key(fixture, 3);
    test_assert_events(fixture, "asleep unknown; awake unknown");
}

static void test_wake_by_key_is_not_put_down_to_an_alarm(TestFixture *fixture)
{
    test_fixture_configure(fixture, "StandbyLine=0:18\nWakeTriggers=panel:1");
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "on", 10, "wake"));
    test_standby_fall_asleep(fixture);
    test_rtc_wait_until(fixture, 9);
    test_press_panel_key(fixture, 1);
    test_standby_settles(fixture, "awake unknown; alarm on 10");
}

static void test_wake_missed_on_battery(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "on", 10, "wake"));
    test_standby_fall_asleep(fixture);
    test_set(fixture, "chip.power=battery");
    test_rtc_wait_until(fixture, 20);
    test_set(fixture, "chip.power=mains");
    test_pass(fixture, 3 * TDAD_SEC);
    test_standby_settles(fixture, "alarm on 10 late; awake alarm");
}

/* Setting SBY may cut the host's power, so the chip must already hold the next wake alarm. */
static void test_standby_alarm_leaves_the_wake_armed(TestFixture *fixture)
{
    test_fixture_configure(fixture, "WakeTriggers=none");
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "off", 100, "standby"));
    test_ok(test_rtc_set_alarm(fixture, "on", 200, "wake"));
    test_assert_setting(fixture, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 200);
    test_rtc_wait_until(fixture, 99);
    test_assert_events(fixture, "");
    test_rtc_wait_until(fixture, 101);
    test_assert_events(fixture, "alarm off 100; asleep alarm");
    test_fixture_stop(fixture);
    test_rtc_wait_until(fixture, 199);
    test_assert_setting(fixture, "chip.standby", "yes");
    test_rtc_wait_until(fixture, 200);
    test_assert_setting(fixture, "chip.standby", "no");
    test_rtc_start(fixture);
    test_standby_settles(fixture, "alarm on 200 late");
}

static void test_periodic_standby_timer_never_wakes(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_start_timer(fixture, 1, 10, true, "standby"));
    test_rtc_wait_until(fixture, 35);
    test_assert_events(fixture, "timer 1; asleep timer");
    test_ok(test_standby_leave(fixture));
    test_assert_events(fixture, "awake request; timer 1");
    test_rtc_wait_until(fixture, 41);
    test_assert_events(fixture, "timer 1; asleep timer");
}

static void test_wake_wins_a_tie(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "a", 5, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "b", 5, "standby"));
    test_rtc_wait_until(fixture, 5);
    test_standby_settles(fixture, "alarm a 5; alarm b 5");
}

/*
 * However shortly before the only wake alarm Enter is called, that alarm must not fire before
 * Standby has begun.
 */
static void test_imminent_wake_is_not_lost(TestFixture *fixture)
{
    unsigned entered = 0;

    test_fixture_configure(fixture, "WakeTriggers=none");
    test_set(fixture, "i2c.rate=100");
    for (int64_t early = 0; early < 30 * TDAD_MSEC; early += 700) {
        g_autoptr(GError) error = NULL;
        g_autofree char *alarm = NULL;
        int64_t due;

        test_rtc_start(fixture);
        due = test_rtc_now(fixture) + 3;
        test_ok(test_rtc_set_alarm(fixture, "on", due, "wake"));
        while (test_rtc_now(fixture) < due - 1)
            test_pass(fixture, TDAD_MSEC);
        test_pass(fixture, TDAD_SEC - early);
        error = test_standby_enter(fixture);
        g_assert_true(!error || error->code == TDAD_ERROR_NO_WAKE_SOURCE);
        entered += !error;
        alarm = sim_board_get(fixture->board, "rtc.alarm", NULL);
        if (!error) {
            g_assert_true(g_str_has_prefix(alarm, "wake at "));
            g_assert_cmpint(g_ascii_strtoll(alarm + strlen("wake at "), NULL, 10) - TEST_T0, >,
                            test_rtc_now(fixture));
        }
        test_fixture_stop(fixture);
        test_pass(fixture, 3 * TDAD_SEC);
        test_assert_setting(fixture, "chip.standby", "no");
    }
    g_assert_cmpuint(entered, >, 0);
}

static void test_guard(TestFixture *fixture)
{
    test_fixture_configure(fixture, "WakeTriggers=none\nStandbyTriggers=cec:standby");
    test_rtc_start(fixture);
    test_refused(test_standby_enter(fixture), TDAD_ERROR_NO_WAKE_SOURCE, "WakeTriggers");
    test_ok(test_rtc_set_alarm(fixture, "off", 3, "standby"));
    test_ok(test_rtc_start_timer(fixture, 1, 6, false, "standby"));
    test_rtc_wait_until(fixture, 8);
    test_hear(fixture, "0f:36");
    test_standby_settles(fixture, "alarm off 3; timer 1");
    test_assert_warned(fixture, "standby alarm: nothing could wake");
    test_assert_warned(fixture, "standby timer: nothing could wake");
    test_assert_warned(fixture, "standby trigger: nothing could wake");
    test_ok(test_rtc_set_alarm(fixture, "on", 100, "wake"));
    test_hear(fixture, "0f:36");
    test_standby_settles(fixture, "asleep trigger");
}

static void test_deaf_trigger_does_not_count(TestFixture *fixture)
{
    test_fixture_configure(fixture, "WakeTriggers=infrared:rc6:0:12, panel:1, cec:play\n"
                                    "StandbyTriggers=cec:standby");
    test_rtc_start(fixture);
    tdad_chip_set_enabled(fixture->chip, TDAD_CCR_RC6, false);
    tdad_chip_set_enabled(fixture->chip, TDAD_CCR_KEY, false);
    g_assert_true(tdad_standby_can_wake(fixture->standby));
    tdad_chip_set_addresses(fixture->chip, 0);
    test_refused(test_standby_enter(fixture), TDAD_ERROR_NO_WAKE_SOURCE, "switched on");
    test_fixture_stop(fixture);
    test_hear(fixture, "0f:36");
    test_assert_setting(fixture, "chip.standby", "no");
}

static void leave_with_deadlines(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "a", 30, "wake"));
    test_ok(test_rtc_start_timer(fixture, 1, 20, true, "wake"));
    test_ok(test_rtc_start_timer(fixture, 2, 25, false, "wake"));
    test_standby_fall_asleep(fixture);
    test_rtc_wait_until(fixture, 3);
    test_ok(test_standby_leave(fixture));
    test_assert_setting(fixture, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 30);
    test_assert_setting(fixture, "rtc.timer1", "wake at %" G_GINT64_FORMAT " every 20",
                        TEST_T0 + 20);
    test_assert_setting(fixture, "rtc.timer2", "wake at %" G_GINT64_FORMAT, TEST_T0 + 25);
    test_rtc_wait_until(fixture, 40);
    test_assert_events(fixture, "awake request; timer 1; timer 2; alarm a 30; timer 1");
}

static void test_leave_without_confirmations(TestFixture *fixture)
{
    test_set(fixture, "chip.standby-confirms=no");
    leave_with_deadlines(fixture);
    test_forget(fixture);
}

static void test_alarm_set_while_leaving(TestFixture *fixture)
{
    g_autoptr(GAsyncResult) left = NULL;

    test_rtc_start(fixture);
    test_standby_fall_asleep(fixture);
    tdad_standby_leave_async(fixture->standby, test_store_result, &left);
    test_ok(test_rtc_set_alarm(fixture, "a", 30, "wake"));
    test_await(fixture, &left);
    g_assert_true(tdad_standby_finish(fixture->standby, left, NULL));
    g_assert_cmpint(test_rtc_now(fixture), <=, 2);
    test_assert_setting(fixture, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 30);
}

static void test_leave_calls_off_enter(TestFixture *fixture)
{
    g_autoptr(GAsyncResult) entered = NULL;
    GError *error = NULL;

    test_rtc_start(fixture);
    tdad_standby_enter_async(fixture->standby, test_store_result, &entered);
    test_ok(test_standby_leave(fixture));
    test_await(fixture, &entered);
    tdad_standby_finish(fixture->standby, entered, &error);
    test_refused(error, TDAD_ERROR_CANCELLED, "Leave");
    test_standby_settles(fixture, "");
}

static void test_enter_refuses_an_unarmed_chip(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_pass(fixture, TDAD_SEC);
    test_set(fixture, "fault.busy=yes");
    test_refused(test_standby_enter(fixture), TDAD_ERROR_CHIP_BUSY, "busy");
    test_set(fixture, "fault.busy=no");
    test_pass(fixture, 10 * TDAD_SEC);
    test_standby_settles(fixture, "");
    test_forget(fixture);
}

static void suffer_reset(TestFixture *fixture, const char *fault, const char *events)
{
    g_autofree char *tables = NULL;

    test_fixture_configure(fixture, "WakeTriggers=infrared:KEY_POWER\nStandbyTriggers=panel:2");
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "off", 11, "standby"));
    test_ok(test_rtc_set_alarm(fixture, "on", 100, "wake"));
    tables = sim_board_get(fixture->board, "standby.tables", NULL);
    test_rtc_wait_until(fixture, 10);
    test_set(fixture, fault);
    test_pass(fixture, 4500 * TDAD_MSEC);
    test_standby_settles(fixture, events);
    test_assert_setting(fixture, "standby.tables", "%s", tables);
    test_assert_setting(fixture, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 100);
    test_forget(fixture);
}

static void test_reset_is_made_good(TestFixture *fixture)
{
    suffer_reset(fixture, "fault.watchdog=silent",
                 "asleep unknown; awake recovery; alarm off 11 late");
}

static void test_reset_of_registers(TestFixture *fixture)
{
    suffer_reset(fixture, "chip.watchdog-resets=registers fault.watchdog=silent",
                 "alarm off 11 late");
}

static void test_reset_of_mailbox(TestFixture *fixture)
{
    suffer_reset(fixture, "chip.watchdog-resets=nothing fault.watchdog=reported",
                 "alarm off 11; asleep alarm");
}

static void power_off(gpointer data, const char *cause, GTask *task)
{
    TestFixture *fixture = data;

    test_assert_setting(fixture, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 100);
    g_string_append_printf(fixture->events, "<%s>", cause);
    g_task_return_boolean(task, TRUE);
}

static void test_replaced_entry(TestFixture *fixture)
{
    test_fixture_configure(fixture, "StandbyTriggers=cec:standby, panel:2, infrared:KEY_POWER");
    test_rtc_start(fixture);
    tdad_standby_set_entry(fixture->standby, power_off, fixture);
    test_ok(test_rtc_set_alarm(fixture, "on", 100, "wake"));
    test_ok(test_standby_enter(fixture));
    test_ok(test_rtc_set_alarm(fixture, "off", 2, "standby"));
    test_ok(test_rtc_start_timer(fixture, 1, 4, false, "standby"));
    test_rtc_wait_until(fixture, 5);
    test_standby_settles(fixture, "<request>; alarm off 2<alarm>; timer 1<timer>");
    test_hear(fixture, "0f:36");
    test_standby_settles(fixture, "<trigger>");
    test_press_panel_key(fixture, 2);
    test_standby_settles(fixture, "<trigger>");
    test_press_infrared(fixture, (SimInfraredFrame){false, 0, 12}, 10);
    test_standby_settles(fixture, "<trigger>");
    tdad_standby_set_entry(fixture->standby, NULL, NULL);
    test_standby_fall_asleep(fixture);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_rtc_add("/standby/wake-missed-on-battery-is-made-up-for", test_wake_missed_on_battery);
    test_rtc_add("/standby/sby-line-shows-quick-changes", test_sby_line);
    test_rtc_add("/standby/wake-by-key-is-not-put-down-to-an-alarm",
                 test_wake_by_key_is_not_put_down_to_an_alarm);
    test_rtc_add("/standby/standby-alarm-leaves-the-next-wake-in-the-chip",
                 test_standby_alarm_leaves_the_wake_armed);
    test_rtc_add("/standby/periodic-standby-timer-never-wakes",
                 test_periodic_standby_timer_never_wakes);
    test_rtc_add("/standby/wake-wins-within-one-second", test_wake_wins_a_tie);
    test_rtc_add_once("/standby/imminent-wake-is-not-lost", test_imminent_wake_is_not_lost);
    test_rtc_add("/standby/nothing-enters-while-nothing-could-wake", test_guard);
    test_rtc_add("/standby/trigger-that-cannot-be-received-does-not-count",
                 test_deaf_trigger_does_not_count);
    test_rtc_add("/standby/leave-does-not-disturb-alarms-or-timers", leave_with_deadlines);
    test_rtc_add("/standby/leave-works-without-confirmations", test_leave_without_confirmations);
    test_rtc_add("/standby/alarm-set-while-leaving-waits", test_alarm_set_while_leaving);
    test_rtc_add("/standby/leave-calls-off-an-entry", test_leave_calls_off_enter);
    test_rtc_add("/standby/enter-fails-where-arming-does", test_enter_refuses_an_unarmed_chip);
    test_rtc_add("/standby/reset-is-recovered-from-without-entering-standby",
                 test_reset_is_made_good);
    test_rtc_add("/standby/reset-of-the-registers-alone-is-recovered-from",
                 test_reset_of_registers);
    test_rtc_add("/standby/harmless-reset-delays-no-alarm", test_reset_of_mailbox);
    test_rtc_add("/standby/replaced-entry-gets-every-cause", test_replaced_entry);
    return g_test_run();
}
