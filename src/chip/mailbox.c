/* The sending half of the mailbox. */
#include "chip/mailbox.h"

#include "base/error.h"
#include "base/signal.h"

/* Sixteen bytes sent six times take 2.4 s; the rest is for waiting for a free line. */
#define CEC_TIMEOUT (4 * TDAD_SEC)
#define PANEL_TIMEOUT TDAD_SEC
/* A chip that is idle this long after a request in Standby is one that confirms nothing there. */
#define STANDBY_TIMEOUT (100 * TDAD_MSEC)
#define BUSY_TIMEOUT CEC_TIMEOUT
#define BUSY_POLL (5 * TDAD_MSEC)

/* For this long after a confirmation the chip is taken to be idle without asking it. */
#define KNOWN_IDLE (100 * TDAD_MSEC)

/* A CEC message takes far longer than a request for the clock, triggers or keys. */
#define PANEL_TURN (25 * TDAD_MSEC)
/* After set-up they have the chip to restore, behind all that clients have asked meanwhile. */
#define FIRST_PANEL_TURN (500 * TDAD_MSEC)

struct _TdadMailbox {
    GObject parent;
    TdadContext context;
    TdadLink *link;
    TdadReader *reader;
    GQueue lanes[TDAD_MAILBOX_QUEUE_COUNT]; /* GTask */
    TdadMailboxQueue last_lane;
    int64_t panel_turn_ends;
    bool held;
    GTask *outstanding;
    int64_t give_up_at;
    bool doubtful; /* it is given up as soon as the chip is found idle */
    bool in_standby;
    bool mute; /* it has let a request go unconfirmed in Standby, and confirmed none since */
    int64_t idle_until;
    int64_t busy_since; /* 0 unless a request is waiting for BUSY to clear, or gave up */
    bool stuck;
    TdadTimer *sender;
    TdadTimer *deadline;
};

/* The data of each task. */
typedef struct {
    TdadFrame frame;
    int64_t submitted;
} Request;

G_DEFINE_FINAL_TYPE(TdadMailbox, tdad_mailbox, G_TYPE_OBJECT)

static Request *request_of(GTask *task)
{
    return g_task_get_task_data(task);
}

/* Sending waits for the next turn, so that every frame that is there has been read by then. */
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
    self->mute = false;
    task = take_outstanding(self);
    g_task_return_pointer(task, g_memdup2(frame, sizeof *frame), g_free);
}

static void await_confirmation(TdadMailbox *self)
{
    const int64_t soon = tdad_clock_now(self->context.clock) + STANDBY_TIMEOUT;

    tdad_timer_start_at(self->deadline,
                        self->doubtful ? MIN(soon, self->give_up_at) : self->give_up_at);
}

static void on_deadline(gpointer data)
{
    g_autoptr(TdadMailbox) self = g_object_ref(data);
    g_autoptr(GTask) task = NULL;
    /* If it is the daemon that was held up, the confirmation is there. */
    const bool idle = tdad_reader_find_idle(self->reader);

    if (!self->outstanding)
        return;
    if (!(idle && self->doubtful) && tdad_clock_now(self->context.clock) < self->give_up_at) {
        await_confirmation(self);
        return;
    }
    self->mute = idle && self->in_standby;
    task = take_outstanding(self);
    g_signal_emit_by_name(self, "fault", TDAD_FAULT_CONFIRMATION_TIMEOUT);
    g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_TIMEOUT,
                            "the chip did not confirm the request, but may have carried it out; "
                            "see whether it took effect before sending it again");
}

static bool has_requests(TdadMailbox *self, TdadMailboxQueue lane)
{
    return !g_queue_is_empty(&self->lanes[lane]) &&
           (lane == TDAD_MAILBOX_QUEUE_SETUP || !self->held);
}

static GQueue *next_lane(TdadMailbox *self)
{
    TdadMailboxQueue lane = self->last_lane;

    if (has_requests(self, TDAD_MAILBOX_QUEUE_SETUP))
        return &self->lanes[TDAD_MAILBOX_QUEUE_SETUP];
    if (has_requests(self, TDAD_MAILBOX_QUEUE_PANEL) &&
        tdad_clock_now(self->context.clock) < self->panel_turn_ends)
        return &self->lanes[TDAD_MAILBOX_QUEUE_PANEL];
    for (size_t i = 0; i < TDAD_MAILBOX_QUEUE_COUNT; i++) {
        lane = (lane + 1) % TDAD_MAILBOX_QUEUE_COUNT;
        if (has_requests(self, lane))
            return &self->lanes[lane];
    }
    return NULL;
}

static void write_request(TdadMailbox *self, GQueue *lane)
{
    Request *waiting = request_of(g_queue_peek_head(lane));
    const TdadFrame *request = &waiting->frame;
    const int64_t now = tdad_clock_now(self->context.clock);
    const bool cec = request->selector == TDAD_CEC_DATA_REQ;

    tdad_frame_add_elapsed_time(&waiting->frame,
                                (now - waiting->submitted + TDAD_SEC / 2) / TDAD_SEC);
    if (lane == &self->lanes[TDAD_MAILBOX_QUEUE_PANEL] &&
        self->last_lane != TDAD_MAILBOX_QUEUE_PANEL)
        self->panel_turn_ends = MAX(self->panel_turn_ends, now + PANEL_TURN);
    self->last_lane = (TdadMailboxQueue)(lane - self->lanes);
    self->outstanding = g_queue_pop_head(lane);
    self->idle_until = self->busy_since = 0;
    self->stuck = false;
    self->give_up_at = now + (cec ? CEC_TIMEOUT : PANEL_TIMEOUT);
    /* A chip may look idle while it transmits, so for CEC it must have shown that it is mute. */
    self->doubtful = self->in_standby && (self->mute || !cec);
    await_confirmation(self);
    tdad_counters_add(self->context.counters, "requestsWritten", 1);
    /* A write can fail after the chip has acted on it, so the request is outstanding either way. */
    tdad_link_write(self->link, TDAD_REG_CDR, (const uint8_t *)request, request->count);
    tdad_reader_set_expecting(self->reader, true);
}

/* Once the chip is known to be stuck, each request is refused after a single look. */
static void wait_while_busy(TdadMailbox *self, GQueue *lane)
{
    const int64_t now = tdad_clock_now(self->context.clock);
    g_autoptr(GTask) task = NULL;

    if (!self->busy_since)
        self->busy_since = now;
    tdad_timer_start(self->sender, BUSY_POLL);
    if (now - self->busy_since < BUSY_TIMEOUT)
        return;
    task = g_queue_pop_head(lane);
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
    GQueue *lane = next_lane(self);
    bool idle;

    if (self->outstanding || !lane || !tdad_link_is_up(self->link))
        return;
    /* A late confirmation is read here, where no request can be credited with it. */
    idle = (tdad_clock_now(self->context.clock) < self->idle_until &&
            tdad_reader_is_drained(self->reader)) ||
           tdad_reader_find_idle(self->reader);
    /* Listeners of the frames that were read may have changed anything. */
    lane = next_lane(self);
    if (!lane || !tdad_link_is_up(self->link))
        return;
    if (g_cancellable_is_cancelled(g_task_get_cancellable(g_queue_peek_head(lane)))) {
        g_autoptr(GTask) withdrawn = g_queue_pop_head(lane);

        send_soon(self);
        g_task_return_error_if_cancelled(withdrawn);
    } else if (idle) {
        write_request(self, lane);
    } else {
        wait_while_busy(self, lane);
    }
}

void tdad_mailbox_submit(TdadMailbox *self, TdadMailboxQueue lane, const TdadFrame *request,
                         GTask *task)
{
    const Request waiting = {*request, tdad_clock_now(self->context.clock)};

    g_task_set_task_data(task, g_memdup2(&waiting, sizeof waiting), g_free);
    g_queue_push_tail(&self->lanes[lane], task);
    send_soon(self);
}

void tdad_mailbox_set_held(TdadMailbox *self, bool held)
{
    if (self->held && !held)
        self->panel_turn_ends = tdad_clock_now(self->context.clock) + FIRST_PANEL_TURN;
    self->held = held;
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
    for (TdadMailboxQueue lane = 0; lane < TDAD_MAILBOX_QUEUE_COUNT; lane++) {
        GTask *task;

        while ((task = g_queue_pop_head(&self->lanes[lane]))) {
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
    self->held = true;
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
