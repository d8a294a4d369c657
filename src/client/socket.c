/*
 * Implements TdadClient over the socket. Varlink answers a connection's calls strictly in order,
 * and an event stream occupies a connection. To behave like a single D-Bus connection, the client
 * therefore uses a main connection, one for events, and short-lived side connections for read-only
 * and simulator calls that would otherwise wait behind a slow call.
 */
#include "api/varlink/message.h"
#include "client/client.h"
#include "client/socket-link.h"

#define MAX_SIDE_LINKS 16

G_DECLARE_FINAL_TYPE(TdadSocketClient, tdad_socket_client, TDAD, SOCKET_CLIENT, TdadClient)

struct _TdadSocketClient {
    TdadClient parent;
    char *path;
    TdadSocketLink *main;   /* owns claims and queued requests; NULL once it has closed */
    GError *close_reason;   /* why `main` has closed */
    TdadSocketLink *events; /* NULL unless subscribed */
    unsigned side_links;    /* the number of open side connections, each for one call */
};

G_DEFINE_FINAL_TYPE(TdadSocketClient, tdad_socket_client, TDAD_TYPE_CLIENT)

/* The data of each GTask: how to convert the reply, and the reply once it has arrived. */
typedef struct Request Request;

struct Request {
    GVariant *(*convert)(const Request *request, json_t *results, GError **error);
    GDBusInterfaceInfo *interface;
    GDBusMethodInfo *method;
    json_t *reply;
};

static void free_request(gpointer data)
{
    json_decref(((Request *)data)->reply);
    g_free(data);
}

static void fail_task(GTask *task, const GError *error)
{
    g_task_return_error(task, g_error_copy(error));
    g_object_unref(task);
}

static void complete_task(GTask *task)
{
    const Request *request = g_task_get_task_data(task);
    g_autoptr(GError) error = tdad_varlink_reply_get_error(request->reply);
    GVariant *result =
        error ? NULL
              : request->convert(request, json_object_get(request->reply, "parameters"), &error);

    if (!result) {
        fail_task(task, error);
        return;
    }
    g_task_return_pointer(task, result, (GDestroyNotify)g_variant_unref);
    g_object_unref(task);
}

/*
 * Subscribes, or subscribes again. The daemon replaces an old subscription without a gap, and
 * confirms the new one after all earlier events.
 */
static void send_subscribe(TdadSocketClient *self, GTask *task)
{
    tdad_socket_link_send(self->events,
                          json_pack("{ss sb}", "method", "org.tdad.Events.Subscribe", "more", true),
                          task);
}

/*
 * Stores a call's reply. If the client is subscribed, the task completes only after the events that
 * the daemon emitted before the reply; subscribing again marks that point in the event stream.
 */
static void accept_reply(TdadSocketClient *self, GTask *task, json_t *reply)
{
    ((Request *)g_task_get_task_data(task))->reply = json_incref(reply);
    if (self->events)
        send_subscribe(self, task);
    else
        complete_task(task);
}

/* Completes or fails the remaining tasks of a link whose connection has ended, and frees it. */
static void finish_and_close(TdadSocketLink *link, const GError *error)
{
    for (GTask *task; (task = tdad_socket_link_pop(link));) {
        if (((Request *)g_task_get_task_data(task))->reply)
            complete_task(task);
        else
            fail_task(task, error);
    }
    tdad_socket_link_close(link);
}

static void on_main_message(gpointer data, TdadSocketLink *link, json_t *message,
                            const GError *error)
{
    g_autoptr(TdadSocketClient) self = g_object_ref(data);
    const bool last = !self->events;

    if (message && tdad_socket_link_is_busy(link)) {
        accept_reply(self, tdad_socket_link_pop(link), message);
    } else if (message && !self->close_reason) {
        /* A daemon that has too many connections sends an error before any call is made. */
        self->close_reason = tdad_varlink_reply_get_error(message);
    } else if (error) {
        self->main = NULL;
        self->close_reason = self->close_reason ?: g_error_copy(error);
        finish_and_close(link, self->close_reason);
        if (last)
            g_signal_emit_by_name(self, "closed", error);
    }
}

static void on_side_message(gpointer data, TdadSocketLink *link, json_t *message,
                            const GError *error)
{
    g_autoptr(TdadSocketClient) self = g_object_ref(data);
    GTask *task = tdad_socket_link_pop(link);

    tdad_socket_link_close(link);
    self->side_links--;
    if (message)
        accept_reply(self, task, message);
    else
        fail_task(task, error);
}

/* Emits "event". Interfaces and signals that only a newer daemon has are ignored. */
static void emit_event(TdadSocketClient *self, json_t *json)
{
    TdadEvent event;

    if (!tdad_json_to_event(json, &event, NULL))
        return;
    g_signal_emit_by_name(self, "event", &event);
    g_variant_unref(event.values);
}

static void on_event_message(gpointer data, TdadSocketLink *link, json_t *message,
                             const GError *error)
{
    g_autoptr(TdadSocketClient) self = g_object_ref(data);
    json_t *results = json_object_get(message, "parameters");
    json_t *missed = json_object_get(results, "missed");
    json_t *event = json_object_get(results, "event");

    if (error) {
        const bool last = !self->main;

        self->events = NULL;
        finish_and_close(link, error);
        if (last)
            g_signal_emit_by_name(self, "closed", error);
    } else if (event) {
        emit_event(self, event);
    } else if (missed) {
        g_signal_emit_by_name(self, "missed", (guint64)json_integer_value(missed));
    } else if (tdad_socket_link_is_busy(link) &&
               (json_object_get(results, "subscribed") || json_object_get(message, "error"))) {
        GTask *task = tdad_socket_link_pop(link);
        Request *request = g_task_get_task_data(task);

        request->reply = request->reply ?: json_incref(message);
        complete_task(task);
    }
}

static void attach_request(GTask *task, const Request *request)
{
    g_task_set_task_data(task, g_memdup2(request, sizeof *request), free_request);
}

/*
 * Sends a call, taking ownership of `parameters`. `any_link` is true if the call does not depend on
 * the caller's identity, so that a side connection may carry it.
 */
static void send_call(TdadClient *client, const char *method, json_t *parameters, bool any_link,
                      GTask *task)
{
    TdadSocketClient *self = TDAD_SOCKET_CLIENT(client);
    g_autoptr(json_t) call = json_pack("{ss so}", "method", method, "parameters", parameters);
    TdadSocketLink *side = NULL;

    if (!self->main) {
        fail_task(task, self->close_reason);
        return;
    }
    if (any_link && tdad_socket_link_is_busy(self->main) && self->side_links < MAX_SIDE_LINKS)
        side = tdad_socket_link_open(self->path, on_side_message, self, NULL);
    if (side)
        self->side_links++;
    tdad_socket_link_send(side ?: self->main, g_steal_pointer(&call), task);
}

static void send_to_device(TdadClient *client, const char *device, json_t *parameters,
                           const Request *request, GTask *task)
{
    const char *name = request->method ? request->method->name : "GetProperties";
    g_autofree char *interface = tdad_json_interface_name(request->interface);
    g_autofree char *method = g_strconcat(interface, ".", name, NULL);

    if (device) {
        g_autofree char *valid = g_utf8_make_valid(device, -1);

        json_object_set_new(parameters, "device", json_string(valid));
    }
    attach_request(task, request);
    send_call(client, method, parameters,
              g_str_has_prefix(name, "Get") || g_str_has_prefix(name, "List") ||
                  g_str_equal(interface, "org.tdad.Simulator"),
              task);
}

static GVariant *convert_results(const Request *request, json_t *results, GError **error)
{
    return tdad_json_to_arguments(results, request->method->out_args, NULL, error);
}

static void call(TdadClient *client, const char *device, GDBusInterfaceInfo *interface,
                 GDBusMethodInfo *method, GVariant *arguments, GTask *task)
{
    send_to_device(client, device, tdad_json_from_arguments(method->in_args, arguments),
                   &(Request){convert_results, interface, method}, task);
}

static GVariant *convert_properties(const Request *request, json_t *results, GError **error)
{
    return tdad_json_to_properties(results, request->interface, error);
}

static void get_properties(TdadClient *client, const char *device, GDBusInterfaceInfo *interface,
                           GTask *task)
{
    send_to_device(client, device, json_object(), &(Request){convert_properties, interface}, task);
}

static GVariant *interface_names(json_t *list)
{
    GVariantBuilder names = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_STRING_ARRAY);

    for (size_t i = 0; i < json_array_size(list); i++) {
        const GDBusInterfaceInfo *interface =
            tdad_json_find_interface(json_string_value(json_array_get(list, i)) ?: "");

        if (interface)
            g_variant_builder_add(&names, "s", interface->name);
    }
    return g_variant_builder_end(&names);
}

static GVariant *convert_devices(const Request *request, json_t *results, GError **error)
{
    GVariantBuilder devices = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("a{sas}"));
    json_t *list = json_object_get(results, "devices");

    for (size_t i = 0; i < json_array_size(list); i++) {
        json_t *device = json_array_get(list, i);
        const char *name = json_string_value(json_object_get(device, "name"));

        if (name)
            g_variant_builder_add(&devices, "{s@as}", name,
                                  interface_names(json_object_get(device, "interfaces")));
    }
    return g_variant_ref_sink(g_variant_builder_end(&devices));
}

static void list_devices(TdadClient *client, GTask *task)
{
    attach_request(task, &(Request){convert_devices});
    send_call(client, "org.tdad.Server.ListDevices", json_object(), true, task);
}

static GVariant *convert_nothing(const Request *request, json_t *results, GError **error)
{
    return g_variant_ref_sink(g_variant_new("()"));
}

static void subscribe(TdadClient *client, GTask *task)
{
    TdadSocketClient *self = TDAD_SOCKET_CLIENT(client);
    g_autoptr(GError) error = self->main ? NULL : g_error_copy(self->close_reason);

    if (!error && !self->events)
        self->events = tdad_socket_link_open(self->path, on_event_message, self, &error);
    attach_request(task, &(Request){convert_nothing});
    if (error)
        fail_task(task, error);
    else
        send_subscribe(self, task);
}

static void disconnect(TdadClient *client)
{
    TdadSocketClient *self = TDAD_SOCKET_CLIENT(client);
    g_autoptr(GError) error = g_error_new(G_IO_ERROR, G_IO_ERROR_CLOSED, "the call was cancelled");

    if (self->events)
        on_event_message(self, self->events, NULL, error);
    if (self->main)
        on_main_message(self, self->main, NULL, error);
}

/* Every task holds a reference to the client, so no task and no side link is left here. */
static void finalize(GObject *object)
{
    TdadSocketClient *self = TDAD_SOCKET_CLIENT(object);

    g_clear_pointer(&self->main, tdad_socket_link_close);
    g_clear_pointer(&self->events, tdad_socket_link_close);
    g_clear_error(&self->close_reason);
    g_free(self->path);
    G_OBJECT_CLASS(tdad_socket_client_parent_class)->finalize(object);
}

static void tdad_socket_client_class_init(TdadSocketClientClass *class)
{
    TdadClientClass *client = TDAD_CLIENT_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    client->list_devices = list_devices;
    client->call = call;
    client->get_properties = get_properties;
    client->subscribe = subscribe;
    client->disconnect = disconnect;
}

static void tdad_socket_client_init(TdadSocketClient *self)
{
}

TdadClient *tdad_client_new_socket(const char *path, GError **error)
{
    g_autoptr(TdadSocketClient) self = g_object_new(tdad_socket_client_get_type(), NULL);

    self->path = g_strdup(path);
    self->main = tdad_socket_link_open(path, on_main_message, self, error);
    return self->main ? TDAD_CLIENT(g_steal_pointer(&self)) : NULL;
}
