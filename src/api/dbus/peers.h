/* The clients on one D-Bus connection, each a peer until its name leaves the bus. */
#pragma once

#include <gio/gio.h>

#include "base/peer.h"

typedef struct TdadDbusPeers TdadDbusPeers;

TdadDbusPeers *tdad_dbus_peers_new(GDBusConnection *connection);

/* Every peer leaves. */
void tdad_dbus_peers_free(TdadDbusPeers *self);

/* The peer of a unique name. */
TdadPeer *tdad_dbus_peers_find(TdadDbusPeers *self, const char *name);
