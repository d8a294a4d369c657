/* Works out when repeating alarms are next due. Times are Unix seconds on the RTC. */
#pragma once

#include "base/context.h"
#include "rtc/schedule.h"

/* Gives a new repeating alarm its first time after `now`. Fails if its zone is unknown. */
bool tdad_repeat_start(TdadAlarm *alarm, int64_t now, GError **error);

/*
 * `due` holds the alarms that have just been taken from the schedule. This puts the repeating ones
 * back into the schedule, with their next time. An alarm that has missed several occurrences stays
 * in `due` once, with the time of the last occurrence, and is marked as overdue. An alarm whose
 * occurrence was already reported is removed from `due`.
 */
void tdad_repeat_renew(const TdadContext *context, TdadSchedule *schedule, GArray *due,
                       int64_t now);

/*
 * Calculates the next time again where it may be wrong: after loading, after
 * tdad_repeat_note_zone_change(), and after the RTC has been set back. Returns true if any changed.
 */
bool tdad_repeat_correct(const TdadContext *context, TdadSchedule *schedule, int64_t now);

/* Makes the next tdad_repeat_correct() look at every repeating alarm. */
void tdad_repeat_note_zone_change(TdadSchedule *schedule);

/* True if any alarm follows the system's time zone. */
bool tdad_repeat_uses_system_zone(const TdadSchedule *schedule);
