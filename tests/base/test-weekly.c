/*
 * Tests the text of days, times of day and zones, and occurrences around daylight saving changes.
 */
#include "base/error.h"
#include "base/weekly.h"
#include "base/zone.h"

static void test_days(void)
{
    static const char *const cases[][2] = {
        {"mon-fri", "mon-fri"},
        {"Daily", "daily"},
        {"every day", "daily"},
        {"weekdays", "mon-fri"},
        {"weekends", "sat,sun"},
        {"Mon, Wed;FRIDAY", "mon,wed,fri"},
        {"fri..mon", "mon,fri-sun"},
        {"tues – thurs", "tue-thu"},
        {"mon to wed sat", "mon-wed,sat"},
        {"sun-sat", "daily"},
        {"sundays", "sun"},
        {"mon,mon", "mon"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = NULL;
        TdadDays days;

        g_assert_true(tdad_days_parse(cases[i][0], &days, NULL));
        g_assert_cmpstr(text = tdad_days_format(days), ==, cases[i][1]);
    }
    for (unsigned days = 1; days <= TDAD_DAYS_ALL; days++) {
        g_autofree char *text = tdad_days_format((TdadDays)days);
        TdadDays parsed;

        g_assert_true(tdad_days_parse(text, &parsed, NULL));
        g_assert_cmpuint(parsed, ==, days);
    }
}

static void assert_refusal(GError **error, const char *part)
{
    g_assert_error(*error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT);
    if (!strstr((*error)->message, part))
        g_assert_cmpstr((*error)->message, ==, part);
    g_clear_error(error);
}

static void test_bad_text(void)
{
    static const char *const days[][2] = {
        {"", "no day"},       {" , ", "no day"},    {"\xff", "\\xff"},
        {"mon-fry", "'fri'"}, {"dayly", "'daily'"}, {"mon-", "not a day"},
        {"s", "not a day"},   {"1-5", "not a day"}, {"mon-wed-fri", "wed-fri"},
    };
    static const char *const times[] = {"", "8", "24:00", "07:60", "13pm", "7:5", "-1:00", "\xff"};
    static const char *const zones[][2] = {
        {"Europe/Berlinn", "'Europe/Berlin'"}, {"berlin", "'Europe/Berlin'"},
        {"new york", "'America/New_York'"},    {"Europe", "not a time zone"},
        {"CET3", "not a time zone"},           {"+01:00", "not a time zone"},
        {"leapseconds", "not a time zone"},    {"/etc/localtime", "not a time zone"},
        {"Europe/../UTC", "not a time zone"},  {"right/UTC", "not a time zone"},
    };
    g_autoptr(GError) error = NULL;

    for (size_t i = 0; i < G_N_ELEMENTS(days); i++) {
        g_assert_false(tdad_days_parse(days[i][0], &(TdadDays){0}, &error));
        assert_refusal(&error, days[i][1]);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(times); i++) {
        g_assert_false(tdad_time_of_day_parse(times[i], &(int32_t){0}, &error));
        assert_refusal(&error, "not a time of day");
    }
    for (size_t i = 0; i < G_N_ELEMENTS(zones); i++) {
        g_assert_null(tdad_zone_load(zones[i][0], &error));
        assert_refusal(&error, zones[i][1]);
    }
}

static int64_t unix_time(const char *text)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(text, NULL);

    return g_date_time_to_unix(time);
}

static void test_occurrences(void)
{
    /* A zone, days, a time of day, and two occurrences that follow each other. */
    static const char *const cases[][5] = {
        {"UTC", "mon-fri", "8am", "2031-03-07T08:00:00Z", "2031-03-10T08:00:00Z"},
        {"Europe/Berlin", "daily", "02:30", "2031-03-29T02:30:00+01", "2031-03-30T03:00:00+02"},
        {"Europe/Berlin", "daily", "02:30", "2031-10-26T02:30:00+02", "2031-10-27T02:30:00+01"},
        {"Europe/Berlin", "sun", "02:00", "2099-03-22T02:00:00+01", "2099-03-29T03:00:00+02"},
        {"America/Santiago", "sun", "00:30", "2024-09-01T00:30:00-04", "2024-09-08T01:00:00-03"},
        {"Australia/Lord_Howe", "sun", "02:15", "2024-10-06T02:30:00+11", "2024-10-13T02:15:00+11"},
        {"Pacific/Apia", "fri", "noon", "2011-12-23T12:00:00-10", "2011-12-31T00:00:00+14"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GTimeZone) zone = tdad_zone_load(cases[i][0], NULL);
        const int64_t first = unix_time(cases[i][3]);
        const int64_t second = unix_time(cases[i][4]);
        TdadWeekly weekly;

        g_assert_true(tdad_days_parse(cases[i][1], &weekly.days, NULL));
        g_assert_true(tdad_time_of_day_parse(cases[i][2], &weekly.time_of_day, NULL));
        g_assert_cmpint(tdad_weekly_next(weekly, zone, first - 1), ==, first);
        g_assert_cmpint(tdad_weekly_previous(weekly, zone, second), ==, second);
        g_assert_cmpint(tdad_weekly_previous(weekly, zone, second - 1), ==, first);
        for (int64_t time = first; time < second; time += 900) {
            g_assert_cmpint(tdad_weekly_next(weekly, zone, time), ==, second);
            g_assert_cmpint(tdad_weekly_previous(weekly, zone, time), ==, first);
        }
    }
}

static void test_time_on_the_following_day(void)
{
    g_autoptr(GTimeZone) zone = tdad_zone_load("Pacific/Pago_Pago", NULL);
    const TdadWeekly end_of_friday = {1 << 4, 2 * TDAD_SECONDS_PER_DAY - 1};
    const int64_t expected = unix_time("2031-03-08T23:59:59-11");

    g_assert_cmpint(tdad_weekly_next(end_of_friday, zone, expected - 1), ==, expected);
    g_assert_cmpint(tdad_weekly_previous(end_of_friday, zone, expected), ==, expected);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/weekly/days-are-read-and-written", test_days);
    g_test_add_func("/weekly/bad-text-is-refused-with-a-hint", test_bad_text);
    g_test_add_func("/weekly/each-day-has-one-occurrence", test_occurrences);
    g_test_add_func("/weekly/time-may-be-on-the-following-day", test_time_on_the_following_day);
    return g_test_run();
}
