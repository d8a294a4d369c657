/* Remembers a TDA9951's time and puts it back, and uses the RTC's alarm to leave Standby. */
#include "tdactl/selftest/session.h"

/* A tick, which is the start of an RTC second, is used only if its time is known this precisely. */
#define TICK_PRECISION (150 * TDAD_MSEC)

/* True if `time` is in the RTC's range, with an hour to spare for the tests that move the RTC. */
static bool has_room(int64_t time)
{
    return time >= TDAD_RTC_TIME_MIN && time < TDAD_RTC_TIME_MAX - 3600;
}

static bool read_time(Selftest *self, int64_t *time)
{
    const TdadFrame *answer = &self->last.confirmation;

    return selftest_request(self, tdad_frame_rtc_read()) == RESULT_SUCCESS &&
           answer->selector == TDAD_RTC_DATA_CNF &&
           tdad_frame_classify(answer) == TDAD_FRAME_CONFIRMATION &&
           tdad_frame_read_time(answer, time) && has_room(*time);
}

bool selftest_find_tick(Selftest *self, int64_t *time, int64_t *tick)
{
    const int64_t deadline = selftest_now(self) + 3500 * TDAD_MSEC;
    int64_t earlier = 0;
    int64_t asked = 0;

    while (selftest_now(self) < deadline && read_time(self, time)) {
        *tick = selftest_now(self);
        if (*time == earlier + 1 && *tick - asked <= TICK_PRECISION)
            return true;
        earlier = *time;
        asked = self->last.sent;
        selftest_wait(self, 10 * TDAD_MSEC);
    }
    return false;
}

int64_t selftest_rtc_time(const Selftest *self)
{
    return MIN(self->rtc.time + (selftest_now(self) - self->rtc.tick) / TDAD_SEC,
               TDAD_RTC_TIME_MAX - 60);
}

static void use_events(Selftest *self)
{
    if (selftest_stopped(self))
        return;
    self->events_used = true;
    selftest_note_change(self, "the alarm and the timers, which cannot be read, are stopped; the "
                               "daemon sets its own again when it starts");
}

int selftest_set_alarm(Selftest *self, int64_t seconds, TdadRtcFlags flags)
{
    use_events(self);
    return selftest_request(
        self, tdad_frame_rtc_alarm(selftest_rtc_time(self) + seconds, TDAD_RTC_ACTIVE | flags));
}

void selftest_stop_events(Selftest *self)
{
    use_events(self);
    selftest_request(self, tdad_frame_rtc_alarm(0, TDAD_RTC_STOPPED));
    selftest_request(self, tdad_frame_rtc_timer(TDAD_RTC_TIMER_1, 0, TDAD_RTC_STOPPED));
    selftest_request(self, tdad_frame_rtc_timer(TDAD_RTC_TIMER_2, 0, TDAD_RTC_STOPPED));
}

static void start_rtc(Selftest *self)
{
    const int64_t wall = tdad_clock_wall(self->clock) / TDAD_SEC;

    if (selftest_stopped(self))
        return;
    self->rtc = (SelftestRtc){true, false, has_room(wall) ? wall : TDAD_RTC_TIME_MIN + 3600,
                              selftest_now(self)};
    selftest_note_change(self, "the RTC gave no time, and has been set from the system clock");
    selftest_request(self, tdad_frame_rtc_set(self->rtc.time));
}

static bool await_waking(Selftest *self, int64_t timeout)
{
    return selftest_await_status(self, TDAD_CSR_SBY, 0, timeout);
}

bool selftest_leave_standby(Selftest *self)
{
    int64_t time;

    if (!selftest_in_standby(self))
        return !selftest_stopped(self);
    if (read_time(self, &time)) {
        use_events(self);
        selftest_request(self, tdad_frame_rtc_alarm(time + 2, TDAD_RTC_ACTIVE));
        return await_waking(self, 4 * TDAD_SEC);
    }
    /* The chip confirms nothing in Standby, but its RTC may still be right. Try to wake it with a
     * timer, which unlike an alarm does not need the RTC to be set first. */
    if (self->last.confirmation.count == 0) {
        use_events(self);
        selftest_request(self, tdad_frame_rtc_timer(TDAD_RTC_TIMER_2, 1, TDAD_RTC_ACTIVE));
        if (await_waking(self, 2 * TDAD_SEC))
            return true;
    } else if (self->last.confirmation.parameters[0] != RESULT_NOT_SET) {
        return false;
    }
    if (self->rtc.known)
        selftest_request(self, tdad_frame_rtc_set(selftest_rtc_time(self)));
    else
        start_rtc(self);
    selftest_set_alarm(self, 3, 0);
    return await_waking(self, 5 * TDAD_SEC);
}

const char *selftest_take_over_rtc(Selftest *self)
{
    SelftestRtc rtc = {.known = true};

    if (!selftest_leave_standby(self))
        return "the chip could not be taken out of Standby";
    selftest_stop_events(self);
    if (selftest_request(self, tdad_frame_rtc_read()) == RESULT_NOT_SET)
        start_rtc(self);
    if (!selftest_find_tick(self, &rtc.time, &rtc.tick))
        return "the RTC does not give a valid time that advances";
    if (!self->rtc.known)
        self->rtc = rtc;
    selftest_forget_frames(self);
    return NULL;
}

/* Waits until `offset` after the start of a second, counted from the RTC's original tick. */
static void await_phase(Selftest *self, int64_t offset)
{
    const int64_t age = (selftest_now(self) - self->rtc.tick) % TDAD_SEC;

    selftest_wait(self, (offset - age + TDAD_SEC) % TDAD_SEC);
}

/* The RTC is set just after a second should have begun, in case setting it restarts the second. */
void selftest_restore_rtc(Selftest *self)
{
    for (unsigned tries = 0; tries < 3 && self->rtc.known && self->rtc.moved; tries++) {
        int64_t time;

        await_phase(self, 0);
        selftest_request(self, tdad_frame_rtc_set(selftest_rtc_time(self)));
        /* After a reset the RTC ticks at another moment, so it may be one second ahead. */
        if (read_time(self, &time) && ABS(time - selftest_rtc_time(self)) <= 1)
            self->rtc.moved = false;
    }
}
