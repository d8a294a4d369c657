/*
 * Tests the parsing of durations and times. Time zones are given as POSIX rules, so that no zone
 * files are needed.
 */
#include "tdactl/times.h"

#include "base/clock.h"

#define BERLIN "CET-1CEST,M3.5.0,M10.5.0/3"
#define LORD_HOWE "<+1030>-10:30<+11>-11,M10.1.0,M4.1.0"
#define NEW_YORK "EST5EDT,M3.2.0,M11.1.0"

/* In Berlin 2031-03-30 lacks 02:00 to 02:59, and 2031-10-26 has them twice. */
#define SUMMER "2031-07-02T12:00:00+02"

static int64_t instant(const char *text)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(text, NULL);

    return g_date_time_to_unix(time);
}

/* `expected` is either the time that the text should parse to, or part of the error message. */
static void check_in(const char *rule, CtlDay day, const char *now, const char *text,
                     const char *expected)
{
    g_autoptr(GTimeZone) zone = g_time_zone_new_identifier(rule);
    g_autoptr(GError) error = NULL;
    int64_t time;

    g_autofree char *shown = g_strescape(text, NULL);

    g_test_message("%s at %s", shown, now);
    if (g_ascii_isdigit(expected[0])) {
        ctl_parse_time_at(text, day, instant(now), zone, &time, &error);
        g_assert_no_error(error);
        g_assert_cmpint(time, ==, instant(expected));
    } else {
        g_assert_false(ctl_parse_time_at(text, day, instant(now), zone, &time, &error));
        g_assert_nonnull(strstr(error->message, expected));
    }
}

static void check(const char *now, const char *text, const char *expected)
{
    check_in(BERLIN, CTL_DAY_NEXT, now, text, expected);
}

static void test_forms(void)
{
    static const char *const cases[][2] = {
        {"now", SUMMER},
        {"13:30", "2031-07-02T13:30:00+02"},
        {"07:30", "2031-07-03T07:30:00+02"},
        {"12:00", "2031-07-03T12:00:00+02"},
        {" 7:30:15 PM ", "2031-07-02T19:30:15+02"},
        {"12am", "2031-07-03T00:00:00+02"},
        {"12:30pm", "2031-07-02T12:30:00+02"},
        {"midnight", "2031-07-03T00:00:00+02"},
        {"today 07:30", "2031-07-02T07:30:00+02"},
        {"Tomorrow noon", "2031-07-03T12:00:00+02"},
        {"mon 07:30", "2031-07-07T07:30:00+02"},
        {"wednesday 11:00", "2031-07-09T11:00:00+02"},
        {"wed 13:00", "2031-07-02T13:00:00+02"},
        {"+10min", "2031-07-02T12:10:00+02"},
        {"in 1h 30m", "2031-07-02T13:30:00+02"},
        {"2031-12-24", "2031-12-24T00:00:00+01"},
        {"2031-12-24 7:30", "2031-12-24T07:30:00+01"},
        {"2031-12-24T07:30:05.250Z", "2031-12-24T07:30:05Z"},
        {"2031-12-24T07:30-03:30", "2031-12-24T11:00:00Z"},
        {"20311224T073005+0100", "2031-12-24T06:30:05Z"},
        {"@1930804200", "2031-03-09T06:30:00Z"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        check(SUMMER, cases[i][0], cases[i][1]);
    check_in(BERLIN, CTL_DAY_TODAY, SUMMER, "07:30", "2031-07-02T07:30:00+02");
    check_in(NEW_YORK, CTL_DAY_NEXT, "2031-07-02T22:00:00-04", "23:00", "2031-07-02T23:00:00-04");
}

static void test_nonsense(void)
{
    static const char *const texts[] = {"",    "7",       "24:00", "7:60",    "13pm",
                                        "mon", "m 07:30", "@-1",   "1930804", "\xff:30"};

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++)
        check(SUMMER, texts[i], "is not a time");
    check(SUMMER, "2031-02-29 07:30", "not in the calendar");
    check(SUMMER, "+soon", "not a duration");
}

static void test_gap(void)
{
    const char *eve = "2031-03-29T22:00:00+01";

    check(eve, "07:30", "2031-03-30T07:30:00+02");
    check(eve, "02:30", "2031-03-30T03:30:00+02");
    check(eve, "+8h", "2031-03-30T07:00:00+02");
    check(eve, "tomorrow 02:30", "does not exist");
    check(eve, "2031-03-30 02:30", "does not exist");
    check_in(LORD_HOWE, CTL_DAY_NEXT, "2031-10-04T22:00:00+10:30", "02:15",
             "2031-10-05T02:45:00+11");
}

static void test_repeat(void)
{
    check("2031-10-25T22:00:00+02", "07:30", "2031-10-26T07:30:00+01");
    check("2031-10-25T22:00:00+02", "02:30", "2031-10-26T02:30:00+02");
    check("2031-10-26T02:45:00+02", "02:30", "2031-10-26T02:30:00+01");
    check("2031-10-26T02:45:00+01", "02:30", "2031-10-27T02:30:00+01");
    check(SUMMER, "2031-10-26 02:30",
          "write 2031-10-26T02:30:00+02:00 or 2031-10-26T02:30:00+01:00");
}

static void test_durations(void)
{
    static const struct {
        const char *text;
        const char *printed;
    } cases[] = {
        {"90", "1min 30s"},
        {"1.5s", "1s 500ms"},
        {"+1H30Min", "1h 30min"},
        {"2 days 1 m", "2d 1min"},
        {"0", "0s"},
        {"2w", "14d"},
        {"", NULL},
        {"1h30", NULL},
        {"-5s", NULL},
        {"1.2.3s", NULL},
        {"5 parsecs", NULL},
        {"36526d", NULL},
        {"min", NULL},
        {"1e3", NULL},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        int64_t duration;
        g_autofree char *printed = ctl_parse_duration(cases[i].text, &duration, NULL)
                                       ? ctl_format_duration(duration)
                                       : NULL;

        g_assert_cmpstr(printed, ==, cases[i].printed);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/times/every-form-gives-its-instant", test_forms);
    g_test_add_func("/times/nonsense-is-refused", test_nonsense);
    g_test_add_func("/times/skipped-hour-moves-on-or-is-refused", test_gap);
    g_test_add_func("/times/repeated-hour-is-the-next-or-is-refused", test_repeat);
    g_test_add_func("/times/durations-are-read-and-printed", test_durations);
    return g_test_run();
}
