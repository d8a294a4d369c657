/*
 * Parses and formats days of the week and times of day, and finds when they occur in a time zone.
 */
#include "base/weekly.h"

#include <string.h>

#include "base/error.h"
#include "base/punctuation.h"
#include "base/text.h"

enum {
    MINUTE = 60,
    HOUR = 60 * MINUTE,
    DAY = TDAD_SECONDS_PER_DAY,
    WEEK_DAYS = 7,
    EPOCH_WEEKDAY = 3, /* 1 January 1970 was a Thursday */
    TEXT_MAX = 200,
};

static const char *const day_names[WEEK_DAYS] = {"monday", "tuesday",  "wednesday", "thursday",
                                                 "friday", "saturday", "sunday"};

static const struct {
    const char *name;
    TdadDays days;
} day_sets[] = {
    {"daily", TDAD_DAYS_ALL}, {"everyday", TDAD_DAYS_ALL}, {"weekdays", 0x1f},
    {"weekday", 0x1f},        {"weekends", 0x60},          {"weekend", 0x60},
};

static char *show(const char *text)
{
    g_autofree char *start = g_strndup(text, TEXT_MAX);

    return tdad_text_escape(start);
}

/*
 * Returns the text in lower case, with ASCII punctuation, or "" if the text cannot be a valid day
 * or time.
 */
static char *simplify(const char *text)
{
    g_autofree char *folded = NULL;

    if (strlen(text) > TEXT_MAX || !g_utf8_validate(text, -1, NULL))
        return g_strdup("");
    folded = tdad_punctuation_fold(text);
    return g_strstrip(g_ascii_strdown(folded, -1));
}

static bool parse_day(const char *word, int *day, GError **error)
{
    static const char *const suggestions[] = {
        "mon",      "tue",    "wed",     "thu",       "fri",      "sat",
        "sun",      "monday", "tuesday", "wednesday", "thursday", "friday",
        "saturday", "sunday", "daily",   "weekdays",  "weekends", NULL};
    g_autofree char *shown = NULL;

    for (*day = 0; *day < WEEK_DAYS; ++*day) {
        g_autofree char *plural = g_strconcat(day_names[*day], "s", NULL);

        if (strlen(word) >= 2 && g_str_has_prefix(plural, word))
            return true;
    }
    shown = show(word);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                "'%s' is not a day of the week; did you mean '%s'? Days are written like mon-fri, "
                "sat,sun or daily",
                shown, tdad_text_nearest(word, suggestions));
    return false;
}

static bool add_days(const char *item, TdadDays *days, GError **error)
{
    g_auto(GStrv) ends = g_strsplit(item, "-", 2);
    int day;
    int last;

    for (size_t i = 0; i < G_N_ELEMENTS(day_sets); i++) {
        if (tdad_text_same_name(item, day_sets[i].name)) {
            *days |= day_sets[i].days;
            return true;
        }
    }
    if (!parse_day(ends[0], &day, error) || !parse_day(ends[1] ? ends[1] : ends[0], &last, error))
        return false;
    for (; day != last; day = (day + 1) % WEEK_DAYS)
        *days |= (TdadDays)(1U << day);
    *days |= (TdadDays)(1U << last);
    return true;
}

bool tdad_days_parse(const char *text, TdadDays *days, GError **error)
{
    g_autofree char *simple = simplify(text);
    g_autoptr(GRegex) dash = g_regex_new(" *(?:-|\\.\\.| to ) *|(?<=every) (?=day)", 0, 0, NULL);
    g_autofree char *joined = g_regex_replace_literal(dash, simple, -1, 0, "-", 0, NULL);
    g_auto(GStrv) items = g_strsplit_set(joined, ",; \t", -1);
    TdadDays found = 0;

    for (char **item = items; *item; item++)
        if (**item && !add_days(*item, &found, error))
            return false;
    if (!found) {
        g_autofree char *shown = show(text);

        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "'%s' names no day of the week; write days like mon-fri, sat,sun or daily",
                    shown);
        return false;
    }
    *days = found;
    return true;
}

char *tdad_days_format(TdadDays days)
{
    g_autoptr(GString) text = g_string_new(NULL);

    if (days == TDAD_DAYS_ALL)
        return g_strdup("daily");
    for (int day = 0; day < WEEK_DAYS; day++) {
        if (!(days >> day & 1))
            continue;
        g_string_append_printf(text, "%s%.3s", text->len ? "," : "", day_names[day]);
        /* Three or more days in a row are written as a range. */
        if ((days >> day & 7) != 7)
            continue;
        while (days >> (day + 1) & 1)
            day++;
        g_string_append_printf(text, "-%.3s", day_names[day]);
    }
    return g_string_free(g_steal_pointer(&text), FALSE);
}

static int32_t matched_number(const GMatchInfo *match, int group)
{
    g_autofree char *digits = g_match_info_fetch(match, group);

    return digits ? (int32_t)g_ascii_strtoll(digits, NULL, 10) : 0;
}

/* Returns the seconds after midnight, or -1 if the simplified `text` is not a time of day. */
static int32_t read_time_of_day(const char *text)
{
    g_autoptr(GRegex) regex = g_regex_new("^(\\d\\d?)(?::([0-5]\\d)(?::([0-5]\\d))?)? *([ap]m)?$",
                                          G_REGEX_RAW | G_REGEX_DOLLAR_ENDONLY, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    const bool twelve = g_str_has_suffix(text, "m");

    if (g_str_equal(text, "noon") || g_str_equal(text, "midnight"))
        return text[0] == 'n' ? 12 * HOUR : 0;
    if (!g_regex_match(regex, text, 0, &match) || (!twelve && !strchr(text, ':')))
        return -1;

    int32_t hour = matched_number(match, 1);

    if (twelve ? hour < 1 || hour > 12 : hour > 23)
        return -1;
    if (twelve)
        hour = hour % 12 + (g_str_has_suffix(text, "pm") ? 12 : 0);
    return hour * HOUR + matched_number(match, 2) * MINUTE + matched_number(match, 3);
}

bool tdad_time_of_day_parse(const char *text, int32_t *seconds, GError **error)
{
    g_autofree char *simple = simplify(text);
    const int32_t found = read_time_of_day(simple);

    if (found < 0) {
        g_autofree char *shown = show(text);

        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "'%s' is not a time of day; write it like 07:30, 19:30:15 or 7pm, from 00:00 "
                    "to 23:59:59",
                    shown);
        return false;
    }
    *seconds = found;
    return true;
}

char *tdad_time_of_day_format(int32_t seconds)
{
    const int hour = seconds / HOUR;
    const int minute = seconds % HOUR / MINUTE;

    return seconds % MINUTE ? g_strdup_printf("%02d:%02d:%02d", hour, minute, seconds % MINUTE)
                            : g_strdup_printf("%02d:%02d", hour, minute);
}

static int64_t offset_at(GTimeZone *zone, int64_t time)
{
    return g_time_zone_get_offset(zone,
                                  g_time_zone_find_interval(zone, G_TIME_TYPE_UNIVERSAL, time));
}

/*
 * Returns the first moment at which the zone's clocks show `wall` or later. `wall` is a local date
 * and time, counted in seconds since the epoch as though it were UTC.
 */
static int64_t resolve(GTimeZone *zone, int64_t wall)
{
    const int64_t before = offset_at(zone, wall - DAY);
    const int64_t after = offset_at(zone, wall + DAY);
    int64_t early = wall - after;
    int64_t late = wall - before;

    if (offset_at(zone, late) == before)
        return late;
    if (offset_at(zone, early) == after)
        return early;
    /*
     * A clock change skips the local time `wall`. It happens at a moment between `early` and
     * `late`.
     */
    while (late - early > 1) {
        const int64_t middle = early + (late - early) / 2;

        *(offset_at(zone, middle) == before ? &early : &late) = middle;
    }
    return late;
}

/*
 * Finds the nearest occurrence, searching forwards if `step` is 1 and backwards if it is -1. The
 * search starts four days in the other direction, so that it cannot miss one.
 */
static int64_t search(TdadWeekly weekly, GTimeZone *zone, int64_t time, int64_t step)
{
    g_return_val_if_fail(weekly.days & TDAD_DAYS_ALL, time);

    for (int64_t day = time / DAY - 4 * step;; day += step) {
        const int64_t weekday = (day % WEEK_DAYS + WEEK_DAYS + EPOCH_WEEKDAY) % WEEK_DAYS;

        if (weekly.days >> weekday & 1) {
            const int64_t occurrence = resolve(zone, day * DAY + weekly.time_of_day);

            if (step > 0 ? occurrence > time : occurrence <= time)
                return occurrence;
        }
    }
}

int64_t tdad_weekly_next(TdadWeekly weekly, GTimeZone *zone, int64_t time)
{
    return search(weekly, zone, time, 1);
}

int64_t tdad_weekly_previous(TdadWeekly weekly, GTimeZone *zone, int64_t time)
{
    return search(weekly, zone, time, -1);
}
