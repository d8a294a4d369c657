/* Checks messages as the kernel does, and gives them to the daemon one at a time. */
#include "transmit.h"

#include <errno.h>
#include <string.h>

#include "address.h"
#include "uplink.h"
#include "worker.h"

/*
 * How long a message waits for a lost connection to the daemon to return, and how long it waits for
 * its result from a connected daemon.
 */
#define LINK_TIMEOUT (5 * RUN_SEC)
#define RESULT_TIMEOUT (15 * RUN_SEC)

enum {
    QUEUE_MAX = 18, /* as in the kernel, which does not count the message that it is sending */
    TRANSMISSIONS_MAX = 256,
    DEFAULT_REPLY_MSEC = 1000,
};

typedef enum {
    FREE,
    QUEUED,
    SENDING,
    AWAITING_REPLY,
    DONE, /* finished, but the waiting thread has not taken the result yet */
    STAGES,
} Stage;

typedef struct {
    Stage stage;
    RunHandleId handle;
    bool blocking;
    int64_t deadline;
    struct cec_msg message;
} Transmission;

static Transmission all[TRANSMISSIONS_MAX];
static size_t slots_used; /* the slots from this index on have never been used */
static unsigned counts[STAGES];
static bool busy;

bool run_same_frame(const struct cec_msg *a, const struct cec_msg *b)
{
    return a->len == b->len && memcmp(a->msg, b->msg, a->len) == 0;
}

static void set_stage(Transmission *self, Stage stage)
{
    counts[self->stage]--;
    counts[stage]++;
    self->stage = stage;
    __atomic_store_n(&busy, counts[QUEUED] || counts[SENDING], __ATOMIC_RELAXED);
    run_changed();
}

static bool is_older(const Transmission *self, const Transmission *other)
{
    return !other || (int32_t)(self->message.sequence - other->message.sequence) < 0;
}

static Transmission *find_oldest(Stage stage)
{
    Transmission *oldest = NULL;

    for (size_t i = 0; i < slots_used; i++)
        if (all[i].stage == stage && is_older(&all[i], oldest))
            oldest = &all[i];
    return oldest;
}

bool run_transmit_has_room(void)
{
    return run_address_get_configuration()->log_addr_mask && counts[QUEUED] < QUEUE_MAX;
}

bool run_transmit_is_busy(void)
{
    return __atomic_load_n(&busy, __ATOMIC_RELAXED);
}

uint8_t run_transmit_status(const char *result)
{
    static const struct {
        const char *result;
        uint8_t status;
    } statuses[] = {
        {"ok", CEC_TX_STATUS_OK},
        {"NotAcknowledged", CEC_TX_STATUS_NACK},
        {"DataNotAcknowledged", CEC_TX_STATUS_NACK},
        {"Rejected", CEC_TX_STATUS_NACK},
        {"ArbitrationLost", CEC_TX_STATUS_ARB_LOST},
        {"LineBusy", CEC_TX_STATUS_TIMEOUT},
        {"Timeout", CEC_TX_STATUS_TIMEOUT},
        {"Cancelled", CEC_TX_STATUS_ABORTED},
    };

    for (size_t i = 0; i < sizeof statuses / sizeof statuses[0]; i++)
        if (strcmp(result, statuses[i].result) == 0)
            return statuses[i].status;
    return CEC_TX_STATUS_ERROR;
}

void run_transmit_set_result(struct cec_msg *message, uint8_t status, int64_t time)
{
    status &= (uint8_t)~CEC_TX_STATUS_MAX_RETRIES;
    message->tx_ts = (uint64_t)time;
    message->tx_status = status == CEC_TX_STATUS_OK ? status : status | CEC_TX_STATUS_MAX_RETRIES;
    message->tx_nack_cnt = status == CEC_TX_STATUS_NACK;
    message->tx_arb_lost_cnt = status == CEC_TX_STATUS_ARB_LOST;
    message->tx_error_cnt =
        !(status & (CEC_TX_STATUS_OK | CEC_TX_STATUS_NACK | CEC_TX_STATUS_ARB_LOST));
}

static void complete(Transmission *self)
{
    RunHandle *handle = run_handles_get(self->handle);

    if (!self->blocking && handle)
        run_handle_queue(handle, &self->message);
    set_stage(self, self->blocking ? DONE : FREE);
}

/* Ends a transmission early. `timed_out` chooses between the TIMEOUT and ABORTED statuses. */
static void cancel(Transmission *self, bool timed_out)
{
    struct cec_msg *message = &self->message;

    if (self->stage == AWAITING_REPLY) {
        message->rx_ts = (uint64_t)run_now();
        message->rx_status = timed_out ? CEC_RX_STATUS_TIMEOUT : CEC_RX_STATUS_ABORTED;
        if (!self->blocking)
            message->tx_status = 0;
    } else {
        run_transmit_set_result(message, timed_out ? CEC_TX_STATUS_TIMEOUT : CEC_TX_STATUS_ABORTED,
                                run_now());
    }
    complete(self);
}

static bool is_probe(const struct cec_msg *frame)
{
    return frame->len == 1 && cec_msg_initiator(frame) == cec_msg_destination(frame);
}

uint32_t run_transmit_find_sending(const struct cec_msg *frame)
{
    const Transmission *self = find_oldest(SENDING);

    /*
     * The program's poll for a free address was turned into a claim. The daemon sends an identical
     * poll before it grants the claim, and that poll must not complete the transmission.
     */
    if (!self || is_probe(frame) || !run_same_frame(&self->message, frame))
        return 0;
    return self->message.sequence;
}

void run_transmit_finish(uint32_t sequence, uint8_t status, int64_t time)
{
    Transmission *self = find_oldest(SENDING);

    if (!self || self->message.sequence != sequence)
        return;
    run_transmit_set_result(&self->message, status, time);
    if (status == CEC_TX_STATUS_OK && self->message.timeout &&
        run_address_get_configuration()->log_addr_mask) {
        self->deadline = run_now() + self->message.timeout * RUN_MSEC;
        run_worker_schedule(self->deadline);
        set_stage(self, AWAITING_REPLY);
    } else {
        complete(self);
    }
}

static bool is_arc_report(uint8_t opcode)
{
    return opcode == CEC_MSG_REPORT_ARC_INITIATED || opcode == CEC_MSG_REPORT_ARC_TERMINATED;
}

static bool answers(const struct cec_msg *received, const struct cec_msg *sent)
{
    const uint8_t opcode = received->msg[1];

    if (!cec_msg_is_broadcast(sent) && cec_msg_initiator(received) != cec_msg_destination(sent))
        return false;
    if (opcode == CEC_MSG_FEATURE_ABORT)
        return received->msg[2] == sent->msg[1];
    /* Initiate ARC is the only message with two possible replies. */
    if (sent->msg[1] == CEC_MSG_INITIATE_ARC && is_arc_report(sent->reply))
        return is_arc_report(opcode);
    return opcode == sent->reply && opcode != CEC_MSG_CDC_MESSAGE;
}

bool run_transmit_take_reply(struct cec_msg *received)
{
    Transmission *self = NULL;
    struct cec_msg *message;

    for (size_t i = 0; i < slots_used; i++)
        if (all[i].stage == AWAITING_REPLY && answers(received, &all[i].message) &&
            is_older(&all[i], self))
            self = &all[i];
    if (!self)
        return false;
    message = &self->message;
    memcpy(message->msg, received->msg, sizeof message->msg);
    message->len = received->len;
    message->rx_ts = received->rx_ts > message->tx_ts ? received->rx_ts : message->tx_ts + 1;
    message->rx_status = CEC_RX_STATUS_OK;
    if (received->msg[1] == CEC_MSG_FEATURE_ABORT)
        message->rx_status |= CEC_RX_STATUS_FEATURE_ABORT;
    else
        message->reply = received->msg[1];
    received->flags = message->flags;
    received->sequence = message->sequence;
    complete(self);
    return run_handles_get(self->handle) != NULL;
}

static void start(Transmission *self)
{
    struct cec_msg frame = self->message;
    const uint8_t from = cec_msg_initiator(&frame);

    self->deadline = run_now() + RESULT_TIMEOUT;
    set_stage(self, SENDING);
    if (is_probe(&frame) && run_address_probe(from, frame.sequence))
        return;
    /* The kernel lets polls and messages that wake the TV come from any address, but the daemon
     * does not. Send them from the unregistered address instead. */
    if (!run_uplink_shares() && !run_address_is_own(from) && !(frame.flags & CEC_MSG_FL_RAW))
        frame.msg[0] |= CEC_LOG_ADDR_UNREGISTERED << 4;
    run_uplink_transmit(&frame);
}

void run_transmit_advance(void)
{
    const int64_t now = run_now();

    for (size_t i = 0; i < slots_used; i++) {
        Transmission *self = &all[i];
        const Stage stage = self->stage;

        if (stage == FREE || stage == DONE || (stage == QUEUED && run_address_can_send()))
            continue;
        if (now < self->deadline) {
            run_worker_schedule(self->deadline);
            continue;
        }
        cancel(self, true);
        if (stage == SENDING)
            run_uplink_restart("the daemon does not answer");
    }
    while (counts[QUEUED] && !counts[SENDING] && run_address_can_send())
        start(find_oldest(QUEUED));
}

void run_transmit_abort_all(void)
{
    for (Stage stage = AWAITING_REPLY; stage >= QUEUED; stage--)
        while (counts[stage])
            cancel(find_oldest(stage), false);
}

void run_transmit_lose_link(void)
{
    if (counts[SENDING])
        cancel(find_oldest(SENDING), false);
}

void run_transmit_forget_replies(void)
{
    while (counts[AWAITING_REPLY])
        cancel(find_oldest(AWAITING_REPLY), false);
}

void run_transmit_forget_all(void)
{
    for (size_t i = 0; i < slots_used; i++)
        set_stage(&all[i], FREE);
}

/*
 * Clears the message's output fields. Returns false if the message is invalid even with
 * CEC_MSG_FL_RAW.
 */
static bool prepare(struct cec_msg *message)
{
    struct cec_msg clean = {
        .len = message->len,
        .timeout = message->timeout
                       ?: message->reply ? DEFAULT_REPLY_MSEC
                                         : 0,
        .reply = message->reply,
    };

    if (clean.len == 0 || clean.len > CEC_MAX_MSG_SIZE || (clean.len == 1 && clean.timeout))
        return false;
    clean.flags =
        message->flags & (CEC_MSG_FL_RAW | (clean.timeout ? CEC_MSG_FL_REPLY_TO_FOLLOWERS : 0));
    memcpy(clean.msg, message->msg, clean.len);
    *message = clean;
    return true;
}

/*
 * True for the messages that find or wake the TV. Only these may be sent without a logical address,
 * which is needed for TVs that drop hot plug in standby.
 */
static bool finds_or_wakes_tv(const struct cec_msg *message)
{
    return cec_msg_destination(message) == CEC_LOG_ADDR_TV &&
           (message->len == 1 || (message->len == 2 && (message->msg[1] == CEC_MSG_IMAGE_VIEW_ON ||
                                                        message->msg[1] == CEC_MSG_TEXT_VIEW_ON)));
}

static int check_addressing(struct cec_msg *message)
{
    const struct cec_log_addrs *configuration = run_address_get_configuration();
    const bool broadcast = cec_msg_is_broadcast(message);
    const bool cdc = cec_msg_opcode(message) == CEC_MSG_CDC_MESSAGE;

    if (configuration->flags & CEC_LOG_ADDRS_FL_CDC_ONLY && !cdc)
        return EINVAL;
    if (cdc && message->len >= 4) {
        message->msg[2] = (uint8_t)(run_address_get_physical() >> 8);
        message->msg[3] = (uint8_t)run_address_get_physical();
    }
    if (message->len == 1 && broadcast)
        return EINVAL;
    if (!configuration->log_addr_mask)
        return finds_or_wakes_tv(message) ? 0 : ENONET;
    if (message->len > 1 && (!run_address_is_own(cec_msg_initiator(message)) ||
                             (!broadcast && run_address_is_own(cec_msg_destination(message)))))
        return EINVAL;
    return 0;
}

static uint32_t next_sequence(void)
{
    static uint32_t last;

    return ++last ?: ++last;
}

int run_transmit(RunHandleId handle, struct cec_msg *message, bool block)
{
    Transmission *self = all;
    int code = prepare(message) ? 0 : EINVAL;
    const bool raw = message->flags & CEC_MSG_FL_RAW;

    if (!code && !raw)
        code = check_addressing(message);
    if (!code && message->reply && !run_address_get_configuration()->log_addr_mask)
        code = EINVAL;
    if (code)
        return code;
    if (!raw && message->len == 1 && run_address_is_own(cec_msg_destination(message))) {
        message->sequence = next_sequence();
        run_transmit_set_result(message, CEC_TX_STATUS_NACK, run_now());
        return 0;
    }
    while (self < all + TRANSMISSIONS_MAX && self->stage != FREE)
        self++;
    if (self == all + TRANSMISSIONS_MAX || counts[QUEUED] >= QUEUE_MAX)
        return EBUSY;
    if (self == all + slots_used) {
        slots_used++;
        counts[FREE]++;
    }
    message->sequence = next_sequence();
    *self = (Transmission){FREE, handle, block, run_now() + LINK_TIMEOUT, *message};
    set_stage(self, QUEUED);
    if (handle)
        run_advance();
    if (!block)
        return 0;
    /* As in the kernel, a signal does not interrupt this wait. */
    while (self->stage != DONE)
        run_wait(RUN_NEVER);
    *message = self->message;
    set_stage(self, FREE);
    return 0;
}
