/* Serves the registry on D-Bus under the daemon's name, and reconnects when the bus restarts. */
#pragma once

#include "api/registry.h"

/*
 * Signal: "started" (const GError *), once, with the result of the first attempt to connect and
 * take the name. The error is NULL on success, and G_IO_ERROR_EXISTS if another daemon has the
 * name. While the bus does not answer, the attempt goes on and the signal is not emitted.
 */
#define TDAD_TYPE_DBUS_SERVER (tdad_dbus_server_get_type())
G_DECLARE_FINAL_TYPE(TdadDbusServer, tdad_dbus_server, TDAD, DBUS_SERVER, GObject)

TdadDbusServer *tdad_dbus_server_new(TdadRegistry *registry, GBusType bus);

/*
 * Begins to connect, and keeps trying in the background after a failure. If the bus has no address
 * at all, "started" is emitted with an error before this function returns.
 */
void tdad_dbus_server_start(TdadDbusServer *self);

/*
 * Disconnects from the bus. It first runs the main context, for at most 0.4 s, until the queued
 * messages have been written.
 */
void tdad_dbus_server_close(TdadDbusServer *self);
