/* Connects to the daemon, chooses the device that a command works on, and makes calls to it. */
#include "tdactl/ctl-private.h"

#include <unistd.h>

#include "tdactl/route.h"

enum {
    CONNECT_TIMEOUT_SECONDS = 25, /* the time that D-Bus allows a service to start */
    START_POLLS_MAX = 200,
};

/* What to tell the user when a device does not have an interface. */
static const struct {
    const char *interface;
    const char *reason;
} missing_reasons[] = {
    {"Clock1", "no clock; only a TDA9951 has one"},
    {"Standby1", "no standby control; only a TDA9951 has it"},
    {"Infrared1", "no infrared receiver; that needs a TDA9951 with infrared switched on"},
    {"Panel1", "no panel keys; they need a TDA9951 with its keys switched on"},
    {"Display1", "no display; that needs a TDA9951 with a display in its configuration"},
    {"Port1", "no HDMI port in its configuration"},
    {"Simulator1", "no simulator; start one with 'tdad --session --simulate'"},
};

void ctl_clear(Ctl *ctl)
{
    g_clear_pointer(&ctl->event_queue, ctl_event_queue_free);
    g_clear_object(&ctl->client);
    g_clear_pointer(&ctl->devices, g_variant_unref);
    g_clear_pointer(&ctl->device, g_free);
    g_clear_pointer(&ctl->warning, g_free);
    g_clear_pointer(&ctl->result, ctl_record_free);
    ctl_arguments_clear(&ctl->arguments);
}

/*
 * Exits with an error if connecting takes too long. A frozen daemon still accepts connections, but
 * never answers the first call.
 */
static gboolean exit_on_connect_timeout(gpointer data)
{
    g_autoptr(GError) error = NULL;

    g_set_error(&error, CTL_ERROR, CTL_ERROR_NO_DAEMON,
                "tdad has not answered in %d s; see 'systemctl status tdad', and restart it",
                CONNECT_TIMEOUT_SECONDS);
    _exit((int)ctl_finish(data, error));
}

bool ctl_is_checking(Ctl *ctl)
{
    return ctl->mode == CTL_MODE_CHECK;
}

void ctl_add_warning(Ctl *ctl, const char *text)
{
    ctl->warning = ctl->warning ?: g_strdup(text);
}

TdadClient *ctl_client(Ctl *ctl, GError **error)
{
    if (ctl_is_checking(ctl)) {
        g_set_error_literal(error, CTL_ERROR, CTL_ERROR_NO_DAEMON, "a check uses no daemon");
    } else if (!ctl->client) {
        g_auto(CtlRoute) route =
            ctl_route_choose(ctl_option(ctl, "socket"), ctl_flag(ctl, "session"));
        unsigned limit = 0;

        if (ctl->mode == CTL_MODE_PROGRAM)
            limit = g_timeout_add_seconds(CONNECT_TIMEOUT_SECONDS, exit_on_connect_timeout, ctl);
        ctl->client = ctl_route_connect(&route, &ctl->devices, error);
        g_clear_handle_id(&limit, g_source_remove);
    }
    return ctl->client;
}

void ctl_translate_error(Ctl *ctl, GError **error)
{
    if (!error || !*error || (*error)->domain != G_IO_ERROR)
        return;

    g_autoptr(GError) cause = g_steal_pointer(error);

    if (cause->code == G_IO_ERROR_PERMISSION_DENIED)
        g_set_error_literal(error, CTL_ERROR, CTL_ERROR_NOT_ALLOWED, cause->message);
    else if (cause->code == G_IO_ERROR_CLOSED || cause->code == G_IO_ERROR_NOT_FOUND)
        g_set_error(error, CTL_ERROR, CTL_ERROR_NO_DAEMON, "lost the daemon: %s", cause->message);
    else
        *error = g_steal_pointer(&cause);
}

/* Lists the names of the devices that have the interface, or of all devices if it is NULL. */
static GStrv devices_with_interface(GVariant *devices, const char *interface)
{
    g_autoptr(GStrvBuilder) names = g_strv_builder_new();
    g_autofree char *wanted = g_strconcat("org.tdad.", interface, NULL);

    for (size_t i = 0; i < g_variant_n_children(devices); i++) {
        const char *name;
        g_autofree const char **interfaces = NULL;

        g_variant_get_child(devices, i, "{&s^a&s}", &name, &interfaces);
        if (!interface || g_strv_contains(interfaces, wanted))
            g_strv_builder_add(names, name);
    }
    return g_strv_builder_end(names);
}

/* Makes `name` the device of this run, and removes all others from ctl->devices. */
static bool select_device(Ctl *ctl, const char *name, GError **error)
{
    g_autoptr(GVariant) interfaces = g_variant_lookup_value(ctl->devices, name, NULL);

    if (!interfaces) {
        g_auto(GStrv) names = devices_with_interface(ctl->devices, NULL);
        g_autofree char *text = ctl_describe_unknown("device", name, (const char *const *)names);

        return ctl_fail(error, TDAD_ERROR_NO_SUCH_DEVICE, "%s", text);
    }

    GVariant *entry = g_variant_new("{s@as}", name, interfaces);

    g_variant_unref(ctl->devices);
    ctl->devices = g_variant_ref_sink(g_variant_new_array(NULL, &entry, 1));
    g_free(ctl->device);
    g_variant_get_child(ctl->devices, 0, "{s*}", &ctl->device, NULL);
    return true;
}

GVariant *ctl_devices(Ctl *ctl, GError **error)
{
    const char *named = ctl_option(ctl, "device");

    if (!ctl_client(ctl, error) || (named && !ctl->device && !select_device(ctl, named, error)))
        return NULL;
    return ctl->devices;
}

static GVariant *device_state(Ctl *ctl, const char *device)
{
    return tdad_client_get_properties(ctl->client, device, "Device1", NULL);
}

static bool is_in_state(GVariant *properties, const char *wanted)
{
    const char *state;

    return properties && g_variant_lookup(properties, "State", "&s", &state) &&
           g_str_equal(state, wanted);
}

/*
 * Waits up to 10 s for a device to finish starting. Most interfaces appear only once the daemon
 * knows the chip's model.
 */
static void wait_for_start(Ctl *ctl, const char *device)
{
    for (unsigned polls = 0; polls < START_POLLS_MAX; polls++) {
        g_autoptr(GVariant) properties = device_state(ctl, device);

        if (!is_in_state(properties, "starting"))
            break;
        g_usleep(50 * TDAD_MSEC);
    }
}

/* Waits for the devices to start, and then fetches their interfaces again. */
static bool refresh_devices(Ctl *ctl, GError **error)
{
    g_auto(GStrv) names = devices_with_interface(ctl->devices, NULL);

    for (size_t i = 0; names[i]; i++)
        wait_for_start(ctl, names[i]);

    GVariant *devices = tdad_client_list_devices(ctl->client, error);

    ctl_translate_error(ctl, error);
    if (!devices)
        return false;
    g_variant_unref(ctl->devices);
    ctl->devices = devices;
    return !ctl->device || select_device(ctl, ctl->device, error);
}

static bool fail_missing_interface(Ctl *ctl, const char *interface, GError **error)
{
    g_auto(GStrv) names = devices_with_interface(ctl->devices, NULL);
    g_autofree char *list = g_strjoinv(", ", names);
    const char *problem;

    if (!names[0])
        return ctl_fail(error, TDAD_ERROR_NO_SUCH_DEVICE,
                        "the daemon has no device; add a [Device NAME] group to its configuration");
    for (size_t i = 0; names[i]; i++) {
        g_autoptr(GVariant) properties = device_state(ctl, names[i]);

        if (is_in_state(properties, "unreachable") &&
            g_variant_lookup(properties, "Problem", "&s", &problem))
            return ctl_fail(error, TDAD_ERROR_UNREACHABLE, "%s is unreachable: %s", names[i],
                            problem);
    }
    for (size_t i = 0; i < G_N_ELEMENTS(missing_reasons); i++)
        if (g_str_equal(missing_reasons[i].interface, interface))
            return ctl_fail(error, TDAD_ERROR_NOT_SUPPORTED, "%s %s %s", list,
                            names[1] ? "have" : "has", missing_reasons[i].reason);
    return ctl_fail(error, TDAD_ERROR_NOT_SUPPORTED, "there is no interface %s on %s", interface,
                    list);
}

const char *ctl_device(Ctl *ctl, const char *interface, GError **error)
{
    if (!ctl_devices(ctl, error))
        return NULL;

    g_auto(GStrv) names = devices_with_interface(ctl->devices, interface);

    if (!names[0]) {
        if (!refresh_devices(ctl, error))
            return NULL;
        g_strfreev(names);
        names = devices_with_interface(ctl->devices, interface);
    }
    if (!names[0]) {
        fail_missing_interface(ctl, interface, error);
        return NULL;
    }
    if (names[1]) {
        g_autofree char *list = g_strjoinv(", ", names);

        ctl_fail(error, TDAD_ERROR_NO_SUCH_DEVICE,
                 "there are several devices (%s); choose one with --device", list);
        return NULL;
    }
    return ctl->device || select_device(ctl, names[0], error) ? ctl->device : NULL;
}

bool ctl_is_simulated(Ctl *ctl)
{
    g_auto(GStrv) names = devices_with_interface(ctl->devices, "Simulator1");

    return g_strv_contains((const char *const *)names, ctl->device);
}

static char *interface_of(const char *member)
{
    return g_strndup(member, strcspn(member, "."));
}

GVariant *ctl_call(Ctl *ctl, const char *member, GVariant *arguments, GError **error)
{
    g_autoptr(GVariant) owned_arguments = arguments ? g_variant_ref_sink(arguments) : NULL;
    g_autofree char *interface = interface_of(member);
    const char *device = ctl_device(ctl, interface, error);
    GVariant *results =
        device ? tdad_client_call(ctl->client, device, member, owned_arguments, error) : NULL;

    ctl_translate_error(ctl, error);
    return results;
}

bool ctl_call_void(Ctl *ctl, const char *member, GVariant *arguments, GError **error)
{
    g_autoptr(GVariant) results = ctl_call(ctl, member, arguments, error);

    return results != NULL;
}

GVariant *ctl_properties(Ctl *ctl, const char *interface, GError **error)
{
    const char *device = ctl_device(ctl, interface, error);
    GVariant *properties =
        device ? tdad_client_get_properties(ctl->client, device, interface, error) : NULL;

    ctl_translate_error(ctl, error);
    return properties;
}

bool ctl_show_properties(Ctl *ctl, const char *interface, GError **error)
{
    g_autoptr(GVariant) properties = ctl_properties(ctl, interface, error);

    if (properties)
        ctl_put_all(ctl_result(ctl), properties);
    return properties != NULL;
}

GVariant *ctl_property(Ctl *ctl, const char *property, GError **error)
{
    g_autofree char *interface = interface_of(property);
    g_autoptr(GVariant) properties = ctl_properties(ctl, interface, error);

    if (!properties)
        return NULL;

    GVariant *value = g_variant_lookup_value(properties, property + strlen(interface) + 1, NULL);

    if (!value)
        ctl_fail(error, TDAD_ERROR_NOT_SUPPORTED,
                 "the daemon has no property %s; it is older than this tdactl", property);
    return value;
}
