/*
 * The tests "rtc" and "timers". They check a TDA9951's date format, whether setting the RTC
 * restarts the current second, and its alarm and timers.
 */
#include "tdactl/selftest/session.h"

#define TOLERANCE (200 * TDAD_MSEC)

enum {
    ALARM_FRAME_BYTES = 11,
    TIMER_SECONDS = 2,
    STEP_BACK_SECONDS = 4,
    FILL_SECONDS = 10,
};

/*
 * Finds out whether setting the RTC restarts the current second. It sets the RTC, halfway through a
 * second, to the time that it already has. The time never goes back, so an alarm that enters
 * Standby cannot fire a second time.
 */
static const char *try_setting(Selftest *self)
{
    int64_t time;
    int64_t tick;

    if (!selftest_wait(self, self->rtc.tick + TDAD_SEC / 2 - selftest_now(self)) ||
        selftest_now(self) - self->rtc.tick > TDAD_SEC / 2 + TOLERANCE / 2)
        return "the host was too busy to time the RTC";
    self->rtc.moved = true;
    if (selftest_request(self, tdad_frame_rtc_set(self->rtc.time)) != RESULT_SUCCESS)
        return "the chip did not accept the time";

    const int64_t set = self->last.sent - self->rtc.tick;

    if (set > TDAD_SEC / 2 + TOLERANCE || !selftest_find_tick(self, &time, &tick))
        return "the RTC's next second could not be timed";

    const int64_t shift = tick - self->rtc.tick - (time - self->rtc.time) * TDAD_SEC;
    const bool kept = ABS(shift) < TOLERANCE;

    selftest_record(self, READING_SET_KEEPS_SECOND, selftest_outcome(kept),
                    "setting it %" G_GINT64_FORMAT
                    " ms into a second moved its tick by %" G_GINT64_FORMAT " ms",
                    set / TDAD_MSEC, shift / TDAD_MSEC);
    if (kept || ABS(shift - set) < TOLERANCE)
        selftest_record_flag(self, "rtc.set-restarts-second", !kept);
    self->rtc.moved = !kept;
    return NULL;
}

const char *selftest_rtc(Selftest *self)
{
    const int result = selftest_request(self, tdad_frame_rtc_read());
    const TdadFrame answer = self->last.confirmation;
    SelftestRtc rtc = {.known = true};

    if (result == RESULT_NOT_SET)
        return "the RTC is not set, and could not be unset again; the test 'timers' sets it";
    if (result != RESULT_SUCCESS)
        return "the chip did not give its time";
    if (tdad_frame_classify(&answer) != TDAD_FRAME_CONFIRMATION ||
        !tdad_frame_read_time(&answer, &rtc.time)) {
        selftest_record(self, READING_DATE_FORMAT, CTL_CONTRADICTED,
                        "a frame of %u bytes gave the date %02X-%02X-%02X and weekday %02X, in hex",
                        answer.count, answer.parameters[1], answer.parameters[2],
                        answer.parameters[3], answer.parameters[7]);
        return "the time could not be put back, as its format is unknown";
    }
    if (!selftest_find_tick(self, &rtc.time, &rtc.tick))
        return "the RTC was not seen to advance by a second";
    selftest_record(self, READING_DATE_FORMAT, CTL_CONFIRMED,
                    "the time is valid BCD, has the right weekday, and advances");
    self->rtc = rtc;
    return try_setting(self);
}

static void try_alarm(Selftest *self)
{
    selftest_forget_frames(self);
    if (selftest_set_alarm(self, 2, 0) != RESULT_SUCCESS)
        return;

    const TdadFrame *frame = selftest_await_frame(self, TDAD_RTC_DATA_IND, 4 * TDAD_SEC);

    if (frame)
        selftest_record(self, READING_ALARM_FRAME,
                        selftest_outcome(frame->count == ALARM_FRAME_BYTES),
                        "it has %u bytes, type %02Xh and flags %02Xh", frame->count,
                        frame->parameters[0], frame->parameters[1]);
    else
        selftest_record(self, READING_ALARM_FRAME, CTL_CONTRADICTED,
                        "the chip accepted an alarm, and sent no frame for it");
}

static int start_timer(Selftest *self, uint32_t seconds, TdadRtcFlags flags)
{
    return selftest_request(
        self, tdad_frame_rtc_timer(TDAD_RTC_TIMER_1, seconds, TDAD_RTC_ACTIVE | flags));
}

/*
 * Sets the RTC back while a timer is running. A timer that compares its end time with the RTC then
 * fires that much later, whereas one that counts down does not.
 */
static void try_moving_timer(Selftest *self)
{
    const int64_t began = selftest_now(self);
    const int64_t time = selftest_rtc_time(self) - STEP_BACK_SECONDS;

    self->rtc.moved = true;
    if (time < TDAD_RTC_TIME_MIN ||
        selftest_request(self, tdad_frame_rtc_set(time)) != RESULT_SUCCESS)
        return;
    if (!selftest_await_frame(self, TDAD_RTC_DATA_IND, 9 * TDAD_SEC)) {
        selftest_record(self, READING_SET_KEEPS_TIMER, CTL_CONTRADICTED,
                        "a timer of 2 s never fired after the RTC was set back by 4 s");
        return;
    }

    const int64_t took = selftest_now(self) - began;
    const bool counts_down = took < (TIMER_SECONDS + STEP_BACK_SECONDS - 2) * TDAD_SEC - TOLERANCE;

    selftest_record(self, READING_SET_KEEPS_TIMER, selftest_outcome(!counts_down),
                    "with the RTC set back by 4 s, a timer of 2 s fired after %" G_GINT64_FORMAT
                    " ms",
                    took / TDAD_MSEC);
    selftest_record_flag(self, "rtc.timers-count-down", counts_down);
}

static bool fill_with_timer_events(Selftest *self)
{
    if (start_timer(self, 1, TDAD_RTC_PERIODIC) != RESULT_SUCCESS)
        return false;
    /* Wait for an overrun. If none comes, TOLERANCE makes the wait end between two timer events. */
    if (selftest_await_status(self, TDAD_CSR_INT, TDAD_CSR_INT, 2 * TDAD_SEC))
        selftest_await_status(self, TDAD_CSR_ERR, TDAD_CSR_ERR,
                              FILL_SECONDS * TDAD_SEC + TOLERANCE);
    return selftest_request(self, tdad_frame_rtc_timer(TDAD_RTC_TIMER_1, 0, TDAD_RTC_STOPPED)) ==
           RESULT_SUCCESS;
}

const char *selftest_timers(Selftest *self)
{
    try_alarm(self);
    selftest_forget_frames(self);

    const int result = start_timer(self, TIMER_SECONDS, 0);

    if (result == RESULT_NONE)
        return "the chip did not confirm a request for a timer";
    selftest_record(self, READING_DAY_ZERO, selftest_outcome(result == RESULT_SUCCESS),
                    "a timer of 2 s got result %02Xh", (unsigned)result);
    if (result == RESULT_SUCCESS || result == RESULT_BAD_DAY)
        selftest_record_flag(self, "rtc.day-zero", result == RESULT_SUCCESS);
    if (result != RESULT_SUCCESS)
        return "the chip has no timer of less than a day";
    try_moving_timer(self);
    selftest_restore_rtc(self);
    selftest_overrun(self, fill_with_timer_events);
    return "the chip did not accept an alarm or a time";
}
