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
#define TDAD_TYPE_ALARM_DISPATCH (tdad_alarm_dispatch_get_type())
G_DECLARE_FINAL_TYPE(TdadAlarmDispatch, tdad_alarm_dispatch, TDAD, ALARM_DISPATCH, GObject)

TdadAlarmDispatch *tdad_alarm_dispatch_new(const TdadContext *context, TdadCalendar *calendar,
                                           TdadScheduleStore *store);

/* Rings for what is due at the calendar's reading, which must be fresh. */
void tdad_alarm_dispatch_fire_due(TdadAlarmDispatch *self, bool in_standby);

/* There has been a gap in the watch: whatever is due at the next ringing is late. */
void tdad_alarm_dispatch_note_gap(TdadAlarmDispatch *self);

/* The latest TdadFiredAlarm, oldest first. */
const GArray *tdad_alarm_dispatch_get_recent(TdadAlarmDispatch *self);

/* Whether a wake alarm or timer lies ahead on a clock that can be relied on. */
bool tdad_alarm_dispatch_will_wake(TdadAlarmDispatch *self);
