/*
 * Tracks how the chip's alarm and timers are programmed ("armed"), and works out the requests that
 * make them match a schedule.
 *
 * Only `wake` alarms and timers are programmed into the chip; the daemon carries out `standby` ones
 * itself. If the chip entered Standby on its own, nothing would check that a wake source exists,
 * its only alarm would not be free for waking, and it could cut the power while the host reboots.
 */
#pragma once

#include "rtc/schedule.h"

/* The programmed state of the chip's alarm or of one of its timers. */
typedef struct {
    bool known;      /* false if the chip's state is unknown, so that it must be programmed again */
    int64_t time;    /* the RTC time at which it fires; 0 while it is stopped */
    uint32_t period; /* in seconds; 0 if it fires only once */
} TdadArmed;

/* The state of the alarm and both timers. A zeroed structure means that their state is unknown. */
typedef struct {
    TdadArmed alarm;
    TdadArmed timers[TDAD_RTC_TIMERS];
    int64_t not_before; /* an earlier deadline is programmed for this RTC time instead */
    /* The chip has refused a timer of under a day, so the alarm is used for timers too. */
    bool alarm_only;
} TdadArming;

/*
 * Builds the next request that is needed to make the chip match `schedule`, or returns false if it
 * already matches. `now` is the RTC time, and nothing in `schedule` may be due yet.
 *
 * *slot points to the alarm or timer concerned, which is updated as if the request had succeeded.
 * The caller must clear its `known` if the request fails. It must also do so if the confirmation
 * shows a later second than `now`, because a timer would then end too late.
 */
bool tdad_arming_next(TdadArming *arming, const TdadSchedule *schedule, int64_t now,
                      TdadFrame *request, TdadArmed **slot);
