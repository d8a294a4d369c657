/* Keeps the list of exports, routes calls to their handlers, and emits their events. */
#include "api/registry.h"

#include "api/schema.h"
#include "base/signal.h"
#include "base/text.h"

struct _TdadRegistry {
    GObject parent;
    GPtrArray *exports; /* TdadExport, not owned, oldest first */
    guint event_signal;
    unsigned unanswered;
};

struct _TdadExport {
    GObject parent;
    TdadRegistry *registry;
    char *device;
    GDBusInterfaceInfo *interface;
    const TdadHandlers *handlers;
    gpointer service;
    GPtrArray *announced; /* each property's GVariant as last announced; NULL until published */
    GPtrArray *samples;   /* one GVariant of each signal's type; see make_samples() */
};

G_DEFINE_FINAL_TYPE(TdadRegistry, tdad_registry, G_TYPE_OBJECT)
G_DEFINE_FINAL_TYPE(TdadExport, tdad_export, G_TYPE_OBJECT)

static void finalize_registry(GObject *object)
{
    g_ptr_array_unref(TDAD_REGISTRY(object)->exports);
    G_OBJECT_CLASS(tdad_registry_parent_class)->finalize(object);
}

static void tdad_registry_class_init(TdadRegistryClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize_registry;
    TDAD_SIGNAL_NEW(class, "event", 1, G_TYPE_POINTER);
}

static void tdad_registry_init(TdadRegistry *self)
{
    self->exports = g_ptr_array_new();
    self->event_signal = g_signal_lookup("event", TDAD_TYPE_REGISTRY);
}

TdadRegistry *tdad_registry_new(void)
{
    return g_object_new(TDAD_TYPE_REGISTRY, NULL);
}

/*
 * Returns the next published export of `device`, starting at *index and advancing it. A NULL
 * `interface` matches any.
 */
static TdadExport *next_export(TdadRegistry *self, const char *device,
                               const GDBusInterfaceInfo *interface, guint *index)
{
    while (*index < self->exports->len) {
        TdadExport *export = self->exports->pdata[(*index)++];

        if (export->announced && (!interface || export->interface == interface) &&
            g_str_equal(export->device, device))
            return export;
    }
    return NULL;
}

static bool has_interface(TdadRegistry *self, const char *device,
                          const GDBusInterfaceInfo *interface)
{
    return next_export(self, device, interface, &(guint){0}) != NULL;
}

static void emit_event(TdadExport *export, TdadEventKind kind, GVariant *values)
{
    g_autoptr(GVariant) held = g_variant_take_ref(values);
    const TdadEvent event = {kind, export->device, export->interface, NULL, held};

    g_signal_emit(export->registry, export->registry->event_signal, 0, &event);
}

static void finalize_export(GObject *object)
{
    TdadExport *self = TDAD_EXPORT(object);

    g_ptr_array_remove(self->registry->exports, self);
    if (self->announced && !has_interface(self->registry, self->device, self->interface))
        emit_event(self, TDAD_EVENT_REMOVED, g_variant_new("a{sv}", NULL));
    g_clear_pointer(&self->announced, g_ptr_array_unref);
    g_ptr_array_unref(self->samples);
    g_object_unref(self->registry);
    g_free(self->device);
    G_OBJECT_CLASS(tdad_export_parent_class)->finalize(object);
}

static void tdad_export_class_init(TdadExportClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize_export;
}

static void tdad_export_init(TdadExport *self)
{
}

/*
 * GLib caches a type's layout only while a value of that type exists. Keeping one value of each
 * signal's type makes emitting the signal faster.
 */
static GPtrArray *make_samples(const GDBusInterfaceInfo *interface)
{
    GPtrArray *samples = g_ptr_array_new_with_free_func((GDestroyNotify)g_variant_unref);

    for (GDBusSignalInfo *const *each = interface->signals; each && *each; each++) {
        g_autoptr(GVariantType) type = tdad_schema_tuple_type((*each)->args);
        g_autoptr(GBytes) empty = g_bytes_new(NULL, 0);

        g_ptr_array_add(samples, g_variant_ref_sink(g_variant_new_from_bytes(type, empty, FALSE)));
    }
    return samples;
}

TdadExport *tdad_export_new(TdadRegistry *registry, const char *device,
                            const TdadHandlers *handlers, gpointer service)
{
    TdadExport *self = g_object_new(TDAD_TYPE_EXPORT, NULL);

    self->registry = g_object_ref(registry);
    self->device = g_strdup(device);
    self->interface = tdad_schema_find(handlers->interface);
    self->handlers = handlers;
    self->service = service;
    g_assert(self->interface);
    self->samples = make_samples(self->interface);
    g_ptr_array_add(registry->exports, self);
    return self;
}

static void emit_signal(TdadExport *self, TdadPeer *recipient, const char *name, GVariant *values)
{
    GDBusSignalInfo *signal = g_dbus_interface_info_lookup_signal(self->interface, name);
    g_autoptr(GVariant) held = g_variant_take_ref(values);
    const TdadEvent event = {TDAD_EVENT_SIGNAL, self->device, self->interface, signal, held,
                             recipient};

    g_assert(signal);
    /* A service may emit signals while it starts. Clients must learn of the interface first. */
    if (!self->announced)
        tdad_registry_publish(self->registry);
    g_signal_emit(self->registry, self->registry->event_signal, 0, &event);
}

void tdad_export_emit(TdadExport *self, const char *signal, const char *format, ...)
{
    va_list values;

    va_start(values, format);
    emit_signal(self, NULL, signal, g_variant_new_va(format, NULL, &values));
    va_end(values);
}

void tdad_export_emit_to(TdadExport *self, TdadPeer *recipient, const char *signal,
                         const char *format, ...)
{
    va_list values;

    va_start(values, format);
    emit_signal(self, recipient, signal, g_variant_new_va(format, NULL, &values));
    va_end(values);
}

static GPtrArray *read_properties(TdadExport *self)
{
    GPtrArray *values = g_ptr_array_new_with_free_func((GDestroyNotify)g_variant_unref);

    for (const TdadProperty *each = self->handlers->properties; each && each->name; each++)
        g_ptr_array_add(values, g_variant_ref_sink(each->get(self->service)));
    return values;
}

void tdad_export_refresh(TdadExport *self)
{
    g_auto(GVariantBuilder) changes = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
    g_autoptr(GPtrArray) before = self->announced;
    bool changed = false;

    if (!before)
        return;
    self->announced = read_properties(self);
    for (guint i = 0; i < before->len; i++) {
        GVariant *value = self->announced->pdata[i];

        if (g_variant_equal(value, before->pdata[i]))
            continue;
        g_variant_builder_add(&changes, "{sv}", self->handlers->properties[i].name, value);
        changed = true;
    }
    if (changed)
        emit_event(self, TDAD_EVENT_PROPERTIES, g_variant_builder_end(&changes));
}

void tdad_registry_publish(TdadRegistry *self)
{
    g_autoptr(GPtrArray) added = g_ptr_array_new();

    for (guint i = 0; i < self->exports->len; i++) {
        TdadExport *export = self->exports->pdata[i];

        if (export->announced)
            continue;
        if (!has_interface(self, export->device, export->interface))
            g_ptr_array_add(added, export);
        export->announced = read_properties(export);
    }
    for (guint i = 0; i < added->len; i++) {
        TdadExport *export = added->pdata[i];

        emit_event(export, TDAD_EVENT_ADDED,
                   tdad_registry_get_properties(self, export->device, export->interface, NULL));
    }
}

static gint compare_names(gconstpointer a, gconstpointer b)
{
    return strcmp(*(const char *const *)a, *(const char *const *)b);
}

GStrv tdad_registry_list_devices(TdadRegistry *self)
{
    GPtrArray *names = g_ptr_array_new();

    for (guint i = 0; i < self->exports->len; i++) {
        const TdadExport *export = self->exports->pdata[i];

        if (export->announced &&
            !g_ptr_array_find_with_equal_func(names, export->device, g_str_equal, NULL))
            g_ptr_array_add(names, g_strdup(export->device));
    }
    g_ptr_array_sort(names, compare_names);
    g_ptr_array_add(names, NULL);
    return (GStrv)g_ptr_array_free(names, FALSE);
}

GPtrArray *tdad_registry_list_interfaces(TdadRegistry *self, const char *device)
{
    GPtrArray *interfaces = g_ptr_array_new();

    for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++)
        if (has_interface(self, device, *each))
            g_ptr_array_add(interfaces, *each);
    return interfaces;
}

static bool check_has_interface(TdadRegistry *self, const char *device,
                                const GDBusInterfaceInfo *interface, GError **error)
{
    g_auto(GStrv) devices = NULL;
    g_autofree char *known = NULL;
    g_autofree char *safe = NULL;

    if (has_interface(self, device, interface))
        return true;
    if (has_interface(self, device, NULL)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED,
                    "%s has no %s: its hardware or configuration lacks that part, or its chip has "
                    "not answered yet",
                    device, interface->name);
        return false;
    }
    devices = tdad_registry_list_devices(self);
    known = g_strjoinv(", ", devices);
    safe = tdad_text_escape(device);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_NO_SUCH_DEVICE,
                "there is no device \"%.64s\"; the daemon has %s", safe, *known ? known : "none");
    return false;
}

GVariant *tdad_registry_get_properties(TdadRegistry *self, const char *device,
                                       const GDBusInterfaceInfo *interface, GError **error)
{
    GVariantBuilder all = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
    const TdadExport *export;

    if (!check_has_interface(self, device, interface, error))
        return NULL;
    for (guint index = 0; (export = next_export(self, device, interface, &index));)
        for (const TdadProperty *each = export->handlers->properties; each && each->name; each++)
            g_variant_builder_add(&all, "{sv}", each->name, each->get(export->service));
    return g_variant_ref_sink(g_variant_builder_end(&all));
}

/*
 * Identifies the method of a queued call. The export may have been removed by the time that the
 * call starts.
 */
typedef struct {
    TdadRegistry *registry;
    char *device;
    const GDBusInterfaceInfo *interface;
    const char *method;
} Target;

static void target_free(gpointer data)
{
    Target *target = data;

    g_object_unref(target->registry);
    g_free(target->device);
    g_free(target);
}

/*
 * Finds a method and the export that serves it. If there is none, it fails `call` and returns NULL.
 */
static const TdadMethod *find_method(TdadRegistry *self, const char *device,
                                     const GDBusInterfaceInfo *interface, const char *name,
                                     TdadCall *call, const TdadExport **export)
{
    g_autoptr(GError) error = NULL;

    if (!check_has_interface(self, device, interface, &error)) {
        tdad_call_finish(call, error);
        return NULL;
    }
    for (guint index = 0; (*export = next_export(self, device, interface, &index));)
        for (const TdadMethod *each = (*export)->handlers->methods; each && each->name; each++)
            if (g_str_equal(each->name, name))
                return each;
    tdad_call_fail(call, TDAD_ERROR_NOT_SUPPORTED, "%s has no handler for %s.%s", device,
                   interface->name, name);
    return NULL;
}

static void start_queued_call(gpointer data, TdadCall *call)
{
    const Target *target = data;
    const TdadExport *export;
    const TdadMethod *method = find_method(target->registry, target->device, target->interface,
                                           target->method, call, &export);

    if (method)
        method->handle(export->service, call);
}

static void on_call_ended(gpointer data)
{
    g_autoptr(TdadRegistry) self = data;

    self->unanswered--;
}

unsigned tdad_registry_count_unanswered(TdadRegistry *self)
{
    return self->unanswered;
}

void tdad_registry_dispatch(TdadRegistry *self, const char *device,
                            const GDBusInterfaceInfo *interface, const char *method, TdadCall *call)
{
    static const TdadCallLimits general = {TDAD_GENERAL_QUEUE, TDAD_GENERAL_CALLS_RUNNING,
                                           TDAD_GENERAL_CALLS_UNANSWERED};
    const TdadExport *export;
    const TdadMethod *found = find_method(self, device, interface, method, call, &export);

    if (!found)
        return;
    self->unanswered++;
    tdad_call_on_end(call, on_call_ended, g_object_ref(self));
    if (!found->limits && export->handlers->bounds_own_calls) {
        found->handle(export->service, call);
        return;
    }

    Target *target = g_new(Target, 1);

    *target = (Target){g_object_ref(self), g_strdup(device), interface, found->name};
    tdad_call_queue_submit(call, device, found->limits ?: &general, start_queued_call, target,
                           target_free);
}
