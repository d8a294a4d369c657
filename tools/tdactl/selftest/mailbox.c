/*
 * The tests "broadcast" and "mailbox", which need the chip to receive messages. They only ask
 * questions that a TV answers without waking.
 */
#include "tdactl/selftest/session.h"

#include <linux/cec.h>

/* CEC allows a device 1 s to reply. */
#define REPLY_TIMEOUT (1200 * TDAD_MSEC)
#define EDGE_DELAY (100 * TDAD_MSEC)

#define NO_INDICATIONS "the chip passes on no messages in Standby; the test 'timers' wakes it"

static bool is_message(const TdadFrame *frame)
{
    return frame->count >= 4 &&
           (frame->selector == TDAD_CEC_DATA_IND || frame->selector == TDAD_CEC_DATA_IER);
}

static unsigned count_messages(const Selftest *self, uint8_t header, uint8_t opcode)
{
    unsigned count = 0;

    for (unsigned i = 0; i < self->frame_count; i++)
        count += is_message(&self->frames[i]) && self->frames[i].parameters[0] == header &&
                 self->frames[i].parameters[1] == opcode;
    return count;
}

/* Get CEC Version is valid only as a directed message, so every device ignores this broadcast. */
const char *selftest_broadcast(Selftest *self)
{
    static const uint8_t message[] = {0xff, CEC_MSG_GET_CEC_VERSION};

    if (selftest_in_standby(self))
        return NO_INDICATIONS;
    selftest_forget_frames(self);
    if (selftest_request(self, tdad_frame_cec(message, sizeof message)) != RESULT_SUCCESS)
        return "the broadcast could not be sent";
    selftest_wait(self, 300 * TDAD_MSEC);
    selftest_drain(self);

    const bool echoed = count_messages(self, message[0], message[1]) > 0;

    selftest_record(self, READING_OWN_BROADCASTS, selftest_outcome(!echoed), "a broadcast %s",
                    echoed ? "came back as a received message" : "did not come back in 300 ms");
    selftest_record_flag(self, "chip.own-broadcasts", echoed);
    return NULL;
}

/*
 * Returns a request that asks the TV for its physical address. The TV broadcasts its reply, so the
 * chip needs no logical address to receive it.
 */
static TdadFrame question(void)
{
    return tdad_frame_cec((const uint8_t[]){0xf0, CEC_MSG_GIVE_PHYSICAL_ADDR}, 2);
}

/* Asks the TV a question, and leaves the reply in the mailbox. */
static bool fetch_reply(Selftest *self)
{
    return selftest_request(self, question()) == RESULT_SUCCESS &&
           selftest_await_status(self, TDAD_CSR_INT | TDAD_CSR_BUSY, TDAD_CSR_INT, REPLY_TIMEOUT);
}

/*
 * Reads the first of at least two waiting frames, and records whether INT stays active. If no edge
 * is seen, that counts only if the GPIO line has shown an edge before, which proves that it is
 * wired.
 */
static void watch_interrupt(Selftest *self)
{
    const unsigned edges = self->edges;
    const TdadFrame first = selftest_read_frame(self);
    const bool dropped = !(selftest_status(self) & TDAD_CSR_INT);

    if (first.selector == TDAD_CEC_DATA_CNF)
        self->last = (SelftestExchange){0};
    else if (first.count > 0 && self->frame_count < SELFTEST_FRAMES_MAX)
        self->frames[self->frame_count++] = first;
    selftest_pause(self, EDGE_DELAY);
    if (!(selftest_status(self) & TDAD_CSR_INT)) {
        selftest_record(self, READING_INTERRUPT_LEVEL, CTL_NOT_TESTED,
                        "the chip did not hold two frames at once");
    } else if (!dropped && edges == 0) {
        selftest_record(self, READING_INTERRUPT_LEVEL, CTL_NOT_TESTED,
                        "a short pulse shows only on a GPIO line that follows INT; name one with "
                        "--interrupt-line");
    } else {
        const bool pulses = dropped || self->edges > edges;

        selftest_record(self, READING_INTERRUPT_LEVEL, selftest_outcome(!pulses),
                        "INT %s when the first of two frames was read",
                        pulses ? "went idle and came back" : "showed no edge");
        selftest_record_flag(self, "chip.interrupt-pulses", pulses);
    }
}

/*
 * Leaves two replies from the TV unread in the mailbox. A third question cannot be sent until the
 * second one's confirmation has been read, and that is queued behind the first reply.
 */
static bool fill_with_replies(Selftest *self)
{
    self->edges = 0;
    if (!fetch_reply(self))
        return false;
    selftest_send(self, question());
    if (selftest_wait(self, REPLY_TIMEOUT))
        watch_interrupt(self);
    if (self->last.request.count > 0)
        selftest_await(self, 5 * TDAD_MSEC, 0);
    selftest_drain(self);
    return true;
}

static unsigned count_indications(const Selftest *self)
{
    unsigned count = 0;

    for (unsigned i = 0; i < self->frame_count; i++)
        count += self->frames[i].selector >= TDAD_CEC_DATA_IND &&
                 self->frames[i].selector != TDAD_CEC_DATA_ERR;
    return count;
}

/*
 * Returns the type of the error frame (CECData.err or CECData.ier) with which the chip reported
 * that its mailbox overflowed, or 0 if it sent none. *could_tell is false if the test could not
 * make the chip send a further frame, which might have carried the report.
 */
static uint8_t find_error_frame(Selftest *self, bool *could_tell)
{
    *could_tell = true;
    if (selftest_find_frame(self, TDAD_CEC_DATA_ERR))
        return TDAD_CEC_DATA_ERR;
    if (!selftest_find_frame(self, TDAD_CEC_DATA_IER)) {
        *could_tell = fetch_reply(self);
        selftest_drain(self);
    }
    return selftest_find_frame(self, TDAD_CEC_DATA_IER) ? TDAD_CEC_DATA_IER : 0;
}

/*
 * Fills the mailbox with `fill`, and returns false if that fails. Sets *code to the error register,
 * CER, if the chip then shows an error, and otherwise to 0.
 */
static bool overfill(Selftest *self, bool (*fill)(Selftest *self), uint8_t *code)
{
    selftest_forget_frames(self);
    if (selftest_status(self) & TDAD_CSR_ERR)
        selftest_read(self, TDAD_REG_CER);
    if (!fill(self))
        return false;
    *code = selftest_status(self) & TDAD_CSR_ERR ? selftest_read(self, TDAD_REG_CER) : 0;
    return true;
}

static void judge_error_frames(Selftest *self, bool (*fill)(Selftest *self))
{
    bool could_tell;
    const uint8_t selector = find_error_frame(self, &could_tell);
    const TdadFrame *frame = selftest_find_frame(self, selector);
    const bool regular = selector && tdad_frame_classify(frame) == TDAD_FRAME_INDICATION;
    uint8_t code = 0;

    if (!could_tell) {
        selftest_record(self, READING_ERROR_FRAMES, CTL_NOT_TESTED,
                        "no frame 82h came, and frame 83h needs a message from a TV");
        return;
    }
    if (!selector)
        selftest_record(self, READING_ERROR_FRAMES, CTL_CONTRADICTED,
                        "an overrun showed in CER, but in no frame");
    else
        selftest_record(self, READING_ERROR_FRAMES, selftest_outcome(regular),
                        "an overrun showed in CER, and in a frame %02Xh of %u bytes", selector,
                        frame->count);
    if (regular)
        selftest_record_setting(self, "chip.error-frames", "%s",
                                selector == TDAD_CEC_DATA_ERR ? "err" : "ier");
    selftest_change(self, TDAD_REG_CCONR, 0, TDAD_CCONR_ENABLE_ERROR);
    if (!overfill(self, fill, &code))
        return;
    selftest_record_flag(self, "chip.cer-needs-enable", code != TDAD_CER_OVERRUN);
    if (code == TDAD_CER_OVERRUN)
        selftest_record(self, READING_ERROR_FRAMES, CTL_CONTRADICTED,
                        "an overrun shows in CER even without ENABLE_ERROR, which does no harm; "
                        "with it, the frame was %02Xh",
                        selector);
}

void selftest_overrun(Selftest *self, bool (*fill)(Selftest *self))
{
    uint8_t code = 0;

    selftest_change(self, TDAD_REG_CCONR, TDAD_CCONR_ENABLE_ERROR, 0);
    if (!overfill(self, fill, &code))
        return;

    const unsigned held = count_indications(self);

    if (code == TDAD_CER_OVERRUN && held > 0) {
        selftest_note_change(self, "CER holds the overrun that the test caused as its last error");
        selftest_record(self, READING_MAILBOX, selftest_outcome(held > 1),
                        "it overran after %u unread indication%s", held, held == 1 ? "" : "s");
        selftest_record_setting(self, "chip.mailbox", "%u", held);
        judge_error_frames(self, fill);
        return;
    }
    /* An earlier test may have filled the mailbox further, and found its size. */
    if (self->report->results[READING_MAILBOX].outcome != CTL_NOT_TESTED)
        return;
    selftest_record(self, READING_MAILBOX, held > 1 ? CTL_CONFIRMED : CTL_NOT_TESTED,
                    "it held %u unread indication%s, and reported no overrun", held,
                    held == 1 ? "" : "s");
    selftest_record(self, READING_ERROR_FRAMES, CTL_NOT_TESTED,
                    "no overrun could be caused; on a TDA9951 the test 'timers' tries harder");
}

const char *selftest_mailbox(Selftest *self)
{
    if (selftest_in_standby(self))
        return NO_INDICATIONS;
    selftest_overrun(self, fill_with_replies);
    return "no TV answered a question";
}
