/*
 * Records which client last sent User Control Pressed to each device, whether through an action or
 * as a raw message, and sends the release if that client leaves.
 */
#include "cec/line/key-watch.h"

#include "base/signal.h"

struct _TdadCecKeyWatch {
    GObject parent;
    TdadCecBus *bus;
    TdadPeer *holders[UINT8_MAX + 1]; /* indexed by the header byte of the press */
};

G_DEFINE_FINAL_TYPE(TdadCecKeyWatch, tdad_cec_key_watch, G_TYPE_OBJECT)

static void finalize(GObject *object)
{
    TdadCecKeyWatch *self = TDAD_CEC_KEY_WATCH(object);

    for (size_t i = 0; i < G_N_ELEMENTS(self->holders); i++)
        g_clear_object(&self->holders[i]);
    g_object_unref(self->bus);
    G_OBJECT_CLASS(tdad_cec_key_watch_parent_class)->finalize(object);
}

static void tdad_cec_key_watch_class_init(TdadCecKeyWatchClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_cec_key_watch_init(TdadCecKeyWatch *self)
{
}

static void on_gone(TdadCecKeyWatch *self, TdadPeer *peer)
{
    for (size_t header = 0; header < G_N_ELEMENTS(self->holders); header++) {
        if (self->holders[header] != peer)
            continue;
        g_clear_object(&self->holders[header]);
        tdad_cec_bus_transmit_async(
            self->bus, NULL, TDAD_CEC_URGENT,
            &TDAD_CEC_MESSAGE(header >> 4, header & 0x0f, CEC_MSG_USER_CONTROL_RELEASED), NULL,
            NULL);
    }
}

static void on_sent(TdadCecKeyWatch *self, const TdadCecMessage *message, const GError *failure,
                    TdadPeer *peer)
{
    TdadPeer **holder = &self->holders[message->bytes[0]];

    if (failure || tdad_cec_is_broadcast(message))
        return;
    if (tdad_cec_has_opcode(message, CEC_MSG_USER_CONTROL_RELEASED))
        g_clear_object(holder);
    if (!tdad_cec_has_opcode(message, CEC_MSG_USER_CONTROL_PRESSED))
        return;
    g_set_object(holder, peer);
    if (!peer)
        return;
    g_signal_handlers_disconnect_by_data(peer, self);
    if (tdad_peer_is_gone(peer))
        on_gone(self, peer);
    else
        TDAD_LISTEN(peer, "gone", on_gone, self);
}

TdadCecKeyWatch *tdad_cec_key_watch_new(TdadCecBus *bus)
{
    TdadCecKeyWatch *self = g_object_new(TDAD_TYPE_CEC_KEY_WATCH, NULL);

    self->bus = g_object_ref(bus);
    TDAD_LISTEN(bus, "sent", on_sent, self);
    return self;
}
