/*
 * Keeps the list of joined programs (clients that share the daemon's logical address), and follows
 * the box's state on their behalf.
 */
#include "base/error.h"
#include "base/signal.h"
#include "cec/device/sharing-private.h"

G_DEFINE_FINAL_TYPE(TdadCecSharing, tdad_cec_sharing, G_TYPE_OBJECT)

int64_t tdad_cec_sharing_now(TdadCecSharing *self)
{
    return tdad_cec_device_now(self->device);
}

TdadCecMember *tdad_cec_sharing_find(TdadCecSharing *self, TdadPeer *peer, GError **error)
{
    for (guint i = 0; i < self->members->len; i++) {
        TdadCecMember *member = self->members->pdata[i];

        if (member->peer == peer)
            return member;
    }
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                "this client has not joined; call JoinAddress first, on the same connection");
    return NULL;
}

unsigned tdad_cec_sharing_count(TdadCecSharing *self)
{
    unsigned count = 0;

    for (guint i = 0; i < self->members->len; i++)
        count += tdad_peer_is_connected(((const TdadCecMember *)self->members->pdata[i])->peer);
    return count;
}

uint8_t tdad_cec_sharing_exchange(TdadCecSharing *self, const TdadCecMember *member,
                                  uint8_t address)
{
    const uint8_t shared = tdad_cec_sharing_address(self);

    if (shared == CEC_LOG_ADDR_UNREGISTERED || member->logical == CEC_LOG_ADDR_UNREGISTERED)
        return address;
    if (address == shared)
        return member->logical;
    return address == member->logical ? shared : address;
}

static void notify(TdadCecSharing *self)
{
    g_signal_emit_by_name(self, "changed");
}

static void remove_member(TdadCecSharing *self, TdadCecMember *member)
{
    GTask *task;

    g_ptr_array_remove(self->members, member);
    g_signal_handlers_disconnect_by_data(member->peer, self);
    while ((task = g_queue_pop_head(&member->waiting))) {
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_CANCELLED,
                                "the client left the shared address before its turn");
        g_object_unref(task);
    }
    g_array_unref(member->questions);
    g_object_unref(member->peer);
    g_free(member);
    notify(self);
}

bool tdad_cec_sharing_leave(TdadCecSharing *self, TdadPeer *peer, GError **error)
{
    TdadCecMember *member = tdad_cec_sharing_find(self, peer, error);

    if (member)
        remove_member(self, member);
    return member != NULL;
}

/* After a client disconnects, it stays a member until its calls that wanted no reply have ended. */
static void on_gone(TdadCecSharing *self, TdadPeer *peer)
{
    tdad_cec_sharing_leave(self, peer, NULL);
}

static TdadCecMember *add_member(TdadCecSharing *self, TdadPeer *peer)
{
    TdadCecMember *member = g_new0(TdadCecMember, 1);

    member->peer = g_object_ref(peer);
    member->questions = g_array_new(FALSE, FALSE, sizeof(TdadCecQuestion));
    member->known_path = self->device->status.active_path;
    g_ptr_array_add(self->members, member);
    TDAD_LISTEN(peer, "disconnected", notify, self);
    TDAD_LISTEN(peer, "gone", on_gone, self);
    return member;
}

bool tdad_cec_sharing_join(TdadCecSharing *self, TdadPeer *peer, uint8_t logical, uint16_t physical,
                           GError **error)
{
    TdadCecMember *member = tdad_cec_sharing_find(self, peer, NULL);

    if (logical > CEC_LOG_ADDR_UNREGISTERED) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "address is %u; give 0 to 14, or 15 for the daemon's own", logical);
        return false;
    }
    if (tdad_peer_is_gone(peer)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_CANCELLED, "the client has left");
        return false;
    }
    if (!member && tdad_cec_sharing_count(self) >= TDAD_CEC_JOINED_MAX) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_LIMIT_EXCEEDED,
                    "%d clients have joined the address of %s, which is the limit; stop one",
                    TDAD_CEC_JOINED_MAX, self->device->context.name);
        return false;
    }
    if (!member)
        member = add_member(self, peer);
    member->logical = logical;
    member->assumed_physical = physical;
    notify(self);
    return true;
}

/*
 * When the box stops being the active source, so do all joined programs, and the next Active Source
 * from any of them is sent on the line.
 */
static void on_device_changed(TdadCecSharing *self)
{
    const TdadCecStatus *status = &self->device->status;
    const bool lost_input = self->was_active && !status->active_source;

    self->was_active = status->active_source;
    if (!lost_input)
        return;
    self->announced_until = 0;
    for (guint i = 0; i < self->members->len; i++) {
        TdadCecMember *member = self->members->pdata[i];

        member->is_source = false;
        member->known_path = CEC_PHYS_ADDR_INVALID;
    }
}

static void on_tv_off(TdadCecSharing *self)
{
    self->tv_woken = false;
}

/* Tracks the TV's power and input from the messages that the daemon or any client has sent. */
static void on_sent(TdadCecSharing *self, const TdadCecMessage *message, const GError *failure,
                    TdadPeer *peer)
{
    const uint8_t from = tdad_cec_initiator(message);
    const bool reaches_tv =
        tdad_cec_is_broadcast(message) || tdad_cec_destination(message) == CEC_LOG_ADDR_TV;

    if (failure || message->length < 2 || !reaches_tv || tdad_cec_message_fault(message))
        return;
    switch (message->bytes[1]) {
    case CEC_MSG_STANDBY:
        self->tv_woken = false;
        self->announced_until = 0;
        break;
    case CEC_MSG_IMAGE_VIEW_ON:
    case CEC_MSG_TEXT_VIEW_ON:
        self->tv_woken = true;
        break;
    case CEC_MSG_ACTIVE_SOURCE:
    case CEC_MSG_SET_STREAM_PATH:
    case CEC_MSG_ROUTING_CHANGE:
        if (self->device->status.active_source && message->bytes[1] == CEC_MSG_ACTIVE_SOURCE)
            self->announced_until = tdad_cec_sharing_now(self) + TDAD_CEC_REACTION_TIME;
        if (from == CEC_LOG_ADDR_UNREGISTERED || tdad_cec_device_owns(self->device, from))
            tdad_cec_sharing_report_route(self, peer);
        break;
    default:
        break;
    }
}

void tdad_cec_sharing_close(TdadCecSharing *self)
{
    g_signal_handlers_disconnect_by_data(self->device->bus, self);
    g_signal_handlers_disconnect_by_data(self->device, self);
    while (self->members->len > 0)
        remove_member(self, self->members->pdata[0]);
    g_clear_pointer(&self->allocation_timer, tdad_timer_free);
    g_clear_pointer(&self->power_check, tdad_cec_power_check_free);
}

static void finalize(GObject *object)
{
    TdadCecSharing *self = TDAD_CEC_SHARING(object);

    g_ptr_array_unref(self->members);
    g_object_unref(self->device);
    G_OBJECT_CLASS(tdad_cec_sharing_parent_class)->finalize(object);
}

static void tdad_cec_sharing_class_init(TdadCecSharingClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "received", 3, G_TYPE_POINTER, G_TYPE_POINTER, G_TYPE_INT64);
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_cec_sharing_init(TdadCecSharing *self)
{
    self->members = g_ptr_array_new();
    self->received_signal = g_signal_lookup("received", TDAD_TYPE_CEC_SHARING);
}

TdadCecSharing *tdad_cec_sharing_new(TdadCecDevice *device)
{
    TdadCecSharing *self = g_object_new(TDAD_TYPE_CEC_SHARING, NULL);

    self->device = g_object_ref(device);
    self->power_check = tdad_cec_power_check_new(device);
    self->allocation_timer =
        tdad_timer_new(device->context.clock, tdad_cec_sharing_send_waiting, self);
    /*
     * The CEC device connected its own signal handlers first, so its state is up to date in these
     * handlers.
     */
    TDAD_LISTEN(device->bus, "received", tdad_cec_sharing_on_received, self);
    TDAD_LISTEN(device->bus, "sent", on_sent, self);
    TDAD_LISTEN(device, "changed", on_device_changed, self);
    TDAD_LISTEN(device, "tv-off", on_tv_off, self);
    return self;
}
