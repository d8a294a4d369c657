/*
 * Parses and formats times that repeat every week, such as "mon-fri 08:00", and calculates when
 * they occur in a time zone. base/zone.h loads the zones.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* A set of days of the week. Bit 0 is Monday, and bit 6 is Sunday. */
typedef uint8_t TdadDays;

enum {
    TDAD_DAYS_ALL = 0x7f,
    TDAD_SECONDS_PER_DAY = 24 * 60 * 60,
};

typedef struct {
    TdadDays days; /* at least one */
    /*
     * The local time in seconds after midnight, below two days. A value of TDAD_SECONDS_PER_DAY or
     * more is a time on the following day, such as the end of "fri 22:00-02:00".
     */
    int32_t time_of_day;
} TdadWeekly;

/*
 * Parses a list of days ("mon", "Tuesday"), ranges ("mon-fri", "fri..mon") and the words "daily",
 * "weekdays" and "weekends", separated by commas or spaces. The error suggests the nearest word.
 */
bool tdad_days_parse(const char *text, TdadDays *days, GError **error);

/* Formats days in the form "daily", "mon-fri" or "mon,wed,fri-sun". */
char *tdad_days_format(TdadDays days);

/* Parses "07:30", "7:30:15", "7pm", "noon" or "midnight" into seconds after midnight. */
bool tdad_time_of_day_parse(const char *text, int32_t *seconds, GError **error);

/* Formats seconds after midnight as "07:30", or as "07:30:15" if the seconds are not 0. */
char *tdad_time_of_day_format(int32_t seconds);

/*
 * These return the first occurrence after `time`, and the last one at or before it. All times are
 * Unix seconds. There is one occurrence for each of the days, even when the clocks change: a
 * skipped local time occurs at the end of the gap, and a repeated one occurs only the first time.
 */
int64_t tdad_weekly_next(TdadWeekly weekly, GTimeZone *zone, int64_t time);
int64_t tdad_weekly_previous(TdadWeekly weekly, GTimeZone *zone, int64_t time);
