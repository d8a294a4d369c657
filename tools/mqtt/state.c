/* The table of state topics, and the payload of each. */
#include "state.h"

#include "build-config.h"
#include "topics.h"

/* Returns a new payload, or NULL if the value is not known. */
typedef char *PayloadFunc(const MqttDevice *device);

static char *on_off(int value)
{
    return value == MQTT_UNKNOWN ? NULL : g_strdup(value ? "ON" : "OFF");
}

static char *dump(json_t *value)
{
    g_autoptr(json_t) owned = value;

    return json_dumps(owned, JSON_COMPACT);
}

static char *tv_power(const MqttDevice *device)
{
    return on_off(mqtt_device_get_power(device, CEC_LOG_ADDR_TV));
}

static char *amp_power(const MqttDevice *device)
{
    return on_off(mqtt_device_get_power(device, CEC_LOG_ADDR_AUDIOSYSTEM));
}

static char *system_audio(const MqttDevice *device)
{
    const char *mode = mqtt_device_get_text(device, "Cec1", "SystemAudio");

    return mqtt_device_is_listening(device) && (g_str_equal(mode, "on") || g_str_equal(mode, "off"))
               ? g_ascii_strup(mode, -1)
               : NULL;
}

static char *box_is_shown(const MqttDevice *device)
{
    g_autofree char *input = mqtt_device_get_input(device);

    return input || mqtt_device_get_power(device, CEC_LOG_ADDR_TV) == 0
               ? on_off(mqtt_device_get_flag(device, "Cec1", "IsActiveSource"))
               : NULL;
}

/* True if the box itself is the amplifier that plays the sound. */
static bool box_plays_sound(const MqttDevice *device)
{
    GVariant *addresses = mqtt_device_get(device, "Cec1", "LogicalAddresses");
    size_t count = 0;
    const uint8_t *bytes = addresses ? g_variant_get_fixed_array(addresses, &count, 1) : NULL;

    return count > 0 && memchr(bytes, CEC_LOG_ADDR_AUDIOSYSTEM, count) &&
           g_str_equal(mqtt_device_get_text(device, "Cec1", "SystemAudio"), "on");
}

static char *volume(const MqttDevice *device)
{
    GVariant *own = mqtt_device_get(device, "Cec1", "BoxVolume");

    if (own && box_plays_sound(device))
        return g_strdup_printf("%d", g_variant_get_byte(own));
    return device->volume == MQTT_UNKNOWN ? NULL : g_strdup_printf("%d", device->volume);
}

static char *mute(const MqttDevice *device)
{
    return on_off(box_plays_sound(device) ? mqtt_device_get_flag(device, "Cec1", "BoxMuted")
                                          : device->muted);
}

static char *room(const MqttDevice *device)
{
    g_autoptr(json_t) records = mqtt_device_list_room(device);

    for (size_t i = 0; i < json_array_size(records); i++) {
        json_t *record = json_array_get(records, i);
        const json_t *physical = json_object_get(record, "physicalAddress");
        g_autofree char *input =
            physical ? mqtt_input_name((uint16_t)json_integer_value(physical)) : NULL;

        if (input)
            json_object_set_new(record, "input", json_string(input));
    }
    return dump(json_pack("{sO?}", "devices", mqtt_device_is_ready(device) ? records : NULL));
}

static char *standby(const MqttDevice *device)
{
    return mqtt_device_is_ready(device) ? on_off(mqtt_device_get_flag(device, "Standby1", "Active"))
                                        : NULL;
}

static char *next_alarm(const MqttDevice *device)
{
    GVariant *next = mqtt_device_get(device, "Clock1", "NextWake");
    g_autoptr(GDateTime) time =
        next ? g_date_time_new_from_unix_utc(g_variant_get_int64(next)) : NULL;

    if (!time)
        return NULL;
    return g_variant_get_int64(next) ? g_date_time_format_iso8601(time) : g_strdup("none");
}

static void add_problem(json_t *problems, bool present, const char *text)
{
    if (present && *text)
        json_array_append_new(problems, json_string(text));
}

static json_t *list_problems(const MqttDevice *device)
{
    static const char *const properties[][2] = {
        {"Device1", "Problem"},     {"Device1", "InterruptProblem"}, {"Port1", "Problem"},
        {"Display1", "Problem"},    {"Clock1", "StorageProblem"},    {"Standby1", "StorageProblem"},
        {"Cec1", "AddressProblem"},
    };
    json_t *problems = json_array();

    for (size_t i = 0; i < G_N_ELEMENTS(properties); i++)
        add_problem(problems, true,
                    mqtt_device_get_text(device, properties[i][0], properties[i][1]));
    add_problem(problems, !mqtt_device_is_ready(device) && json_array_size(problems) == 0,
                "the device is not running");
    add_problem(problems,
                g_str_equal(mqtt_device_get_text(device, "Standby1", "PowerSource"), "battery"),
                "the chip has no mains power");
    add_problem(problems,
                mqtt_device_is_listening(device) && !mqtt_device_has_address(device) &&
                    !*mqtt_device_get_text(device, "Cec1", "AddressProblem"),
                "the box has no CEC address; check the HDMI cable");
    add_problem(problems, mqtt_device_lacks(device, CEC_LOG_ADDR_TV),
                "the TV does not answer; check that it has power and that its CEC is enabled");
    return problems;
}

static char *health(const MqttDevice *device)
{
    const char *state = mqtt_device_get_text(device, "Device1", "State");
    const char *model = mqtt_device_get_text(device, "Device1", "Model");

    return dump(json_pack("{ss ss so}", "state", *state ? state : "unknown", "model",
                          *model ? model : "unknown", "problems", list_problems(device)));
}

static char *availability(const MqttDevice *device)
{
    return g_strdup(mqtt_device_is_ready(device) ? "online" : "offline");
}

/*
 * The state topics of a device. Availability comes last, so that "online" is published only after
 * the other values are up to date.
 */
static const struct {
    const char *leaf;
    PayloadFunc *payload;
    const char *interface; /* the topic exists only if the device has this interface */
} topics[] = {
    {"tv/power", tv_power},
    {"amp/power", amp_power},
    {"amp/system-audio", system_audio},
    {"input", mqtt_device_get_input},
    {"input/box", box_is_shown},
    {"volume", volume},
    {"mute", mute},
    {"devices", room},
    {"standby", standby, "Standby1"},
    {"alarm/next", next_alarm, "Clock1"},
    {"health", health},
    {"availability", availability},
};

void mqtt_state_store_device(MqttRetained *retained, const MqttConfig *config,
                             const MqttDevice *device)
{
    for (size_t i = 0; i < G_N_ELEMENTS(topics); i++) {
        g_autofree char *topic = mqtt_device_topic(config, device->name, topics[i].leaf);
        const bool absent = topics[i].interface && mqtt_device_is_ready(device) &&
                            !mqtt_device_has(device, topics[i].interface);
        g_autofree char *payload = absent ? g_strdup("") : topics[i].payload(device);

        mqtt_retained_set(retained, topic, payload ?: "unknown");
    }
}

void mqtt_state_remove_device(MqttRetained *retained, const MqttConfig *config,
                              const MqttDevice *device)
{
    for (size_t i = 0; i < G_N_ELEMENTS(topics); i++) {
        g_autofree char *topic = mqtt_device_topic(config, device->name, topics[i].leaf);

        mqtt_retained_remove(retained, topic);
    }
}

static void add_device_health(const MqttDevice *device, json_t *names, json_t *problems)
{
    g_autoptr(json_t) own = list_problems(device);

    json_array_append_new(names, json_string(device->name));
    for (size_t i = 0; i < json_array_size(own); i++)
        json_array_append_new(problems, json_sprintf("%s: %s", device->name,
                                                     json_string_value(json_array_get(own, i))));
}

void mqtt_state_store_box(MqttRetained *retained, const MqttConfig *config,
                          const GPtrArray *devices, const char *daemon_problem)
{
    g_autofree char *health_topic = mqtt_box_topic(config, "health");
    g_autofree char *availability_topic = mqtt_box_topic(config, "availability");
    g_autofree char *payload = NULL;
    json_t *groups = json_array();
    json_t *names = json_array();
    json_t *problems = json_array();

    for (char **group = config->groups; *group; group++)
        json_array_append_new(groups, json_string(*group));
    for (guint i = 0; !daemon_problem && i < devices->len; i++)
        add_device_health(devices->pdata[i], names, problems);
    add_problem(problems, daemon_problem, daemon_problem);
    add_problem(problems, !daemon_problem && devices->len == 0, "the daemon has no device");
    payload = dump(json_pack("{ss sb so so so}", "version", TDAD_VERSION, "daemon", !daemon_problem,
                             "groups", groups, "devices", names, "problems", problems));
    mqtt_retained_set(retained, health_topic, payload);
    mqtt_retained_set(retained, availability_topic, daemon_problem ? "offline" : "online");
}
