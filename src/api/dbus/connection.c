/* Opens and closes a private connection to a message bus. */
#include "api/dbus/connection.h"

void tdad_dbus_connect_async(const char *address, GCancellable *cancellable,
                             GAsyncReadyCallback callback, gpointer data)
{
    g_dbus_connection_new_for_address(address,
                                      G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                                          G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                                      NULL, cancellable, callback, data);
}

/*
 * GDBus closes a connection only after the write that is in progress has ended, which is never if
 * the bus has stopped reading. Shutting the socket down first makes that write fail.
 */
void tdad_dbus_close_now(GDBusConnection *connection)
{
    GIOStream *stream = g_dbus_connection_get_stream(connection);

    if (g_dbus_connection_is_closed(connection))
        return;
    if (G_IS_SOCKET_CONNECTION(stream))
        g_socket_shutdown(g_socket_connection_get_socket(G_SOCKET_CONNECTION(stream)), FALSE, TRUE,
                          NULL);
    g_dbus_connection_close_sync(connection, NULL, NULL);
}
