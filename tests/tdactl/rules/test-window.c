/* Tests the text of During=, and when its window is open. */
#include "tdactl/rules/window.h"

#include "base/zone.h"

enum {
    MINUTE = 60,
    DAY = 24 * 60 * MINUTE,
};

static int64_t unix_time(const char *text)
{
    g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(text, NULL);

    return g_date_time_to_unix(time);
}

/* Lists the times at which the window opens (+) and closes (-), following only `next_check`. */
static char *list_changes(const char *text, const char *zone_name, const char *from, int days)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(CtlWindow) window = ctl_window_parse(text, &error);
    g_autoptr(GTimeZone) zone = tdad_zone_load(zone_name, NULL);
    GString *changes = g_string_new(NULL);
    bool open = false;

    g_assert_no_error(error);
    for (int64_t time = unix_time(from); time < unix_time(from) + days * DAY;) {
        const CtlWindowState state = ctl_window_at(window, zone, time);
        g_autoptr(GDateTime) utc = g_date_time_new_from_unix_utc(time);
        g_autofree char *shown = g_date_time_format(utc, "%a%H:%M ");

        if (state.open != open)
            g_string_append_printf(changes, "%c%s", state.open ? '+' : '-', shown);
        open = state.open;
        g_assert_cmpint(state.next_check, >, time);
        g_assert_cmpint(ctl_window_at(window, zone, state.next_check - 1).open, ==, open);
        time = state.next_check;
    }
    return g_strchomp(g_string_free(changes, FALSE));
}

static void test_forms(void)
{
    static const char *const cases[][2] = {
        {"mon-tue 08:00-18:00", "+Mon08:00 -Mon18:00 +Tue08:00 -Tue18:00"},
        {"Wed 8am to 6:30PM", "+Wed08:00 -Wed18:30"},
        {"fri 22:00 - 02:00", "+Fri22:00 -Sat02:00"},
        {"sun 22:00-02:00", "+Mon00:00 -Mon02:00 +Sun22:00"},
        {"tue 18:00-24:00", "+Tue18:00 -Wed00:00"},
        {"tue noon..midnight", "+Tue12:00 -Wed00:00"},
        {"tue,wed 08:00-08:00", "+Tue08:00 -Thu08:00"},
        {"weekends", "+Sat00:00"},
        {"00:00-24:00", "+Mon00:00"},
        {"tue 08:00-12:00, 13:00-18:00, sat 09:00-13:00",
         "+Tue08:00 -Tue12:00 +Tue13:00 -Tue18:00 +Sat09:00 -Sat13:00"},
        {"thu 08:00-12:00 11:00-14:00", "+Thu08:00 -Thu14:00"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *changes = list_changes(cases[i][0], "UTC", "2031-01-06T00:00:00Z", 7);

        g_test_message("%s", cases[i][0]);
        g_assert_cmpstr(changes, ==, cases[i][1]);
    }
}

static void test_mistakes(void)
{
    static const char *const cases[][2] = {
        {"mon-fir 08:00-18:00", "*'fir'*did you mean*"},
        {"dayly 08:00-18:00", "*did you mean 'daily'*"},
        {"mon 08:00", "*a start and an end*"},
        {"mon 8-18", "'8' is not a time of day*"},
        {"mon 08:00-25:00", "'25:00' is not a time of day*"},
        {"mon 08.00-18.00", "'08.00' is not a time of day*"},
        {"08:00-18:00 mon-fri", "'mon-fri' is not a range*days before*"},
        {"mon 08:00-12:00-13:00", "*is not a range*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_null(ctl_window_parse(cases[i][0], &error));
        g_test_message("%s", error->message);
        g_assert_true(g_pattern_match_simple(cases[i][1], error->message));
    }
}

/* Berlin's clocks go forward at 01:00 UTC on 30 March 2031, and back at 01:00 UTC on 26 October. */
static void test_changes_of_the_clocks(void)
{
    static const char *const cases[][3] = {
        {"sat 22:00-06:00", "2031-03-29T00:00:00Z", "+Sat21:00 -Sun04:00"},
        {"sun 02:30-04:00", "2031-03-29T00:00:00Z", "+Sun01:00 -Sun02:00"},
        {"sun 01:00-02:30", "2031-03-29T00:00:00Z", "+Sun00:00 -Sun01:00"},
        {"sun 02:15-02:45", "2031-03-29T00:00:00Z", ""},
        {"sun", "2031-03-29T00:00:00Z", "+Sat23:00 -Sun22:00"},
        {"sat 22:00-06:00", "2031-10-25T00:00:00Z", "+Sat20:00 -Sun05:00"},
        {"sun 02:15-02:45", "2031-10-25T00:00:00Z", "+Sun00:15 -Sun00:45"},
        {"sun 02:30-04:00", "2031-10-25T00:00:00Z", "+Sun00:30 -Sun03:00"},
        {"daily", "2031-10-25T00:00:00Z", "+Sat00:00"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *changes = list_changes(cases[i][0], "Europe/Berlin", cases[i][1], 3);

        g_test_message("%s", cases[i][0]);
        g_assert_cmpstr(changes, ==, cases[i][2]);
    }
}

/* The C library gives the local time. No zone here skips or repeats 22:00 or 06:00. */
static void test_year(void)
{
    static const char *const zones[] = {"Europe/Berlin", "America/Santiago", "Australia/Lord_Howe"};
    g_autoptr(CtlWindow) window = ctl_window_parse("fri-sat 22:00-06:00", NULL);
    const int64_t first = unix_time("2031-01-01T00:00:00Z");

    for (size_t i = 0; i < G_N_ELEMENTS(zones); i++) {
        g_autoptr(GTimeZone) zone = tdad_zone_load(zones[i], NULL);

        g_setenv("TZ", zones[i], TRUE);
        tzset();
        for (int64_t time = first; time < first + 365 * DAY; time += 30 * MINUTE) {
            struct tm local;

            localtime_r(&(time_t){(time_t)time}, &local);

            const bool evening = local.tm_hour >= 22 && local.tm_wday >= 5;
            const bool morning = local.tm_hour < 6 && local.tm_wday % 6 == 0;

            g_assert_cmpint(ctl_window_at(window, zone, time).open, ==, evening || morning);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/window/forms-open-and-close-as-written", test_forms);
    g_test_add_func("/window/mistakes-are-named", test_mistakes);
    g_test_add_func("/window/skipped-and-repeated-hours", test_changes_of_the_clocks);
    g_test_add_func("/window/a-year-agrees-with-the-c-library", test_year);
    return g_test_run();
}
