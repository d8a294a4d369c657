/* Finds the method that a Varlink call names, checks its parameters and runs it. */
#include "api/varlink/methods.h"

#include "api/schema.h"
#include "api/varlink/descriptions.h"
#include "build-config.h"

/* The call that is being dispatched. */
typedef struct {
    TdadVarlinkShared *shared;
    const TdadVarlinkRequest *request;
    TdadVarlinkCall *call;
} Dispatch;

/*
 * The functions in this file that return GBytes return the call's reply, which may be an error. One
 * that checks the request returns NULL if the check passes. One that runs a method returns NULL if
 * it has handed the call to code that will answer it.
 */

static const char *find_description(const char *interface)
{
    for (const TdadVarlinkDescription *each = tdad_varlink_descriptions; each->name; each++)
        if (g_str_equal(each->name, interface))
            return each->text;
    return NULL;
}

static GBytes *no_such_interface(const char *name)
{
    const GDBusInterfaceInfo *on_dbus = tdad_schema_find(name);
    g_autofree char *prefixed = g_strconcat("org.tdad.", name, NULL);
    g_autofree char *meant = on_dbus ? tdad_json_interface_name(on_dbus) : NULL;

    if (meant || find_description(prefixed))
        return tdad_varlink_fault(TDAD_VARLINK_INTERFACE_NOT_FOUND, name,
                                  "there is no interface %s; on the socket it is called %s", name,
                                  meant ?: prefixed);
    return tdad_varlink_fault(TDAD_VARLINK_INTERFACE_NOT_FOUND, name,
                              "there is no interface %s; org.varlink.service.GetInfo lists them",
                              name);
}

static GBytes *no_such_method(const TdadVarlinkRequest *request)
{
    return tdad_varlink_fault(TDAD_VARLINK_METHOD_NOT_FOUND, request->method,
                              "there is no method %s; org.varlink.service.GetInterfaceDescription "
                              "lists an interface's methods",
                              request->method);
}

static bool has_argument(GDBusArgInfo *const *arguments, const char *name)
{
    for (; arguments && *arguments; arguments++)
        if (g_str_equal((*arguments)->name, name))
            return true;
    return false;
}

static GBytes *check_parameter_names(const TdadVarlinkRequest *request, const char *const *names,
                                     GDBusArgInfo *const *arguments)
{
    const char *key;
    json_t *value;

    json_object_foreach(request->parameters, key, value)
    {
        if (!g_strv_contains(names, key) && !has_argument(arguments, key))
            return tdad_varlink_fault(TDAD_VARLINK_INVALID_PARAMETER, key,
                                      "%s has no parameter \"%s\"; see its interface's description",
                                      request->method, key);
    }
    return NULL;
}

/*
 * Sets `device` to a copy of the name of the device that the call is for. If the call names none,
 * this chooses the only device when `required`, and otherwise leaves `device` unchanged.
 */
static GBytes *choose_device(const Dispatch *dispatch, bool required, char **device)
{
    json_t *given = tdad_varlink_request_get(dispatch->request, "device");
    const char *name = json_string_value(given);

    if (given && !name)
        return tdad_varlink_fault(TDAD_VARLINK_INVALID_PARAMETER, "device",
                                  "device must be a string");
    if (!given && !required)
        return NULL;

    g_auto(GStrv) devices = tdad_registry_list_devices(dispatch->shared->registry);

    if (name ? g_strv_contains((const char *const *)devices, name) : g_strv_length(devices) == 1) {
        *device = g_strdup(name ?: devices[0]);
        return NULL;
    }
    if (!devices[0])
        return tdad_varlink_failure(TDAD_ERROR_NO_SUCH_DEVICE,
                                    "tdad has no device; add one to its configuration");

    g_autofree char *list = g_strjoinv(", ", devices);

    if (name)
        return tdad_varlink_failure(TDAD_ERROR_NO_SUCH_DEVICE,
                                    "there is no device \"%s\"; choose from %s", name, list);
    return tdad_varlink_failure(TDAD_ERROR_NO_SUCH_DEVICE,
                                "there are several devices; set \"device\" to one of %s", list);
}

static GBytes *get_info(const Dispatch *dispatch)
{
    json_t *interfaces = json_array();

    for (const TdadVarlinkDescription *each = tdad_varlink_descriptions; each->name; each++)
        json_array_append_new(interfaces, json_string(each->name));
    return tdad_varlink_reply(json_pack("{ss ss ss ss so}", "vendor", "tdad", "product", "tdad",
                                        "version", TDAD_VERSION, "url", "man:tdactl(1)",
                                        "interfaces", interfaces));
}

static GBytes *get_interface_description(const Dispatch *dispatch)
{
    const char *name = json_string_value(tdad_varlink_request_get(dispatch->request, "interface"));

    if (!name)
        return tdad_varlink_fault(TDAD_VARLINK_INVALID_PARAMETER, "interface",
                                  "interface must be a string, such as \"org.tdad.Cec\"");

    const char *text = find_description(name);

    return text ? tdad_varlink_reply(json_pack("{ss}", "description", text))
                : no_such_interface(name);
}

static GBytes *list_devices(const Dispatch *dispatch)
{
    g_auto(GStrv) names = tdad_registry_list_devices(dispatch->shared->registry);
    json_t *devices = json_array();

    for (char **name = names; *name; name++) {
        g_autoptr(GPtrArray) infos =
            tdad_registry_list_interfaces(dispatch->shared->registry, *name);
        json_t *interfaces = json_array();

        for (unsigned i = 0; i < infos->len; i++) {
            g_autofree char *interface = tdad_json_interface_name(g_ptr_array_index(infos, i));

            json_array_append_new(interfaces, json_string(interface));
        }
        json_array_append_new(devices,
                              json_pack("{ss so}", "name", *name, "interfaces", interfaces));
    }
    return tdad_varlink_reply(json_pack("{so}", "devices", devices));
}

static GBytes *get_counters(const Dispatch *dispatch)
{
    const TdadVarlinkShared *shared = dispatch->shared;
    json_t *counters = json_object();

    json_object_set_new(counters, "callsUnanswered",
                        json_integer(tdad_registry_count_unanswered(shared->registry)));
    json_object_set_new(counters, "connections", json_integer(shared->connections.length));
    json_object_set_new(counters, "connectionsRefused",
                        json_integer((json_int_t)shared->connections_refused));
    json_object_set_new(counters, "eventsMissed", json_integer((json_int_t)shared->events_missed));
    json_object_set_new(counters, "subscribers", json_integer(shared->subscribers.length));
    return tdad_varlink_reply(json_pack("{so}", "counters", counters));
}

static GBytes *subscribe(const Dispatch *dispatch)
{
    const TdadVarlinkRequest *request = dispatch->request;
    g_autoptr(GError) error = NULL;
    g_autofree char *device = NULL;
    const char *bad_parameter;

    if (!request->more)
        return tdad_varlink_fault(TDAD_VARLINK_EXPECTED_MORE, NULL,
                                  "events come as a stream of replies; add \"more\":true to the "
                                  "call, or --more to varlinkctl");

    GBytes *refusal = choose_device(dispatch, false, &device);

    if (refusal)
        return refusal;

    TdadVarlinkFilter *filter = tdad_varlink_filter_new(
        device, tdad_varlink_request_get(request, "names"),
        tdad_varlink_request_get(request, "values"), &bad_parameter, &error);

    if (!filter)
        return tdad_varlink_fault(TDAD_VARLINK_INVALID_PARAMETER, bad_parameter, "%s",
                                  error->message);
    tdad_varlink_call_subscribe(dispatch->call, filter);
    return NULL;
}

static GBytes *get_properties(const Dispatch *dispatch, const char *device,
                              const GDBusInterfaceInfo *interface)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) properties =
        tdad_registry_get_properties(dispatch->shared->registry, device, interface, &error);

    return properties ? tdad_varlink_reply(tdad_json_from_variant(properties))
                      : tdad_varlink_failure_from(error);
}

/* A call that has been passed to its handler and has not ended yet. */
typedef struct {
    TdadVarlinkCall *call;
    const GDBusMethodInfo *method;
} PendingCall;

static void on_call_ended(gpointer data, GVariant *results, const GError *error)
{
    g_autofree PendingCall *pending = data;

    tdad_varlink_call_answer(pending->call, error ? tdad_varlink_failure_from(error)
                                                  : tdad_varlink_reply(tdad_json_from_arguments(
                                                        pending->method->out_args, results)));
}

static GBytes *call_handler(const Dispatch *dispatch, const char *device,
                            const GDBusInterfaceInfo *interface, const GDBusMethodInfo *method)
{
    g_autoptr(GError) error = NULL;
    const char *bad_parameter = NULL;
    g_autoptr(GVariant) arguments = tdad_json_to_arguments(dispatch->request->parameters,
                                                           method->in_args, &bad_parameter, &error);

    if (!arguments)
        return tdad_varlink_fault(TDAD_VARLINK_INVALID_PARAMETER, bad_parameter, "%s",
                                  error->message);

    PendingCall *pending = g_new(PendingCall, 1);

    *pending = (PendingCall){dispatch->call, method};
    tdad_registry_dispatch(dispatch->shared->registry, device, interface, method->name,
                           tdad_call_new(tdad_varlink_call_get_peer(dispatch->call), arguments,
                                         on_call_ended, pending));
    return NULL;
}

static GBytes *run_device_method(const Dispatch *dispatch)
{
    static const char *const implied[] = {"device", NULL};
    const TdadVarlinkRequest *request = dispatch->request;
    const char *dot = strrchr(request->method, '.');

    if (!dot)
        return no_such_method(request);

    g_autofree char *name = g_strndup(request->method, (size_t)(dot - request->method));
    GDBusInterfaceInfo *interface = tdad_json_find_interface(name);

    if (!interface)
        return find_description(name) ? no_such_method(request) : no_such_interface(name);

    const GDBusMethodInfo *method = g_dbus_interface_info_lookup_method(interface, dot + 1);

    if (!method && !g_str_equal(dot + 1, "GetProperties"))
        return no_such_method(request);

    g_autofree char *device = NULL;
    GBytes *refusal = check_parameter_names(request, implied, method ? method->in_args : NULL)
                          ?: choose_device(dispatch, true, &device);

    if (refusal)
        return refusal;
    return method ? call_handler(dispatch, device, interface, method)
                  : get_properties(dispatch, device, interface);
}

static GBytes *run(const Dispatch *dispatch)
{
    static const struct {
        const char *name;
        GBytes *(*run)(const Dispatch *dispatch);
        const char *parameters[4];
    } own[] = {
        {"org.varlink.service.GetInfo", get_info},
        {"org.varlink.service.GetInterfaceDescription", get_interface_description, {"interface"}},
        {"org.tdad.Server.ListDevices", list_devices},
        {"org.tdad.Server.GetCounters", get_counters},
        {"org.tdad.Events.Subscribe", subscribe, {"device", "names", "values"}},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(own); i++)
        if (g_str_equal(own[i].name, dispatch->request->method))
            return check_parameter_names(dispatch->request, own[i].parameters, NULL)
                       ?: own[i].run(dispatch);
    return run_device_method(dispatch);
}

void tdad_varlink_dispatch(TdadVarlinkShared *shared, const TdadVarlinkRequest *request,
                           TdadVarlinkCall *call)
{
    GBytes *reply = run(&(Dispatch){shared, request, call});

    if (reply)
        tdad_varlink_call_answer(call, reply);
}
