/*
 * Stores a client's name and whether the client has disconnected or is gone. base/peer.h explains
 * the two states.
 */
#include "base/peer.h"

#include "base/signal.h"

struct _TdadPeer {
    GObject parent;
    char *name;
    bool disconnected;
    bool gone;
};

G_DEFINE_FINAL_TYPE(TdadPeer, tdad_peer, G_TYPE_OBJECT)

static void finalize(GObject *object)
{
    g_free(TDAD_PEER(object)->name);
    G_OBJECT_CLASS(tdad_peer_parent_class)->finalize(object);
}

static void tdad_peer_class_init(TdadPeerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "disconnected", 0);
    TDAD_SIGNAL_NEW(class, "gone", 0);
}

static void tdad_peer_init(TdadPeer *self)
{
}

TdadPeer *tdad_peer_new(const char *name)
{
    TdadPeer *self = g_object_new(TDAD_TYPE_PEER, NULL);

    self->name = g_strdup(name);
    return self;
}

const char *tdad_peer_get_name(TdadPeer *self)
{
    return self->name;
}

bool tdad_peer_is_connected(TdadPeer *self)
{
    return !self->disconnected;
}

bool tdad_peer_is_gone(TdadPeer *self)
{
    return self->gone;
}

void tdad_peer_disconnect(TdadPeer *self)
{
    if (self->disconnected)
        return;
    self->disconnected = true;
    g_signal_emit_by_name(self, "disconnected");
}

void tdad_peer_leave(TdadPeer *self)
{
    if (self->gone)
        return;
    self->gone = true;
    tdad_peer_disconnect(self);
    g_signal_emit_by_name(self, "gone");
}
