/*
 * Matches events against a subscriber's filter. The filter is first checked against the XML, so
 * that a misspelt name gives an error instead of a subscription that never matches.
 */
#include "api/varlink/filter.h"

#include "api/schema.h"
#include "base/error.h"

#define PREFIX "org.tdad."

struct TdadVarlinkFilter {
    char *device;
    /*
     * The GDBus*Info of each interface, signal and property that was asked for; NULL matches all.
     */
    GHashTable *named;
    json_t *values; /* the field values that an event must have; NULL matches all */
};

void tdad_varlink_filter_free(TdadVarlinkFilter *filter)
{
    g_free(filter->device);
    g_clear_pointer(&filter->named, g_hash_table_unref);
    json_decref(filter->values);
    g_free(filter);
}

static bool is_named(const TdadVarlinkFilter *filter, gconstpointer info)
{
    return !filter->named || g_hash_table_contains(filter->named, info);
}

static bool add_name(TdadVarlinkFilter *filter, const char *name, GError **error)
{
    g_autofree char *full = g_strconcat(g_str_has_prefix(name, PREFIX) ? "" : PREFIX, name, NULL);
    char *dot = strchr(full + strlen(PREFIX), '.');

    if (dot)
        *dot = '\0';

    GDBusInterfaceInfo *interface = tdad_json_find_interface(full);
    gpointer info = interface;

    if (interface && dot) {
        info = g_dbus_interface_info_lookup_signal(interface, dot + 1);
        info = info ?: g_dbus_interface_info_lookup_property(interface, dot + 1);
    }
    if (!interface && tdad_schema_find(full)) {
        g_autofree char *meant = tdad_json_interface_name(tdad_schema_find(full));

        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "there is no interface %s; on the socket it is called %s", full, meant);
        return false;
    }
    if (!info) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "\"%s\" is not an interface, signal or property; names look like Cec, "
                    "Cec.MessageReceived and Device.State",
                    name);
        return false;
    }
    g_hash_table_add(filter->named, info);
    return true;
}

static bool add_names(TdadVarlinkFilter *filter, json_t *names, GError **error)
{
    g_autoptr(GVariant) list = tdad_json_to_variant(names, "names", "as", NULL, error);
    g_autofree const char **each = list ? g_variant_get_strv(list, NULL) : NULL;

    if (!each)
        return false;
    if (each[0])
        filter->named = g_hash_table_new(NULL, NULL);
    for (size_t i = 0; each[i]; i++)
        if (!add_name(filter, each[i], error))
            return false;
    return true;
}

static bool has_type(json_t *value, const char *signature, GDBusAnnotationInfo **annotations)
{
    g_autoptr(GVariant) converted = tdad_json_to_variant(value, "", signature, annotations, NULL);

    return converted != NULL;
}

/*
 * True if an event of `interface` that the filter selects by name can have a field `key` with this
 * value.
 */
static bool can_have_field(const TdadVarlinkFilter *filter, GDBusInterfaceInfo *interface,
                           const char *key, json_t *value)
{
    const bool whole = is_named(filter, interface);
    const GDBusPropertyInfo *property = g_dbus_interface_info_lookup_property(interface, key);

    if (property && (whole || is_named(filter, property)))
        return has_type(value, property->signature, property->annotations);
    for (GDBusSignalInfo **signal = interface->signals; signal && *signal; signal++) {
        if (!whole && !is_named(filter, *signal))
            continue;
        for (GDBusArgInfo **argument = (*signal)->args; argument && *argument; argument++)
            if (g_str_equal((*argument)->name, key) &&
                has_type(value, (*argument)->signature, (*argument)->annotations))
                return true;
    }
    return false;
}

static bool set_values(TdadVarlinkFilter *filter, json_t *values, GError **error)
{
    const char *key;
    json_t *value;

    if (!json_is_object(values)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "values must be an object, such as {\"state\":\"pressed\"}");
        return false;
    }
    json_object_foreach(values, key, value)
    {
        GDBusInterfaceInfo *const *interface = tdad_schema_interfaces();

        while (*interface && !can_have_field(filter, *interface, key, value))
            interface++;
        if (!*interface) {
            g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                        "none of the chosen events has a field \"%s\" that can hold that value; "
                        "check its name and type",
                        key);
            return false;
        }
    }
    filter->values = json_incref(values);
    return true;
}

TdadVarlinkFilter *tdad_varlink_filter_new(const char *device, json_t *names, json_t *values,
                                           const char **bad_parameter, GError **error)
{
    g_autoptr(TdadVarlinkFilter) filter = g_new0(TdadVarlinkFilter, 1);

    filter->device = g_strdup(device);
    *bad_parameter = "names";
    if (names && !add_names(filter, names, error))
        return NULL;
    *bad_parameter = "values";
    if (values && !set_values(filter, values, error))
        return NULL;
    return g_steal_pointer(&filter);
}

/* Returns the event's argument or property with this name, or NULL. */
static GVariant *find_value(const TdadEvent *event, const char *name)
{
    if (!event->signal)
        return g_variant_lookup_value(event->values, name, NULL);
    for (size_t i = 0; event->signal->args && event->signal->args[i]; i++)
        if (g_str_equal(event->signal->args[i]->name, name))
            return g_variant_get_child_value(event->values, i);
    return NULL;
}

static bool matches_names(const TdadVarlinkFilter *filter, const TdadEvent *event)
{
    if (is_named(filter, event->interface))
        return true;
    if (event->signal)
        return is_named(filter, event->signal);
    for (GDBusPropertyInfo **each = event->interface->properties; each && *each; each++) {
        g_autoptr(GVariant) value =
            is_named(filter, *each) ? find_value(event, (*each)->name) : NULL;

        if (value)
            return true;
    }
    return false;
}

bool tdad_varlink_filter_matches(const TdadVarlinkFilter *filter, const TdadEvent *event)
{
    const char *key;
    json_t *wanted;

    if ((filter->device && !g_str_equal(filter->device, event->device)) ||
        !matches_names(filter, event))
        return false;
    if (!filter->values)
        return true;
    json_object_foreach(filter->values, key, wanted)
    {
        g_autoptr(GVariant) value = find_value(event, key);
        g_autoptr(json_t) json = value ? tdad_json_from_variant(value) : NULL;

        if (!json_equal(json, wanted))
            return false;
    }
    return true;
}
