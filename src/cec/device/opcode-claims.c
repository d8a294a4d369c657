/* Records which client has claimed each opcode. */
#include "cec/device/opcode-claims.h"

#include "base/error.h"
#include "base/signal.h"

struct _TdadCecClaims {
    GObject parent;
    TdadPeer *holders[UINT8_MAX + 1];
};

G_DEFINE_FINAL_TYPE(TdadCecClaims, tdad_cec_claims, G_TYPE_OBJECT)

static void finalize(GObject *object)
{
    TdadCecClaims *self = TDAD_CEC_CLAIMS(object);

    for (size_t i = 0; i < G_N_ELEMENTS(self->holders); i++)
        g_clear_object(&self->holders[i]);
    G_OBJECT_CLASS(tdad_cec_claims_parent_class)->finalize(object);
}

static void tdad_cec_claims_class_init(TdadCecClaimsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_cec_claims_init(TdadCecClaims *self)
{
}

TdadCecClaims *tdad_cec_claims_new(void)
{
    return g_object_new(TDAD_TYPE_CEC_CLAIMS, NULL);
}

static void on_disconnected(TdadCecClaims *self, TdadPeer *peer)
{
    for (size_t i = 0; i < G_N_ELEMENTS(self->holders); i++)
        if (self->holders[i] == peer)
            g_clear_object(&self->holders[i]);
    g_signal_emit_by_name(self, "changed");
}

bool tdad_cec_claims_add(TdadCecClaims *self, TdadPeer *peer, uint8_t opcode, GError **error)
{
    TdadPeer *holder = self->holders[opcode];

    if (holder && holder != peer) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_ALREADY_CLAIMED,
                    "opcode 0x%02x is claimed by %s; it is free once that client releases it",
                    opcode, tdad_peer_get_name(holder));
        return false;
    }
    if (holder || !tdad_peer_is_connected(peer))
        return true;
    self->holders[opcode] = g_object_ref(peer);
    /* Keep only one signal handler for the peer, however many claims it has. */
    g_signal_handlers_disconnect_by_data(peer, self);
    TDAD_LISTEN(peer, "disconnected", on_disconnected, self);
    g_signal_emit_by_name(self, "changed");
    return true;
}

bool tdad_cec_claims_release(TdadCecClaims *self, TdadPeer *peer, uint8_t opcode, GError **error)
{
    if (self->holders[opcode] != peer) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                    "this client has no claim on opcode 0x%02x; a claim belongs to its connection",
                    opcode);
        return false;
    }
    g_clear_object(&self->holders[opcode]);
    g_signal_emit_by_name(self, "changed");
    return true;
}

bool tdad_cec_claims_has(TdadCecClaims *self, uint8_t opcode)
{
    return self->holders[opcode] != NULL;
}
