/* The list of a device's running actions, and the CEC messages that abort some of them. */
#include "base/signal.h"
#include "cec/actions/action.h"

G_DEFINE_FINAL_TYPE(TdadCecActions, tdad_cec_actions, G_TYPE_OBJECT)

static void abort_refused(TdadCecActions *self, const TdadCecMessage *message)
{
    if (!tdad_cec_has_opcode(message, CEC_MSG_FEATURE_ABORT))
        return;

    const uint8_t from = tdad_cec_initiator(message);
    const char *reason = tdad_cec_value_name(tdad_cec_abort_reasons, message->bytes[3]);

    /*
     * Feature Abort does not say which of several messages with the same opcode it refuses, so all
     * actions that sent one are aborted.
     */
    for (const GList *link = self->running.head; link; link = link->next) {
        TdadCecAction *action = link->data;

        if (action->command && action->command == message->bytes[2] && action->target == from &&
            !action->abort && !action->on_message)
            tdad_cec_action_abort(action, TDAD_ERROR_FEATURE_ABORTED,
                                  "%s answered %s with Feature Abort (%s); check its CEC settings",
                                  tdad_cec_address_name(from),
                                  tdad_cec_opcode_find(action->command)->name,
                                  reason ? reason : "no known reason");
    }
}

/*
 * Aborts wake actions after a Standby message, and standby actions after Image View On. Otherwise a
 * retry could wake a TV that someone has switched off in the meantime.
 */
static void abort_overruled(TdadCecActions *self, const TdadCecMessage *message)
{
    const uint8_t opcode = message->bytes[1];

    if (opcode != CEC_MSG_STANDBY && opcode != CEC_MSG_IMAGE_VIEW_ON)
        return;

    const TdadCecActionKind opposed =
        opcode == CEC_MSG_STANDBY ? TDAD_CEC_ACTION_WAKE : TDAD_CEC_ACTION_STANDBY;

    for (const GList *link = self->running.head; link; link = link->next) {
        TdadCecAction *action = link->data;

        if (action->kind == opposed && action->commanded &&
            (tdad_cec_is_broadcast(message) || tdad_cec_destination(message) == action->target))
            tdad_cec_action_abort(action, TDAD_ERROR_CANCELLED,
                                  "a later %s message has cancelled this action",
                                  tdad_cec_opcode_find(opcode)->name);
    }
}

static void on_observed(TdadCecActions *self, const TdadCecMessage *message)
{
    for (const GList *link = self->running.head; link; link = link->next) {
        TdadCecAction *action = link->data;

        if (action->on_message)
            action->on_message(action, message);
    }
    abort_refused(self, message);
    if (tdad_cec_has_opcode(message, CEC_MSG_STANDBY) && tdad_cec_is_broadcast(message))
        abort_overruled(self, message);
}

void tdad_cec_actions_close(TdadCecActions *self)
{
    g_autoptr(GList) actions = g_list_copy(self->running.head);

    self->closed = true;
    /*
     * End the actions that are waiting for a timer. The others are waiting for the bus, which fails
     * their messages when it closes.
     */
    for (const GList *link = actions; link; link = link->next) {
        TdadCecAction *action = link->data;

        tdad_cec_action_abort(action, TDAD_ERROR_CANCELLED,
                              "%s was stopped during the action; try again", self->context->name);
        if (tdad_timer_is_running(action->timer))
            tdad_cec_action_end(action);
    }
}

static void finalize(GObject *object)
{
    g_object_unref(TDAD_CEC_ACTIONS(object)->device);
    G_OBJECT_CLASS(tdad_cec_actions_parent_class)->finalize(object);
}

static void tdad_cec_actions_class_init(TdadCecActionsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_cec_actions_init(TdadCecActions *self)
{
}

TdadCecActions *tdad_cec_actions_new(TdadCecDevice *device)
{
    TdadCecActions *self = g_object_new(TDAD_TYPE_CEC_ACTIONS, NULL);

    self->device = g_object_ref(device);
    self->addresses = tdad_cec_device_get_addresses(device);
    self->bus = tdad_cec_addresses_get_bus(self->addresses);
    self->context = tdad_cec_bus_get_context(self->bus);
    TDAD_LISTEN(device, "observed", on_observed, self);
    TDAD_LISTEN(device, "sent", abort_overruled, self);
    return self;
}
