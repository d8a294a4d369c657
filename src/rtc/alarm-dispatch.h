/* Announces the alarms and timers that have come due, and decides what each of them may do. */
#pragma once

#include "rtc/calendar.h"
#include "rtc/schedule-store.h"

typedef struct {
    TdadAlarm alarm;
    bool late;
} TdadFiredAlarm;

/*
 * Signals:
 *   "alarm" (const TdadFiredAlarm *)
 *   "timer" (unsigned number)
 *   "wake" (const char *cause)       After those, if one was a `wake`: "alarm" or "timer".
 *   "standby" (const char *cause)    Or if the last was a `standby`, and can be relied on.
 */
#define TDAD_TYPE_BELL (tdad_bell_get_type())
G_DECLARE_FINAL_TYPE(TdadBell, tdad_bell, TDAD, BELL, GObject)

TdadBell *tdad_bell_new(const TdadContext *context, TdadCalendar *calendar,
                        TdadScheduleStore *store);

/* Rings for what is due at the calendar's reading, which must be fresh. */
void tdad_bell_ring(TdadBell *self, bool in_standby);

/* There has been a gap in the watch: whatever is due at the next ringing is late. */
void tdad_bell_note_gap(TdadBell *self);

/* The latest TdadFiredAlarm, oldest first. */
const GArray *tdad_bell_get_recent(TdadBell *self);

/* Whether a wake alarm or timer lies ahead on a clock that can be relied on. */
bool tdad_bell_will_wake(TdadBell *self);
