/* Converts events and interface names to and from JSON. */
#include "api/json.h"

#include "api/schema.h"
#include "base/error.h"

static const char *const kinds[] = {
    [TDAD_EVENT_SIGNAL] = "signal",
    [TDAD_EVENT_PROPERTIES] = "properties",
    [TDAD_EVENT_ADDED] = "added",
    [TDAD_EVENT_REMOVED] = "removed",
};

char *tdad_json_interface_name(const GDBusInterfaceInfo *interface)
{
    return g_strndup(interface->name,
                     strlen(interface->name) - (g_str_has_suffix(interface->name, "1") ? 1 : 0));
}

GDBusInterfaceInfo *tdad_json_find_interface(const char *name)
{
    for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++) {
        g_autofree char *candidate = tdad_json_interface_name(*each);

        if (g_str_equal(candidate, name))
            return *each;
    }
    return NULL;
}

json_t *tdad_json_from_event(const TdadEvent *event)
{
    g_autofree char *interface = tdad_json_interface_name(event->interface);
    json_t *json = json_object();

    json_object_set_new(json, "device", json_string(event->device));
    json_object_set_new(json, "interface", json_string(interface));
    json_object_set_new(json, "kind", json_string(kinds[event->kind]));
    if (event->signal)
        json_object_set_new(json, "name", json_string(event->signal->name));
    json_object_set_new(json, "values",
                        event->signal ? tdad_json_from_arguments(event->signal->args, event->values)
                                      : tdad_json_from_variant(event->values));
    return json;
}

static bool find_kind(const char *name, TdadEventKind *kind)
{
    for (*kind = 0; *kind < G_N_ELEMENTS(kinds); (*kind)++)
        if (g_str_equal(kinds[*kind], name))
            return true;
    return false;
}

static bool fail_unknown(const char *what, const char *name, GError **error)
{
    g_autofree char *shown = g_strescape(name, NULL);

    g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                "unknown %s \"%s\"; the event may come from a newer release of tdad", what, shown);
    return false;
}

bool tdad_json_to_event(json_t *json, TdadEvent *event, GError **error)
{
    const char *interface = json_string_value(json_object_get(json, "interface"));
    const char *kind = json_string_value(json_object_get(json, "kind"));
    const char *name = json_string_value(json_object_get(json, "name"));
    json_t *values = json_object_get(json, "values");

    *event = (TdadEvent){.device = json_string_value(json_object_get(json, "device"))};
    if (!event->device || !interface || !kind || !json_is_object(values) ||
        (!name && g_str_equal(kind, kinds[TDAD_EVENT_SIGNAL]))) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "an event needs the strings device, interface and kind, the object values, "
                    "and for a signal the string name");
        return false;
    }
    if (!find_kind(kind, &event->kind))
        return fail_unknown("kind of event", kind, error);
    event->interface = tdad_json_find_interface(interface);
    if (!event->interface)
        return fail_unknown("interface", interface, error);

    if (event->kind == TDAD_EVENT_SIGNAL) {
        event->signal = name ? g_dbus_interface_info_lookup_signal(event->interface, name) : NULL;
        if (!event->signal)
            return fail_unknown("signal", name, error);
        event->values = tdad_json_to_arguments(values, event->signal->args, NULL, error);
    } else {
        event->values = tdad_json_to_properties(values, event->interface, error);
    }
    return event->values != NULL;
}
