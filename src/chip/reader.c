/* The receiving half of the mailbox. */
#include "chip/reader.h"

#include "base/signal.h"
#include "chip/interrupt.h"

/* Polling. At rest it stays under the 64 ms in which a second message could follow a first. */
#define POLL_EXPECTING (5 * TDAD_MSEC)
#define POLL_RECENT (10 * TDAD_MSEC)
#define POLL_AT_REST (50 * TDAD_MSEC)
#define RECENT (2 * TDAD_SEC)

/* With INT, only an overdue confirmation is polled for, in case the line has died. */
#define POLL_OVERDUE (500 * TDAD_MSEC)

/* After this many frames, clients get a turn. */
enum {
    FRAMES_PER_TURN = 8
};

struct _TdadReader {
    GObject parent;
    TdadContext context;
    TdadLink *link;
    TdadInterrupt interrupt;
    TdadTimer *timer;
    bool expecting;
    bool backlog;
    int64_t last_frame;
};

static guint indication_signal;

G_DEFINE_FINAL_TYPE(TdadReader, tdad_reader, G_TYPE_OBJECT)

static void schedule(TdadReader *self)
{
    const bool recent = tdad_clock_now(self->context.clock) - self->last_frame < RECENT;
    const bool trusted = tdad_interrupt_is_trusted(&self->interrupt);

    if (!tdad_link_is_up(self->link) || (trusted && !self->expecting && !self->backlog))
        tdad_timer_stop(self->timer);
    else if (self->backlog)
        tdad_timer_start(self->timer, TDAD_MSEC);
    else if (self->expecting)
        tdad_timer_start(self->timer, trusted ? POLL_OVERDUE : POLL_EXPECTING);
    else
        tdad_timer_start(self->timer, recent ? POLL_RECENT : POLL_AT_REST);
}

static void blame_line(TdadReader *self)
{
    const bool was_trusted = tdad_interrupt_is_trusted(&self->interrupt);

    if (tdad_interrupt_note_mismatch(&self->interrupt))
        g_signal_emit_by_name(self, "fault", TDAD_FAULT_INTERRUPT_DEAD);
    if (was_trusted)
        g_signal_emit_by_name(self, "doubt");
}

static void report_error_register(TdadReader *self)
{
    static const TdadFault faults[] = {
        [TDAD_CER_NONE] = TDAD_FAULT_UNKNOWN_ERROR,
        [TDAD_CER_WATCHDOG] = TDAD_FAULT_WATCHDOG_RESET,
        [TDAD_CER_NO_EOM] = TDAD_FAULT_MESSAGE_TOO_LONG,
        [TDAD_CER_OVERRUN] = TDAD_FAULT_OVERRUN,
    };
    uint8_t code;

    if (tdad_link_read(self->link, TDAD_REG_CER, &code, 1))
        g_signal_emit_by_name(
            self, "fault", code < G_N_ELEMENTS(faults) ? faults[code] : TDAD_FAULT_UNKNOWN_ERROR);
}

static void deliver(TdadReader *self, const TdadFrame *frame, int64_t usec)
{
    switch (tdad_frame_classify(frame)) {
    case TDAD_FRAME_MALFORMED:
        g_signal_emit_by_name(self, "fault", TDAD_FAULT_MALFORMED_FRAME);
        break;
    case TDAD_FRAME_CONFIRMATION:
        g_signal_emit_by_name(self, "confirmation", frame);
        break;
    case TDAD_FRAME_INDICATION:
        if (frame->selector != TDAD_CEC_DATA_ERR)
            g_signal_emit(self, indication_signal, 0, frame, usec);
        if (frame->selector == TDAD_CEC_DATA_ERR || frame->selector == TDAD_CEC_DATA_IER)
            report_error_register(self);
        break;
    }
    tdad_counters_add(self->context.counters, "framesRead", 1);
}

static bool read_status(TdadReader *self, uint8_t *csr)
{
    if (!tdad_link_read(self->link, TDAD_REG_CSR, csr, 1))
        return false;
    g_signal_emit_by_name(self, "status", (guint)*csr);
    /* With INT set, an error frame may be about to say the same. */
    if ((*csr & (TDAD_CSR_ERR | TDAD_CSR_INT)) == TDAD_CSR_ERR)
        report_error_register(self);
    return true;
}

/* The line's word is taken only if it has just announced a frame. Else it may be dead. */
static bool has_frame(TdadReader *self, bool announced)
{
    uint8_t csr;

    if (announced && tdad_interrupt_is_trusted(&self->interrupt))
        return tdad_interrupt_is_active(&self->interrupt);
    return read_status(self, &csr) && (csr & TDAD_CSR_INT);
}

/* INT is a level: a second frame follows the first with no new edge. */
static void read_frames(TdadReader *self, int64_t usec, bool announced)
{
    for (unsigned count = 0; count < FRAMES_PER_TURN; count++) {
        TdadFrame frame;

        /* A short read would lose the frame, and its length is known only once it is read. */
        if (!tdad_link_read(self->link, TDAD_REG_CDR, (uint8_t *)&frame, sizeof frame))
            return;
        if (frame.count == 0) {
            blame_line(self);
            return;
        }
        self->last_frame = usec;
        deliver(self, &frame, usec);
        if (!has_frame(self, announced))
            return;
        usec = tdad_clock_now(self->context.clock);
    }
    self->backlog = true;
}

typedef enum {
    CAUSE_EDGE,  /* of a line that is not trusted */
    CAUSE_TIME,  /* a frame found now is one that the line kept silent about */
    CAUSE_OTHER, /* says nothing about the line */
} Cause;

/* True if the chip was idle. */
static bool look(TdadReader *self, Cause cause)
{
    G_GNUC_UNUSED g_autoptr(TdadReader) held = g_object_ref(self);
    uint8_t csr = TDAD_CSR_BUSY;

    self->backlog = false;
    if (read_status(self, &csr)) {
        const bool frame = csr & TDAD_CSR_INT;

        if (cause == CAUSE_EDGE && frame == tdad_interrupt_is_active(&self->interrupt))
            tdad_interrupt_note_agreement(&self->interrupt);
        else if (cause == CAUSE_EDGE || (cause == CAUSE_TIME && frame))
            blame_line(self);
        if (frame)
            read_frames(self, tdad_clock_now(self->context.clock), false);
    }
    schedule(self);
    return tdad_link_is_up(self->link) && !(csr & (TDAD_CSR_BUSY | TDAD_CSR_INT));
}

void tdad_reader_poll(TdadReader *self)
{
    look(self, self->backlog ? CAUSE_OTHER : CAUSE_TIME);
}

bool tdad_reader_find_idle(TdadReader *self)
{
    return look(self, CAUSE_OTHER);
}

bool tdad_reader_is_drained(TdadReader *self)
{
    return !self->backlog;
}

static void on_timer(gpointer data)
{
    tdad_reader_poll(data);
}

static void on_edge(TdadReader *self, int64_t usec)
{
    if (!tdad_interrupt_is_trusted(&self->interrupt)) {
        look(self, CAUSE_EDGE);
        return;
    }
    if (tdad_interrupt_is_active(&self->interrupt)) {
        self->backlog = false;
        read_frames(self, usec, true);
    }
    schedule(self);
}

void tdad_reader_set_line(TdadReader *self, TdadLine *line, bool active_high)
{
    if (self->interrupt.line)
        g_signal_handlers_disconnect_by_data(self->interrupt.line, self);
    g_set_object(&self->interrupt.line, line);
    self->interrupt = (TdadInterrupt){.line = line, .active_high = active_high};
    if (line) {
        TDAD_LISTEN(line, "edge", on_edge, self);
        /* The edge may have come before the line was requested. */
        self->backlog = tdad_interrupt_is_active(&self->interrupt);
        if (self->backlog)
            tdad_interrupt_note_mismatch(&self->interrupt);
    }
    schedule(self);
}

bool tdad_reader_has_dead_line(TdadReader *self)
{
    return self->interrupt.dead;
}

void tdad_reader_set_expecting(TdadReader *self, bool expecting)
{
    self->expecting = expecting;
    schedule(self);
}

static void finalize(GObject *object)
{
    TdadReader *self = TDAD_READER(object);

    tdad_timer_free(self->timer);
    g_clear_object(&self->interrupt.line);
    g_object_unref(self->link);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_reader_parent_class)->finalize(object);
}

static void tdad_reader_class_init(TdadReaderClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "confirmation", 1, G_TYPE_POINTER);
    indication_signal = tdad_signal_new_timed(G_TYPE_FROM_CLASS(class), "indication");
    TDAD_SIGNAL_NEW(class, "fault", 1, G_TYPE_UINT);
    TDAD_SIGNAL_NEW(class, "status", 1, G_TYPE_UINT);
    TDAD_SIGNAL_NEW(class, "doubt", 0);
}

static void tdad_reader_init(TdadReader *self)
{
}

TdadReader *tdad_reader_new(const TdadContext *context, TdadLink *link)
{
    TdadReader *self = g_object_new(TDAD_TYPE_READER, NULL);

    self->context = tdad_context_copy(context);
    self->link = g_object_ref(link);
    self->timer = tdad_timer_new(context->clock, on_timer, self);
    tdad_counters_add(context->counters, "framesRead", 0);
    return self;
}
