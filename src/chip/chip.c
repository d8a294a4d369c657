/* The life cycle of TdadChip, its public getters, and the entry point for requests. */
#include "chip/chip-private.h"

#include "base/error.h"
#include "base/signal.h"

static guint indication_signal;

G_DEFINE_FINAL_TYPE(TdadChip, tdad_chip, G_TYPE_OBJECT)

const TdadContext *tdad_chip_get_context(TdadChip *self)
{
    return &self->context;
}

TdadState tdad_chip_get_state(TdadChip *self)
{
    return self->state;
}

TdadModel tdad_chip_get_model(TdadChip *self)
{
    return self->model;
}

const char *tdad_chip_get_version(TdadChip *self)
{
    return self->version;
}

const char *tdad_chip_get_problem(TdadChip *self)
{
    return self->problem;
}

const char *tdad_chip_get_interrupt_problem(TdadChip *self)
{
    return self->interrupt_problem;
}

const TdadChipConfig *tdad_chip_get_config(TdadChip *self)
{
    return &self->config;
}

static GError *unreachable_error(const TdadChip *self)
{
    return g_error_new(TDAD_ERROR, TDAD_ERROR_UNREACHABLE, "%s: %s", self->context.name,
                       self->problem);
}

void tdad_chip_set_state(TdadChip *self, TdadState state, const char *problem)
{
    g_free(self->problem);
    self->problem = g_utf8_make_valid(problem, -1);
    self->state = state;
    g_signal_emit_by_name(self, "changed");
    if (state == TDAD_STATE_UNREACHABLE) {
        g_autoptr(GError) error = unreachable_error(self);

        tdad_mailbox_fail_all(self->mailbox, error);
        tdad_chip_stop_waking(self);
    }
}

void tdad_chip_submit(TdadChip *self, TdadMailboxQueue queue, const TdadFrame *request,
                      GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, cancellable, callback, data);
    const bool identifying =
        self->phase == TDAD_PHASE_IDENTIFYING && queue == TDAD_MAILBOX_QUEUE_SETUP;

    if (self->state == TDAD_STATE_UNREACHABLE && !identifying)
        g_task_return_error(task, unreachable_error(self));
    else
        tdad_mailbox_submit(self->mailbox, queue, request, g_steal_pointer(&task));
}

static TdadMailboxQueue queue_for(const TdadFrame *request)
{
    if (request->selector == TDAD_CEC_DATA_REQ)
        return TDAD_MAILBOX_QUEUE_CEC;
    return request->selector == TDAD_VFD_DATA_REQ ? TDAD_MAILBOX_QUEUE_DISPLAY
                                                  : TDAD_MAILBOX_QUEUE_PANEL;
}

void tdad_chip_request_async(TdadChip *self, const TdadFrame *request, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer data)
{
    tdad_chip_submit(self, self->restoring ? TDAD_MAILBOX_QUEUE_SETUP : queue_for(request), request,
                     cancellable, callback, data);
}

bool tdad_chip_request_finish(TdadChip *self, GAsyncResult *result, TdadFrame *confirmation,
                              GError **error)
{
    g_autofree TdadFrame *frame = g_task_propagate_pointer(G_TASK(result), error);

    if (frame && confirmation)
        *confirmation = *frame;
    return frame && tdad_frame_check_result(frame, error);
}

static void on_indication(TdadChip *self, const TdadFrame *frame, int64_t usec)
{
    /*
     * Frames found before the chip is set up arrived before this daemon took it over, and may be
     * very old.
     */
    if (tdad_chip_is_set_up(self))
        g_signal_emit(self, indication_signal, 0, frame, usec);
    else
        tdad_counters_add(self->context.counters, "staleFrames", 1);
}

void tdad_chip_close(TdadChip *self)
{
    if (self->phase == TDAD_PHASE_CLOSED)
        return;
    if (self->model == TDAD_MODEL_TDA9950)
        tdad_chip_set_addresses(self, 0);
    self->phase = TDAD_PHASE_CLOSED;
    g_cancellable_cancel(self->attempt);
    tdad_timer_stop(self->retry);
    tdad_timer_stop(self->health);
    tdad_link_close(self->link);
    tdad_reader_set_line(self->reader, NULL, false);
    g_clear_object(&self->interrupt_line);
    g_clear_object(&self->standby_line);
    g_clear_object(&self->reset_line);
    tdad_chip_set_state(self, TDAD_STATE_UNREACHABLE, "the device has been stopped");
}

static void dispose(GObject *object)
{
    tdad_chip_close(TDAD_CHIP(object));
    G_OBJECT_CLASS(tdad_chip_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    TdadChip *self = TDAD_CHIP(object);

    tdad_timer_free(self->retry);
    tdad_timer_free(self->health);
    g_clear_object(&self->attempt);
    g_object_unref(self->mailbox);
    g_object_unref(self->reader);
    g_object_unref(self->link);
    g_object_unref(self->board);
    g_free(self->problem);
    g_free(self->interrupt_problem);
    tdad_chip_config_clear(&self->config);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_chip_parent_class)->finalize(object);
}

static void tdad_chip_class_init(TdadChipClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
    TDAD_SIGNAL_NEW(class, "restore", 0);
    indication_signal = tdad_signal_new_timed(G_TYPE_FROM_CLASS(class), "indication");
    TDAD_SIGNAL_NEW(class, "fault", 1, G_TYPE_STRING);
    TDAD_SIGNAL_NEW(class, "power-changed", 0);
    TDAD_SIGNAL_NEW(class, "alarm-overwritten", 0);
    TDAD_SIGNAL_NEW(class, "listening-changed", 0);
}

static void tdad_chip_init(TdadChip *self)
{
    self->problem = g_strdup("");
    self->interrupt_problem = g_strdup("");
}

TdadChip *tdad_chip_new(const TdadContext *context, TdadBoard *board, const TdadChipConfig *config)
{
    TdadChip *self = g_object_new(TDAD_TYPE_CHIP, NULL);

    self->context = tdad_context_copy(context);
    self->config = tdad_chip_config_copy(config);
    self->board = g_object_ref(board);
    self->link = tdad_link_new(context, board, config);
    self->reader = tdad_reader_new(context, self->link);
    self->mailbox = tdad_mailbox_new(context, self->link, self->reader);
    tdad_counters_add(context->counters, "staleFrames", 0);
    TDAD_LISTEN(self->reader, "indication", on_indication, self);
    tdad_chip_init_health(self);
    tdad_chip_init_startup(self);
    return self;
}
