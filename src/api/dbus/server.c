/* Connects to the bus and takes the daemon's name, and does so again when the bus restarts. */
#include "api/dbus/server.h"

#include "api/dbus/connection.h"
#include "api/dbus/names.h"
#include "api/dbus/objects.h"
#include "base/signal.h"

enum {
    /* From the D-Bus specification's RequestName. */
    NAME_DO_NOT_QUEUE = 4,
    NAME_PRIMARY_OWNER = 1,

    /*
     * A bus that restarts is soon back, so the first retries come every second. After that the
     * interval doubles, because the system may have no bus at all.
     */
    QUICK_RETRIES = 30,
    SLOWEST_RETRY_SECONDS = 300,

    FLUSH_TIMEOUT_MSEC = 400,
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
    unsigned retries;
    bool started; /* "started" has been emitted */
    bool flushing;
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
    tdad_dbus_close_now(self->connection);
    g_clear_object(&self->connection);
}

static void on_closed(TdadDbusServer *self)
{
    g_warning("the %s bus has gone away; waiting for it to return", bus_name(self));
    disconnect(self);
    self->retries = 0;
    retry_later(self);
}

/* Ends one attempt to connect and take the name. `error` is NULL if it succeeded. */
static void end_attempt(TdadDbusServer *self, const GError *error)
{
    const bool first = !self->started;

    self->started = true;
    if (error) {
        disconnect(self);
        if (self->address)
            retry_later(self);
    } else {
        TDAD_LISTEN(self->connection, "closed", on_closed, self);
    }
    if (first)
        g_signal_emit_by_name(self, "started", error);
    else if (!error)
        g_message("now on the %s bus", bus_name(self));
}

static void fail_to_connect(TdadDbusServer *self, const char *reason)
{
    g_autoptr(GError) error = g_error_new(G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                                          "cannot reach the %s bus: %s", bus_name(self), reason);

    end_attempt(self, error);
}

static void on_name_requested(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadDbusServer) self = data;
    g_autoptr(GError) cause = NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply =
        g_dbus_connection_call_finish(G_DBUS_CONNECTION(connection), result, &cause);
    uint32_t outcome = 0;

    if (g_cancellable_is_cancelled(self->closing))
        return;
    if (g_dbus_connection_is_closed(self->connection)) {
        fail_to_connect(self, "it closed the connection");
        return;
    }
    if (reply) {
        g_variant_get(reply, "(u)", &outcome);
        if (outcome != NAME_PRIMARY_OWNER)
            g_set_error(
                &error, G_IO_ERROR, G_IO_ERROR_EXISTS,
                "another tdad is on the %s bus; stop it, or give one daemon all the devices",
                bus_name(self));
    } else {
        g_dbus_error_strip_remote_error(cause);
        g_set_error(&error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED,
                    "cannot take the name " TDAD_BUS_NAME " on the %s bus: %s; install the bus "
                    "policy, or use --session",
                    bus_name(self), cause->message);
    }
    end_attempt(self, error);
}

static void on_connected(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadDbusServer) self = data;
    g_autoptr(GError) cause = NULL;
    g_autoptr(GDBusConnection) connection =
        g_dbus_connection_new_for_address_finish(result, &cause);

    if (g_cancellable_is_cancelled(self->closing))
        return;
    if (!connection) {
        fail_to_connect(self, cause->message);
        return;
    }
    self->connection = g_object_ref(connection);
    /*
     * The objects are exported before the name is requested, so that a call that activated the
     * daemon finds them.
     */
    self->objects = tdad_dbus_objects_new(self->registry, connection);
    g_dbus_connection_call(connection, "org.freedesktop.DBus", "/org/freedesktop/DBus",
                           "org.freedesktop.DBus", "RequestName",
                           g_variant_new("(su)", TDAD_BUS_NAME, NAME_DO_NOT_QUEUE),
                           G_VARIANT_TYPE("(u)"), G_DBUS_CALL_FLAGS_NONE, G_MAXINT, self->closing,
                           on_name_requested, g_object_ref(self));
}

static void begin_attempt(gpointer data)
{
    TdadDbusServer *self = data;

    self->retry = 0;
    tdad_dbus_connect_async(self->address, self->closing, on_connected, g_object_ref(self));
}

static void retry_later(TdadDbusServer *self)
{
    const unsigned doublings =
        self->retries < QUICK_RETRIES ? 0 : MIN(self->retries - QUICK_RETRIES, 16);

    self->retries++;
    self->retry =
        g_timeout_add_once(MIN(1U << doublings, SLOWEST_RETRY_SECONDS) * 1000, begin_attempt, self);
}

void tdad_dbus_server_start(TdadDbusServer *self)
{
    g_autoptr(GError) cause = NULL;

    self->retries = QUICK_RETRIES;
    self->address = g_dbus_address_get_for_bus_sync(self->bus, NULL, &cause);
    if (self->address)
        begin_attempt(self);
    else
        fail_to_connect(self, cause->message);
}

static void on_flushed(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(TdadDbusServer) self = data;

    self->flushing = false;
}

static gboolean on_flush_timeout(gpointer data)
{
    TDAD_DBUS_SERVER(data)->flushing = false;
    return G_SOURCE_CONTINUE;
}

/* GDBus's flush has no timeout and ignores its cancellable, so it is abandoned if it takes long. */
static void flush(TdadDbusServer *self)
{
    const guint timeout = g_timeout_add(FLUSH_TIMEOUT_MSEC, on_flush_timeout, self);

    self->flushing = true;
    g_dbus_connection_flush(self->connection, NULL, on_flushed, g_object_ref(self));
    while (self->flushing)
        g_main_context_iteration(NULL, TRUE);
    g_source_remove(timeout);
}

void tdad_dbus_server_close(TdadDbusServer *self)
{
    g_cancellable_cancel(self->closing);
    g_clear_handle_id(&self->retry, g_source_remove);
    if (!self->connection)
        return;
    g_signal_handlers_disconnect_by_data(self->connection, self);
    g_clear_object(&self->objects);
    flush(self);
    disconnect(self);
}

static void finalize(GObject *object)
{
    TdadDbusServer *self = TDAD_DBUS_SERVER(object);

    g_clear_handle_id(&self->retry, g_source_remove);
    disconnect(self);
    g_object_unref(self->closing);
    g_object_unref(self->registry);
    g_free(self->address);
    G_OBJECT_CLASS(tdad_dbus_server_parent_class)->finalize(object);
}

static void tdad_dbus_server_class_init(TdadDbusServerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "started", 1, G_TYPE_POINTER);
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
