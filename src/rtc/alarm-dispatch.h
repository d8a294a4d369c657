/*
 * Fires the alarms and timers that are due, and decides whether they should wake the box or put the
 * chip in Standby.
 */
#pragma once

#include "rtc/calendar.h"
#include "rtc/schedule-store.h"

typedef struct {
    TdadAlarm alarm;
    bool late;
} TdadFiredAlarm;

/*
 * Signals:
 * - "alarm" (const TdadFiredAlarm *): an alarm has fired.
 * - "timer" (unsigned number): timer 1 or 2 has fired.
 * - "wake" (const char *cause): follows those signals if any of the alarms and timers had the
 * action `wake`. The cause is "alarm" or "timer".
 * - "standby" (const char *cause): follows them if the latest one had the action `standby`, was not
 * late, and was not set before the RTC's time had to be guessed.
 */
#define TDAD_TYPE_ALARM_DISPATCH (tdad_alarm_dispatch_get_type())
G_DECLARE_FINAL_TYPE(TdadAlarmDispatch, tdad_alarm_dispatch, TDAD, ALARM_DISPATCH, GObject)

TdadAlarmDispatch *tdad_alarm_dispatch_new(const TdadContext *context, TdadCalendar *calendar,
                                           TdadScheduleStore *store);

/*
 * Fires every alarm and timer that is due at the calendar's last RTC reading. The caller must have
 * just read the RTC.
 */
void tdad_alarm_dispatch_fire_due(TdadAlarmDispatch *self, bool in_standby);

/*
 * Records that the daemon could not keep track of the RTC for a while. Every alarm and timer that
 * is due at the next tdad_alarm_dispatch_fire_due() then counts as late.
 */
void tdad_alarm_dispatch_note_gap(TdadAlarmDispatch *self);

/* Returns the most recently fired alarms, as an array of TdadFiredAlarm with the oldest first. */
const GArray *tdad_alarm_dispatch_get_recent(TdadAlarmDispatch *self);

/*
 * True if the RTC is set and a `wake` timer or alarm is pending. An alarm does not count if it was
 * set before the RTC's time had to be guessed.
 */
bool tdad_alarm_dispatch_will_wake(TdadAlarmDispatch *self);
