/* The daemon's presence on D-Bus, which outlasts restarts of the bus. */
#pragma once

#include "api/registry.h"

#define TDAD_TYPE_DBUS_SERVER (tdad_dbus_server_get_type())
G_DECLARE_FINAL_TYPE(TdadDbusServer, tdad_dbus_server, TDAD, DBUS_SERVER, GObject)

TdadDbusServer *tdad_dbus_server_new(TdadRegistry *registry, GBusType bus);

/*
 * Connects and takes the name before it returns. G_IO_ERROR_EXISTS: another daemon has the name.
 * Where there is no bus, it fails and keeps trying in the background.
 */
bool tdad_dbus_server_start(TdadDbusServer *self, GError **error);

/* Sends what waits, and leaves the bus. */
void tdad_dbus_server_close(TdadDbusServer *self);
