/* Runs the steps of an action, and makes actions on the same target run one at a time. */
#include "cec/actions/action.h"

#include "cec/line/causes.h"
#include "cec/line/request.h"

#define ACTIONS_MAX TDAD_CEC_QUEUE_MAX
#define RESENDS_MAX 3

static void proceed(gpointer data)
{
    TdadCecAction *action = data;

    if (action->peer && tdad_peer_is_gone(action->peer))
        tdad_cec_action_abort(action, TDAD_ERROR_CANCELLED, "the client has disconnected");
    if (action->abort)
        tdad_cec_action_end(action);
    else
        action->next(action);
}

TdadCecAction *tdad_cec_action_new(TdadCecActions *owner, TdadCecCaller caller, size_t size,
                                   TdadCecActionKind kind, uint8_t target)
{
    TdadCecAction *action = g_malloc0(size);

    action->owner = g_object_ref(owner);
    action->device = owner->device;
    g_set_object(&action->peer, caller.peer);
    action->kind = kind;
    action->target = target;
    action->task = g_task_new(owner, NULL, caller.callback, caller.data);
    action->timer = tdad_timer_new(owner->context->clock, proceed, action);
    g_queue_push_tail(&owner->running, action);
    if (action->peer)
        action->gone_handler = g_signal_connect_swapped(
            action->peer, "gone", G_CALLBACK(tdad_cec_action_skip_wait), action);
    return action;
}

static void await_addresses(TdadCecAction *action)
{
    action->began = tdad_cec_action_now(action);
    if (tdad_cec_addresses_is_pending(action->owner->addresses))
        tdad_cec_action_wait(action, TDAD_CEC_PENDING_CHECK, await_addresses);
    else if (tdad_cec_device_owns(action->device, action->target) &&
             action->kind != TDAD_CEC_ACTION_AUDIO)
        tdad_cec_action_fail(action, TDAD_ERROR_INVALID_ARGUMENT,
                             "address %u is this box; name another device", action->target);
    else
        action->first(action);
}

static unsigned count_actions(const TdadCecActions *owner, const TdadPeer *peer)
{
    unsigned count = 0;

    for (const GList *link = owner->running.head; link; link = link->next)
        count += ((const TdadCecAction *)link->data)->peer == peer;
    return count;
}

void tdad_cec_action_start(TdadCecAction *action, TdadCecStep first)
{
    const TdadCecActions *owner = action->owner;
    const bool all_allowed = action->kind == TDAD_CEC_ACTION_STANDBY;

    action->first = first;
    if (action->target > CEC_LOG_ADDR_BROADCAST - !all_allowed)
        tdad_cec_action_fail(action, TDAD_ERROR_INVALID_ARGUMENT,
                             "%u is not a device's logical address; use 0 to 14%s", action->target,
                             all_allowed ? ", or 15 for all" : "");
    else if (owner->closed)
        tdad_cec_action_fail(action, TDAD_ERROR_CANCELLED, "the device has been stopped");
    else if (tdad_cec_addresses_get_config(owner->addresses)->count == 0)
        tdad_cec_action_fail(action, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                             "%s is not configured as a CEC device; set DeviceTypes=playback",
                             owner->context->name);
    else if (count_actions(owner, action->peer) > ACTIONS_MAX)
        tdad_cec_action_fail(action, TDAD_ERROR_QUEUE_FULL,
                             "this client has %d actions under way; wait for one to end",
                             ACTIONS_MAX);
    else
        await_addresses(action);
}

/*
 * True if a message failed because the box's logical address changed. A kernel adapter gains and
 * loses its addresses when hot plug changes, even while a message is queued.
 */
static bool was_stopped_by_address_change(const TdadCecAction *action)
{
    const TdadCecMessage *message = &action->message;
    const bool pending = tdad_cec_addresses_is_pending(action->owner->addresses);
    /* Image View On works from address 15 too, and does no harm if it arrives twice. */
    const bool wakes = tdad_cec_has_opcode(message, CEC_MSG_IMAGE_VIEW_ON);
    const bool refused = tdad_cec_action_failed_with(action, TDAD_ERROR_NO_LOGICAL_ADDRESS) ||
                         tdad_cec_action_failed_with(action, TDAD_ERROR_NO_PHYSICAL_ADDRESS) ||
                         tdad_cec_action_failed_with(action, TDAD_ERROR_NOT_SUPPORTED);

    return (refused || (wakes && tdad_cec_action_failed_with(action, TDAD_ERROR_TIMEOUT))) &&
           !tdad_cec_is_broadcast(message) &&
           (wakes || pending || tdad_cec_action_has_address(action)) &&
           (pending ||
            tdad_cec_initiator(message) != tdad_cec_device_get_source_address(action->device));
}

static void resend(TdadCecAction *action)
{
    TdadCecMessage message = action->message;

    message.bytes[0] = (uint8_t)(tdad_cec_device_get_source_address(action->device) << 4 |
                                 tdad_cec_destination(&message));
    if (tdad_cec_addresses_is_pending(action->owner->addresses))
        tdad_cec_action_wait(action, TDAD_CEC_PENDING_CHECK, resend);
    else
        tdad_cec_action_send(action, &message, action->after_send);
}

static void on_sent(GObject *bus, GAsyncResult *result, gpointer data)
{
    TdadCecAction *action = data;

    tdad_cec_bus_transmit_finish(action->owner->bus, result, &action->error);
    if (action->resends < RESENDS_MAX && was_stopped_by_address_change(action)) {
        action->resends++;
        tdad_cec_action_wait(action, 0, resend);
        return;
    }
    action->commanded = action->command != 0;
    proceed(action);
}

void tdad_cec_action_send(TdadCecAction *action, const TdadCecMessage *message, TdadCecStep next)
{
    g_clear_error(&action->error);
    action->next = action->after_send = next;
    action->message = *message;
    tdad_cec_bus_transmit_async(action->owner->bus, action->peer, TDAD_CEC_NORMAL, message, on_sent,
                                action);
}

void tdad_cec_action_command(TdadCecAction *action, const TdadCecMessage *message, TdadCecStep next)
{
    action->command = message->bytes[1];
    tdad_cec_action_send(action, message, next);
}

static void on_answered(GObject *bus, GAsyncResult *result, gpointer data)
{
    TdadCecAction *action = data;

    tdad_cec_request_finish(action->owner->bus, result, &action->reply, &action->error);
    if (!action->error && tdad_cec_message_fault(&action->reply))
        g_set_error(&action->error, TDAD_ERROR, TDAD_ERROR_TIMEOUT,
                    "%s sent an invalid reply: it is %s",
                    tdad_cec_address_name(tdad_cec_initiator(&action->reply)),
                    action->reply.length < tdad_cec_opcode_find(action->reply.bytes[1])->min_length
                        ? "too short"
                        : "wrongly addressed");
    proceed(action);
}

void tdad_cec_action_ask(TdadCecAction *action, const TdadCecMessage *message, int64_t timeout,
                         TdadCecStep next)
{
    if (tdad_cec_initiator(message) == CEC_LOG_ADDR_UNREGISTERED) {
        g_autofree char *problem = tdad_cec_addresses_describe_problem(action->owner->addresses);

        tdad_cec_action_fail(action, TDAD_ERROR_NO_LOGICAL_ADDRESS,
                             "%s has no logical address, so no device can reply to it; %s",
                             action->owner->context->name,
                             problem ? problem : "connect the TV, or set PhysicalAddress");
        return;
    }
    g_clear_error(&action->error);
    action->next = next;
    tdad_cec_request_async(action->owner->bus, action->peer, TDAD_CEC_NORMAL, message,
                           tdad_cec_opcode_find(message->bytes[1])->reply, timeout, on_answered,
                           action);
}

void tdad_cec_action_wait(TdadCecAction *action, int64_t delay, TdadCecStep next)
{
    g_clear_error(&action->error);
    action->next = next;
    tdad_timer_start(action->timer, MAX(delay, 0));
}

static TdadCecAction *find_turn_holder(const TdadCecAction *action)
{
    for (const GList *link = action->owner->running.head; link; link = link->next) {
        TdadCecAction *other = link->data;

        if (other->taking_turns && other->kind == action->kind &&
            other->turn_target == action->turn_target)
            return other;
    }
    return NULL;
}

static void await_turn(TdadCecAction *action)
{
    if (find_turn_holder(action) == action)
        action->first(action);
    else
        tdad_cec_action_wait(action, TDAD_CEC_HOLD_MAX, await_turn);
}

void tdad_cec_action_take_turn(TdadCecAction *action, TdadCecStep next)
{
    /*
     * Move to the end of the list, because a newer action may already be running on the same
     * target.
     */
    g_queue_remove(&action->owner->running, action);
    g_queue_push_tail(&action->owner->running, action);
    action->taking_turns = true;
    action->turn_target = action->target;
    action->first = next;
    await_turn(action);
}

/* Moves this client's other waiting actions for the same target behind those of other clients. */
static void let_other_clients_go_first(const TdadCecAction *action)
{
    GQueue *running = &action->owner->running;
    GList *link = running->head;

    for (guint left = running->length; left > 0; left--) {
        const TdadCecAction *other = link->data;
        GList *next = link->next;

        if (other->peer == action->peer && other->taking_turns && other->kind == action->kind &&
            other->turn_target == action->turn_target) {
            g_queue_unlink(running, link);
            g_queue_push_tail_link(running, link);
        }
        link = next;
    }
}

void tdad_cec_action_end_turn(TdadCecAction *action)
{
    const bool had_turn = find_turn_holder(action) == action;

    action->taking_turns = false;
    if (!had_turn)
        return;
    let_other_clients_go_first(action);

    TdadCecAction *next = find_turn_holder(action);

    if (next && next->next == await_turn)
        tdad_cec_action_skip_wait(next);
}

void tdad_cec_action_await_refusal(TdadCecAction *action)
{
    if (action->error)
        tdad_cec_action_end(action);
    else
        tdad_cec_action_wait(action, TDAD_CEC_REFUSAL_TIME, tdad_cec_action_end);
}

void tdad_cec_action_skip_wait(TdadCecAction *action)
{
    if (tdad_timer_is_running(action->timer))
        tdad_timer_start(action->timer, 0);
}

void tdad_cec_action_abort(TdadCecAction *action, TdadError code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (!action->abort)
        action->abort = g_error_new_valist(TDAD_ERROR, (gint)code, format, arguments);
    va_end(arguments);
    tdad_cec_action_skip_wait(action);
}

void tdad_cec_action_fail(TdadCecAction *action, TdadError code, const char *format, ...)
{
    va_list arguments;

    g_clear_error(&action->error);
    va_start(arguments, format);
    action->error = g_error_new_valist(TDAD_ERROR, (gint)code, format, arguments);
    va_end(arguments);
    tdad_cec_action_end(action);
}

void tdad_cec_action_return(TdadCecAction *action)
{
    g_autoptr(GTask) task = g_steal_pointer(&action->task);

    tdad_cec_name_cause(action->owner->bus, action->abort);
    if (task && action->abort)
        g_task_return_error(task, g_error_copy(action->abort));
    else if (task)
        g_task_return_pointer(task, g_memdup2(&action->outcome, sizeof action->outcome), g_free);
}

void tdad_cec_action_end(TdadCecAction *action)
{
    if (!action->abort)
        action->abort = g_steal_pointer(&action->error);
    tdad_cec_action_end_turn(action);
    g_queue_remove(&action->owner->running, action);
    if (action->cleanup)
        action->cleanup(action);
    tdad_cec_action_return(action);
    tdad_timer_free(action->timer);
    g_clear_error(&action->error);
    g_clear_error(&action->abort);
    g_clear_signal_handler(&action->gone_handler, action->peer);
    g_clear_object(&action->peer);
    g_object_unref(action->owner);
    g_free(action);
}

bool tdad_cec_action_finish(TdadCecActions *self, GAsyncResult *result, TdadCecOutcome *outcome,
                            GError **error)
{
    g_autofree TdadCecOutcome *value = g_task_propagate_pointer(G_TASK(result), error);

    if (value && outcome)
        *outcome = *value;
    return value != NULL;
}
