/* Registers a D-Bus object for each device, and passes its method calls to the registry. */
#include "api/dbus/objects.h"

#include "api/dbus/names.h"
#include "api/dbus/peers.h"
#include "api/dbus/signals.h"
#include "api/schema.h"
#include "base/signal.h"

static const char manager_xml[] =
    "<node><interface name='" TDAD_DBUS_MANAGER "'>"
    "<method name='GetManagedObjects'>"
    "<arg name='objects' type='a{oa{sa{sv}}}' direction='out'/></method>"
    "<signal name='InterfacesAdded'>"
    "<arg name='object' type='o'/><arg name='interfaces' type='a{sa{sv}}'/></signal>"
    "<signal name='InterfacesRemoved'>"
    "<arg name='object' type='o'/><arg name='interfaces' type='as'/></signal>"
    "</interface></node>";

struct _TdadDbusObjects {
    GObject parent;
    TdadRegistry *registry;
    GDBusConnection *connection;
    GHashTable *registrations; /* "PATH INTERFACE" -> id */
    TdadDbusPeers *peers;
    TdadDbusSignals *signals;
};

G_DEFINE_FINAL_TYPE(TdadDbusObjects, tdad_dbus_objects, G_TYPE_OBJECT)

static void reply(gpointer invocation, GVariant *results, const GError *error)
{
    if (error)
        g_dbus_method_invocation_return_gerror(invocation, error);
    else
        g_dbus_method_invocation_return_value(invocation, results);
}

/*
 * Handles Get and GetAll. GDBus has already checked the names, and it refuses Set because every
 * property is read-only.
 */
static void get_properties(TdadDbusObjects *self, const char *device, const char *method,
                           GVariant *arguments, GDBusMethodInvocation *invocation)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) all = NULL;
    g_autoptr(GVariant) one = NULL;
    const char *name;

    g_variant_get_child(arguments, 0, "&s", &name);
    all = tdad_registry_get_properties(self->registry, device, tdad_schema_find(name), &error);
    if (!all || g_str_equal(method, "GetAll")) {
        reply(invocation, all ? g_variant_new_tuple(&all, 1) : NULL, error);
        return;
    }
    g_variant_get_child(arguments, 1, "&s", &name);
    one = g_variant_lookup_value(all, name, NULL);
    if (one)
        reply(invocation, g_variant_new("(v)", one), NULL);
    else
        g_dbus_method_invocation_return_error(invocation, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED,
                                              "%s has no %s", device, name);
}

static void on_device_call(GDBusConnection *connection, const char *sender, const char *path,
                           const char *interface, const char *method, GVariant *arguments,
                           GDBusMethodInvocation *invocation, gpointer data)
{
    TdadDbusObjects *self = data;
    const char *device = path + strlen(TDAD_DEVICE_PATH);

    tdad_dbus_signals_try_resume(self->signals);
    if (g_strcmp0(interface, TDAD_DBUS_PROPERTIES) == 0)
        get_properties(self, device, method, arguments, invocation);
    else
        tdad_registry_dispatch(self->registry, device, tdad_schema_find(interface), method,
                               tdad_dbus_peers_new_call(self->peers, invocation, reply));
}

static GVariant *describe_device(TdadDbusObjects *self, const char *device)
{
    g_autoptr(GPtrArray) interfaces = tdad_registry_list_interfaces(self->registry, device);
    GVariantBuilder all = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{sa{sv}}"));

    for (guint i = 0; i < interfaces->len; i++) {
        const GDBusInterfaceInfo *interface = interfaces->pdata[i];
        g_autoptr(GVariant) values =
            tdad_registry_get_properties(self->registry, device, interface, NULL);

        g_variant_builder_add(&all, "{s@a{sv}}", interface->name, values);
    }
    return g_variant_builder_end(&all);
}

static void on_manager_call(GDBusConnection *connection, const char *sender, const char *path,
                            const char *interface, const char *method, GVariant *arguments,
                            GDBusMethodInvocation *invocation, gpointer data)
{
    TdadDbusObjects *self = data;
    g_auto(GStrv) devices = tdad_registry_list_devices(self->registry);
    GVariantBuilder objects = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{oa{sa{sv}}}"));

    for (char **device = devices; *device; device++) {
        g_autofree char *object = g_strconcat(TDAD_DEVICE_PATH, *device, NULL);

        g_variant_builder_add(&objects, "{o@a{sa{sv}}}", object, describe_device(self, *device));
    }
    reply(invocation, g_variant_new("(a{oa{sa{sv}}})", &objects), NULL);
}

static void add_object(TdadDbusObjects *self, const char *path, GDBusInterfaceInfo *interface,
                       GDBusInterfaceMethodCallFunc on_call)
{
    /* Because the table has no property functions, GDBus passes Get and GetAll to `on_call`. */
    const GDBusInterfaceVTable table = {.method_call = on_call};
    const guint id = g_dbus_connection_register_object(self->connection, path, interface, &table,
                                                       self, NULL, NULL);

    g_hash_table_insert(self->registrations, g_strjoin(" ", path, interface->name, NULL),
                        GUINT_TO_POINTER(id));
}

static void remove_object(TdadDbusObjects *self, const char *path, const char *interface)
{
    g_autofree char *key = g_strjoin(" ", path, interface, NULL);

    g_dbus_connection_unregister_object(
        self->connection, GPOINTER_TO_UINT(g_hash_table_lookup(self->registrations, key)));
    g_hash_table_remove(self->registrations, key);
}

static void on_event(TdadDbusObjects *self, const TdadEvent *event)
{
    g_autofree char *path = g_strconcat(TDAD_DEVICE_PATH, event->device, NULL);

    if (event->kind == TDAD_EVENT_ADDED)
        add_object(self, path, event->interface, on_device_call);
    else if (event->kind == TDAD_EVENT_REMOVED)
        remove_object(self, path, event->interface->name);
    tdad_dbus_signals_send(self->signals, event);
}

static void finalize(GObject *object)
{
    TdadDbusObjects *self = TDAD_DBUS_OBJECTS(object);
    GHashTableIter each;
    gpointer id;

    g_hash_table_iter_init(&each, self->registrations);
    while (g_hash_table_iter_next(&each, NULL, &id))
        g_dbus_connection_unregister_object(self->connection, GPOINTER_TO_UINT(id));
    g_hash_table_unref(self->registrations);
    tdad_dbus_peers_free(self->peers);
    tdad_dbus_signals_free(self->signals);
    g_object_unref(self->connection);
    g_object_unref(self->registry);
    G_OBJECT_CLASS(tdad_dbus_objects_parent_class)->finalize(object);
}

static void tdad_dbus_objects_class_init(TdadDbusObjectsClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_dbus_objects_init(TdadDbusObjects *self)
{
    self->registrations = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
}

TdadDbusObjects *tdad_dbus_objects_new(TdadRegistry *registry, GDBusConnection *connection)
{
    TdadDbusObjects *self = g_object_new(TDAD_TYPE_DBUS_OBJECTS, NULL);
    g_autoptr(GDBusNodeInfo) manager = g_dbus_node_info_new_for_xml(manager_xml, NULL);
    g_auto(GStrv) devices = tdad_registry_list_devices(registry);

    self->registry = g_object_ref(registry);
    self->connection = g_object_ref(connection);
    self->peers = tdad_dbus_peers_new(connection);
    self->signals = tdad_dbus_signals_new(registry, connection);
    add_object(self, TDAD_ROOT_PATH, manager->interfaces[0], on_manager_call);
    for (char **device = devices; *device; device++) {
        g_autoptr(GPtrArray) interfaces = tdad_registry_list_interfaces(registry, *device);
        g_autofree char *path = g_strconcat(TDAD_DEVICE_PATH, *device, NULL);

        for (guint i = 0; i < interfaces->len; i++)
            add_object(self, path, interfaces->pdata[i], on_device_call);
    }
    TDAD_LISTEN(registry, "event", on_event, self);
    return self;
}
