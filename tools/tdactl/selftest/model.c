/* The tests "model" and "registers": which chip this is, and how its settings read back. */
#include "tdactl/selftest/session.h"

#include <linux/cec.h>

/* A register may take this long to show what was written to it. */
#define READ_BACK_TIME (10 * TDAD_MSEC)

enum {
    CSR_UNUSED_TDA9950 = 0x1f,
    CCR_USED = TDAD_CCR_CEC | TDAD_CCR_RC5 | TDAD_CCR_RC6 | TDAD_CCR_KEY | TDAD_CCR_VFD,
    CCONR_USED = TDAD_CCONR_ENABLE_ERROR | TDAD_CCONR_INT_POL | TDAD_CCONR_RETRY,
    CCONR_UNUSED = 0xe0,
};

/*
 * Saves the registers, so that they can be restored. Reserved bits are left out, because the data
 * sheets forbid writing them.
 */
static void save_registers(Selftest *self)
{
    self->report->version = selftest_read(self, TDAD_REG_CVR);
    self->found[TDAD_REG_CCR] = selftest_read(self, TDAD_REG_CCR) & CCR_USED;
    self->found[TDAD_REG_ACKH] = selftest_read(self, TDAD_REG_ACKH) & TDAD_ACK_MASK >> 8;
    self->found[TDAD_REG_ACKL] = selftest_read(self, TDAD_REG_ACKL);
    self->found[TDAD_REG_CCONR] = selftest_read(self, TDAD_REG_CCONR) & CCONR_USED;
}

/*
 * Returns true if the part's empty mailbox reads like that of a TDA9950 or TDA9951: a count of 0,
 * followed by FFh.
 */
static bool has_empty_mailbox(Selftest *self)
{
    for (unsigned tries = 0; tries < 3; tries++) {
        selftest_drain(self);

        const TdadFrame frame = selftest_read_frame(self);

        if (frame.count == 0 && frame.selector == 0xff)
            return true;
    }
    return false;
}

static TdadFrame ask_for_time(Selftest *self)
{
    selftest_request(self, tdad_frame_rtc_read());
    return self->last.confirmation;
}

static bool is_refusal(const TdadFrame *answer, uint8_t result)
{
    return answer->selector == TDAD_CEC_DATA_CNF && answer->parameters[0] == result;
}

/*
 * Decides which model the chip is. `answer` is its answer to a request for the time while the CEC
 * interface was on.
 */
static void identify(Selftest *self, const TdadFrame *answer)
{
    const uint8_t unused = self->status_seen & CSR_UNUSED_TDA9950;

    /* If the chip confirms nothing, not even a poll, only its status register shows the model. */
    self->confirms =
        answer->count > 0 || selftest_request(self, selftest_poll(CEC_LOG_ADDR_TV)) != RESULT_NONE;
    if (answer->selector == TDAD_RTC_DATA_CNF || (!self->confirms && unused & TDAD_CSR_SBY)) {
        self->report->model = TDAD_MODEL_TDA9951;
        selftest_record(self, READING_MODEL, CTL_NOT_TESTED, "this chip is a TDA9951");
        selftest_record(self, READING_UNUSED_STATUS, CTL_NOT_TESTED, "this chip is a TDA9951");
    } else if (is_refusal(answer, RESULT_BAD_REQUEST) || is_refusal(answer, RESULT_OFF)) {
        self->report->model = TDAD_MODEL_TDA9950;
        selftest_record(self, READING_MODEL, CTL_CONFIRMED, "it was refused with %02Xh",
                        answer->parameters[0]);
        selftest_record(self, READING_UNUSED_STATUS, selftest_outcome(unused == 0),
                        "bits 4 to 0 of CSR read as %02Xh", unused);
    } else if (answer->count > 0) {
        selftest_record(self, READING_MODEL, CTL_CONTRADICTED, "the result was %02Xh",
                        answer->parameters[0]);
    } else if (self->confirms) {
        selftest_record(self, READING_MODEL, CTL_CONTRADICTED,
                        "the chip confirms a CEC poll, but not a request for the time");
    }
    if (!(unused & (TDAD_CSR_SBY | TDAD_CSR_PSEN)))
        selftest_advise(self, READING_MODEL, "set Model=tda9950 if that is what the chip is");
}

/*
 * Records whether the chip serves requests while its CEC interface is off. `answer` is its answer
 * to a request for the time in that state.
 */
static void judge_while_off(Selftest *self, const TdadFrame *answer)
{
    const bool tda9950 = self->report->model == TDAD_MODEL_TDA9950;

    if (answer->count == 0) {
        selftest_record(self, READING_WHILE_OFF, CTL_CONTRADICTED,
                        "a request for the time was answered only while CEC was on");
        selftest_record_setting(self, "chip.while-off", "ignores");
    } else if (tda9950 && is_refusal(answer, RESULT_OFF)) {
        selftest_record(self, READING_WHILE_OFF, CTL_NOT_TESTED,
                        "the answer was 80h, and a TDA9950 has no other service to try");
        selftest_record_flag(self, "chip.off-before-bad-request", true);
    } else if (tda9950
                   ? is_refusal(answer, RESULT_BAD_REQUEST)
                   : answer->selector == TDAD_RTC_DATA_CNF && answer->parameters[0] != RESULT_OFF) {
        selftest_record(self, READING_WHILE_OFF, CTL_CONFIRMED,
                        "a request for the time got the same kind of answer with CEC off and on");
        selftest_record_setting(self, "chip.while-off", "serves");
        if (tda9950)
            selftest_record_flag(self, "chip.off-before-bad-request", false);
    } else {
        selftest_record(self, READING_WHILE_OFF, CTL_CONTRADICTED,
                        "a request for the time got selector %02Xh and result %02Xh",
                        answer->selector, answer->parameters[0]);
        if (answer->parameters[0] == RESULT_OFF)
            selftest_record_setting(self, "chip.while-off", "refuses");
    }
}

static bool cec_bit_reads_as_set(Selftest *self)
{
    if (selftest_read(self, TDAD_REG_CCR) & TDAD_CCR_CEC)
        return true;
    selftest_pause(self, READ_BACK_TIME);
    return selftest_read(self, TDAD_REG_CCR) & TDAD_CCR_CEC;
}

/*
 * Switches on a CEC interface whose bit reads as 0, and updates `answer`, the answer to a request
 * for the time. The bit might read as 0 although it is set. The interface is then left on
 * afterwards unless the chip has shown that it was off, because a wake trigger may depend on it.
 */
static void switch_cec_on(Selftest *self, TdadFrame *answer)
{
    const int poll = selftest_request(self, selftest_poll(CEC_LOG_ADDR_TV));
    const bool was_silent = answer->count == 0 && poll == RESULT_NONE;
    const bool was_on = poll == RESULT_SUCCESS || poll == RESULT_NOT_ACKNOWLEDGED;

    if (selftest_stopped(self))
        return;
    selftest_change(self, TDAD_REG_CCR, TDAD_CCR_CEC, 0);

    const bool readable = cec_bit_reads_as_set(self);

    *answer = ask_for_time(self);
    if (readable || poll == RESULT_OFF || (was_silent && answer->count > 0))
        return;
    self->found[TDAD_REG_CCR] |= TDAD_CCR_CEC;
    if (!was_on)
        selftest_note_change(self, "the CEC interface is on, as nothing showed whether it was off");
}

const char *selftest_model(Selftest *self)
{
    save_registers(self);

    const bool familiar = has_empty_mailbox(self);
    const uint8_t status = self->status;
    TdadFrame answer = ask_for_time(self);

    if (!familiar && answer.count == 0)
        selftest_fail(self, "the part does not behave like a TDA9950 or TDA9951");
    if (!(self->found[TDAD_REG_CCR] & TDAD_CCR_CEC))
        switch_cec_on(self, &answer);
    if (selftest_stopped(self))
        return NULL;
    identify(self, &answer);
    if (self->report->model == TDAD_MODEL_TDA9951 && status & TDAD_CSR_SBY) {
        self->report->found_in_standby = true;
        if (!(status & TDAD_CSR_PSEN)) {
            selftest_record(self, READING_BATTERY, CTL_CONFIRMED, "CSR shows PSEN low");
            selftest_record_flag(self, "chip.battery-answers", true);
            selftest_fail(self, "the chip is on battery, where its interfaces stop");
        }
        if (selftest_in_standby(self))
            selftest_record_standby_confirms(self, self->confirms);
    }
    if (answer.count == 0 || self->report->model == TDAD_MODEL_UNKNOWN)
        return "a request for the time got no usable answer, even with CEC on";
    selftest_change(self, TDAD_REG_CCR, 0, TDAD_CCR_CEC);
    /* The interface goes off only after a message that is being received has ended. */
    selftest_wait(self, 500 * TDAD_MSEC);
    answer = ask_for_time(self);
    judge_while_off(self, &answer);
    return NULL;
}

/*
 * Writes `value` to the bits of a register that `mask` selects, and then restores the register.
 * Returns the bits that read back differently.
 */
static uint8_t try_bits(Selftest *self, TdadRegister reg, uint8_t mask, uint8_t value)
{
    selftest_change(self, reg, value, mask & (uint8_t)~value);
    if ((selftest_read(self, reg) & mask) != value)
        selftest_wait(self, READ_BACK_TIME);

    const uint8_t wrong = (selftest_read(self, reg) ^ value) & mask;

    selftest_change(self, reg, 0, 0);
    return wrong;
}

/*
 * Finds out whether CCONR stores its unused bits. Only a TDA9950 is tested, because the TDA9951's
 * data sheet requires zeros there.
 */
static void try_unused_bits(Selftest *self)
{
    const uint8_t lost = try_bits(self, TDAD_REG_CCONR, CCONR_UNUSED, CCONR_UNUSED);

    if (lost == 0 || lost == CCONR_UNUSED)
        selftest_record_flag(self, "chip.unused-bits-kept", lost == 0);
}

/* The VFD bit is never changed, because stopping a multiplexed display can damage it. */
const char *selftest_registers(Selftest *self)
{
    const bool tda9951 = self->report->model == TDAD_MODEL_TDA9951;
    const uint8_t control = tda9951 ? CCR_USED & ~TDAD_CCR_VFD : TDAD_CCR_CEC;
    const uint8_t configuration = tda9951 ? CCONR_USED : CCONR_USED & ~TDAD_CCONR_INT_POL;
    /* Retry counts above 5 might read back as 5, so the three bits of the count are tested with the
     * values 5 and 2. */
    const uint8_t first = configuration & (uint8_t)~0x02;
    const uint8_t second = 0x02;

    if (self->report->model == TDAD_MODEL_UNKNOWN && !self->confirms)
        return "the chip confirms no request";

    const uint8_t control_dead = try_bits(self, TDAD_REG_CCR, control, control);
    const uint8_t control_stuck = try_bits(self, TDAD_REG_CCR, control, 0);
    const uint8_t wrong_first = try_bits(self, TDAD_REG_CCONR, configuration, first);
    const uint8_t wrong_second = try_bits(self, TDAD_REG_CCONR, configuration, second);
    const unsigned dead = control_dead << 8 | (wrong_first & first) | (wrong_second & second);
    const unsigned stuck = control_stuck << 8 | (wrong_first & second) | (wrong_second & first);

    selftest_record(self, READING_READ_BACK, selftest_outcome(!dead && !stuck),
                    "of the bits %02X%02Xh of CCR and CCONR, %04Xh stay 0 and %04Xh stay 1",
                    control, configuration, dead, stuck);
    if (!stuck)
        selftest_record_setting(self, "chip.dead-bits", "0x%04x", dead);
    if (dead && !selftest_stopped(self)) {
        self->found[TDAD_REG_CCONR] |= dead & TDAD_RETRY_MAX;
        selftest_note_change(self, "register bits that cannot be read may have their defaults");
    }
    if (selftest_is_surely_tda9950(self))
        try_unused_bits(self);
    return NULL;
}
