/* Parses hours of the week, and tells whether a moment lies within them. */
#include "tdactl/rules/window.h"

#include "base/weekly.h"
#include "tdactl/failure.h"

#define TIME_PATTERN "(\\d++(?:[:.]\\d++)*+(?: *+[ap]m)?|noon|midnight)"
#define EXAMPLE "as in mon-fri 08:00-18:00"

enum {
    TEXT_MAX = 1000
};

typedef struct {
    TdadWeekly start;
    int32_t length; /* in seconds on the local clock; at most a day */
} Range;

struct CtlWindow {
    GArray *ranges;
};

void ctl_window_free(CtlWindow *window)
{
    g_array_unref(window->ranges);
    g_free(window);
}

static bool is_only_separators(const char *text)
{
    return !text[strspn(text, ",; \t")];
}

static bool parse_days(const char *text, TdadDays *days, GError **error)
{
    if (strpbrk(text, G_CSET_DIGITS))
        return ctl_fail_usage(error, "hours need a start and an end, " EXAMPLE);
    return tdad_days_parse(text, days, error);
}

static bool add_range(CtlWindow *window, TdadDays days, const GMatchInfo *match, GError **error)
{
    g_autofree char *from = g_match_info_fetch(match, 1);
    g_autofree char *until = g_match_info_fetch(match, 2);
    Range range = {.start.days = days};
    int32_t end = 0;

    if (!tdad_time_of_day_parse(from, &range.start.time_of_day, error) ||
        (!g_str_equal(until, "24:00") && !tdad_time_of_day_parse(until, &end, error)))
        return false;
    range.length = end - range.start.time_of_day;
    if (range.length <= 0)
        range.length += TDAD_SECONDS_PER_DAY;
    g_array_append_val(window->ranges, range);
    return true;
}

/* Adds every range of hours in `text`, and returns the text after the last one. */
static const char *add_ranges(CtlWindow *window, const char *text, GError **error)
{
    g_autoptr(GRegex) regex = g_regex_new(TIME_PATTERN " *+(?:-|\\.\\.|to) *+" TIME_PATTERN,
                                          G_REGEX_RAW | G_REGEX_CASELESS, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    TdadDays days = TDAD_DAYS_ALL;
    int done = 0;

    for (g_regex_match(regex, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        const int previous = done;
        int start;

        g_match_info_fetch_pos(match, 0, &start, &done);

        g_autofree char *before = g_strndup(text + previous, (size_t)(start - previous));

        if ((!is_only_separators(before) && !parse_days(before, &days, error)) ||
            !add_range(window, days, match, error))
            return NULL;
    }
    return text + done;
}

static bool parse(CtlWindow *window, const char *text, GError **error)
{
    Range whole_days = {.length = TDAD_SECONDS_PER_DAY};

    if (strlen(text) > TEXT_MAX)
        return ctl_fail_usage(error, "the limit is %d bytes", TEXT_MAX);

    const char *rest = add_ranges(window, text, error);

    if (!rest)
        return false;
    if (window->ranges->len > 0)
        return is_only_separators(rest) ||
               ctl_fail_usage(
                   error, "'%s' is not a range of hours; write days before their hours, " EXAMPLE,
                   rest + strspn(rest, ",; \t"));
    if (!parse_days(rest, &whole_days.start.days, error))
        return false;
    g_array_append_val(window->ranges, whole_days);
    return true;
}

CtlWindow *ctl_window_parse(const char *text, GError **error)
{
    g_autoptr(CtlWindow) window = g_new(CtlWindow, 1);

    window->ranges = g_array_new(FALSE, FALSE, sizeof(Range));
    return parse(window, text, error) ? g_steal_pointer(&window) : NULL;
}

CtlWindowState ctl_window_at(const CtlWindow *window, GTimeZone *zone, int64_t time)
{
    CtlWindowState state = {.opened = INT64_MIN, .next_check = INT64_MAX};

    for (unsigned i = 0; i < window->ranges->len; i++) {
        const Range *range = &g_array_index(window->ranges, Range, i);
        const TdadWeekly ends = {range->start.days, range->start.time_of_day + range->length};
        const int64_t start = tdad_weekly_previous(range->start, zone, time);
        const int64_t next_start = tdad_weekly_next(range->start, zone, time);
        /*
         * Search for the range's end from half a day before its nominal end. A daylight saving
         * change moves the end by far less than that.
         */
        const int64_t end =
            tdad_weekly_next(ends, zone, start + range->length - TDAD_SECONDS_PER_DAY / 2);

        state.next_check = MIN(state.next_check, next_start);
        if (time < end) {
            state.open = true;
            state.opened = MAX(state.opened, start);
            state.next_check = MIN(state.next_check, end);
        }
    }
    return state;
}
