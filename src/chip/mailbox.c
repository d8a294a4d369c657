/* Chooses the next request, writes it when the chip is idle, and waits for its confirmation. */
#include "chip/mailbox.h"

#include "base/error.h"
#include "base/signal.h"

/* The longest CEC message with five retries takes 2.4 s. The rest allows for a busy line. */
#define CEC_TIMEOUT (4 * TDAD_SEC)
#define PANEL_TIMEOUT TDAD_SEC
/* If the chip is in Standby and idle this long after a request, no confirmation will come. */
#define STANDBY_TIMEOUT (100 * TDAD_MSEC)
#define BUSY_TIMEOUT CEC_TIMEOUT
#define BUSY_POLL (5 * TDAD_MSEC)

/* For this long after a confirmation, the chip is assumed to be idle without reading CSR. */
#define KNOWN_IDLE (100 * TDAD_MSEC)

/*
 * The panel queue may send for this long in each turn, because its requests (RTC, triggers and
 * keys) are much quicker than a CEC message.
 */
#define PANEL_TURN (25 * TDAD_MSEC)
/*
 * The panel queue's first turn after set-up is longer, because it has the chip's state to restore
 * as well as the requests that clients made meanwhile.
 */
#define FIRST_PANEL_TURN (500 * TDAD_MSEC)

struct _TdadMailbox {
    GObject parent;
    TdadContext context;
    TdadLink *link;
    TdadReader *reader;
    GQueue queues[TDAD_MAILBOX_QUEUE_COUNT]; /* GTask */
    TdadMailboxQueue last_queue;
    int64_t panel_turn_ends;
    bool paused;
    GTask *outstanding;
    int64_t give_up_at;
    bool may_time_out_early; /* the outstanding request times out as soon as the chip is idle */
    bool in_standby;
    /* The chip left a request unconfirmed in Standby, and has confirmed none since. */
    bool silent_in_standby;
    int64_t idle_until;
    int64_t busy_since; /* when a request first had to wait for BUSY to clear, or 0 */
    bool stuck;
    TdadTimer *sender;
    TdadTimer *deadline;
};

/* The task data of each queued GTask. */
typedef struct {
    TdadFrame frame;
    int64_t submitted;
} Request;

G_DEFINE_FINAL_TYPE(TdadMailbox, tdad_mailbox, G_TYPE_OBJECT)

static Request *request_of(GTask *task)
{
    return g_task_get_task_data(task);
}

/* Sends in the next main loop iteration, so that all waiting frames have been read first. */
static void send_soon(TdadMailbox *self)
{
    if (!self->outstanding && !tdad_timer_is_running(self->sender))
        tdad_timer_start(self->sender, 0);
}

static GTask *take_outstanding(TdadMailbox *self)
{
    GTask *task = g_steal_pointer(&self->outstanding);

    tdad_timer_stop(self->deadline);
    tdad_reader_set_expecting(self->reader, false);
    send_soon(self);
    return task;
}

static void on_confirmation(TdadMailbox *self, const TdadFrame *frame)
{
    g_autoptr(GTask) task = NULL;

    if (!self->outstanding || !tdad_frame_confirms(frame, &request_of(self->outstanding)->frame)) {
        self->idle_until = 0;
        g_signal_emit_by_name(self, "fault", TDAD_FAULT_STRAY_CONFIRMATION);
        return;
    }
    self->idle_until = tdad_clock_now(self->context.clock) + KNOWN_IDLE;
    self->silent_in_standby = false;
    task = take_outstanding(self);
    g_task_return_pointer(task, g_memdup2(frame, sizeof *frame), g_free);
}

static void await_confirmation(TdadMailbox *self)
{
    const int64_t soon = tdad_clock_now(self->context.clock) + STANDBY_TIMEOUT;

    tdad_timer_start_at(self->deadline,
                        self->may_time_out_early ? MIN(soon, self->give_up_at) : self->give_up_at);
}

static void on_deadline(gpointer data)
{
    g_autoptr(TdadMailbox) self = g_object_ref(data);
    g_autoptr(GTask) task = NULL;
    /*
     * Read the chip first: if the daemon itself was delayed, the confirmation may already be
     * waiting in the chip.
     */
    const bool idle = tdad_reader_find_idle(self->reader);

    if (!self->outstanding)
        return;
    if (!(idle && self->may_time_out_early) &&
        tdad_clock_now(self->context.clock) < self->give_up_at) {
        await_confirmation(self);
        return;
    }
    self->silent_in_standby = idle && self->in_standby;
    task = take_outstanding(self);
    g_signal_emit_by_name(self, "fault", TDAD_FAULT_CONFIRMATION_TIMEOUT);
    g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_TIMEOUT,
                            "the chip did not confirm the request, but may have carried it out; "
                            "see whether it took effect before sending it again");
}

static bool has_requests(TdadMailbox *self, TdadMailboxQueue queue)
{
    return !g_queue_is_empty(&self->queues[queue]) &&
           (queue == TDAD_MAILBOX_QUEUE_SETUP || !self->paused);
}

static GQueue *next_queue(TdadMailbox *self)
{
    TdadMailboxQueue queue = self->last_queue;

    if (has_requests(self, TDAD_MAILBOX_QUEUE_SETUP))
        return &self->queues[TDAD_MAILBOX_QUEUE_SETUP];
    if (has_requests(self, TDAD_MAILBOX_QUEUE_PANEL) &&
        tdad_clock_now(self->context.clock) < self->panel_turn_ends)
        return &self->queues[TDAD_MAILBOX_QUEUE_PANEL];
    for (size_t i = 0; i < TDAD_MAILBOX_QUEUE_COUNT; i++) {
        queue = (queue + 1) % TDAD_MAILBOX_QUEUE_COUNT;
        if (has_requests(self, queue))
            return &self->queues[queue];
    }
    return NULL;
}

static void write_request(TdadMailbox *self, GQueue *queue)
{
    Request *waiting = request_of(g_queue_peek_head(queue));
    const TdadFrame *request = &waiting->frame;
    const int64_t now = tdad_clock_now(self->context.clock);
    const bool cec = request->selector == TDAD_CEC_DATA_REQ;

    tdad_frame_add_elapsed_time(&waiting->frame,
                                (now - waiting->submitted + TDAD_SEC / 2) / TDAD_SEC);
    if (queue == &self->queues[TDAD_MAILBOX_QUEUE_PANEL] &&
        self->last_queue != TDAD_MAILBOX_QUEUE_PANEL)
        self->panel_turn_ends = MAX(self->panel_turn_ends, now + PANEL_TURN);
    self->last_queue = (TdadMailboxQueue)(queue - self->queues);
    self->outstanding = g_queue_pop_head(queue);
    self->idle_until = self->busy_since = 0;
    self->stuck = false;
    self->give_up_at = now + (cec ? CEC_TIMEOUT : PANEL_TIMEOUT);
    /*
     * A chip may look idle while it transmits. So a CEC request times out early only if the chip
     * has already left another request unconfirmed in Standby.
     */
    self->may_time_out_early = self->in_standby && (self->silent_in_standby || !cec);
    await_confirmation(self);
    tdad_counters_add(self->context.counters, "requestsWritten", 1);
    /*
     * A write can report failure after the chip has acted on it, so wait for a confirmation anyway.
     */
    tdad_link_write(self->link, TDAD_REG_CDR, (const uint8_t *)request, request->count);
    tdad_reader_set_expecting(self->reader, true);
}

/*
 * Polls until BUSY clears, and fails the first request of `queue` after BUSY_TIMEOUT. From then on,
 * each request fails after a single read of the status.
 */
static void wait_while_busy(TdadMailbox *self, GQueue *queue)
{
    const int64_t now = tdad_clock_now(self->context.clock);
    g_autoptr(GTask) task = NULL;

    if (!self->busy_since)
        self->busy_since = now;
    tdad_timer_start(self->sender, BUSY_POLL);
    if (now - self->busy_since < BUSY_TIMEOUT)
        return;
    task = g_queue_pop_head(queue);
    if (!self->stuck) {
        self->stuck = true;
        g_signal_emit_by_name(self, "fault", TDAD_FAULT_STUCK_BUSY);
    }
    g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_CHIP_BUSY,
                            "the chip stays busy, so the request was not sent; if this lasts, "
                            "switch the chip's power off and on");
}

static void on_status(TdadMailbox *self, guint csr)
{
    self->in_standby = csr & TDAD_CSR_SBY;
    if (csr & TDAD_CSR_BUSY) {
        self->idle_until = 0;
    } else if (self->stuck) {
        self->busy_since = 0;
        self->stuck = false;
    }
}

static void send_next(gpointer data)
{
    g_autoptr(TdadMailbox) self = g_object_ref(data);
    GQueue *queue = next_queue(self);
    bool idle;

    if (self->outstanding || !queue || !tdad_link_is_up(self->link))
        return;
    /*
     * This reads any late confirmation now, so that it is not mistaken for the confirmation of the
     * next request.
     */
    idle = (tdad_clock_now(self->context.clock) < self->idle_until &&
            tdad_reader_is_drained(self->reader)) ||
           tdad_reader_find_idle(self->reader);
    /* Signal handlers for the frames just read may have changed the queues or the link. */
    queue = next_queue(self);
    if (!queue || !tdad_link_is_up(self->link))
        return;
    if (g_cancellable_is_cancelled(g_task_get_cancellable(g_queue_peek_head(queue)))) {
        g_autoptr(GTask) withdrawn = g_queue_pop_head(queue);

        send_soon(self);
        g_task_return_error_if_cancelled(withdrawn);
    } else if (idle) {
        write_request(self, queue);
    } else {
        wait_while_busy(self, queue);
    }
}

void tdad_mailbox_submit(TdadMailbox *self, TdadMailboxQueue queue, const TdadFrame *request,
                         GTask *task)
{
    const Request waiting = {*request, tdad_clock_now(self->context.clock)};

    g_task_set_task_data(task, g_memdup2(&waiting, sizeof waiting), g_free);
    g_queue_push_tail(&self->queues[queue], task);
    send_soon(self);
}

void tdad_mailbox_set_paused(TdadMailbox *self, bool paused)
{
    if (self->paused && !paused)
        self->panel_turn_ends = tdad_clock_now(self->context.clock) + FIRST_PANEL_TURN;
    self->paused = paused;
    self->idle_until = 0;
    send_soon(self);
}

void tdad_mailbox_abandon(TdadMailbox *self, const GError *error)
{
    g_autoptr(GTask) task = take_outstanding(self);

    self->idle_until = self->busy_since = 0;
    self->stuck = false;
    if (task)
        g_task_return_error(task, g_error_copy(error));
}

void tdad_mailbox_fail_all(TdadMailbox *self, const GError *error)
{
    tdad_mailbox_abandon(self, error);
    for (TdadMailboxQueue queue = 0; queue < TDAD_MAILBOX_QUEUE_COUNT; queue++) {
        GTask *task;

        while ((task = g_queue_pop_head(&self->queues[queue]))) {
            g_task_return_error(task, g_error_copy(error));
            g_object_unref(task);
        }
    }
}

static void finalize(GObject *object)
{
    TdadMailbox *self = TDAD_MAILBOX(object);

    tdad_timer_free(self->sender);
    tdad_timer_free(self->deadline);
    g_object_unref(self->reader);
    g_object_unref(self->link);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_mailbox_parent_class)->finalize(object);
}

static void tdad_mailbox_class_init(TdadMailboxClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "fault", 1, G_TYPE_UINT);
}

static void tdad_mailbox_init(TdadMailbox *self)
{
    self->paused = true;
}

TdadMailbox *tdad_mailbox_new(const TdadContext *context, TdadLink *link, TdadReader *reader)
{
    TdadMailbox *self = g_object_new(TDAD_TYPE_MAILBOX, NULL);

    self->context = tdad_context_copy(context);
    self->link = g_object_ref(link);
    self->reader = g_object_ref(reader);
    self->sender = tdad_timer_new(context->clock, send_next, self);
    self->deadline = tdad_timer_new(context->clock, on_deadline, self);
    tdad_counters_add(context->counters, "requestsWritten", 0);
    TDAD_LISTEN(reader, "confirmation", on_confirmation, self);
    TDAD_LISTEN(reader, "status", on_status, self);
    return self;
}
