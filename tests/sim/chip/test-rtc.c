/* Tests the simulated TDA9951's RTC, alarm and timers against section 8.10 of the data sheet. */
#include "support/registers.h"

#define READ_CLOCK "0a:04:00:00:00:00:00:00:00:00"

/* Two seconds before the end of Wednesday 2024-02-28. */
#define NOW "24:02:28:23:59:58"
#define SET_CLOCK "0a:04:01:00:" NOW
#define CONFIRMED "0a:05:00:" NOW ":04"

#define DAY (86400 * TDAD_SEC)

static void test_counting(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_request(fixture, READ_CLOCK, "0a:05:90:00:00:00:00:00:00:00");
    test_registers_request(fixture, "0a:04:03:01:00:00:00:00:00:01",
                           "0a:05:90:00:00:00:00:00:00:00");
    test_registers_request(fixture, SET_CLOCK, CONFIRMED);
    test_pass(fixture, 2 * TDAD_SEC);
    test_registers_request(fixture, READ_CLOCK, "0a:05:00:24:02:29:00:00:00:05");
    tdad_clock_jump(fixture->clock, 31 * DAY);
    test_registers_request(fixture, READ_CLOCK, "0a:05:00:24:03:31:00:00:00:01");
    test_assert_setting(fixture, "rtc.time", "1711843200");
}

static void test_bad_fields(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_request(fixture, SET_CLOCK, CONFIRMED);
    test_registers_request(fixture, "0a:04:01:00:9a:01:01:00:00:00", "0a:05:91:" NOW ":04");
    test_registers_request(fixture, "0a:04:01:00:25:13:01:00:00:00", "0a:05:92:" NOW ":04");
    test_registers_request(fixture, "0a:04:01:00:25:02:29:00:00:00", "0a:05:93:" NOW ":04");
    test_registers_request(fixture, "0a:04:02:01:25:02:28:24:00:00", "0a:05:94:" NOW ":04");
    test_registers_request(fixture, "0a:04:03:01:00:00:00:00:60:00", "0a:05:95:" NOW ":04");
    test_registers_request(fixture, "0a:04:04:01:00:00:00:00:00:0a", "0a:05:96:" NOW ":04");
    test_registers_request(fixture, "0a:04:04:01:00:00:00:00:00:00", "0a:05:96:" NOW ":04");
    test_registers_request(fixture, "0a:04:04:01:00:00:32:00:00:00", "0a:05:93:" NOW ":04");
    test_registers_request(fixture, "0a:04:02:00:ff:ff:ff:ff:ff:ff", CONFIRMED);
    test_set(fixture, "rtc.day-zero=no");
    test_registers_request(fixture, "0a:04:03:01:00:00:00:00:00:01", "0a:05:93:" NOW ":04");
    test_registers_request(fixture, "0a:04:05:00:00:00:00:00:00:00", "0a:05:81:" NOW ":04");
    test_assert_violation(fixture, "type 05h");
}

static void test_alarm(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_request(fixture, SET_CLOCK, CONFIRMED);
    test_registers_request(fixture, "0a:04:02:01:" NOW, CONFIRMED);
    test_pass(fixture, DAY);
    test_registers_assert_frames(fixture, "");
    test_registers_request(fixture, SET_CLOCK, CONFIRMED);
    test_registers_request(fixture, "0a:04:02:01:24:02:29:00:00:01", CONFIRMED);
    test_assert_setting(fixture, "rtc.alarm", "wake at 1709164801");
    test_pass(fixture, 2 * TDAD_SEC);
    test_registers_assert_frames(fixture, "");
    test_pass(fixture, DAY);
    test_registers_assert_frames(fixture, "0b:84:02:01:24:02:29:00:00:01:05");
    test_assert_setting(fixture, "rtc.alarm", "off");
}

static void test_timers(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_request(fixture, SET_CLOCK, CONFIRMED);
    test_registers_request(fixture, "0a:04:03:05:00:00:00:00:00:02", CONFIRMED);
    test_registers_request(fixture, "0a:04:04:01:00:00:00:00:00:02", CONFIRMED);
    test_assert_setting(fixture, "rtc.timer1", "wake at 1709164800 every 2");
    test_pass(fixture, 4 * TDAD_SEC);
    test_registers_assert_frames(
        fixture, "0b:84:03:05:24:02:29:00:00:00:05 0b:84:04:01:24:02:29:00:00:00:05 "
                 "0b:84:03:05:24:02:29:00:00:02:05");
    tdad_clock_jump(fixture->clock, DAY);
    test_registers_request(fixture, "0a:04:03:00:00:00:00:00:00:00",
                           "0b:84:03:05:24:03:01:00:00:02:06 0a:05:00:24:03:01:00:00:02:06");
    test_pass(fixture, DAY);
    test_registers_assert_frames(fixture, "");
}

static void test_longest(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_request(fixture, SET_CLOCK, CONFIRMED);
    test_registers_request(fixture, "0a:04:04:01:00:00:31:23:59:59", CONFIRMED);
    test_pass(fixture, 32 * DAY);
    test_registers_assert_frames(fixture, "0b:84:04:01:24:03:31:23:59:57:01");
}

static void test_skipping(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_request(fixture, SET_CLOCK, CONFIRMED);
    test_registers_request(fixture, "0a:04:03:01:00:00:00:00:00:10", CONFIRMED);
    test_set(fixture, "rtc.time=1800000000");
    test_pass(fixture, DAY);
    test_registers_assert_frames(fixture, "");
    test_registers_request(fixture, SET_CLOCK, CONFIRMED);
    test_registers_request(fixture, "0a:04:03:01:00:00:00:00:00:10", CONFIRMED);
    test_set(fixture, "rtc.timers-count-down=yes rtc.time=946684800");
    test_pass(fixture, DAY);
    test_registers_assert_frames(fixture, "0b:84:03:01:00:01:01:00:00:10:07");
}

static void test_phase(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_pass(fixture, 900 * TDAD_MSEC);
    test_set(fixture, "rtc.time=1800000000");
    test_pass(fixture, 900 * TDAD_MSEC);
    test_assert_setting(fixture, "rtc.time", "1800000001");
    test_set(fixture, "rtc.set-restarts-second=yes rtc.time=1800000000");
    test_pass(fixture, 900 * TDAD_MSEC);
    test_assert_setting(fixture, "rtc.time", "1800000000");
}

static void test_battery(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_request(fixture, SET_CLOCK, CONFIRMED);
    test_registers_request(fixture, "0a:04:02:01:24:02:29:00:00:00", CONFIRMED);
    test_set(fixture, "chip.power=battery");
    test_pass(fixture, 10 * TDAD_SEC);
    test_set(fixture, "chip.power=mains");
    test_pass(fixture, 10 * TDAD_SEC);
    test_assert_setting(fixture, "chip.standby", "yes");
    test_assert_setting(fixture, "rtc.time", "1709164818");
    test_set(fixture, "chip.reset-keeps-clock=yes fault.watchdog=silent");
    test_assert_setting(fixture, "rtc.time", "1709164818");
    test_set(fixture, "chip.power=off chip.power=mains");
    test_assert_setting(fixture, "rtc.time", "unset");
}

static void test_due_before_write(void)
{
    g_autoptr(TestFixture) fixture = test_registers_start(SIM_TDA9951);

    test_registers_request(fixture, SET_CLOCK, CONFIRMED);
    test_registers_request(fixture, "0a:04:03:01:00:00:00:00:00:01", CONFIRMED);
    tdad_clock_jump(fixture->clock, TDAD_SEC);
    test_registers_write(fixture, "03:41");
    test_pass(fixture, TDAD_SEC);
    test_assert_setting(fixture, "chip.standby", "yes");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sim/rtc/counts-in-bcd-once-set", test_counting);
    g_test_add_func("/sim/rtc/names-the-bad-field", test_bad_fields);
    g_test_add_func("/sim/rtc/alarm-fires-once-on-an-exact-match", test_alarm);
    g_test_add_func("/sim/rtc/timers-run-side-by-side", test_timers);
    g_test_add_func("/sim/rtc/longest-timer-is-just-under-32-days", test_longest);
    g_test_add_func("/sim/rtc/setting-the-clock-can-skip-a-timer", test_skipping);
    g_test_add_func("/sim/rtc/second-ticks-freely-unless-told", test_phase);
    g_test_add_func("/sim/rtc/battery-keeps-time-and-misses-the-alarm", test_battery);
    g_test_add_func("/sim/rtc/wake-that-was-due-before-sby-is-spent", test_due_before_write);
    return g_test_run();
}
