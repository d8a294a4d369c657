/*
 * The part of the client that both transports share: it checks calls against the interface XML, and
 * implements the synchronous functions.
 */
#include "client/client.h"

#include "api/schema.h"
#include "base/error.h"
#include "base/signal.h"

G_DEFINE_ABSTRACT_TYPE(TdadClient, tdad_client, G_TYPE_OBJECT)

static void tdad_client_class_init(TdadClientClass *class)
{
    TDAD_SIGNAL_NEW(class, "event", 1, G_TYPE_POINTER);
    TDAD_SIGNAL_NEW(class, "missed", 1, G_TYPE_UINT64);
    TDAD_SIGNAL_NEW(class, "closed", 1, G_TYPE_POINTER);
}

static void tdad_client_init(TdadClient *self)
{
}

void tdad_client_call_async(TdadClient *self, const char *device, const char *member,
                            GVariant *arguments, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(self, NULL, callback, data);
    g_autoptr(GVariant) tuple = g_variant_ref_sink(arguments ? arguments : g_variant_new("()"));
    const char *dot = strrchr(member, '.');
    g_autofree char *name = g_strndup(member, dot ? (size_t)(dot - member) : 0);
    GDBusInterfaceInfo *interface = tdad_schema_find(name);
    GDBusMethodInfo *method =
        dot && interface ? g_dbus_interface_info_lookup_method(interface, dot + 1) : NULL;
    g_autoptr(GVariantType) type = method ? tdad_schema_tuple_type(method->in_args) : NULL;

    if (!method)
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_NOT_FOUND, "there is no method %s",
                                member);
    else if (!g_variant_is_of_type(tuple, type))
        g_task_return_new_error(task, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                                "%s does not take arguments of type %s", member,
                                g_variant_get_type_string(tuple));
    else
        TDAD_CLIENT_GET_CLASS(self)->call(self, device, interface, method, tuple,
                                          g_steal_pointer(&task));
}

GVariant *tdad_client_call_finish(TdadClient *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_pointer(G_TASK(result), error);
}

void tdad_client_list_devices_async(TdadClient *self, GAsyncReadyCallback callback, gpointer data)
{
    TDAD_CLIENT_GET_CLASS(self)->list_devices(self, g_task_new(self, NULL, callback, data));
}

void tdad_client_get_properties_async(TdadClient *self, const char *device, const char *interface,
                                      GAsyncReadyCallback callback, gpointer data)
{
    GDBusInterfaceInfo *info = tdad_schema_find(interface);

    if (info)
        TDAD_CLIENT_GET_CLASS(self)->get_properties(self, device, info,
                                                    g_task_new(self, NULL, callback, data));
    else
        g_task_report_new_error(self, callback, data, NULL, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                                "there is no interface %s", interface);
}

void tdad_client_subscribe_async(TdadClient *self, GAsyncReadyCallback callback, gpointer data)
{
    TDAD_CLIENT_GET_CLASS(self)->subscribe(self, g_task_new(self, NULL, callback, data));
}

static void store_result(GObject *source, GAsyncResult *result, gpointer slot)
{
    *(GAsyncResult **)slot = g_object_ref(result);
}

static GVariant *wait_for(TdadClient *self, GAsyncResult *const *result, GError **error)
{
    GMainContext *context = g_main_context_get_thread_default();

    while (!*result && !g_cancellable_is_cancelled(g_cancellable_get_current()))
        g_main_context_iteration(context, TRUE);
    if (!*result)
        TDAD_CLIENT_GET_CLASS(self)->disconnect(self);
    while (!*result)
        g_main_context_iteration(context, TRUE);
    return tdad_client_call_finish(self, *result, error);
}

GVariant *tdad_client_call(TdadClient *self, const char *device, const char *member,
                           GVariant *arguments, GError **error)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_client_call_async(self, device, member, arguments, store_result, &result);
    return wait_for(self, &result, error);
}

GVariant *tdad_client_list_devices(TdadClient *self, GError **error)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_client_list_devices_async(self, store_result, &result);
    return wait_for(self, &result, error);
}

GVariant *tdad_client_get_properties(TdadClient *self, const char *device, const char *interface,
                                     GError **error)
{
    g_autoptr(GAsyncResult) result = NULL;

    tdad_client_get_properties_async(self, device, interface, store_result, &result);
    return wait_for(self, &result, error);
}

bool tdad_client_subscribe(TdadClient *self, GError **error)
{
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GVariant) answer = NULL;

    tdad_client_subscribe_async(self, store_result, &result);
    answer = wait_for(self, &result, error);
    return answer != NULL;
}
