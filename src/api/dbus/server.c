/* Connecting to the bus, taking the name, and doing so again when the bus comes back. */
#include "api/dbus/server.h"

#include "api/dbus/names.h"
#include "api/dbus/objects.h"
#include "base/signal.h"

#define CONNECTION_FLAGS                                                                           \
    (G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT | G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION)

enum {
    /* From the D-Bus specification's RequestName. */
    NAME_DO_NOT_QUEUE = 4,
    NAME_PRIMARY_OWNER = 1,

    /* A restarting bus is soon back. On an image with none, the tries become rare. */
    QUICK_TRIES = 30,
    SLOWEST_RETRY_SECONDS = 300,
};

struct _TdadDbusServer {
    GObject parent;
    TdadRegistry *registry;
    GBusType bus;
    char *address;
    GDBusConnection *connection;
    TdadDbusObjects *objects;
    GCancellable *closing;
    guint retry;
    unsigned tries;
};

G_DEFINE_FINAL_TYPE(TdadDbusServer, tdad_dbus_server, G_TYPE_OBJECT)

static void retry_later(TdadDbusServer *self);

static const char *bus_name(const TdadDbusServer *self)
{
    return self->bus == G_BUS_TYPE_SESSION ? "session" : "system";
}

static void disconnect(TdadDbusServer *self)
{
    if (!self->connection)
        return;
    g_signal_handlers_disconnect_by_data(self->connection, self);
    g_clear_object(&self->objects);
    g_dbus_connection_flush_sync(self->connection, NULL, NULL);
    g_dbus_connection_close_sync(self->connection, NULL, NULL);
    g_clear_object(&self->connection);
}

static void on_closed(TdadDbusServer *self)
{
    g_warning("the %s bus has gone away; waiting for it to return", bus_name(self));
    disconnect(self);
    self->tries = 0;
    retry_later(self);
}

static bool take_name(TdadDbusServer *self, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(GVariant) reply = g_dbus_connection_call_sync(
        self->connection, "org.freedesktop.DBus", "/org/freedesktop/DBus", "org.freedesktop.DBus",
        "RequestName", g_variant_new("(su)", TDAD_BUS_NAME, NAME_DO_NOT_QUEUE),
        G_VARIANT_TYPE("(u)"), G_DBUS_CALL_FLAGS_NONE, -1, NULL, &cause);
    uint32_t outcome;

    if (!reply) {
        g_dbus_error_strip_remote_error(cause);
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED,
                    "cannot take the name " TDAD_BUS_NAME " on the %s bus: %s; install the bus "
                    "policy, or use --session",
                    bus_name(self), cause->message);
        return false;
    }
    g_variant_get(reply, "(u)", &outcome);
    if (outcome != NAME_PRIMARY_OWNER)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_EXISTS,
                    "another tdad is on the %s bus; stop it, or give one daemon all the devices",
                    bus_name(self));
    return outcome == NAME_PRIMARY_OWNER;
}

/* Takes `connection`. The objects come first, so that a call that started the daemon finds them. */
static bool serve(TdadDbusServer *self, GDBusConnection *connection, GError **error)
{
    self->connection = connection;
    self->objects = tdad_dbus_objects_new(self->registry, connection);
    TDAD_LISTEN(connection, "closed", on_closed, self);
    if (take_name(self, error))
        return true;
    disconnect(self);
    return false;
}

static void on_connected(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadDbusServer) self = data;
    g_autoptr(GDBusConnection) connection = g_dbus_connection_new_for_address_finish(result, NULL);

    if (g_cancellable_is_cancelled(self->closing))
        return;
    if (connection && serve(self, g_steal_pointer(&connection), NULL))
        g_message("now on the %s bus", bus_name(self));
    else
        retry_later(self);
}

static gboolean on_retry(gpointer data)
{
    TdadDbusServer *self = data;

    self->retry = 0;
    g_dbus_connection_new_for_address(self->address, CONNECTION_FLAGS, NULL, self->closing,
                                      on_connected, g_object_ref(self));
    return G_SOURCE_REMOVE;
}

static void retry_later(TdadDbusServer *self)
{
    const unsigned doublings = self->tries < QUICK_TRIES ? 0 : MIN(self->tries - QUICK_TRIES, 16);

    self->tries++;
    self->retry = g_timeout_add(MIN(1U << doublings, SLOWEST_RETRY_SECONDS) * 1000, on_retry, self);
}

bool tdad_dbus_server_start(TdadDbusServer *self, GError **error)
{
    g_autoptr(GError) cause = NULL;
    GDBusConnection *connection = NULL;

    self->address = g_dbus_address_get_for_bus_sync(self->bus, NULL, &cause);
    if (self->address)
        connection = g_dbus_connection_new_for_address_sync(self->address, CONNECTION_FLAGS, NULL,
                                                            NULL, &cause);
    if (connection && serve(self, connection, error))
        return true;
    if (!connection)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "cannot reach the %s bus: %s",
                    bus_name(self), cause->message);
    self->tries = QUICK_TRIES;
    if (self->address)
        retry_later(self);
    return false;
}

void tdad_dbus_server_close(TdadDbusServer *self)
{
    g_cancellable_cancel(self->closing);
    g_clear_handle_id(&self->retry, g_source_remove);
    disconnect(self);
}

static void finalize(GObject *object)
{
    TdadDbusServer *self = TDAD_DBUS_SERVER(object);

    tdad_dbus_server_close(self);
    g_object_unref(self->closing);
    g_object_unref(self->registry);
    g_free(self->address);
    G_OBJECT_CLASS(tdad_dbus_server_parent_class)->finalize(object);
}

static void tdad_dbus_server_class_init(TdadDbusServerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_dbus_server_init(TdadDbusServer *self)
{
    self->closing = g_cancellable_new();
}

TdadDbusServer *tdad_dbus_server_new(TdadRegistry *registry, GBusType bus)
{
    TdadDbusServer *self = g_object_new(TDAD_TYPE_DBUS_SERVER, NULL);

    self->registry = g_object_ref(registry);
    self->bus = bus;
    return self;
}
