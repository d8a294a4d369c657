/* The server and client of the socket through which scripts control the simulator. */
#include "control.h"

#include <gio/gunixsocketaddress.h>
#include <glib/gstdio.h>

#define CONNECTION_KEY "connection"

static GString *answer(Rig *rig, const char *request)
{
    g_auto(GStrv) commands = g_strsplit(request, "\t", -1);
    g_autoptr(GError) error = NULL;
    GString *reply = g_string_new("+");

    for (char **command = commands; *command; command++) {
        if (!rig_run_command(rig, *command, reply, &error)) {
            g_string_printf(reply, "-%s", error->message);
            break;
        }
    }
    return reply;
}

static void on_line(GObject *input, GAsyncResult *result, gpointer rig)
{
    GIOStream *connection = g_object_get_data(input, CONNECTION_KEY);
    g_autofree char *request =
        g_data_input_stream_read_line_finish(G_DATA_INPUT_STREAM(input), result, NULL, NULL);

    if (request) {
        g_autoptr(GString) reply = answer(rig, request);

        /*
         * A blocking write is safe, because the client is waiting for it. If the client has gone,
         * the error does not matter.
         */
        g_output_stream_write_all(g_io_stream_get_output_stream(connection), reply->str, reply->len,
                                  NULL, NULL, NULL);
    }
    g_io_stream_close(connection, NULL, NULL);
}

static gboolean on_incoming(GSocketService *service, GIOStream *connection, GObject *source,
                            gpointer rig)
{
    g_autoptr(GDataInputStream) input =
        g_data_input_stream_new(g_io_stream_get_input_stream(connection));

    g_object_set_data_full(G_OBJECT(input), CONNECTION_KEY, g_object_ref(connection),
                           g_object_unref);
    g_data_input_stream_read_line_async(input, G_PRIORITY_DEFAULT, NULL, on_line, rig);
    return TRUE;
}

GSocketService *rig_control_listen(Rig *rig, const char *path, GError **error)
{
    g_autoptr(GSocketService) service = g_socket_service_new();
    g_autoptr(GSocketAddress) address = g_unix_socket_address_new(path);

    g_unlink(path);
    if (!g_socket_listener_add_address(G_SOCKET_LISTENER(service), address, G_SOCKET_TYPE_STREAM,
                                       G_SOCKET_PROTOCOL_DEFAULT, NULL, NULL, error))
        return NULL;
    g_signal_connect(service, "incoming", G_CALLBACK(on_incoming), rig);
    return g_steal_pointer(&service);
}

static GIOStream *connect_to(const char *path, GError **error)
{
    g_autoptr(GSocketAddress) address = g_unix_socket_address_new(path);
    g_autoptr(GSocket) socket =
        g_socket_new(G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_STREAM, G_SOCKET_PROTOCOL_DEFAULT, error);

    if (socket && g_socket_connect(socket, address, NULL, error))
        return G_IO_STREAM(g_socket_connection_factory_create_connection(socket));
    g_prefix_error(error, "no simulator is serving %s: ", path);
    return NULL;
}

char *rig_control_ask(const char *path, char **commands, GError **error)
{
    g_autoptr(GIOStream) connection = connect_to(path, error);
    g_autoptr(GDataInputStream) input = NULL;
    g_autofree char *request = g_strjoinv("\t", commands);
    g_autofree char *reply = NULL;

    if (!connection || !g_output_stream_printf(g_io_stream_get_output_stream(connection), NULL,
                                               NULL, error, "%s\n", request))
        return NULL;
    input = g_data_input_stream_new(g_io_stream_get_input_stream(connection));
    reply = g_data_input_stream_read_upto(input, "", 1, NULL, NULL, NULL);
    if (reply && reply[0] == '+')
        return g_strdup(reply + 1);
    g_set_error_literal(error, G_IO_ERROR, G_IO_ERROR_FAILED,
                        reply && reply[0] ? reply + 1 : "the simulator ended without an answer");
    return NULL;
}
