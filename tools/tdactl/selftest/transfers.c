/* The self-test's access to the chip's registers and mailbox. Every wait in here has a limit. */
#include "tdactl/selftest/session.h"

#include <linux/cec.h>

#define BUSY_TIMEOUT (10 * TDAD_SEC)
#define POLL_INTERVAL (5 * TDAD_MSEC)

enum {
    TRIES = 3
};

/*
 * Makes an I2C transfer, with retries. A transfer to or from the data registers is never repeated,
 * because the chip may have acted on it.
 */
static bool transfer(Selftest *self, bool write, TdadRegister reg, uint8_t *data, size_t length)
{
    for (unsigned tries = 1; !self->failure; tries++) {
        g_autoptr(GError) error = NULL;

        if (write ? tdad_i2c_write(self->i2c, (uint8_t)reg, data, length, &error)
                  : tdad_i2c_read(self->i2c, (uint8_t)reg, data, length, &error))
            return true;
        if (reg == TDAD_REG_CDR || tries == TRIES)
            selftest_fail(self, "an I2C transfer failed: %s", error->message);
        selftest_pause(self, POLL_INTERVAL);
    }
    return false;
}

uint8_t selftest_read(Selftest *self, TdadRegister reg)
{
    uint8_t value = 0;

    return transfer(self, false, reg, &value, 1) ? value : 0;
}

uint8_t selftest_status(Selftest *self)
{
    self->status = selftest_read(self, TDAD_REG_CSR);
    self->status_seen |= self->status;
    return self->status;
}

void selftest_write(Selftest *self, TdadRegister reg, uint8_t value)
{
    if (selftest_stopped(self))
        return;
    if (reg == TDAD_REG_CCR)
        value &= (uint8_t) ~(TDAD_CCR_RESET | TDAD_CCR_SBY);
    self->written[reg] = true;
    transfer(self, true, reg, &value, 1);
}

void selftest_change(Selftest *self, TdadRegister reg, uint8_t set, uint8_t clear)
{
    selftest_write(self, reg, (uint8_t)((self->found[reg] | set) & ~clear));
}

bool selftest_leave_mark(Selftest *self)
{
    selftest_change(self, TDAD_REG_CCR, 0, TDAD_CCR_CEC);
    selftest_write(self, TDAD_REG_ACKL, SELFTEST_MARK);
    return selftest_read(self, TDAD_REG_ACKL) == SELFTEST_MARK && !selftest_stopped(self);
}

void selftest_command(Selftest *self, TdadCcrBit bit)
{
    uint8_t value = (uint8_t)(self->found[TDAD_REG_CCR] | TDAD_CCR_CEC | bit);

    if (selftest_stopped(self))
        return;
    for (int reg = TDAD_REG_CCR; reg <= TDAD_REG_CCONR; reg++)
        self->written[reg] = true;
    if (bit == TDAD_CCR_RESET)
        value &= (uint8_t)~TDAD_CCR_CEC;
    /* A chip that resets at once may not acknowledge the byte, so the caller checks the effect. */
    tdad_i2c_write(self->i2c, TDAD_REG_CCR, &value, 1, NULL);
}

/* All 19 bytes are read in one transfer, because a shorter read would lose the frame. */
TdadFrame selftest_read_frame(Selftest *self)
{
    TdadFrame frame = {0};

    if (!transfer(self, false, TDAD_REG_CDR, (uint8_t *)&frame, sizeof frame))
        return (TdadFrame){0};
    return frame;
}

static void keep(Selftest *self, const TdadFrame *frame)
{
    if (frame->count > 0 && self->frame_count < SELFTEST_FRAMES_MAX)
        self->frames[self->frame_count++] = *frame;
}

void selftest_drain(Selftest *self)
{
    const int64_t deadline = selftest_now(self) + BUSY_TIMEOUT;

    while (selftest_status(self) & (TDAD_CSR_BUSY | TDAD_CSR_INT)) {
        if (selftest_now(self) >= deadline) {
            selftest_fail(self, "the chip did not become idle in 10 s; CSR is %02Xh", self->status);
            return;
        }
        if (self->status & TDAD_CSR_INT) {
            const TdadFrame frame = selftest_read_frame(self);

            keep(self, &frame);
        }
        selftest_pause(self, POLL_INTERVAL);
    }
}

void selftest_forget_frames(Selftest *self)
{
    selftest_drain(self);
    self->frame_count = 0;
}

void selftest_send(Selftest *self, TdadFrame request)
{
    self->last = (SelftestExchange){0};
    if (selftest_stopped(self))
        return;
    self->last.request = request;
    transfer(self, true, TDAD_REG_CDR, (uint8_t *)&request, request.count);
    self->last.sent = selftest_now(self);
}

/*
 * True if `frame` is the confirmation of `request`. Its exact length is not checked, so that a test
 * can report an unexpected length.
 */
static bool answers(const TdadFrame *frame, const TdadFrame *request)
{
    return frame->count >= 3 && frame->count <= TDAD_FRAME_MAX &&
           (frame->selector == request->selector + 1 || frame->selector == TDAD_CEC_DATA_CNF);
}

/* An interruption does not end this wait, so that no request is left outstanding. */
int selftest_await(Selftest *self, int64_t interval, int64_t linger)
{
    SelftestExchange *last = &self->last;
    const int64_t began = selftest_now(self);

    while (last->request.count > 0 && !self->failure) {
        const int64_t waited = selftest_now(self) - began;
        const uint8_t status = selftest_status(self);

        last->duration = selftest_now(self) - last->sent;
        if (status & TDAD_CSR_BUSY)
            last->busy_time = last->duration;
        if (status & TDAD_CSR_INT) {
            if (linger > 0)
                selftest_pause(self, linger);
            last->status_before = linger > 0 ? selftest_status(self) : status;

            const TdadFrame frame = selftest_read_frame(self);

            if (answers(&frame, &last->request)) {
                last->confirmation = frame;
                return frame.parameters[0];
            }
            keep(self, &frame);
        }
        if (waited >= (status & TDAD_CSR_BUSY ? BUSY_TIMEOUT : SELFTEST_CONFIRMATION_TIMEOUT) &&
            (waited >= BUSY_TIMEOUT || !(status & TDAD_CSR_INT)))
            break;
        selftest_pause(self, waited < TDAD_SEC ? interval : MAX(interval, 4 * POLL_INTERVAL));
    }
    return RESULT_NONE;
}

int selftest_request(Selftest *self, TdadFrame request)
{
    if (!selftest_stopped(self))
        selftest_drain(self);
    selftest_send(self, request);
    return selftest_await(self, POLL_INTERVAL, 0);
}

TdadFrame selftest_poll(uint8_t address)
{
    return tdad_frame_cec((const uint8_t[]){(uint8_t)(CEC_LOG_ADDR_UNREGISTERED << 4 | address)},
                          1);
}

const TdadFrame *selftest_find_frame(const Selftest *self, TdadSelector selector)
{
    for (unsigned i = 0; i < self->frame_count; i++)
        if (self->frames[i].selector == selector)
            return &self->frames[i];
    return NULL;
}

const TdadFrame *selftest_await_frame(Selftest *self, TdadSelector selector, int64_t timeout)
{
    const int64_t deadline = selftest_now(self) + timeout;

    do
        selftest_drain(self);
    while (!selftest_find_frame(self, selector) && selftest_now(self) < deadline &&
           selftest_wait(self, 2 * POLL_INTERVAL));
    return selftest_find_frame(self, selector);
}

bool selftest_await_status(Selftest *self, uint8_t mask, uint8_t wanted, int64_t timeout)
{
    const int64_t deadline = selftest_now(self) + timeout;

    while ((selftest_status(self) & mask) != wanted)
        if (selftest_now(self) >= deadline || !selftest_wait(self, 4 * POLL_INTERVAL))
            return false;
    return !self->failure;
}

bool selftest_in_standby(Selftest *self)
{
    return self->report->model == TDAD_MODEL_TDA9951 && selftest_status(self) & TDAD_CSR_SBY;
}

bool selftest_is_surely_tda9950(const Selftest *self)
{
    return self->report->model == TDAD_MODEL_TDA9950 &&
           self->target->chip.model != TDAD_MODEL_TDA9951 &&
           !(self->status_seen & (TDAD_CSR_SBY | TDAD_CSR_PSEN));
}
