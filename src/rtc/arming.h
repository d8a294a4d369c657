/*
 * What the chip's alarm and timers hold, and the requests that bring them in line with a schedule.
 *
 * The chip is given only what wakes. It could not make sure that anything would end a Standby of
 * its own making, would need its one alarm for that, and would act even while the host reboots.
 */
#pragma once

#include "rtc/schedule.h"

typedef struct {
    bool known;
    int64_t time;    /* when it fires; 0 while stopped */
    uint32_t period; /* 0 for once */
} TdadArmed;

/* All zeros means that nothing is known. */
typedef struct {
    TdadArmed alarm;
    TdadArmed timers[TDAD_RTC_TIMERS];
    int64_t not_before; /* anything earlier is put off until then */
    bool alarm_only;    /* the chip refuses timers of under a day, so the alarm serves for all */
} TdadArming;

/*
 * The next request that is needed at `now`, when nothing in `schedule` is due; false for none.
 * *slot already counts on its success. Clear its `known` if the request fails, or if it is
 * confirmed in a later second, from which a timer would then be counting.
 */
bool tdad_arming_next(TdadArming *arming, const TdadSchedule *schedule, int64_t now,
                      TdadFrame *request, TdadArmed **slot);
