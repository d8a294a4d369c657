/*
 * Reads and sets the time of the chip's real-time clock (RTC), and tracks where that time came
 * from.
 */
#pragma once

#include "chip/chip.h"
#include "rtc/time-sync.h"

typedef enum {
    TDAD_TIME_UNSET,
    TDAD_TIME_GUESSED, /* set from a possibly wrong system time, to leave Standby */
    TDAD_TIME_CHIP,    /* the RTC was already running when the daemon first read it */
    TDAD_TIME_CLIENT,  /* set by a client */
    TDAD_TIME_SYSTEM,  /* copied from the system clock, or found to agree with it */
} TdadTimeSource;

/*
 * Signals:
 * - "changed" (): the time source has changed.
 * - "set" (int64_t seconds): the daemon has set the RTC, which moved it by this many seconds.
 * - "jumped" (): the RTC's time has changed unexpectedly, or a write to it was not confirmed.
 */
#define TDAD_TYPE_CALENDAR (tdad_calendar_get_type())
G_DECLARE_FINAL_TYPE(TdadCalendar, tdad_calendar, TDAD, CALENDAR, GObject)

/*
 * Creates the calendar. `guessed` is true if an earlier run of the daemon guessed the RTC's time.
 */
TdadCalendar *tdad_calendar_new(const TdadContext *context, TdadChip *chip, TdadTimeSync *time_sync,
                                bool guessed);

/* Cancels all pending operations and any later ones. */
void tdad_calendar_close(TdadCalendar *self);

/*
 * The next three operations are completed with tdad_calendar_finish(). They start in the order of
 * the calls. They wait while the chip is leaving Standby, because that procedure uses the RTC and
 * its alarm.
 *
 * This one reads the RTC and corrects it if needed. The correct time comes from the system clock if
 * FollowSystemClock allows that. Otherwise, if the RTC has lost its time, it is calculated from the
 * last reading.
 */
void tdad_calendar_read_async(TdadCalendar *self, GAsyncReadyCallback callback, gpointer data);

/* Sets the RTC to the Unix time `time`, in seconds. */
void tdad_calendar_set_async(TdadCalendar *self, int64_t time, GAsyncReadyCallback callback,
                             gpointer data);

/*
 * Sends a request that programs the chip's alarm or a timer. Its confirmation updates the reading.
 */
void tdad_calendar_arm_async(TdadCalendar *self, const TdadFrame *request,
                             GAsyncReadyCallback callback, gpointer data);
bool tdad_calendar_finish(TdadCalendar *self, GAsyncResult *result, GError **error);

/* Returns the RTC time, in Unix seconds, from the chip's last confirmation; 0 before the first. */
int64_t tdad_calendar_get_reading(TdadCalendar *self);

/*
 * Converts the RTC time `time` to the scale of tdad_clock_now(), based on the last reading. The RTC
 * will have reached `time` by the returned moment.
 */
int64_t tdad_calendar_when(TdadCalendar *self, int64_t time);

/* Returns where the RTC's current time came from. */
TdadTimeSource tdad_calendar_get_source(TdadCalendar *self);

/* Returns the name that clients see for a time source, such as "guessed". */
const char *tdad_time_source_name(TdadTimeSource source);

/*
 * Returns a number that starts at 1 and increases whenever the RTC is found to have lost its time
 * and there is no usable reading to restore it from.
 */
unsigned tdad_calendar_get_generation(TdadCalendar *self);
