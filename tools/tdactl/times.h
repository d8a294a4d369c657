/* Durations and times as people type and read them. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* For a command's description. */
#define CTL_DURATION_HELP "A DURATION is like 90 (seconds), 500ms, 1.5s, 10min, 1h30min or 2d."
#define CTL_TIME_HELP                                                                              \
    "A TIME is like 07:30, 7:30pm, 'tomorrow 07:30', 'mon 07:30', +10min, now, "                   \
    "'2031-03-09 07:30', 2031-03-09T07:30:00+01:00 or @1930804200. Without an offset it is "       \
    "local time."

/* Which day a time without one, such as 07:30, falls on. */
typedef enum {
    CTL_DAY_NEXT,  /* the first on which it is still ahead, as for an alarm */
    CTL_DAY_TODAY, /* today, as for setting a clock */
} CtlDay;

/* In microseconds, and at most 100 years. */
bool ctl_parse_duration(const char *text, int64_t *duration, GError **error);

/* "1h 30min". */
char *ctl_format_duration(int64_t duration);

/*
 * In Unix seconds. Where daylight saving skips a time, the next 02:30 is 03:30; where it repeats
 * one, the next is the first that is still ahead. On a day that is named, both are refused.
 */
bool ctl_parse_time(const char *text, CtlDay day, int64_t *time, GError **error);
bool ctl_parse_time_at(const char *text, CtlDay day, int64_t now, GTimeZone *zone, int64_t *time,
                       GError **error);

/* "Sun 2031-03-09 07:30:00 CET". */
char *ctl_format_time(int64_t time);
