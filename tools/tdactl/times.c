/* Parses and formats durations and times. */
#include "tdactl/times.h"

#include "base/clock.h"
#include "base/weekly.h"
#include "tdactl/failure.h"

#define MINUTE INT64_C(60)
#define HOUR (60 * MINUTE)
#define DAY (24 * HOUR)
#define DURATION_MAX (36525 * DAY * TDAD_SEC)

/* The units of a duration. The first name of each unit is the one that is printed. */
static const struct {
    int64_t length;
    const char *const names[6];
} units[] = {
    {7 * DAY * TDAD_SEC, {"w", "week", "weeks"}},
    {DAY * TDAD_SEC, {"d", "day", "days"}},
    {HOUR * TDAD_SEC, {"h", "hr", "hrs", "hour", "hours"}},
    {MINUTE * TDAD_SEC, {"min", "m", "mins", "minute", "minutes"}},
    {TDAD_SEC, {"s", "sec", "secs", "second", "seconds"}},
    {TDAD_MSEC, {"ms", "msec"}},
};

static int64_t unit_length(const char *name)
{
    for (size_t i = 0; i < G_N_ELEMENTS(units); i++)
        if (g_strv_contains(units[i].names, name))
            return units[i].length;
    return 0;
}

/*
 * Parses one amount and unit at *cursor, such as "30min", and adds it to *total. The unit may be
 * left out, meaning seconds, only if the number is the whole duration.
 */
static bool parse_term(const char **cursor, bool first, double *total)
{
    g_autofree char *digits = g_strndup(*cursor, strspn(*cursor, G_CSET_DIGITS "."));
    char *end;
    const double amount = g_ascii_strtod(digits, &end);
    const char *next = *cursor + strlen(digits);

    if (!*digits || *end)
        return false;
    next += strspn(next, " ");

    g_autofree char *name = g_strndup(next, strspn(next, G_CSET_a_2_z));
    const int64_t length = first && !*next ? TDAD_SEC : unit_length(name);

    next += strlen(name);
    *cursor = next + strspn(next, " ");
    *total += amount * (double)length;
    return length > 0;
}

bool ctl_parse_duration(const char *text, int64_t *duration, GError **error)
{
    g_autofree char *lower = g_strstrip(g_ascii_strdown(text, -1));
    const char *const start = lower + (lower[0] == '+');
    const char *cursor = start;
    double total = 0;

    do {
        if (!parse_term(&cursor, cursor == start, &total))
            return ctl_fail_usage(error,
                                  "'%s' is not a duration; write it like 90s, 10min or 1h30min, "
                                  "with the units ms, s, min, h, d or w",
                                  text);
    } while (*cursor);
    if (total > (double)DURATION_MAX)
        return ctl_fail_usage(error, "'%s' is longer than 100 years", text);
    *duration = (int64_t)(total + 0.5); /* NOLINT(bugprone-incorrect-roundings): never negative */
    return true;
}

char *ctl_format_duration(int64_t duration)
{
    g_autoptr(GString) text = g_string_new(NULL);
    int64_t rest = ABS(duration);

    /* Weeks are accepted but not printed, because "31d" is clearer than "4w 3d". */
    for (size_t i = 1; i < G_N_ELEMENTS(units); i++) {
        if (rest >= units[i].length)
            g_string_append_printf(text, " %" G_GINT64_FORMAT "%s", rest / units[i].length,
                                   units[i].names[0]);
        rest %= units[i].length;
    }
    return text->len ? g_strconcat(duration < 0 ? "-" : "", text->str + 1, NULL) : g_strdup("0s");
}

char *ctl_format_time(int64_t time)
{
    g_autoptr(GDateTime) local = g_date_time_new_from_unix_local(time);

    if (!local)
        return g_strdup_printf("@%" G_GINT64_FORMAT, time);
    return g_date_time_format(local, "%a %Y-%m-%d %H:%M:%S %Z");
}

/*
 * A time that is being parsed. Below, a "wall" time is a local date and time, counted in seconds
 * since the epoch as though it were UTC.
 */
typedef struct {
    const char *text;
    int64_t now;
    GTimeZone *zone;
} Request;

static int64_t offset_at(const Request *request, int64_t time)
{
    return g_time_zone_get_offset(
        request->zone, g_time_zone_find_interval(request->zone, G_TIME_TYPE_UNIVERSAL, time));
}

/*
 * Converts a wall time to Unix time, and returns the number of results. That is normally 1. It is
 * 2, earliest first, if daylight saving repeats the time. It is 0 if daylight saving skips it;
 * times[0] is then the corresponding time after the change.
 */
static unsigned resolve(const Request *request, int64_t wall, int64_t times[2])
{
    const int64_t before = offset_at(request, wall - DAY);
    const int64_t after = offset_at(request, wall + DAY);
    unsigned count = 0;

    times[0] = wall - before;
    if (offset_at(request, wall - before) == before)
        count++;
    if (after != before && offset_at(request, wall - after) == after)
        times[count++] = wall - after;
    return count;
}

static bool resolve_exactly(const Request *request, int64_t wall, int64_t *time, GError **error)
{
    int64_t times[2];
    const unsigned count = resolve(request, wall, times);
    g_autofree char *first = NULL;
    g_autofree char *second = NULL;

    *time = times[0];
    if (count == 1)
        return true;
    if (count == 0)
        return ctl_fail_usage(
            error, "'%s' does not exist in this time zone, as the clocks go forward over it",
            request->text);
    for (unsigned i = 0; i < count; i++) {
        g_autoptr(GDateTime) utc = g_date_time_new_from_unix_utc(times[i]);
        g_autoptr(GDateTime) local = g_date_time_to_timezone(utc, request->zone);

        *(i == 0 ? &first : &second) = g_date_time_format(local, "%Y-%m-%dT%H:%M:%S%:z");
    }
    return ctl_fail_usage(
        error, "'%s' comes twice in this time zone, as the clocks go back; write %s or %s",
        request->text, first, second);
}

static int64_t resolve_next(const Request *request, int64_t wall, int64_t step)
{
    for (;; wall += step) {
        int64_t times[2];
        const unsigned count = resolve(request, wall, times);

        for (unsigned i = 0; i < MAX(count, 1); i++)
            if (times[i] > request->now)
                return times[i];
    }
}

static int64_t matched_number(const GMatchInfo *match, int group)
{
    g_autofree char *digits = g_match_info_fetch(match, group);

    return digits ? g_ascii_strtoll(digits, NULL, 10) : 0;
}

static GMatchInfo *match_whole(const char *pattern, const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_RAW | G_REGEX_DOLLAR_ENDONLY, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    return g_regex_match(regex, text, 0, &match) ? g_steal_pointer(&match) : NULL;
}

/* Returns the seconds since midnight, or -1 if `text` is not a time of day. */
static int64_t parse_time_of_day(const char *text)
{
    int32_t seconds;

    return tdad_time_of_day_parse(text, &seconds, NULL) ? seconds : -1;
}

/*
 * Returns how many days (0 to 6) it is from a given day to the weekday that `word` names, or -1 if
 * it names none. `midnight` is the start of the given day, in seconds of local time since 1970.
 */
static int64_t days_until(const char *word, int64_t midnight)
{
    static const char *const weekdays_from_epoch[] = {"thursday", "friday",  "saturday", "sunday",
                                                      "monday",   "tuesday", "wednesday"};

    for (int64_t i = 0; i < 7; i++)
        if (strlen(word) >= 3 && g_str_has_prefix(weekdays_from_epoch[i], word))
            return (i + 7 - midnight / DAY % 7) % 7;
    return -1;
}

static bool fail_not_a_time(const Request *request, GError **error)
{
    return ctl_fail_usage(error,
                          "'%s' is not a time; write it like 07:30, 'tomorrow 07:30', +10min or "
                          "2031-03-09T07:30",
                          request->text);
}

static bool parse_day_and_time(const Request *request, const char *text, CtlDay day, int64_t *time,
                               GError **error)
{
    const int64_t midnight = (request->now + offset_at(request, request->now)) / DAY * DAY;
    int64_t time_of_day = parse_time_of_day(text);

    if (time_of_day >= 0 && day == CTL_DAY_TODAY)
        return resolve_exactly(request, midnight + time_of_day, time, error);
    if (time_of_day >= 0) {
        *time = resolve_next(request, midnight + time_of_day, DAY);
        return true;
    }

    g_autofree char *word = g_strndup(text, strcspn(text, " "));
    const char *rest = text + strlen(word);
    const int64_t days = days_until(word, midnight);

    time_of_day = parse_time_of_day(rest + strspn(rest, " "));
    if (time_of_day >= 0 && g_str_equal(word, "today"))
        return resolve_exactly(request, midnight + time_of_day, time, error);
    if (time_of_day >= 0 && g_str_equal(word, "tomorrow"))
        return resolve_exactly(request, midnight + DAY + time_of_day, time, error);
    if (time_of_day < 0 || days < 0)
        return fail_not_a_time(request, error);
    *time = resolve_next(request, midnight + days * DAY + time_of_day, 7 * DAY);
    return true;
}

/*
 * Parses ISO 8601 in its extended or basic form. The seconds, or the whole time, may be left out.
 */
static bool parse_dated(const Request *request, const char *text, int64_t *time, GError **error)
{
    g_autoptr(GMatchInfo) match =
        match_whole("^(\\d{4})-?(\\d\\d)-?(\\d\\d)"
                    "(?:(?:t| +)(\\d\\d?):?(\\d\\d)(?::?(\\d\\d)(?:[.,]\\d+)?)?"
                    " *(?:(z|utc)|([+-])([01]\\d)(?::?([0-5]\\d))?)?)?$",
                    text);

    if (!match)
        return fail_not_a_time(request, error);

    g_autoptr(GDateTime) date =
        g_date_time_new_utc((int)matched_number(match, 1), (int)matched_number(match, 2),
                            (int)matched_number(match, 3), (int)matched_number(match, 4),
                            (int)matched_number(match, 5), (double)matched_number(match, 6));
    g_autofree char *utc = g_match_info_fetch(match, 7);
    g_autofree char *sign = g_match_info_fetch(match, 8);
    const int64_t offset = matched_number(match, 9) * HOUR + matched_number(match, 10) * MINUTE;

    if (!date)
        return ctl_fail_usage(error, "'%s' is not in the calendar", request->text);
    if (!(utc && *utc) && !(sign && *sign))
        return resolve_exactly(request, g_date_time_to_unix(date), time, error);
    *time = g_date_time_to_unix(date) + (sign && *sign == '-' ? offset : -offset);
    return true;
}

bool ctl_parse_time_at(const char *text, CtlDay day, int64_t now, GTimeZone *zone, int64_t *time,
                       GError **error)
{
    const Request request = {text, now, zone};
    g_autofree char *lower = g_strstrip(g_ascii_strdown(text, -1));
    int64_t duration = 0;

    if (lower[0] == '@')
        return g_ascii_string_to_signed(lower + 1, 10, 0, G_MAXINT64, time, NULL) ||
               fail_not_a_time(&request, error);
    if (strspn(lower, G_CSET_DIGITS) >= 4)
        return parse_dated(&request, lower, time, error);
    if (lower[0] == '+' || g_str_has_prefix(lower, "in ")) {
        if (!ctl_parse_duration(lower[0] == '+' ? lower + 1 : lower + 3, &duration, error))
            return false;
    } else if (!g_str_equal(lower, "now")) {
        return parse_day_and_time(&request, lower, day, time, error);
    }
    *time = now + (duration + TDAD_SEC - 1) / TDAD_SEC;
    return true;
}

bool ctl_parse_time(const char *text, CtlDay day, int64_t *time, GError **error)
{
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();

    return ctl_parse_time_at(text, day, g_get_real_time() / TDAD_SEC, zone, time, error);
}
