/*
 * Reads frames from the chip when the INT line or a status poll shows that one is waiting, and
 * falls back to polling if INT proves unreliable.
 */
#include "chip/reader.h"

#include "base/signal.h"
#include "chip/interrupt.h"

/*
 * The polling intervals without a working INT line. Even the longest is under 64 ms, the shortest
 * time in which a second CEC message can follow a first.
 */
#define POLL_EXPECTING (5 * TDAD_MSEC)
#define POLL_RECENT (10 * TDAD_MSEC)
#define POLL_AT_REST (50 * TDAD_MSEC)
#define RECENT (2 * TDAD_SEC)

/*
 * With a working INT line, the reader polls only for an overdue confirmation, in case the line has
 * just failed.
 */
#define POLL_OVERDUE (500 * TDAD_MSEC)

/* After reading this many frames, return to the main loop so that clients are served. */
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

static void note_line_mismatch(TdadReader *self)
{
    const bool was_trusted = tdad_interrupt_is_trusted(&self->interrupt);

    if (tdad_interrupt_note_mismatch(&self->interrupt))
        g_signal_emit_by_name(self, "fault", TDAD_FAULT_INTERRUPT_DEAD);
    if (was_trusted)
        g_signal_emit_by_name(self, "interrupt-mismatch");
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
    /*
     * If INT is set too, an error frame may be waiting, and the error is reported when that is
     * read.
     */
    if ((*csr & (TDAD_CSR_ERR | TDAD_CSR_INT)) == TDAD_CSR_ERR)
        report_error_register(self);
    return true;
}

/*
 * Returns true if another frame is waiting. The INT line is used only if it announced the previous
 * frame, which shows that it works. Otherwise the status register is read.
 */
static bool has_frame(TdadReader *self, bool announced)
{
    uint8_t csr;

    if (announced && tdad_interrupt_is_trusted(&self->interrupt))
        return tdad_interrupt_is_active(&self->interrupt);
    return read_status(self, &csr) && (csr & TDAD_CSR_INT);
}

/*
 * Returns true if the INT line is active although the chip has no frame. This tells an empty chip
 * from a malformed frame after a counted read, which reports both in the same way.
 */
static bool is_false_interrupt(TdadReader *self)
{
    uint8_t csr;

    return tdad_interrupt_is_active(&self->interrupt) &&
           tdad_link_read(self->link, TDAD_REG_CSR, &csr, 1) && !(csr & TDAD_CSR_INT);
}

/* Reads frames until none is left. INT is level-triggered, so a second frame brings no new edge. */
static void read_frames(TdadReader *self, int64_t usec, bool announced)
{
    for (unsigned count = 0; count < FRAMES_PER_TURN; count++) {
        TdadFrame frame;
        const TdadLinkRead read = tdad_link_read_frame(self->link, &frame);

        if (read == TDAD_LINK_READ_FAILED)
            return;
        if (read == TDAD_LINK_READ_BAD_COUNT && announced && is_false_interrupt(self))
            frame.count = 0;
        if (frame.count == 0) {
            note_line_mismatch(self);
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
    CAUSE_EDGE,  /* an edge on an INT line that is not trusted at present */
    CAUSE_POLL,  /* a timed poll; if it finds a frame, INT failed to announce it */
    CAUSE_OTHER, /* any other read, whose result says nothing about INT */
} ReadCause;

/*
 * Reads the status and any frames, and checks that the INT line agreed with them. Returns true if
 * the chip was idle.
 */
static bool read_chip(TdadReader *self, ReadCause cause)
{
    G_GNUC_UNUSED g_autoptr(TdadReader) reference = g_object_ref(self);
    uint8_t csr = TDAD_CSR_BUSY;

    self->backlog = false;
    if (read_status(self, &csr)) {
        const bool frame = csr & TDAD_CSR_INT;

        if (cause == CAUSE_EDGE && frame == tdad_interrupt_is_active(&self->interrupt))
            tdad_interrupt_note_agreement(&self->interrupt);
        else if (cause == CAUSE_EDGE || (cause == CAUSE_POLL && frame))
            note_line_mismatch(self);
        if (frame)
            read_frames(self, tdad_clock_now(self->context.clock), false);
    }
    schedule(self);
    return tdad_link_is_up(self->link) && !(csr & (TDAD_CSR_BUSY | TDAD_CSR_INT));
}

void tdad_reader_poll(TdadReader *self)
{
    read_chip(self, self->backlog ? CAUSE_OTHER : CAUSE_POLL);
}

bool tdad_reader_find_idle(TdadReader *self)
{
    return read_chip(self, CAUSE_OTHER);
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
        read_chip(self, CAUSE_EDGE);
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
        /* INT may already be active, with its edge having come before the line was requested. */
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
    TDAD_SIGNAL_NEW(class, "interrupt-mismatch", 0);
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
