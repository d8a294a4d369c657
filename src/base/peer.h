/*
 * One client of the daemon, on D-Bus or the Varlink socket. Queued work, and claims on CEC
 * addresses and opcodes, belong to a peer.
 *
 * A peer's life ends in two steps, which usually come together:
 *  1. It disconnects. Its claims and the keys that it holds down end here.
 *  2. It is gone. Its queued work is cancelled here.
 * In between, the daemon finishes the calls for which the client wanted no reply (api/departed.h).
 */
#pragma once

#include <glib-object.h>
#include <stdbool.h>

/* Signals, each emitted once and in this order: "disconnected" (), "gone" (). */
#define TDAD_TYPE_PEER (tdad_peer_get_type())
G_DECLARE_FINAL_TYPE(TdadPeer, tdad_peer, TDAD, PEER, GObject)

/* `name` identifies the client in error messages and the log: ":1.42" or "pid 311". */
TdadPeer *tdad_peer_new(const char *name);
const char *tdad_peer_get_name(TdadPeer *self);
bool tdad_peer_is_connected(TdadPeer *self);
bool tdad_peer_is_gone(TdadPeer *self);

/* Marks the peer as disconnected. Only the owner of the peer calls this and the next function. */
void tdad_peer_disconnect(TdadPeer *self);

/* Marks the peer as gone, after marking it as disconnected if that has not been done. */
void tdad_peer_leave(TdadPeer *self);
