/* Opens and closes a private connection to a message bus without ever waiting for the bus. */
#pragma once

#include <gio/gio.h>

/*
 * Connects and authenticates in a thread, for as long as the bus takes to answer. `callback` gets
 * the result from g_dbus_connection_new_for_address_finish().
 */
void tdad_dbus_connect_async(const char *address, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer data);

/* Closes the connection at once. Messages that have not been written yet are discarded. */
void tdad_dbus_close_now(GDBusConnection *connection);
