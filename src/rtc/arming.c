/*
 * Compares the chip's alarm and timers with a schedule, and builds the requests that correct them.
 */
#include "rtc/arming.h"

/* Updates the recorded state of the chip's alarm or timer, if the chip has fired it by `now`. */
static void pass_time(TdadArmed *armed, int64_t now)
{
    if (armed->time && armed->time <= now)
        armed->time = armed->period ? tdad_next_period(armed->time, armed->period, now) : 0;
}

static bool arm_alarm(TdadArming *arming, int64_t due, TdadFrame *request)
{
    const int64_t time = due ? MIN(MAX(due, arming->not_before), TDAD_RTC_TIME_MAX) : 0;

    if (arming->alarm.known && arming->alarm.time == time)
        return false;
    arming->alarm = (TdadArmed){.known = true, .time = time};
    *request = tdad_frame_rtc_alarm(time, time ? TDAD_RTC_ACTIVE : TDAD_RTC_STOPPED);
    return true;
}

/*
 * The chip starts a timer's period when it gets the request. If a period is already partly over,
 * the remainder is programmed as a one-shot timer.
 */
static bool arm_timer(TdadArming *arming, size_t index, const TdadRtcTimer *timer, int64_t now,
                      TdadFrame *request)
{
    const TdadRtcService service = index == 0 ? TDAD_RTC_TIMER_1 : TDAD_RTC_TIMER_2;
    const bool wanted =
        !arming->alarm_only && timer->seconds && timer->due.action == TDAD_RTC_ACTION_WAKE;
    const int64_t time = wanted ? MAX(timer->due.time, arming->not_before) : 0;
    const uint32_t left = wanted ? (uint32_t)(time - now) : 0;
    const uint32_t period = wanted && timer->periodic ? timer->seconds : 0;
    TdadArmed *armed = &arming->timers[index];
    TdadRtcFlags flags = wanted ? TDAD_RTC_ACTIVE : TDAD_RTC_STOPPED;

    if (armed->known && armed->time == time && (!armed->period || armed->period == period))
        return false;
    *armed = (TdadArmed){.known = true, .time = time, .period = left == period ? period : 0};
    if (armed->period)
        flags |= TDAD_RTC_PERIODIC;
    *request = tdad_frame_rtc_timer(service, left, flags);
    return true;
}

bool tdad_arming_next(TdadArming *arming, const TdadSchedule *schedule, int64_t now,
                      TdadFrame *request, TdadArmed **slot)
{
    const int64_t alarm = arming->alarm_only ? tdad_schedule_next_wake(schedule)
                                             : tdad_schedule_next_wake_alarm(schedule);

    *slot = &arming->alarm;
    pass_time(*slot, now);
    if (arm_alarm(arming, alarm, request))
        return true;
    for (size_t i = 0; i < TDAD_RTC_TIMERS; i++) {
        *slot = &arming->timers[i];
        pass_time(*slot, now);
        if (arm_timer(arming, i, &schedule->timers[i], now, request))
            return true;
    }
    return false;
}
