/* Tests repeating alarms: over a year, when the RTC or the zone is changed, and in the file. */
#include <glib/gstdio.h>
#include <jansson.h>
#include <unistd.h>

#include "support/rtc-standby.h"

#define HOUR INT64_C(3600)
#define DAY (24 * HOUR)

/* TEST_T0 is a Sunday at 07:30 UTC, so this is the first 08:00. */
#define EIGHT (HOUR / 2)

static GError *set_repeating(TestFixture *fixture, const char *name, const char *days,
                             const char *time_of_day, const char *zone, TdadRtcAction action)
{
    TdadScheduleEdit edit = {TDAD_EDIT_SET_ALARM,
                             .alarm = {g_ref_string_new(name), .due.action = action}};
    GError *error = NULL;

    if (tdad_repeat_parse(&edit.alarm.repeat, days, time_of_day, zone, &error))
        error = test_rtc_edit(fixture, &edit);
    tdad_alarm_clear(&edit.alarm);
    return error;
}

static void start_with_daily(TestFixture *fixture, const char *zone)
{
    test_rtc_start(fixture);
    test_ok(set_repeating(fixture, "a", "daily", "08:00", zone, TDAD_RTC_ACTION_WAKE));
}

static void holds_alarm(TestFixture *fixture, int64_t seconds)
{
    test_assert_setting(fixture, "rtc.alarm", "wake at %" G_GINT64_FORMAT, TEST_T0 + seconds);
}

/* Skips the idle time up to that second, and lets the last moments pass normally. */
static void skip_to(TestFixture *fixture, int64_t seconds)
{
    tdad_clock_jump(fixture->clock, (seconds - 2 - test_rtc_now(fixture)) * TDAD_SEC);
    test_rtc_wait_until(fixture, seconds);
}

static void assert_fired(TestFixture *fixture, const char *name, int64_t seconds, const char *rest)
{
    g_autofree char *events =
        g_strdup_printf("alarm %s %" G_GINT64_FORMAT "%s", name, seconds, rest);

    test_assert_events(fixture, events);
}

/*
 * The zone skips the time `skipped` in spring, and repeats `repeated` in autumn. Berlin does both
 * to the same hour, so its second time is just after that hour.
 */
static void check_year(TestFixture *fixture, const char *zone, const char *skipped,
                       const char *repeated)
{
    g_autofree char *script = g_test_build_filename(G_TEST_DIST, "tests/rtc/occurrences.py", NULL);
    g_autofree char *start = g_strdup_printf("%" G_GINT64_FORMAT, TEST_T0);
    g_autofree char *first = g_strconcat("skipped/0123456/", skipped, NULL);
    g_autofree char *second = g_strconcat("repeated/56/", repeated, NULL);
    const char *command[] = {"python3", script, zone, start, first, second, "work/024/08:00", NULL};
    g_autofree char *output = NULL;
    int status = -1;

    g_assert_true(g_spawn_sync(NULL, (GStrv)command, NULL, G_SPAWN_SEARCH_PATH, NULL, NULL, &output,
                               NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
    test_rtc_start(fixture);
    test_ok(set_repeating(fixture, "skipped", "daily", skipped, zone, TDAD_RTC_ACTION_WAKE));
    test_ok(set_repeating(fixture, "repeated", "sat,sun", repeated, zone, TDAD_RTC_ACTION_WAKE));
    test_ok(set_repeating(fixture, "work", "mon,wed,fri", "08:00", zone, TDAD_RTC_ACTION_WAKE));

    g_auto(GStrv) lines = g_strsplit(g_strchomp(output), "\n", -1);

    g_assert_cmpuint(g_strv_length(lines), >=, 365 + 52 * 5);
    for (char **line = lines; *line; line++) {
        char *name;
        const int64_t seconds = g_ascii_strtoll(*line, &name, 10) - TEST_T0;

        holds_alarm(fixture, seconds);
        skip_to(fixture, seconds);
        assert_fired(fixture, name + 1, seconds, "");
    }
}

static void test_year_in_berlin(TestFixture *fixture)
{
    check_year(fixture, "Europe/Berlin", "02:30", "03:15");
}

static void test_year_in_santiago(TestFixture *fixture)
{
    check_year(fixture, "America/Santiago", "00:00", "23:30");
}

static void test_year_on_lord_howe(TestFixture *fixture)
{
    check_year(fixture, "Australia/Lord_Howe", "02:15", "01:45");
}

static void test_missed_are_one(TestFixture *fixture)
{
    start_with_daily(fixture, "UTC");
    test_fixture_stop(fixture);
    tdad_clock_jump(fixture->clock, (10 * DAY + HOUR) * TDAD_SEC);
    test_rtc_start(fixture);
    assert_fired(fixture, "a", 10 * DAY + EIGHT, " late");
    holds_alarm(fixture, 11 * DAY + EIGHT);
}

static void test_rtc_set_forward_and_back(TestFixture *fixture)
{
    start_with_daily(fixture, "UTC");
    test_ok(test_rtc_set_time(fixture, TDAD_RTC_TIME_MAX - HOUR - TEST_T0));
    assert_fired(fixture, "a", TDAD_RTC_TIME_MAX + 1 - 16 * HOUR - TEST_T0, " late");
    test_fixture_stop(fixture);
    test_rtc_start(fixture);
    test_ok(test_rtc_set_time(fixture, 0));
    holds_alarm(fixture, EIGHT);
    skip_to(fixture, EIGHT);
    assert_fired(fixture, "a", EIGHT, "");

    /* The occurrence that has just fired does not come again, even after a restart. */
    test_ok(test_rtc_set_time(fixture, EIGHT - 10));
    holds_alarm(fixture, DAY + EIGHT);
    test_fixture_stop(fixture);
    test_rtc_start(fixture);
    test_rtc_wait_until(fixture, EIGHT + 1);
    test_assert_events(fixture, "");
    test_ok(test_rtc_set_time(fixture, -3 * DAY));
    holds_alarm(fixture, -3 * DAY + EIGHT);
    test_ok(test_rtc_set_time(fixture, EIGHT + HOUR));
    test_assert_events(fixture, "");
    holds_alarm(fixture, DAY + EIGHT);
}

static void test_standby_every_night(TestFixture *fixture)
{
    start_with_daily(fixture, "UTC");
    test_ok(set_repeating(fixture, "b", "daily", "07:45", "UTC", TDAD_RTC_ACTION_STANDBY));
    for (int64_t day = 0; day < 3 * DAY; day += DAY) {
        skip_to(fixture, day + EIGHT / 2);
        test_standby_settles(fixture, "alarm b *0; asleep alarm");
        holds_alarm(fixture, day + EIGHT);
        skip_to(fixture, day + EIGHT);
        test_standby_settles(fixture, "*awake alarm*");
    }
}

static void test_replaced_and_cancelled(TestFixture *fixture)
{
    start_with_daily(fixture, "UTC");
    test_refused(
        set_repeating(fixture, "a", "daily", "09:00", "Mars/Olympus", TDAD_RTC_ACTION_WAKE),
        TDAD_ERROR_INVALID_ARGUMENT, "not a time zone");
    test_ok(test_rtc_set_alarm(fixture, "once", 10, "wake"));
    holds_alarm(fixture, 10);
    test_rtc_wait_until(fixture, 10);
    holds_alarm(fixture, EIGHT);
    test_ok(test_rtc_set_alarm(fixture, "a", 20, "wake"));
    test_rtc_wait_until(fixture, 20);
    test_assert_events(fixture, "alarm once 10; alarm a 20");
    test_assert_setting(fixture, "rtc.alarm", "off");
    test_ok(set_repeating(fixture, "a", "mon", "08:00", "UTC", TDAD_RTC_ACTION_WAKE));
    holds_alarm(fixture, DAY + EIGHT);
    test_ok(test_rtc_cancel_alarm(fixture, "a"));
    test_assert_setting(fixture, "rtc.alarm", "off");
}

/* Replaces the link in one step, as timedatectl does with /etc/localtime. */
static void link_zone(const char *link, const char *zone)
{
    g_autofree char *target = g_build_filename("/usr/share/zoneinfo", zone, NULL);
    g_autofree char *temporary = g_strconcat(link, ".new", NULL);

    g_assert_no_errno(symlink(target, temporary));
    g_assert_no_errno(g_rename(temporary, link));
}

static int64_t next_wake(TestFixture *fixture)
{
    test_pass(fixture, TDAD_MSEC);
    return tdad_schedule_next_wake(tdad_schedule_store_get(tdad_rtc_get_store(fixture->rtc))) -
           TEST_T0;
}

static void test_system_zone_is_followed(TestFixture *fixture)
{
    g_autofree char *link = g_build_filename(fixture->folder, "localtime", NULL);
    const int64_t deadline = g_get_monotonic_time() + 30 * TDAD_SEC;

    link_zone(link, "America/Lima");
    g_setenv("TZ", link, TRUE);
    start_with_daily(fixture, "");
    holds_alarm(fixture, EIGHT + 5 * HOUR);
    link_zone(link, "Asia/Tokyo");
    while (next_wake(fixture) != EIGHT + 15 * HOUR)
        g_assert_cmpint(g_get_monotonic_time(), <, deadline);
    test_pass(fixture, TDAD_SEC);
    holds_alarm(fixture, EIGHT + 15 * HOUR);
    test_fixture_stop(fixture);
    link_zone(link, "UTC");
    test_rtc_start(fixture);
    holds_alarm(fixture, EIGHT);
    test_assert_events(fixture, "");
    g_unsetenv("TZ");
}

static void test_vanished_zone_keeps_the_alarm(TestFixture *fixture)
{
    start_with_daily(fixture, "Asia/Tokyo");
    test_fixture_stop(fixture);
    g_setenv("TZDIR", fixture->folder, TRUE);
    g_setenv("TZ", "UTC", TRUE);
    test_rtc_start(fixture);
    test_assert_warned(fixture, "install tzdata");
    holds_alarm(fixture, EIGHT);
    test_fixture_stop(fixture);
    g_unsetenv("TZDIR");
    g_unsetenv("TZ");
    test_rtc_start(fixture);
    holds_alarm(fixture, EIGHT + 15 * HOUR);
}

/* The release 0.1.0 wrote this file. It must never be changed. */
static void test_released_file_migrates_whole(TestFixture *fixture)
{
    g_autofree char *source =
        g_test_build_filename(G_TEST_DIST, "tests/data/state-0.1.0/hdmi0.clock.json", NULL);
    g_autofree char *path = g_build_filename(fixture->folder, "hdmi0.clock.json", NULL);
    g_autofree char *text = NULL;

    g_assert_true(g_file_get_contents(source, &text, NULL, NULL));
    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    start_with_daily(fixture, "UTC");
    test_fixture_stop(fixture);
    test_rtc_start(fixture);
    test_ok(test_rtc_cancel_alarm(fixture, "a"));

    json_auto_t *before = json_loads(text, 0, NULL);
    json_auto_t *after = json_load_file(path, 0, NULL);

    g_assert_cmpint(json_integer_value(json_object_get(before, "version")), ==, 1);
    g_assert_cmpuint(json_array_size(json_object_get(before, "alarms")), ==, 4);
    g_assert_cmpuint(json_array_size(json_object_get(before, "timers")), ==, 2);
    json_object_set_new(before, "version", json_integer(2));
    g_assert_true(json_equal(before, after));
    holds_alarm(fixture, DAY);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    test_rtc_add_once("/repeating/year-in-berlin", test_year_in_berlin);
    test_rtc_add_once("/repeating/year-in-santiago", test_year_in_santiago);
    test_rtc_add_once("/repeating/year-on-lord-howe", test_year_on_lord_howe);
    test_rtc_add("/repeating/missed-occurrences-are-one-late-report", test_missed_are_one);
    test_rtc_add("/repeating/rtc-set-forward-and-back", test_rtc_set_forward_and_back);
    test_rtc_add("/repeating/standby-begins-and-ends-every-day", test_standby_every_night);
    test_rtc_add("/repeating/replaced-and-cancelled-like-any-alarm", test_replaced_and_cancelled);
    test_rtc_add_once("/repeating/system-zone-is-followed", test_system_zone_is_followed);
    test_rtc_add_once("/repeating/vanished-zone-keeps-the-alarm",
                      test_vanished_zone_keeps_the_alarm);
    test_rtc_add_once("/repeating/released-file-migrates-whole", test_released_file_migrates_whole);
    return g_test_run();
}
