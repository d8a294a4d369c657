/* A client's identity, whichever transport it uses: what queues and claims belong to. */
#pragma once

#include <glib-object.h>
#include <stdbool.h>

/* Signal: "gone" (), once, when the client has disconnected. */
#define TDAD_TYPE_PEER (tdad_peer_get_type())
G_DECLARE_FINAL_TYPE(TdadPeer, tdad_peer, TDAD, PEER, GObject)

/* `name` is for messages: ":1.42" or "pid 311". */
TdadPeer *tdad_peer_new(const char *name);
const char *tdad_peer_get_name(TdadPeer *self);
bool tdad_peer_is_gone(TdadPeer *self);

/* For the transport that made the peer. */
void tdad_peer_leave(TdadPeer *self);
