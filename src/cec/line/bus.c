/*
 * Passes queued messages to the adapter one at a time. A message to another address of this box is
 * delivered inside the daemon instead.
 */
#include "cec/line/bus-private.h"

#include "base/error.h"
#include "base/signal.h"
#include "base/tasks.h"

/*
 * For this long after a broadcast is sent, an identical received message is taken to be its echo.
 */
#define ECHO_WINDOW (50 * TDAD_MSEC)

/*
 * While the box polls one of its own addresses, it cannot receive messages at that address. The
 * result of such a poll is therefore reused for this long.
 */
#define OWN_POLL_INTERVAL (5 * TDAD_SEC)

static guint received_signal;

G_DEFINE_FINAL_TYPE(TdadCecBus, tdad_cec_bus, G_TYPE_OBJECT)

const TdadContext *tdad_cec_bus_get_context(TdadCecBus *self)
{
    return &self->context;
}

TdadCecAdapter *tdad_cec_bus_get_adapter(TdadCecBus *self)
{
    return self->adapter;
}

TdadState tdad_cec_bus_get_state(TdadCecBus *self)
{
    return self->closed ? TDAD_STATE_UNREACHABLE : tdad_cec_adapter_get_state(self->adapter);
}

bool tdad_cec_bus_is_idle(TdadCecBus *self)
{
    return !self->transmitting && !tdad_timer_is_running(self->send_timer);
}

static bool holds(const TdadCecBus *self, uint8_t address)
{
    return ((self->own | self->claimed) >> address & 1) != 0;
}

bool tdad_cec_bus_has_address(TdadCecBus *self)
{
    return self->own != 0;
}

/*
 * Tells the adapter which addresses to acknowledge. An address that is being polled is left out, or
 * the adapter would acknowledge its own poll.
 */
static void apply_addresses(TdadCecBus *self)
{
    const Job *job = self->transmitting ? g_task_get_task_data(self->transmitting) : NULL;
    const unsigned polled = job && job->own_poll ? 1U << tdad_cec_destination(&job->message) : 0;

    if (!self->closed)
        tdad_cec_adapter_set_addresses(self->adapter,
                                       (uint16_t)((self->own | self->claimed) & ~polled));
}

void tdad_cec_bus_schedule(TdadCecBus *self)
{
    if (!self->transmitting && !tdad_timer_is_running(self->send_timer))
        tdad_timer_start(self->send_timer, 0);
}

GError *tdad_cec_bus_unreachable_error(TdadCecBus *self)
{
    return g_error_new(TDAD_ERROR, TDAD_ERROR_UNREACHABLE, "%s: %s", self->context.name,
                       self->closed ? "the device has been stopped"
                                    : tdad_cec_adapter_get_problem(self->adapter));
}

/* True if a message that this box has sent must also be delivered to one of its own addresses. */
static bool has_local_listener(const TdadCecBus *self, const TdadCecMessage *message)
{
    if (message->length == 1)
        return false;
    return tdad_cec_is_broadcast(message) ? self->claimed != 0
                                          : holds(self, tdad_cec_destination(message));
}

static void report_result(TdadCecBus *self, GTask *task, GError *error)
{
    const Job job = *(const Job *)g_task_get_task_data(task);
    const int64_t now = tdad_clock_now(self->context.clock);
    const bool heard_here = !error && has_local_listener(self, &job.message);

    tdad_counters_add(self->context.counters, error ? "messagesFailed" : "messagesSent", 1);
    g_signal_emit_by_name(self, "sent", &job.message, error, job.peer, now);
    tdad_task_complete(task, error);
    if (heard_here)
        g_signal_emit(self, received_signal, 0, &job.message, now);
}

static void end_own_poll(TdadCecBus *self, uint8_t address, const GError *error)
{
    apply_addresses(self);
    if (error && !g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED))
        return;
    self->own_polls[address].valid_until = tdad_clock_now(self->context.clock) + OWN_POLL_INTERVAL;
    self->own_polls[address].acknowledged = !error;
}

static void on_transmitted(GObject *adapter, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadCecBus) self = data;
    GTask *task = g_steal_pointer(&self->transmitting);
    const Job *job = g_task_get_task_data(task);
    GError *error = NULL;

    tdad_cec_adapter_transmit_finish(self->adapter, result, &error);
    if (job->own_poll)
        end_own_poll(self, tdad_cec_destination(&job->message), error);
    if (tdad_cec_is_broadcast(&job->message) &&
        (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED) ||
         g_error_matches(error, TDAD_ERROR, TDAD_ERROR_DATA_NOT_ACKNOWLEDGED))) {
        g_clear_error(&error);
        g_set_error(&error, TDAD_ERROR, TDAD_ERROR_REJECTED,
                    "a device rejected the broadcast, though others may have taken it");
    }
    self->echo_until = tdad_clock_now(self->context.clock) + ECHO_WINDOW;
    tdad_cec_bus_schedule(self);
    report_result(self, task, error);
}

static GError *check_initiator(const TdadCecBus *self, const Job *job)
{
    const uint8_t from = tdad_cec_initiator(&job->message);
    const bool allocating = !job->peer && tdad_cec_is_self_poll(&job->message);

    if (from == CEC_LOG_ADDR_UNREGISTERED || holds(self, from) || allocating)
        return NULL;
    if (!self->own)
        return g_error_new(TDAD_ERROR, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                           "%s has no logical address; it needs a physical address, from the EDID "
                           "or PhysicalAddress=, and a free address of its type. Until then, send "
                           "from 15 (f)",
                           self->context.name);
    return g_error_new(TDAD_ERROR, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                       "%s does not hold logical address %u; send from %d, or from 15 (f)",
                       self->context.name, from, g_bit_nth_lsf(self->own, -1));
}

static void start(TdadCecBus *self, GTask *task)
{
    const Job *job = g_task_get_task_data(task);
    const uint8_t to = tdad_cec_destination(&job->message);
    GError *error = check_initiator(self, job);

    if (error) {
        tdad_task_complete(task, error);
    } else if (job->own_poll &&
               tdad_clock_now(self->context.clock) < self->own_polls[to].valid_until) {
        tdad_task_complete(task, self->own_polls[to].acknowledged
                                     ? NULL
                                     : g_error_new_literal(TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED,
                                                           "no other device has the address"));
    } else if (holds(self, to) && !job->own_poll) {
        report_result(self, task, NULL);
    } else if (self->down_reason) {
        report_result(self, task,
                      g_error_new_literal(TDAD_ERROR, TDAD_ERROR_LINE_DOWN, self->down_reason));
    } else {
        self->transmitting = task;
        if (job->own_poll)
            apply_addresses(self);
        if (tdad_cec_is_broadcast(&job->message))
            self->last_broadcast = job->message;
        tdad_cec_adapter_transmit_async(self->adapter, &job->message, on_transmitted,
                                        g_object_ref(self));
    }
}

static void send_next(gpointer data)
{
    g_autoptr(TdadCecBus) self = g_object_ref(data);
    const TdadCecPriority lowest = self->pauses ? TDAD_CEC_URGENT : TDAD_CEC_BACKGROUND;
    GTask *task = NULL;

    if (tdad_cec_bus_get_state(self) == TDAD_STATE_READY)
        task = tdad_cec_bus_pop(self, lowest);
    if (!task) {
        g_signal_emit_by_name(self, "idle");
        return;
    }
    start(self, task);
    tdad_cec_bus_schedule(self);
}

/*
 * True for an echo of the box's last broadcast. The data sheets do not say whether the chip
 * receives its own broadcasts.
 */
static bool is_echo(TdadCecBus *self, const TdadCecMessage *message)
{
    if (!tdad_cec_message_equal(message, &self->last_broadcast) ||
        (!self->transmitting && tdad_clock_now(self->context.clock) > self->echo_until))
        return false;
    self->last_broadcast.length = 0;
    return true;
}

static void on_received(TdadCecBus *self, const TdadCecMessage *message, int64_t usec)
{
    const uint8_t from = tdad_cec_initiator(message);

    if (self->closed || is_echo(self, message))
        return;
    g_signal_emit(self, received_signal, 0, message, usec);
    tdad_counters_add(self->context.counters, "messagesReceived", 1);
    /*
     * A poll from one of the box's addresses is no conflict: a new device is testing if it is free.
     */
    if (holds(self, from) && message->length > 1)
        g_signal_emit_by_name(self, "conflict", (guint)from);
}

static void on_changed(TdadCecBus *self)
{
    GTask *task;

    while (tdad_cec_bus_get_state(self) == TDAD_STATE_UNREACHABLE &&
           (task = tdad_cec_bus_pop(self, TDAD_CEC_BACKGROUND)))
        tdad_task_complete(task, tdad_cec_bus_unreachable_error(self));
    tdad_cec_bus_schedule(self);
    g_signal_emit_by_name(self, "changed");
}

void tdad_cec_bus_close(TdadCecBus *self)
{
    self->closed = true;
    on_changed(self);
}

void tdad_cec_bus_set_down_reason(TdadCecBus *self, const char *reason)
{
    if (g_strcmp0(self->down_reason, reason) == 0)
        return;
    g_free(self->down_reason);
    self->down_reason = g_strdup(reason);
    on_changed(self);
}

const char *tdad_cec_bus_get_down_reason(TdadCecBus *self)
{
    return self->down_reason;
}

void tdad_cec_bus_set_addresses(TdadCecBus *self, uint16_t own, uint16_t claimed)
{
    self->own = own;
    self->claimed = claimed;
    apply_addresses(self);
}

void tdad_cec_bus_pause(TdadCecBus *self)
{
    self->pauses++;
}

void tdad_cec_bus_resume(TdadCecBus *self)
{
    self->pauses--;
    tdad_cec_bus_schedule(self);
}

static void finalize(GObject *object)
{
    TdadCecBus *self = TDAD_CEC_BUS(object);

    tdad_timer_free(self->send_timer);
    tdad_cec_queue_free(self->queue);
    g_object_unref(self->adapter);
    g_free(self->down_reason);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_cec_bus_parent_class)->finalize(object);
}

static void tdad_cec_bus_class_init(TdadCecBusClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    received_signal = tdad_signal_new_timed(G_TYPE_FROM_CLASS(class), "received");
    TDAD_SIGNAL_NEW(class, "sent", 4, G_TYPE_POINTER, G_TYPE_POINTER, G_TYPE_POINTER, G_TYPE_INT64);
    TDAD_SIGNAL_NEW(class, "conflict", 1, G_TYPE_UINT);
    TDAD_SIGNAL_NEW(class, "changed", 0);
    TDAD_SIGNAL_NEW(class, "idle", 0);
}

static void tdad_cec_bus_init(TdadCecBus *self)
{
    self->queue = tdad_cec_queue_new(tdad_cec_bus_drop);
}

TdadCecBus *tdad_cec_bus_new(const TdadContext *context, TdadCecAdapter *adapter)
{
    static const char *const counters[] = {"messagesReceived", "messagesSent", "messagesFailed",
                                           "messagesDropped", "messagesRefused"};
    TdadCecBus *self = g_object_new(TDAD_TYPE_CEC_BUS, NULL);

    self->context = tdad_context_copy(context);
    self->adapter = g_object_ref(adapter);
    self->send_timer = tdad_timer_new(context->clock, send_next, self);
    for (size_t i = 0; i < G_N_ELEMENTS(counters); i++)
        tdad_counters_add(context->counters, counters[i], 0);
    TDAD_LISTEN(adapter, "received", on_received, self);
    TDAD_LISTEN(adapter, "changed", on_changed, self);
    return self;
}
