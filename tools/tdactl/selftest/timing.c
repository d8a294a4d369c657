/*
 * The tests "timing" and "polling". They send only polls, which have no opcode, so no device acts
 * on them.
 */
#include "tdactl/selftest/session.h"

#include <linux/cec.h>

#define LINGER (30 * TDAD_MSEC)
/* Longer than one attempt at a poll, with the wait for a free line before it. */
#define POLL_DURATION (80 * TDAD_MSEC)

enum {
    TIMED_POLLS = 4,
    POLLS_PER_RATE = 16,
};

typedef struct {
    unsigned unconfirmed;
    unsigned late; /* confirmed after the timeout, with BUSY clear before that */
    unsigned busy_before_read;
    unsigned busy_after_read;
    int64_t slowest;
    int64_t longest_busy;
    int64_t longest_recovery;
} Times;

static void time_poll(Selftest *self, uint8_t address, Times *times)
{
    const SelftestExchange *last = &self->last;

    selftest_drain(self);
    selftest_send(self, selftest_poll(address));
    if (selftest_await(self, TDAD_MSEC, LINGER) == RESULT_NONE) {
        times->unconfirmed++;
        return;
    }
    times->slowest = MAX(times->slowest, last->duration);
    times->longest_busy = MAX(times->longest_busy, last->busy_time);
    times->busy_before_read += !!(last->status_before & TDAD_CSR_BUSY);
    times->late += last->duration > SELFTEST_CONFIRMATION_TIMEOUT &&
                   last->busy_time < SELFTEST_CONFIRMATION_TIMEOUT - LINGER;

    const int64_t read = selftest_now(self);

    if (selftest_status(self) & TDAD_CSR_BUSY) {
        times->busy_after_read++;
        selftest_drain(self);
        times->longest_recovery = MAX(times->longest_recovery, selftest_now(self) - read);
    }
}

static void judge_busy(Selftest *self, const Times *times, unsigned confirmed)
{
    selftest_record(self, READING_BACK_TO_BACK, selftest_outcome(times->busy_after_read == 0),
                    "BUSY was set just after %u of %u confirmations were read",
                    times->busy_after_read, confirmed);
    selftest_timing(self, "pollConfirmationMs", times->slowest);
    selftest_timing(self, "busyDuringPollMs", times->longest_busy);
    selftest_timing(self, "busyAfterConfirmationMs", times->longest_recovery);
    if (times->longest_busy == 0 && times->busy_before_read == 0) {
        selftest_record(self, READING_BUSY, CTL_NOT_TESTED, "BUSY was never seen set");
        return;
    }
    selftest_record(self, READING_BUSY, selftest_outcome(times->busy_before_read == 0),
                    "BUSY was still set 30 ms after INT for %u of %u confirmations",
                    times->busy_before_read, confirmed);
    if (times->busy_before_read == 0 || times->busy_before_read == confirmed)
        selftest_record_flag(self, "chip.busy-until-read", times->busy_before_read > 0);
}

/*
 * Checks that a new retry count takes effect, by timing polls that nobody acknowledges. Such a poll
 * is sent six times with a count of 5, and once with a count of 0.
 */
static void try_retry_count(Selftest *self)
{
    int64_t fastest[2] = {G_MAXINT64, G_MAXINT64};

    for (unsigned i = 0; i < 6; i++) {
        const bool retried = i % 2;

        selftest_change(self, TDAD_REG_CCONR, retried ? TDAD_RETRY_MAX : 0,
                        TDAD_CCONR_RETRY & ~(retried ? TDAD_RETRY_MAX : 0));
        if (selftest_request(self, selftest_poll(CEC_LOG_ADDR_BACKUP_2)) !=
            RESULT_NOT_ACKNOWLEDGED) {
            selftest_record(self, READING_RETRY_COUNT, CTL_NOT_TESTED,
                            "it needs a free CEC line on which nobody has address 13");
            return;
        }
        fastest[retried] = MIN(fastest[retried], self->last.duration);
    }
    /* One attempt takes 29 ms on the line. */
    if (MAX(fastest[false], fastest[true]) < 25 * TDAD_MSEC) {
        selftest_record(self, READING_RETRY_COUNT, CTL_NOT_TESTED,
                        "polls were confirmed faster than CEC can send them");
        return;
    }
    selftest_record(self, READING_RETRY_COUNT, selftest_outcome(fastest[true] > 2 * fastest[false]),
                    "an unacknowledged poll took %" G_GINT64_FORMAT
                    " ms with no retries, and %" G_GINT64_FORMAT " ms with five",
                    fastest[false] / TDAD_MSEC, fastest[true] / TDAD_MSEC);
}

const char *selftest_timing_test(Selftest *self)
{
    Times times = {0};

    if (self->report->model != TDAD_MODEL_UNKNOWN) {
        selftest_drain(self);
        selftest_send(self, tdad_frame_rtc_read());
        if (selftest_await(self, TDAD_MSEC, 0) != RESULT_NONE)
            selftest_timing(self, "timeRequestConfirmationMs", self->last.duration);
    }
    /* Address 13 is reserved, so usually nobody acknowledges its poll and all retries are used. */
    selftest_change(self, TDAD_REG_CCONR, TDAD_RETRY_MAX, TDAD_CCONR_RETRY & ~TDAD_RETRY_MAX);
    for (unsigned i = 0; i < TIMED_POLLS; i++)
        time_poll(self, i % 2 ? CEC_LOG_ADDR_BACKUP_2 : CEC_LOG_ADDR_TV, &times);
    if (times.unconfirmed == TIMED_POLLS && selftest_in_standby(self))
        return "the chip confirms no CEC poll in Standby";
    selftest_record(self, READING_CONFIRMATION_TIME,
                    selftest_outcome(times.unconfirmed == 0 && times.late == 0),
                    "of %d polls, %u got no confirmation, and the slowest took %" G_GINT64_FORMAT
                    " ms",
                    TIMED_POLLS, times.unconfirmed, times.slowest / TDAD_MSEC);
    if (times.unconfirmed == TIMED_POLLS)
        return "no poll was confirmed";
    judge_busy(self, &times, TIMED_POLLS - times.unconfirmed);
    try_retry_count(self);
    return NULL;
}

/*
 * Sends one CEC poll and returns its result code. Meanwhile it reads the status register every
 * `interval`. If `interval` is 0, it leaves the chip alone while the poll is on the line.
 */
static int poll_at_rate(Selftest *self, uint8_t address, int64_t interval)
{
    selftest_drain(self);
    selftest_send(self, selftest_poll(address));
    if (interval == 0 && !selftest_stopped(self))
        selftest_pause(self, POLL_DURATION);
    return selftest_await(self, interval ? interval : POLL_DURATION, 0);
}

static int find_device(Selftest *self)
{
    for (int address = CEC_LOG_ADDR_TV; address < CEC_LOG_ADDR_UNREGISTERED; address++) {
        const int result = poll_at_rate(self, (uint8_t)address, 0);

        if (result == RESULT_SUCCESS)
            return address;
        if (result != RESULT_NOT_ACKNOWLEDGED)
            break;
    }
    return -1;
}

/*
 * Counts the CEC polls that fail while the status register is read at three different rates. The
 * rates take turns, so that any other disturbance affects them all alike.
 */
const char *selftest_polling(Selftest *self)
{
    static const int64_t intervals[] = {0, 5 * TDAD_MSEC, TDAD_MSEC};
    static const char *const names[] = {"pollsFailedUndisturbed", "pollsFailedAtNormalRate",
                                        "pollsFailedAtFastRate"};
    unsigned failed[G_N_ELEMENTS(intervals)] = {0};
    const int device = find_device(self);

    if (device < 0)
        return "no CEC device acknowledged a poll; connect a TV";
    selftest_change(self, TDAD_REG_CCONR, 0, TDAD_CCONR_RETRY);
    for (size_t i = 0; i < POLLS_PER_RATE * G_N_ELEMENTS(intervals); i++) {
        const size_t rate = i % G_N_ELEMENTS(intervals);
        const int result = poll_at_rate(self, (uint8_t)device, intervals[rate]);

        if (result == RESULT_BIT_TIMING || result == RESULT_NOT_ACKNOWLEDGED)
            failed[rate]++;
        else if (result != RESULT_SUCCESS && result != RESULT_ARBITRATION_LOST)
            return "a poll could not be sent, or was not confirmed";
    }
    for (size_t i = 0; i < G_N_ELEMENTS(names); i++)
        json_object_set_new(self->report->timings, names[i], json_integer(failed[i]));

    const bool clear = failed[1] == 0 || failed[1] >= 2 * failed[0] + 2;

    selftest_record(self, READING_POLLING,
                    clear ? selftest_outcome(failed[1] == 0) : CTL_NOT_TESTED,
                    "of %d polls each, %u failed undisturbed, %u with CSR read every 5 ms, and %u "
                    "with it read every 1 ms",
                    POLLS_PER_RATE, failed[0], failed[1], failed[2]);
    selftest_advise(self, READING_POLLING, "wire INT to a GPIO, and set InterruptLine=");
    return NULL;
}
