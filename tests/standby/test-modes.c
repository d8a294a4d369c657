/* Every mode change of Table 30, and the cause that is given for it. */
#include "support/box.h"

static void test_power_up(TestBox *box)
{
    test_box_set(box, "chip.power=off chip.power=mains");
    test_box_has(box, "chip.standby", "yes");
    test_box_start(box);
    test_box_settles(box, "asleep unknown; awake recovery");
}

/* Table 10: CEC, RC5, RC6 and KEY stay on, with SBY in bit 0. */
static void test_host_sets_sby(TestBox *box)
{
    g_autofree char *log = NULL;

    test_box_start(box);
    test_box_forget(box);
    test_box_fall_asleep(box);
    log = sim_log_text(sim_board_get_i2c_log(box->bench->board));
    g_assert_nonnull(strstr(log, "write 03:79\n"));
    test_ok(test_box_enter(box));
    test_box_settles(box, "");
    test_ok(test_box_leave(box));
    test_box_saw(box, "awake request");
    test_ok(test_box_leave(box));
    test_box_settles(box, "");
}

static void test_commands(TestBox *box)
{
    test_box_configure(box, "WakeTriggers=cec:set-stream-path, infrared:rc5:3:20, panel:1\n"
                            "StandbyTriggers=cec:standby, infrared:rc6:3:21, panel:10");
    test_box_start(box);
    test_bench_hear(box->bench, "0f:36");
    test_box_settles(box, "asleep unknown");
    test_bench_hear(box->bench, "0f:82:00:00");
    test_box_settles(box, "");
    test_bench_hear(box->bench, "0f:86:10:00");
    test_box_settles(box, "awake unknown");
    test_box_infrared(box, (SimInfraredFrame){true, 3, 21, true}, 3);
    test_box_settles(box, "asleep unknown");
    test_box_infrared(box, (SimInfraredFrame){true, 3, 20}, 1);
    test_box_infrared(box, (SimInfraredFrame){false, 4, 20}, 1);
    test_box_settles(box, "");
    test_box_infrared(box, (SimInfraredFrame){false, 3, 20}, 3);
    test_box_settles(box, "awake unknown");
    test_box_key(box, 10);
    test_box_settles(box, "asleep unknown");
    test_box_key(box, 1);
    test_box_settles(box, "awake unknown");
}

static void test_wake_alarm_and_timer(TestBox *box)
{
    test_box_configure(box, "WakeTriggers=none");
    test_box_start(box);
    test_ok(test_box_alarm(box, "on", 10, "wake"));
    test_ok(test_box_alarm(box, "off", 5, "standby"));
    test_box_fall_asleep(box);
    test_box_wait_until(box, 9);
    test_box_saw(box, "");
    test_box_wait_until(box, 10);
    test_box_settles(box, "alarm off 5 late; alarm on 10 late; awake alarm");
    test_ok(test_box_timer(box, 2, 10, false, "wake"));
    test_box_fall_asleep(box);
    test_box_wait(box, 10 * TDAD_SEC);
    test_box_settles(box, "timer 2; awake timer");
}

/* The daemon never asks for this, so the request is made here. Flags 03h: active, standby. */
static void test_chips_own_standby_alarm(TestBox *box)
{
    const TdadFrame alarm = {0x0a, 0x04, {0x02, 0x03, 0x31, 0x03, 0x09, 0x07, 0x30, 0x05}};

    test_box_start(box);
    tdad_chip_request_async(box->chip, &alarm, NULL, NULL, NULL);
    test_box_wait_until(box, 9);
    /* The daemon gives the chip no such alarm, so to it this Standby has no reason. */
    test_box_settles(box, "asleep unknown; awake recovery");
}

static void test_unseen_spell_on_battery(TestBox *box)
{
    test_box_start(box);
    test_box_forget(box);
    test_box_set(box, "chip.power=battery chip.power=mains");
    test_box_wait(box, 4 * TDAD_SEC);
    test_box_settles(box, "asleep unknown; awake recovery");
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
        g_assert_true(tdad_standby_state_is_on_battery(tdad_standby_get_state(box->standby)));
        test_refused(test_box_leave(box), TDAD_ERROR_ON_BATTERY, "mains");
    }
    test_box_set(box, "chip.power=mains");
    test_box_wait(box, 4 * TDAD_SEC);
    test_box_settles(box, returning);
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

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_box_add("/table-30/power-up-is-standby-and-is-left", test_power_up);
    test_box_add("/table-30/host-sets-the-sby-bit", test_host_sets_sby);
    test_box_add("/table-30/cec-infrared-and-keys-enter-and-leave", test_commands);
    test_box_add("/table-30/wake-alarm-and-timer-leave", test_wake_alarm_and_timer);
    test_box_add("/table-30/chips-own-standby-alarm-enters", test_chips_own_standby_alarm);
    test_box_add("/table-30/psen-low-enters", test_battery);
    test_box_add("/table-30/battery-without-i2c-is-recovered-from", test_silent_battery);
    test_box_add("/table-30/unseen-spell-on-battery-is-recovered-from",
                 test_unseen_spell_on_battery);
    return g_test_run();
}
