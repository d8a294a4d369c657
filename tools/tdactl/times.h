/* Parses the durations and times that users type, and formats them for display. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* Help text to include in a command's description. */
#define CTL_DURATION_HELP                                                                          \
    "A DURATION is written like 90 (seconds), 500ms, 1.5s, 10min, 1h30min or 2d."
#define CTL_TIME_HELP                                                                              \
    "A TIME is written like 07:30, 7:30pm, 'tomorrow 07:30', 'mon 07:30', +10min, now, "           \
    "'2031-03-09 07:30', 2031-03-09T07:30:00+01:00 or @1930804200. Without a UTC offset it is "    \
    "local time."

/* Which day is meant by a time that names no day, such as 07:30. */
typedef enum {
    CTL_DAY_NEXT,  /* the next occurrence of that time, as for an alarm */
    CTL_DAY_TODAY, /* today, as for setting a clock */
} CtlDay;

/* Parses a duration of at most 100 years into microseconds. */
bool ctl_parse_duration(const char *text, int64_t *duration, GError **error);

/* Formats a duration in microseconds as text like "1h 30min". */
char *ctl_format_duration(int64_t duration);

/*
 * Parses a time into Unix seconds. Daylight saving changes are handled as follows. With
 * CTL_DAY_NEXT or a weekday, a skipped 02:30 becomes 03:30, and a repeated 02:30 is the first of
 * the two that is still in the future. In all other cases, a skipped or repeated local time is an
 * error.
 */
bool ctl_parse_time(const char *text, CtlDay day, int64_t *time, GError **error);

/* Like ctl_parse_time(), but with the given current time (in Unix seconds) and time zone. */
bool ctl_parse_time_at(const char *text, CtlDay day, int64_t now, GTimeZone *zone, int64_t *time,
                       GError **error);

/* Formats Unix seconds as local time, like "Sun 2031-03-09 07:30:00 CET". */
char *ctl_format_time(int64_t time);
