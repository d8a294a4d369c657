/* The time on the chip's clock-calendar: reading it, setting it, and knowing how good it is. */
#pragma once

#include "chip/chip.h"
#include "rtc/time-sync.h"

typedef enum {
    TDAD_TIME_UNSET,
    TDAD_TIME_GUESSED, /* from a system clock that may have been wrong, to leave Standby */
    TDAD_TIME_CHIP,    /* found running */
    TDAD_TIME_CLIENT,
    TDAD_TIME_SYSTEM,
} TdadTimeSource;

/*
 * Signals:
 *   "changed" ()               The source has.
 *   "set" (int64_t seconds)    The daemon has set the clock, and thereby moved it so far.
 *   "jumped" ()                The clock has moved otherwise than with time, or may have.
 */
#define TDAD_TYPE_CALENDAR (tdad_calendar_get_type())
G_DECLARE_FINAL_TYPE(TdadCalendar, tdad_calendar, TDAD, CALENDAR, GObject)

/* `guessed`: whether the time that the chip may have was a guess of an earlier run. */
TdadCalendar *tdad_calendar_new(const TdadContext *context, TdadChip *chip, TdadTimeSync *time_sync,
                                bool guessed);
void tdad_calendar_close(TdadCalendar *self);

/*
 * All three end in tdad_calendar_finish(). They start in order, and wait while Standby is being
 * left, which needs the clock and the alarm to itself.
 *
 * Reading also puts the clock right: from the system clock if that is followed, and else, if the
 * chip has lost its time, from the last reading.
 */
void tdad_calendar_read_async(TdadCalendar *self, GAsyncReadyCallback callback, gpointer data);
void tdad_calendar_set_async(TdadCalendar *self, int64_t time, GAsyncReadyCallback callback,
                             gpointer data);
void tdad_calendar_arm_async(TdadCalendar *self, const TdadFrame *request,
                             GAsyncReadyCallback callback, gpointer data);
bool tdad_calendar_finish(TdadCalendar *self, GAsyncResult *result, GError **error);

/* The time in the last confirmation; 0 before the first. */
int64_t tdad_calendar_get_reading(TdadCalendar *self);

/* The instant on the daemon's clock by which, going by that reading, `time` will have come. */
int64_t tdad_calendar_when(TdadCalendar *self, int64_t time);

TdadTimeSource tdad_calendar_get_source(TdadCalendar *self);
const char *tdad_time_source_name(TdadTimeSource source);

/* Counts from 1, and goes up whenever the time is lost for good. */
unsigned tdad_calendar_get_generation(TdadCalendar *self);
