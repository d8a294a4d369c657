/*
 * The clients of one transport that have disconnected while calls that want no reply were still
 * running. This list limits how many such clients there are, and how long their calls may go on.
 */
#pragma once

#include "base/peer.h"

#define TDAD_DEPARTED_MAX 128
#define TDAD_DEPARTED_TIMEOUT_MSEC 120000

typedef struct TdadDeparted TdadDeparted;

TdadDeparted *tdad_departed_new(unsigned timeout_msec);

/* Calls tdad_peer_leave() on every peer that is still in the list, and frees the list. */
void tdad_departed_free(TdadDeparted *self);

/*
 * Marks `peer` as disconnected, and keeps it in the list until the transport calls
 * tdad_peer_leave() after its last call. If the timeout passes first, or if the list is full, the
 * list logs a warning and calls tdad_peer_leave() itself, which cancels the peer's calls.
 */
void tdad_departed_add(TdadDeparted *self, TdadPeer *peer);
