/* Tests tdactl's clock, alarm, timer and sleep commands. */
#include "support/tdactl.h"

enum {
    USAGE = 2,
    NOT_FOUND = 5,
    NOT_READY = 11,
};

static void test_clock(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);
    json_auto_t *shown = NULL;

    test_tdactl_fails(daemon, "clock", NOT_READY, "tdactl clock set now");
    test_tdactl_fails(daemon, "clock set soon", USAGE, "soon");
    test_tdactl_prints(daemon, "clock set 2031-03-09 07:30", "*Sun 2031-03-09 07:30:00*");
    test_tdactl_prints(daemon, "clock", "*2031-03-09 07:3*client*");
    shown = test_tdactl_json(daemon, "clock");
    g_assert_cmpint(json_integer_value(json_object_get(shown, "time")) / 600, ==, 1930807800 / 600);
    g_assert_true(json_is_null(json_object_get(shown, "nextWake")));
}

/* Always pass --dry-run, so that a bug in the command's checks cannot set this machine's clock. */
static void test_to_system(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);
    json_auto_t *result = NULL;

    test_tdactl_fails(daemon, "clock to-system --dry-run", NOT_READY, "not been set");
    test_tdactl_prints(daemon, "sleep enter", "");
    test_tdactl_prints(daemon, "sleep leave", "");
    test_tdactl_fails(daemon, "clock to-system --dry-run", NOT_READY, "only a guess");
    test_tdactl_prints(daemon, "clock set now", "*");
    result = test_tdactl_json(daemon, "clock to-system --dry-run");
    g_assert_true(json_is_false(json_object_get(result, "systemClockSet")));
}

static void test_repeating_alarm(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "Simulate=rtc.time=1930807800");

    test_tdactl_prints(daemon, "alarm set once 09:00", "*");
    test_tdactl_prints(daemon, "alarm set open 8am --repeat weekdays --zone Europe/Berlin",
                       "*Mon 2031-03-10 07:00:00*mon-fri*08:00*Europe/Berlin*");
    test_tdactl_prints(daemon, "alarm", "*once*\nopen*wake*mon-fri*08:00*Europe/Berlin\n");
    test_tdactl_fails(daemon, "alarm set a 08:00 --repeat mon-fry", USAGE, "'fri'");
    test_tdactl_fails(daemon, "alarm set a +1h --repeat daily", USAGE, "not a time of day");
    test_tdactl_fails(daemon, "alarm set a 08:00 --repeat daily --zone Berlin", USAGE,
                      "'Europe/Berlin'");
    test_tdactl_fails(daemon, "alarm set a 08:00 --zone UTC", USAGE, "--repeat");
}

static void test_alarm(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "Simulate=rtc.time=1930807800");
    json_auto_t *listed = NULL;

    test_tdactl_prints(daemon, "alarm", "No alarm is set.\n");
    test_tdactl_prints(daemon, "alarm set news 07:00", "*Mon 2031-03-10 07:00:00*wake*");
    test_tdactl_prints(daemon, "alarm set 'lights out' +1h --action standby", "*08:3*standby*");
    test_tdactl_fails(daemon, "alarm set a 07:00 --action off", USAGE, "standby");
    test_tdactl_prints(daemon, "alarm", "*lights out*standby*news*2031-03-10 07:00:00*wake*");
    test_tdactl_prints(daemon, "alarm cancel 'lights out'", "");
    test_tdactl_fails(daemon, "alarm cancel 'lights out'", NOT_FOUND, "lights out");
    listed = test_tdactl_json(daemon, "alarm");
    g_assert_cmpuint(json_array_size(json_object_get(listed, "alarms")), ==, 1);
    test_tdactl_prints(daemon, "alarm set old 2030-01-01 00:00", "*");
    test_tdactl_prints(daemon, "alarm recent", "*old*yes*");
}

static void test_timer(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "Simulate=rtc.time=1930807800");

    test_tdactl_fails(daemon, "timer start 3 5", USAGE, "timer");
    test_tdactl_fails(daemon, "timer start 1 32d", USAGE, "31d");
    test_tdactl_fails(daemon, "timer start 1 1.5s", USAGE, "whole seconds");
    test_tdactl_prints(daemon, "timer start 2 31d23h59min59s --periodic", "*2031-04-10 07:*");
    test_tdactl_prints(daemon, "timer", "*2*yes*2031-04-10 07:*wake*");
    test_tdactl_prints(daemon, "timer stop 2", "");
    test_tdactl_prints(daemon, "timer", "No timer runs.\n");
}

static void test_sleep(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9951", "WakeTriggers=panel:1\nUnusedTriggerCode=0");
    json_auto_t *shown = NULL;

    test_tdactl_prints(daemon, "sleep triggers --standby cec:standby,panel:2",
                       "*panel:1*cec:standby*panel:2*client*");
    test_tdactl_prints(daemon, "sleep triggers --wake none", "*cec:standby*");
    test_tdactl_fails(daemon, "sleep enter", NOT_READY, "nothing could wake");
    test_tdactl_fails(daemon, "sleep triggers --reset --wake none", USAGE, "--reset");
    test_tdactl_prints(daemon, "sleep triggers --reset", "*panel:1*configuration*");
    test_tdactl_prints(daemon, "sleep enter", "");
    shown = test_tdactl_json(daemon, "sleep");
    g_assert_true(json_is_true(json_object_get(shown, "active")));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/tdactl/alarm-repeats", test_repeating_alarm);
    g_test_add_func("/tdactl/clock-is-set-and-shown", test_clock);
    g_test_add_func("/tdactl/system-clock-takes-no-unset-or-guessed-time", test_to_system);
    g_test_add_func("/tdactl/alarms-are-set-by-the-chips-clock", test_alarm);
    g_test_add_func("/tdactl/timers-are-started-and-stopped", test_timer);
    g_test_add_func("/tdactl/sleep-shows-and-sets-triggers", test_sleep);
    return test_run();
}
