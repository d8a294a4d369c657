/*
 * Decides which joined programs (clients that share the daemon's logical address) receive a
 * message, and translates its addresses for each of them.
 */
#include <linux/input-event-codes.h>

#include "cec/device/sharing-private.h"
#include "cec/line/request.h"

/* How long a reply is awaited. CEC allows 1 s, but recorders may take several to start. */
#define QUESTION_TIME (10 * TDAD_SEC)

/* Returns the physical address that a routing message selects, or CEC_PHYS_ADDR_INVALID. */
static uint16_t selected_path(const TdadCecMessage *message)
{
    switch (message->bytes[1]) {
    case CEC_MSG_ROUTING_CHANGE:
        return tdad_cec_physical_at(message, 4);
    case CEC_MSG_ACTIVE_SOURCE:
    case CEC_MSG_ROUTING_INFORMATION:
    case CEC_MSG_SET_STREAM_PATH:
        return tdad_cec_physical_at(message, 2);
    default:
        return CEC_PHYS_ADDR_INVALID;
    }
}

/* True for a routing message that asks the box to become the active source. */
static bool selects_box(TdadCecSharing *self, const TdadCecMessage *message)
{
    return message->bytes[1] != CEC_MSG_ACTIVE_SOURCE &&
           selected_path(message) != CEC_PHYS_ADDR_INVALID &&
           selected_path(message) == tdad_cec_sharing_physical(self);
}

static bool is_obeying_standby(TdadCecSharing *self)
{
    return tdad_clock_since_boot(self->device->context.clock) <
           self->device->routing.standby_sent_until;
}

/*
 * True if the daemon has answered this Request Active Source, or deliberately leaves it unanswered
 * because an answer would wake the TV or the amplifier.
 */
static bool settles_request(TdadCecSharing *self, const TdadCecMessage *message)
{
    const bool tv_off = tdad_cec_power_is_off(self->device->tv_power) && !self->tv_woken;
    /* After a host suspend the daemon cannot be sure that the box is still the active source, and
     * does not answer. A program that has woken the TV may answer. */
    const bool left_to_program = self->device->routing.unconfirmed && self->tv_woken;

    return message->bytes[1] == CEC_MSG_REQUEST_ACTIVE_SOURCE &&
           ((self->device->status.active_source && !left_to_program) || is_obeying_standby(self) ||
            (tv_off && tdad_cec_initiator(message) != CEC_LOG_ADDR_TV));
}

static void note_routing(TdadCecSharing *self, TdadCecMember *member, const TdadCecMessage *message)
{
    const bool selected = selects_box(self, message);

    if (selected_path(message) != CEC_PHYS_ADDR_INVALID)
        member->known_path = selected_path(message);
    if (selected || settles_request(self, message)) {
        const bool answering = tdad_cec_sharing_is_answering(self, member);

        member->selected = selected || (answering && member->selected);
        member->answers_due = answering ? member->answers_due + 1 : 1;
        member->answers_until = tdad_cec_sharing_now(self) + TDAD_CEC_REACTION_TIME;
    }
}

static void emit(TdadCecSharing *self, const TdadCecMember *member, const TdadCecMessage *message,
                 int64_t usec)
{
    if (tdad_peer_is_connected(member->peer))
        g_signal_emit(self, self->received_signal, 0, member->peer, message, usec);
}

static void translate_header(TdadCecSharing *self, const TdadCecMember *member,
                             TdadCecMessage *message, uint8_t to)
{
    message->bytes[0] =
        (uint8_t)(tdad_cec_sharing_exchange(self, member, tdad_cec_initiator(message)) << 4 | to);
}

void tdad_cec_sharing_deliver(TdadCecSharing *self, TdadCecMember *member, TdadCecMessage message,
                              int64_t usec)
{
    const TdadCecTranslation translation = {tdad_cec_sharing_physical(self),
                                            member->assumed_physical};
    const uint16_t believed =
        translation.assumed == CEC_PHYS_ADDR_INVALID ? translation.real : translation.assumed;

    note_routing(self, member, &message);
    translate_header(self, member, &message,
                     tdad_cec_sharing_exchange(self, member, tdad_cec_destination(&message)));
    tdad_cec_translate_incoming(&translation, &message);
    /*
     * Drop another device's report of the program's own physical address. It comes from a client
     * with a claimed address, but libCEC would take it for a conflict, and change its address.
     */
    if (!tdad_cec_is_address_report(&message) || tdad_cec_physical_at(&message, 2) != believed ||
        believed == 0)
        emit(self, member, &message, usec);
}

void tdad_cec_sharing_report_route(TdadCecSharing *self, TdadPeer *sender)
{
    const TdadCecStatus *status = &self->device->status;
    /*
     * A program ignores or distrusts messages from its own address, so this report is made to come
     * from the TV.
     */
    const TdadCecMessage report =
        TDAD_CEC_MESSAGE(CEC_LOG_ADDR_TV, CEC_LOG_ADDR_BROADCAST, CEC_MSG_SET_STREAM_PATH,
                         TDAD_CEC_PHYSICAL(status->active_path));

    if (selects_box(self, &report) && !status->active_source)
        return;
    for (guint i = 0; i < self->members->len; i++) {
        TdadCecMember *member = self->members->pdata[i];

        if (member->peer != sender && member->known_path != status->active_path)
            tdad_cec_sharing_deliver(self, member, report, tdad_cec_sharing_now(self));
        member->known_path = status->active_path;
    }
}

/* True if the question asks for a report of every later change. */
static bool is_subscription(const TdadCecMessage *asked)
{
    return (asked->bytes[1] == CEC_MSG_GIVE_DECK_STATUS ||
            asked->bytes[1] == CEC_MSG_GIVE_TUNER_DEVICE_STATUS) &&
           asked->length > 2 && asked->bytes[2] == CEC_OP_STATUS_REQ_ON;
}

static bool is_private(uint8_t opcode)
{
    return opcode == CEC_MSG_VENDOR_COMMAND || opcode == CEC_MSG_VENDOR_COMMAND_WITH_ID ||
           !tdad_cec_opcode_find(opcode);
}

static bool answers(const TdadCecMessage *message, const TdadCecMessage *asked)
{
    const uint8_t question = asked->bytes[1];
    const uint8_t opcode = message->bytes[1];

    if (tdad_cec_initiator(message) != tdad_cec_destination(asked) ||
        tdad_cec_destination(message) != tdad_cec_initiator(asked))
        return false;
    if (opcode == CEC_MSG_FEATURE_ABORT)
        return message->bytes[2] == question;
    if (is_private(question))
        return is_private(opcode);
    /* An amplifier reports its volume after a volume key has been pressed or released. */
    if (question == CEC_MSG_USER_CONTROL_PRESSED || question == CEC_MSG_USER_CONTROL_RELEASED)
        return opcode == CEC_MSG_REPORT_AUDIO_STATUS;
    return opcode == tdad_cec_opcode_find(question)->reply;
}

/* Passes `message` on if it answers one of the member's questions from index `first` onward. */
static void deliver_reply(TdadCecSharing *self, TdadCecMember *member, TdadCecMessage message,
                          guint first, int64_t usec)
{
    const int64_t now = tdad_cec_sharing_now(self);

    for (guint i = first; i < member->questions->len; i++) {
        const TdadCecQuestion *question = &g_array_index(member->questions, TdadCecQuestion, i);

        if (now >= question->until || !answers(&message, &question->message))
            continue;
        translate_header(self, member, &message, question->asker);
        if (!is_subscription(&question->message))
            g_array_remove_index(member->questions, i);
        emit(self, member, &message, usec);
        return;
    }
}

/* Drops expired questions, a subscription that `message` replaces, and any beyond the limit. */
static void make_room(GArray *questions, const TdadCecMessage *message, int64_t now)
{
    for (guint i = questions->len; i-- > 0;) {
        const TdadCecQuestion *old = &g_array_index(questions, TdadCecQuestion, i);
        const bool replaced = is_subscription(&old->message) && message->length > 2 &&
                              memcmp(old->message.bytes, message->bytes, 2) == 0 &&
                              message->bytes[2] != CEC_OP_STATUS_REQ_ONCE;

        if (replaced || now >= old->until)
            g_array_remove_index(questions, i);
    }
    if (questions->len == TDAD_CEC_QUESTIONS_MAX)
        g_array_remove_index(questions, 0);
}

void tdad_cec_sharing_expect_reply(TdadCecSharing *self, TdadCecMember *member,
                                   const TdadCecMessage *message, uint8_t asker)
{
    const int64_t now = tdad_cec_sharing_now(self);
    const TdadCecQuestion question = {*message, asker,
                                      is_subscription(message) ? INT64_MAX : now + QUESTION_TIME};

    if (message->length < 2 || tdad_cec_is_broadcast(message) || asker == CEC_LOG_ADDR_UNREGISTERED)
        return;
    make_room(member->questions, message, now);
    g_array_append_val(member->questions, question);
    if (self->last_directed.length > 0 &&
        now - self->last_directed_at < TDAD_CEC_EARLY_REPLY_WINDOW)
        deliver_reply(self, member, self->last_directed, member->questions->len - 1, now);
}

/* True for the directed messages with which a user operates the box. */
static bool is_command(uint8_t opcode)
{
    static const uint8_t commands[] = {
        CEC_MSG_USER_CONTROL_PRESSED,
        CEC_MSG_USER_CONTROL_RELEASED,
        CEC_MSG_VENDOR_REMOTE_BUTTON_DOWN,
        CEC_MSG_VENDOR_REMOTE_BUTTON_UP,
        CEC_MSG_PLAY,
        CEC_MSG_DECK_CONTROL,
        CEC_MSG_STANDBY,
    };

    return memchr(commands, opcode, sizeof commands) != NULL;
}

/* True if the message is a key in the TV vendor's own encoding, such as a vendor command. */
static bool is_vendor_key(TdadCecSharing *self, const TdadCecMessage *message)
{
    const TdadCecQuirks *quirks = tdad_cec_device_get_quirks(self->device);
    const TdadCecQuirkRule *rule =
        quirks && tdad_cec_initiator(message) == CEC_LOG_ADDR_TV
            ? tdad_cec_quirks_match(quirks, message, self->device->status.active_source)
            : NULL;

    return rule && (rule->action == TDAD_CEC_QUIRK_KEY || rule->action == TDAD_CEC_QUIRK_RELEASE);
}

/*
 * Replaces a power toggle with Power On if the daemon has interpreted the toggle as a request to
 * wake. Some TVs send the toggle when the box's input is selected, and a running program would
 * switch itself off.
 */
static void resolve_toggle(TdadCecSharing *self, TdadCecMessage *message, int64_t usec)
{
    if (message->bytes[1] == CEC_MSG_USER_CONTROL_PRESSED &&
        (message->bytes[2] == CEC_OP_UI_CMD_POWER ||
         message->bytes[2] == CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION) &&
        tdad_cec_remote_get_current(self->device->remote, tdad_cec_initiator(message), usec) ==
            KEY_WAKEUP)
        message->bytes[2] = CEC_OP_UI_CMD_POWER_ON_FUNCTION;
}

/*
 * True for a routing message that selects the box and comes from a TV that is turning off. Joined
 * programs are not given such a message, because they would answer it and so wake the TV again.
 */
static bool is_late_route(TdadCecSharing *self, const TdadCecMessage *message)
{
    const bool turning_off = tdad_clock_since_boot(self->device->context.clock) <
                             self->device->routing.tv_turning_off_until;

    return selects_box(self, message) &&
           (is_obeying_standby(self) ||
            (turning_off && message->bytes[1] != CEC_MSG_SET_STREAM_PATH));
}

static bool is_for_members(TdadCecSharing *self, const TdadCecMessage *message)
{
    if (message->length < 2 || tdad_cec_message_fault(message))
        return false;
    if (!tdad_cec_is_broadcast(message))
        return tdad_cec_destination(message) == tdad_cec_sharing_address(self);
    /* The box's own broadcasts come back while any client has claimed an address. */
    return !tdad_cec_device_owns(self->device, tdad_cec_initiator(message)) &&
           !is_late_route(self, message);
}

void tdad_cec_sharing_on_received(TdadCecSharing *self, const TdadCecMessage *message, int64_t usec)
{
    TdadCecMessage copy = *message;

    if (self->members->len == 0 || !is_for_members(self, message))
        return;

    const bool for_all = tdad_cec_is_broadcast(message) || is_command(message->bytes[1]) ||
                         is_vendor_key(self, message);

    resolve_toggle(self, &copy, usec);
    if (!for_all && !tdad_cec_device_owns(self->device, tdad_cec_initiator(message))) {
        self->last_directed = copy;
        self->last_directed_at = tdad_cec_sharing_now(self);
    }
    for (guint i = 0; i < self->members->len; i++) {
        if (for_all)
            tdad_cec_sharing_deliver(self, self->members->pdata[i], copy, usec);
        else
            deliver_reply(self, self->members->pdata[i], copy, 0, usec);
    }
}
