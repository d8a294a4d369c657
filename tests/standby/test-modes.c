/* Tests every mode change of Table 30, and the cause that the daemon reports for it. */
#include "support/rtc-standby.h"

static void test_power_up(TestFixture *fixture)
{
    test_set(fixture, "chip.power=off chip.power=mains");
    test_assert_setting(fixture, "chip.standby", "yes");
    test_rtc_start(fixture);
    test_standby_settles(fixture, "asleep unknown; awake recovery");
}

/* Table 10: CEC, RC5, RC6 and KEY stay on, with SBY in bit 0. */
static void test_host_sets_sby(TestFixture *fixture)
{
    g_autofree char *log = NULL;

    test_rtc_start(fixture);
    test_forget(fixture);
    test_standby_fall_asleep(fixture);
    log = sim_log_text(sim_board_get_i2c_log(fixture->board));
    g_assert_nonnull(strstr(log, "write 03:79\n"));
    test_ok(test_standby_enter(fixture));
    test_standby_settles(fixture, "");
    test_ok(test_standby_leave(fixture));
    test_assert_events(fixture, "awake request");
    test_ok(test_standby_leave(fixture));
    test_standby_settles(fixture, "");
}

static void test_commands(TestFixture *fixture)
{
    test_fixture_configure(fixture, "WakeTriggers=cec:set-stream-path, infrared:rc5:3:20, panel:1\n"
                                    "StandbyTriggers=cec:standby, infrared:rc6:3:21, panel:10");
    test_rtc_start(fixture);
    test_hear(fixture, "0f:36");
    test_standby_settles(fixture, "asleep unknown");
    test_hear(fixture, "0f:82:00:00");
    test_standby_settles(fixture, "");
    test_hear(fixture, "0f:86:10:00");
    test_standby_settles(fixture, "awake unknown");
    test_press_infrared(fixture, (SimInfraredFrame){true, 3, 21, true}, 3);
    test_standby_settles(fixture, "asleep unknown");
    test_press_infrared(fixture, (SimInfraredFrame){true, 3, 20}, 1);
    test_press_infrared(fixture, (SimInfraredFrame){false, 4, 20}, 1);
    test_standby_settles(fixture, "");
    test_press_infrared(fixture, (SimInfraredFrame){false, 3, 20}, 3);
    test_standby_settles(fixture, "awake unknown");
    test_press_panel_key(fixture, 10);
    test_standby_settles(fixture, "asleep unknown");
    test_press_panel_key(fixture, 1);
    test_standby_settles(fixture, "awake unknown");
}

static void test_wake_alarm_and_timer(TestFixture *fixture)
{
    test_fixture_configure(fixture, "WakeTriggers=none");
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "on", 10, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "off", 5, "standby"));
    test_standby_fall_asleep(fixture);
    test_rtc_wait_until(fixture, 9);
    test_assert_events(fixture, "");
    test_rtc_wait_until(fixture, 10);
    test_standby_settles(fixture, "alarm off 5 late; alarm on 10 late; awake alarm");
    test_ok(test_rtc_start_timer(fixture, 2, 10, false, "wake"));
    test_standby_fall_asleep(fixture);
    test_pass(fixture, 10 * TDAD_SEC);
    test_standby_settles(fixture, "timer 2; awake timer");
}

/*
 * The daemon never sets a standby alarm in the chip, so the test does. Flags 03h: active, standby.
 */
static void test_chips_own_standby_alarm(TestFixture *fixture)
{
    const TdadFrame alarm = {0x0a, 0x04, {0x02, 0x03, 0x31, 0x03, 0x09, 0x07, 0x30, 0x05}};

    test_rtc_start(fixture);
    tdad_chip_request_async(fixture->chip, &alarm, NULL, NULL, NULL);
    test_rtc_wait_until(fixture, 9);
    /* The daemon did not set this alarm, so it knows of no cause for this Standby. */
    test_standby_settles(fixture, "asleep unknown; awake recovery");
}

static void test_unseen_spell_on_battery(TestFixture *fixture)
{
    test_rtc_start(fixture);
    test_forget(fixture);
    test_set(fixture, "chip.power=battery chip.power=mains");
    test_pass(fixture, 4 * TDAD_SEC);
    test_standby_settles(fixture, "asleep unknown; awake recovery");
}

static void run_on_battery(TestFixture *fixture, const char *going, const char *returning)
{
    test_rtc_start(fixture);
    test_ok(test_rtc_set_alarm(fixture, "missed", 10, "wake"));
    test_ok(test_rtc_set_alarm(fixture, "off", 11, "standby"));
    test_ok(test_rtc_set_alarm(fixture, "ahead", 40, "wake"));
    test_set(fixture, "chip.power=battery");
    test_rtc_wait_until(fixture, 11);
    test_assert_events(fixture, going);
    if (*going) {
        g_assert_true(tdad_standby_state_is_on_battery(tdad_standby_get_state(fixture->standby)));
        test_refused(test_standby_leave(fixture), TDAD_ERROR_ON_BATTERY, "mains");
    }
    test_set(fixture, "chip.power=mains");
    test_pass(fixture, 4 * TDAD_SEC);
    test_standby_settles(fixture, returning);
    test_assert_setting(fixture, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + 40);
}

static void test_battery(TestFixture *fixture)
{
    run_on_battery(fixture, "asleep battery",
                   "awake recovery; alarm missed 10 late; alarm off 11 late");
}

static void test_silent_battery(TestFixture *fixture)
{
    test_set(fixture, "chip.battery-answers=no");
    run_on_battery(fixture, "",
                   "asleep unknown; awake recovery; alarm missed 10 late; alarm off 11 late");
    test_forget(fixture);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_rtc_add("/table-30/power-up-is-standby-and-is-left", test_power_up);
    test_rtc_add("/table-30/host-sets-the-sby-bit", test_host_sets_sby);
    test_rtc_add("/table-30/cec-infrared-and-keys-enter-and-leave", test_commands);
    test_rtc_add("/table-30/wake-alarm-and-timer-leave", test_wake_alarm_and_timer);
    test_rtc_add("/table-30/chips-own-standby-alarm-enters", test_chips_own_standby_alarm);
    test_rtc_add("/table-30/psen-low-enters", test_battery);
    test_rtc_add("/table-30/battery-without-i2c-is-recovered-from", test_silent_battery);
    test_rtc_add("/table-30/unseen-spell-on-battery-is-recovered-from",
                 test_unseen_spell_on_battery);
    return g_test_run();
}
