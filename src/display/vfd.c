/*
 * Sends the display's changed bytes to the chip. One update is a series of requests, which are
 * submitted one at a time, so that a CEC message never waits for more than one of them.
 */
#include "display/vfd.h"

#include "base/error.h"
#include "base/signal.h"
#include "base/tasks.h"

#define RETRY_DELAY (1 * TDAD_SEC)

enum {
    WAITERS_MAX = 1024
};

struct _TdadVfd {
    GObject parent;
    TdadContext context;
    TdadChip *chip;
    TdadVfdGeometry geometry;
    size_t size;
    bool msb_first;
    GCancellable *closed;
    TdadTimer *next;

    TdadSegments wanted;
    TdadSegments series; /* a copy of `wanted` from when the current series began */
    TdadSegments stored; /* what the chip holds; valid where `known` is set */
    bool known[TDAD_SEGMENT_MEMORY_MAX];

    bool busy;            /* a series is under way */
    bool memory_lost;     /* the chip may have lost its memory during this series */
    bool configured;      /* the configuration has been sent, and no reset has followed */
    bool just_configured; /* the configuration was sent in the current series */
    size_t offset;        /* the offset and length of the outstanding request */
    size_t length;
    /* Why the chip refused the layout; nothing is sent until the chip is restored. */
    GError *refusal;

    GQueue waiting;   /* the GTasks that complete with the next series */
    GQueue in_series; /* the GTasks that complete with the current series */
};

G_DEFINE_FINAL_TYPE(TdadVfd, tdad_vfd, G_TYPE_OBJECT)

static void send_next(TdadVfd *self);

static void schedule(TdadVfd *self, int64_t delay)
{
    if (!self->busy && !g_cancellable_is_cancelled(self->closed))
        tdad_timer_start(self->next, delay);
}

static void invalidate_memory(TdadVfd *self)
{
    memset(self->known, 0, sizeof self->known);
    self->memory_lost = self->busy;
    schedule(self, 0);
}

static bool is_refusal(const GError *error)
{
    return error && error->domain == TDAD_ERROR && error->code >= TDAD_ERROR_BAD_SERVICE_TYPE &&
           error->code <= TDAD_ERROR_DISPLAY_NOT_CONFIGURED;
}

static void refuse(TdadVfd *self, const GError *error)
{
    self->refusal = g_error_new(
        TDAD_ERROR, error->code, "%s; %s", error->message,
        error->code == TDAD_ERROR_BAD_SEGMENT_OFFSET
            ? "it keeps its first display configuration, so cut its power to change the layout"
            : "correct [Display] in the layout");
    g_warning("%s: the display stays dark: %s", self->context.name, self->refusal->message);
    g_signal_emit_by_name(self, "changed");
}

static void end_series(TdadVfd *self, const GError *error)
{
    const bool behind = self->memory_lost || self->waiting.length > 0 ||
                        memcmp(&self->wanted, &self->series, self->size) != 0;

    if (error)
        tdad_counters_add(self->context.counters, "displayFailures", 1);
    if (is_refusal(error) && !self->memory_lost) {
        refuse(self, error);
        error = self->refusal;
    }
    self->busy = false;
    if (behind)
        schedule(self, 0);
    else if (error && !self->refusal && tdad_chip_get_state(self->chip) == TDAD_STATE_READY)
        schedule(self, RETRY_DELAY); /* unlike a CEC message, segments are safe to send twice */
    tdad_tasks_complete_all(&self->in_series, error);
}

/* Gets the result of a request. Returns false if the object has been closed meanwhile. */
static bool finish_request(TdadVfd *self, GAsyncResult *result, GError **error)
{
    tdad_chip_request_finish(self->chip, result, NULL, error);
    return !g_cancellable_is_cancelled(self->closed);
}

static void on_configured(GObject *chip, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadVfd) self = data;
    g_autoptr(GError) error = NULL;

    if (!finish_request(self, result, &error))
        return;
    /*
     * The data sheet does not say how a chip answers a second configuration, which it gets from a
     * restarted daemon. Several refusals are therefore ignored here. The segment requests that
     * follow show whether the chip is configured.
     */
    if (error && !g_error_matches(error, TDAD_ERROR, TDAD_ERROR_BAD_REQUEST) &&
        !g_error_matches(error, TDAD_ERROR, TDAD_ERROR_BAD_SERVICE_TYPE) &&
        !g_error_matches(error, TDAD_ERROR, TDAD_ERROR_DISPLAY_OFF)) {
        self->configured = false;
        end_series(self, error);
        return;
    }
    send_next(self);
}

static void on_stored(GObject *chip, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadVfd) self = data;
    g_autoptr(GError) error = NULL;

    if (!finish_request(self, result, &error))
        return;
    if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_DISPLAY_NOT_CONFIGURED) &&
        !self->just_configured) {
        /* The chip has been reset, and the health check has not noticed yet. */
        self->configured = false;
        invalidate_memory(self);
        tdad_chip_check(self->chip);
        send_next(self);
        return;
    }
    if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_DISPLAY_OFF)) {
        /* The bytes were stored. The health check finds CCR's VFD bit clear, and sets it again. */
        g_clear_error(&error);
        tdad_chip_check(self->chip);
    }

    for (size_t i = self->offset; i < self->offset + self->length; i++) {
        self->stored.bytes[i] = self->series.bytes[i];
        self->known[i] = !error && !self->memory_lost;
    }
    if (error)
        end_series(self, error);
    else
        send_next(self);
}

static bool needs_sending(const TdadVfd *self, size_t offset)
{
    return offset < self->size &&
           (!self->known[offset] || self->stored.bytes[offset] != self->series.bytes[offset]);
}

static size_t find_unsent(const TdadVfd *self, size_t offset)
{
    while (offset < self->size && !needs_sending(self, offset))
        offset++;
    return offset;
}

static void request(TdadVfd *self, TdadFrame frame, GAsyncReadyCallback callback)
{
    tdad_counters_add(self->context.counters, "displayRequests", 1);
    tdad_chip_request_async(self->chip, &frame, self->closed, callback, g_object_ref(self));
}

static void send_next(TdadVfd *self)
{
    self->memory_lost = false;
    if (!self->configured) {
        self->configured = self->just_configured = true;
        request(self, tdad_frame_vfd_configure(&self->geometry), on_configured);
        return;
    }

    self->offset = find_unsent(self, 0);
    self->length = 0;
    while (self->length < TDAD_SEGMENT_BYTES_MAX &&
           needs_sending(self, self->offset + self->length))
        self->length++;
    if (self->length == 0) {
        end_series(self, NULL);
        return;
    }
    request(self,
            tdad_frame_vfd_segments((uint8_t)self->offset, self->series.bytes + self->offset,
                                    self->length,
                                    find_unsent(self, self->offset + self->length) == self->size),
            on_stored);
}

/*
 * Starts a series. It sends a copy of `wanted`, so that the series ends however fast updates
 * arrive.
 */
static void begin_series(gpointer data)
{
    TdadVfd *self = data;
    g_autoptr(GError) error = NULL;

    if (tdad_chip_get_state(self->chip) == TDAD_STATE_STARTING)
        return;
    if (self->refusal)
        error = g_error_copy(self->refusal);
    else if (tdad_chip_get_state(self->chip) == TDAD_STATE_UNREACHABLE)
        error = g_error_new(TDAD_ERROR, TDAD_ERROR_UNREACHABLE, "%s: %s", self->context.name,
                            tdad_chip_get_problem(self->chip));
    else if (tdad_chip_is_on_battery(self->chip))
        error = g_error_new(TDAD_ERROR, TDAD_ERROR_ON_BATTERY,
                            "%s: the chip drives no display on its battery; restore mains power",
                            self->context.name);
    if (error) {
        tdad_tasks_complete_all(&self->waiting, error);
        return;
    }

    self->busy = true;
    self->just_configured = false;
    self->series = self->wanted;
    self->in_series = self->waiting;
    g_queue_init(&self->waiting);
    send_next(self);
}

static void on_restore(TdadVfd *self)
{
    const bool refused = self->refusal != NULL;

    g_clear_error(&self->refusal);
    self->configured = false;
    invalidate_memory(self);
    if (refused)
        g_signal_emit_by_name(self, "changed");
}

static void on_chip_changed(TdadVfd *self)
{
    schedule(self, 0);
}

/*
 * All bytes are sent again after Standby or battery operation, as the data sheet does not say
 * whether the display memory survives them.
 */
static void on_power_changed(TdadVfd *self)
{
    if (!tdad_chip_is_in_standby(self->chip) && !tdad_chip_is_on_battery(self->chip))
        invalidate_memory(self);
    else
        schedule(self, 0);
}

void tdad_vfd_set_msb_first(TdadVfd *self, bool msb_first)
{
    self->msb_first = msb_first;
}

void tdad_vfd_show(TdadVfd *self, const TdadSegments *segments)
{
    self->wanted = *segments;
    /* Inverting the low three bits of a bit's number mirrors it within its byte. */
    for (int bit = 0; self->msb_first && bit < (int)self->size * 8; bit++)
        tdad_segments_light(&self->wanted, bit ^ 7, tdad_segments_get(segments, bit));
    schedule(self, 0);
}

void tdad_vfd_flush_async(TdadVfd *self, GAsyncReadyCallback callback, gpointer data)
{
    g_queue_push_tail(&self->waiting, g_task_new(self, NULL, callback, data));
    schedule(self, 0);
    /*
     * In a flood of updates the oldest waiter completes early. Refusing the newest update instead
     * would leave old content on the display.
     */
    if (self->waiting.length > WAITERS_MAX) {
        g_autoptr(GTask) oldest = g_queue_pop_head(&self->waiting);

        g_task_return_boolean(oldest, TRUE);
    }
}

bool tdad_vfd_flush_finish(TdadVfd *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

const char *tdad_vfd_get_problem(TdadVfd *self)
{
    return self->refusal ? self->refusal->message : "";
}

TdadVfd *tdad_vfd_new(const TdadContext *context, TdadChip *chip, const TdadLayout *layout)
{
    TdadVfd *self = g_object_new(TDAD_TYPE_VFD, NULL);

    self->context = tdad_context_copy(context);
    self->chip = g_object_ref(chip);
    self->geometry = layout->geometry;
    self->size = layout->size;
    self->closed = g_cancellable_new();
    self->next = tdad_timer_new(context->clock, begin_series, self);
    tdad_counters_add(context->counters, "displayRequests", 0);
    tdad_counters_add(context->counters, "displayFailures", 0);
    TDAD_LISTEN(chip, "restore", on_restore, self);
    TDAD_LISTEN(chip, "changed", on_chip_changed, self);
    TDAD_LISTEN(chip, "power-changed", on_power_changed, self);
    tdad_chip_set_enabled(chip, TDAD_CCR_VFD, true);
    schedule(self, 0);
    return self;
}

void tdad_vfd_close(TdadVfd *self)
{
    g_autoptr(GError) error =
        g_error_new(TDAD_ERROR, TDAD_ERROR_CANCELLED,
                    "%s: the display was shut down before it could show this", self->context.name);

    g_cancellable_cancel(self->closed);
    tdad_timer_stop(self->next);
    tdad_tasks_complete_all(&self->in_series, error);
    tdad_tasks_complete_all(&self->waiting, error);
}

static void finalize(GObject *object)
{
    TdadVfd *self = TDAD_VFD(object);

    g_clear_error(&self->refusal);
    tdad_timer_free(self->next);
    g_object_unref(self->closed);
    g_object_unref(self->chip);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_vfd_parent_class)->finalize(object);
}

static void tdad_vfd_class_init(TdadVfdClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_vfd_init(TdadVfd *self)
{
}
