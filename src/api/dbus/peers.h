/*
 * Keeps a TdadPeer for each client on one D-Bus connection, and marks the peer as gone when the
 * client leaves.
 */
#pragma once

#include "api/call.h"

typedef struct TdadDbusPeers TdadDbusPeers;

TdadDbusPeers *tdad_dbus_peers_new(GDBusConnection *connection);

/* Marks every peer as gone, which cancels its calls and ends its claims. */
void tdad_dbus_peers_free(TdadDbusPeers *self);

/*
 * Makes the TdadCall for an incoming method call, on behalf of its sender's peer. When the call
 * ends, `reply` is called with `invocation` as its data.
 */
TdadCall *tdad_dbus_peers_new_call(TdadDbusPeers *self, GDBusMethodInvocation *invocation,
                                   TdadCallReplyFunc reply);
