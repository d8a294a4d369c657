/* Implements TdadClient over D-Bus. */
#include "api/dbus/names.h"
#include "api/dbus/watch.h"
#include "api/schema.h"
#include "base/error.h"
#include "base/signal.h"
#include "client/client.h"

G_DECLARE_FINAL_TYPE(TdadDbusClient, tdad_dbus_client, TDAD, DBUS_CLIENT, TdadClient)

struct _TdadDbusClient {
    TdadClient parent;
    GDBusConnection *connection;
    TdadDbusWatch *watch; /* NULL unless subscribed */
    bool daemon_seen;
};

G_DEFINE_FINAL_TYPE(TdadDbusClient, tdad_dbus_client, TDAD_TYPE_CLIENT)

/*
 * Changes D-Bus's standard errors into the errors that the socket client gives in the same cases.
 */
static void translate_error(GError *error)
{
    const struct {
        GDBusError from;
        GQuark domain;
        int code;
    } table[] = {
        {G_DBUS_ERROR_SERVICE_UNKNOWN, G_IO_ERROR, G_IO_ERROR_NOT_FOUND},
        {G_DBUS_ERROR_NAME_HAS_NO_OWNER, G_IO_ERROR, G_IO_ERROR_NOT_FOUND},
        {G_DBUS_ERROR_ACCESS_DENIED, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED},
        {G_DBUS_ERROR_NO_REPLY, G_IO_ERROR, G_IO_ERROR_CLOSED},
        {G_DBUS_ERROR_LIMITS_EXCEEDED, TDAD_ERROR, TDAD_ERROR_QUEUE_FULL},
        {G_DBUS_ERROR_UNKNOWN_OBJECT, TDAD_ERROR, TDAD_ERROR_NO_SUCH_DEVICE},
        {G_DBUS_ERROR_UNKNOWN_METHOD, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED},
        {G_DBUS_ERROR_UNKNOWN_INTERFACE, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED},
        {G_DBUS_ERROR_INVALID_ARGS, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED},
    };

    g_dbus_error_strip_remote_error(error);
    for (size_t i = 0; i < G_N_ELEMENTS(table); i++) {
        if (g_error_matches(error, G_DBUS_ERROR, (int)table[i].from)) {
            error->domain = table[i].domain;
            error->code = table[i].code;
        }
    }
}

/* A task's data: the function that converts the D-Bus reply to the task's result. */
typedef struct {
    GVariant *(*convert)(GVariant *reply);
} Conversion;

static void on_reply(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    const Conversion *conversion = g_task_get_task_data(task);
    GError *error = NULL;
    g_autoptr(GVariant) reply =
        g_dbus_connection_call_finish(G_DBUS_CONNECTION(connection), result, &error);

    if (reply) {
        g_task_return_pointer(task, conversion->convert(reply), (GDestroyNotify)g_variant_unref);
        return;
    }
    translate_error(error);
    g_task_return_error(task, error);
}

/* Calls a method on a device's object, or on the root object if `device` is NULL. */
static void send_call(TdadClient *client, const char *device, const char *interface,
                      const char *method, GVariant *arguments, const GVariantType *reply_type,
                      GVariant *(*convert)(GVariant *), GTask *task)
{
    g_autofree char *path = g_strconcat(device ? TDAD_DEVICE_PATH : TDAD_ROOT_PATH, device, NULL);
    g_autoptr(GVariant) held = arguments ? g_variant_ref_sink(arguments) : NULL;

    if (!g_variant_is_object_path(path)) {
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_NO_SUCH_DEVICE,
                                "a device's name has only letters, digits and underscores");
        g_object_unref(task);
        return;
    }
    g_task_set_task_data(task, g_memdup2(&(Conversion){convert}, sizeof(Conversion)), g_free);
    g_dbus_connection_call(TDAD_DBUS_CLIENT(client)->connection, TDAD_BUS_NAME, path, interface,
                           method, held, reply_type, G_DBUS_CALL_FLAGS_NONE, G_MAXINT, NULL,
                           on_reply, task);
}

static const char *device_of(const char *path)
{
    return g_str_has_prefix(path, TDAD_DEVICE_PATH) ? path + strlen(TDAD_DEVICE_PATH) : NULL;
}

static GVariant *devices_from_objects(GVariant *reply)
{
    GVariantBuilder devices = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{sas}"));
    g_autoptr(GVariantIter) objects = NULL;
    GVariantIter *interfaces;
    const char *path;
    const char *name;

    g_variant_get(reply, "(a{oa{sa{sv}}})", &objects);
    while (g_variant_iter_loop(objects, "{&oa{sa{sv}}}", &path, &interfaces)) {
        GVariantBuilder names = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_STRING_ARRAY);

        if (!device_of(path))
            continue;
        while (g_variant_iter_next(interfaces, "{&s@a{sv}}", &name, NULL))
            g_variant_builder_add(&names, "s", name);
        g_variant_builder_add(&devices, "{s@as}", device_of(path), g_variant_builder_end(&names));
    }
    return g_variant_ref_sink(g_variant_builder_end(&devices));
}

static void list_devices(TdadClient *client, GTask *task)
{
    send_call(client, NULL, TDAD_DBUS_MANAGER, "GetManagedObjects", NULL,
              G_VARIANT_TYPE("(a{oa{sa{sv}}})"), devices_from_objects, task);
}

static void call(TdadClient *client, const char *device, GDBusInterfaceInfo *interface,
                 GDBusMethodInfo *method, GVariant *arguments, GTask *task)
{
    g_autoptr(GVariantType) type = tdad_schema_tuple_type(method->out_args);

    send_call(client, device, interface->name, method->name, arguments, type, g_variant_ref, task);
}

static GVariant *first_child(GVariant *reply)
{
    return g_variant_get_child_value(reply, 0);
}

static void get_properties(TdadClient *client, const char *device, GDBusInterfaceInfo *interface,
                           GTask *task)
{
    send_call(client, device, TDAD_DBUS_PROPERTIES, "GetAll", g_variant_new("(s)", interface->name),
              G_VARIANT_TYPE("(a{sv})"), first_child, task);
}

/* Emits "event". Interfaces and signals that only a newer daemon has are ignored. */
static void emit(TdadClient *client, TdadEventKind kind, const char *path, const char *interface,
                 const char *signal, GVariant *values)
{
    TdadEvent event = {kind, device_of(path), tdad_schema_find(interface), NULL, values};
    g_autoptr(GVariantType) type = NULL;

    if (!event.device || !event.interface)
        return;
    if (signal) {
        event.signal = g_dbus_interface_info_lookup_signal(event.interface, signal);
        type = event.signal ? tdad_schema_tuple_type(event.signal->args) : NULL;
        if (!type || !g_variant_is_of_type(values, type))
            return;
    }
    g_signal_emit_by_name(client, "event", &event);
}

static void on_manager_signal(TdadClient *client, GVariant *arguments)
{
    g_autoptr(GVariant) none = g_variant_ref_sink(g_variant_new("a{sv}", NULL));
    g_autoptr(GVariantIter) interfaces = NULL;
    GVariant *values;
    const char *path;
    const char *name;

    if (g_variant_is_of_type(arguments, G_VARIANT_TYPE("(oa{sa{sv}})"))) {
        g_variant_get(arguments, "(&oa{sa{sv}})", &path, &interfaces);
        while (g_variant_iter_loop(interfaces, "{&s@a{sv}}", &name, &values))
            emit(client, TDAD_EVENT_ADDED, path, name, NULL, values);
    } else if (g_variant_is_of_type(arguments, G_VARIANT_TYPE("(oas)"))) {
        g_variant_get(arguments, "(&oas)", &path, &interfaces);
        while (g_variant_iter_next(interfaces, "&s", &name))
            emit(client, TDAD_EVENT_REMOVED, path, name, NULL, none);
    }
}

static void on_signal(gpointer data, const char *path, const char *interface, const char *signal,
                      GVariant *arguments)
{
    g_autoptr(TdadClient) client = g_object_ref(data);
    g_autoptr(GVariant) changes = NULL;

    if (g_str_equal(interface, TDAD_DBUS_MANAGER)) {
        on_manager_signal(client, arguments);
    } else if (!g_str_equal(interface, TDAD_DBUS_PROPERTIES)) {
        emit(client, TDAD_EVENT_SIGNAL, path, interface, signal, arguments);
    } else if (g_variant_is_of_type(arguments, G_VARIANT_TYPE("(sa{sv}as)"))) {
        g_variant_get(arguments, "(&s@a{sv}as)", &interface, &changes, NULL);
        emit(client, TDAD_EVENT_PROPERTIES, path, interface, NULL, changes);
    }
}

static void report_daemon_gone(TdadDbusClient *self)
{
    g_autoptr(GError) error = g_error_new(G_IO_ERROR, G_IO_ERROR_CLOSED, "the daemon has gone");

    if (!self->daemon_seen)
        return;
    self->daemon_seen = false;
    g_signal_emit_by_name(self, "closed", error);
}

static void on_owner(gpointer data, const char *name, const char *owner)
{
    g_autoptr(TdadDbusClient) self = g_object_ref(data);

    report_daemon_gone(self);
    self->daemon_seen = owner != NULL;
}

static void subscribe(TdadClient *client, GTask *task)
{
    TdadDbusClient *self = TDAD_DBUS_CLIENT(client);

    if (!self->watch) {
        self->watch = tdad_dbus_watch_new(self->connection, TDAD_BUS_NAME, on_owner, self);
        tdad_dbus_watch_listen(self->watch, NULL, on_signal);
        TDAD_LISTEN(self->connection, "closed", report_daemon_gone, self);
    }
    /*
     * The reply to this call proves that the bus has installed the match rule, and that this user
     * is allowed to use the daemon.
     */
    list_devices(client, task);
}

static void disconnect(TdadClient *client)
{
    g_dbus_connection_close_sync(TDAD_DBUS_CLIENT(client)->connection, NULL, NULL);
}

static void finalize(GObject *object)
{
    TdadDbusClient *self = TDAD_DBUS_CLIENT(object);

    g_clear_pointer(&self->watch, tdad_dbus_watch_free);
    disconnect(TDAD_CLIENT(self));
    g_object_unref(self->connection);
    G_OBJECT_CLASS(tdad_dbus_client_parent_class)->finalize(object);
}

static void tdad_dbus_client_class_init(TdadDbusClientClass *class)
{
    TdadClientClass *client = TDAD_CLIENT_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    client->list_devices = list_devices;
    client->call = call;
    client->get_properties = get_properties;
    client->subscribe = subscribe;
    client->disconnect = disconnect;
    /*
     * Using the error domain registers its D-Bus names, which GDBus needs before the first reply.
     */
    (void)TDAD_ERROR;
}

static void tdad_dbus_client_init(TdadDbusClient *self)
{
}

TdadClient *tdad_client_new_dbus(GBusType bus, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *address = g_dbus_address_get_for_bus_sync(bus, NULL, &cause);
    GDBusConnection *connection = NULL;
    TdadDbusClient *self;

    if (address)
        connection = g_dbus_connection_new_for_address_sync(
            address,
            G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
            NULL, g_cancellable_get_current(), &cause);
    if (!connection) {
        g_set_error(error, G_IO_ERROR,
                    g_error_matches(cause, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED)
                        ? G_IO_ERROR_PERMISSION_DENIED
                        : G_IO_ERROR_NOT_FOUND,
                    "cannot reach the %s bus: %s", bus == G_BUS_TYPE_SESSION ? "session" : "system",
                    cause->message);
        return NULL;
    }
    self = g_object_new(tdad_dbus_client_get_type(), NULL);
    self->connection = connection;
    return TDAD_CLIENT(self);
}
