/*
 * Defines the Home Assistant entities, and builds the discovery messages that describe them. One
 * unknown top-level JSON member, one unknown platform or one missing unique_id makes Home Assistant
 * discard a whole device.
 */
#include "discovery.h"

#include "build-config.h"
#include "topics.h"

/* Home Assistant's word for a state that is not known is "None". */
#define UNKNOWN_TO_NONE "{{ 'None' if value in ['unknown', 'none'] else value }}"
#define TEXT_COMMAND "{'command_template': '{{ dict(value=value) | to_json }}'}"
#define PRESS(payload) "{'payload_press': '" payload "'}"

typedef enum {
    PART_BOX,
    PART_TV,
    PART_AMP,
    PART_COUNT
} Part;

static const char *const part_keys[PART_COUNT] = {"box", "tv", "amp"};

typedef enum {
    FEATURE_BASIC = 1 << 0,
    FEATURE_AMP = 1 << 1,
    FEATURE_CLOCK = 1 << 2,
    FEATURE_DISPLAY = 1 << 3,
    FEATURE_KEYS = 1 << 4,
    FEATURE_STANDBY_STATE = 1 << 5,
    FEATURE_STANDBY_SWITCH = 1 << 6,
} Feature;

typedef struct {
    Part part;
    Feature feature;
    const char *key;
    const char *platform;
    const char *name; /* NULL for the name of the device itself */
    const char *state;
    const char *command; /* the command's topic, without "/set" */
    const char *extra;   /* further members of the entity's JSON, written with single quotes */
} Entity;

/*
 * Home Assistant's MQTT integration has no media_player or remote platform, so these simpler
 * entities provide the same controls.
 */
static const Entity entities[] = {
    {PART_TV, FEATURE_BASIC, "power", "switch", NULL, "tv/power", "tv/power",
     "{'icon': 'mdi:television'}"},
    {PART_TV, FEATURE_BASIC, "input", "select", "Input", "input", "input"},
    {PART_TV, FEATURE_BASIC, "text", "notify", "On-screen text", NULL, "tv/text", TEXT_COMMAND},
    {PART_TV, FEATURE_BASIC, "up", "button", "Up", NULL, "key", PRESS("up")},
    {PART_TV, FEATURE_BASIC, "down", "button", "Down", NULL, "key", PRESS("down")},
    {PART_TV, FEATURE_BASIC, "left", "button", "Left", NULL, "key", PRESS("left")},
    {PART_TV, FEATURE_BASIC, "right", "button", "Right", NULL, "key", PRESS("right")},
    {PART_TV, FEATURE_BASIC, "select", "button", "OK", NULL, "key", PRESS("select")},
    {PART_TV, FEATURE_BASIC, "back", "button", "Back", NULL, "key", PRESS("back")},
    {PART_AMP, FEATURE_AMP, "power", "switch", NULL, "amp/power", "amp/power",
     "{'icon': 'mdi:audio-video'}"},
    {PART_AMP, FEATURE_AMP, "system_audio", "switch", "Plays the TV's sound", "amp/system-audio",
     "amp/system-audio"},
    {PART_BOX, FEATURE_BASIC, "shown", "switch", "Shown on the TV", "input/box", "input/box"},
    {PART_BOX, FEATURE_BASIC, "volume", "number", "Volume", "volume", "volume",
     "{'min': 0, 'max': 100, 'step': 1, 'mode': 'slider'}"},
    {PART_BOX, FEATURE_BASIC, "volume_up", "button", "Volume up", NULL, "volume", PRESS("up")},
    {PART_BOX, FEATURE_BASIC, "volume_down", "button", "Volume down", NULL, "volume",
     PRESS("down")},
    {PART_BOX, FEATURE_BASIC, "mute", "switch", "Mute", "mute", "mute"},
    {PART_BOX, FEATURE_BASIC, "refresh", "button", "Refresh", NULL, "refresh",
     "{'entity_category': 'diagnostic'}"},
    {PART_BOX, FEATURE_BASIC, "devices", "sensor", "CEC devices", "devices", NULL,
     "{'entity_category': 'diagnostic', 'json_attributes_topic': '~/devices', "
     "'value_template': '{{ value_json.devices | length if value_json.devices else None }}'}"},
    {PART_BOX, FEATURE_BASIC, "problem", "binary_sensor", "Problem", "health", NULL,
     "{'entity_category': 'diagnostic', 'device_class': 'problem', "
     "'json_attributes_topic': '~/health', 'payload_on': 'True', 'payload_off': 'False', "
     "'value_template': '{{ value_json.problems | length > 0 }}'}"},
    {PART_BOX, FEATURE_STANDBY_STATE, "in_standby", "binary_sensor", "Standby", "standby"},
    {PART_BOX, FEATURE_STANDBY_SWITCH, "standby", "switch", "Standby", "standby", "standby"},
    {PART_BOX, FEATURE_CLOCK, "next_alarm", "sensor", "Next alarm", "alarm/next", NULL,
     "{'device_class': 'timestamp'}"},
    {PART_BOX, FEATURE_CLOCK, "alarm", "event", "Alarm", "event/alarm", NULL,
     "{'event_types': ['alarm', 'timer']}"},
    {PART_BOX, FEATURE_DISPLAY, "display", "notify", "Display", NULL, "display/text", TEXT_COMMAND},
    {PART_BOX, FEATURE_KEYS, "key", "event", "Key", "event/key", NULL,
     "{'device_class': 'button', 'event_types': ['pressed', 'repeated', 'released']}"},
    {PART_BOX, FEATURE_KEYS, "gesture", "event", "Gesture", "event/gesture", NULL,
     "{'device_class': 'button', 'event_types': ['tap', 'double', 'hold']}"},
};

/*
 * Returns the ID of a Home Assistant device. The names of the daemon's devices contain no hyphen,
 * so no two pairs of box and device get the same ID.
 */
static char *make_id(const MqttConfig *config, const MqttDevice *device, Part part)
{
    return g_strjoin("-", "tdad", config->name, device->name, part_keys[part], NULL);
}

static char *make_topic(const MqttConfig *config, const MqttDevice *device, Part part)
{
    g_autofree char *id = make_id(config, device, part);

    return g_strjoin("/", config->discovery_prefix, "device", id, "config", NULL);
}

static unsigned find_features(const MqttConfig *config, const MqttDevice *device)
{
    g_autoptr(GVariant) amp = mqtt_device_find(device, CEC_LOG_ADDR_AUDIOSYSTEM);
    GVariant *grids = mqtt_device_get(device, "Display1", "Grids");
    const Feature standby = config->allow_standby ? FEATURE_STANDBY_SWITCH : FEATURE_STANDBY_STATE;

    return FEATURE_BASIC | (amp ? FEATURE_AMP : 0) | (config->publish_keys ? FEATURE_KEYS : 0) |
           (mqtt_device_has(device, "Clock1") ? FEATURE_CLOCK : 0) |
           (grids && g_variant_get_byte(grids) ? FEATURE_DISPLAY : 0) |
           (mqtt_device_has(device, "Standby1") ? standby : 0);
}

static void add_input(GPtrArray *names, char *name)
{
    if (name && !g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, name);
    else
        g_free(name);
}

/*
 * Lists the options of the input selector. The current input is always included, because Home
 * Assistant rejects a state that is not among the options.
 */
static json_t *list_inputs(const MqttDevice *device)
{
    enum {
        USUAL_INPUTS = 4
    };
    g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(json_t) room = mqtt_device_list_room(device);
    json_t *options = json_array();

    for (unsigned input = 0; input <= USUAL_INPUTS; input++)
        add_input(names, mqtt_input_name((uint16_t)(input << 12)));
    for (size_t i = 0; i < json_array_size(room); i++) {
        const json_t *physical = json_object_get(json_array_get(room, i), "physicalAddress");

        if (physical && json_integer_value(physical) != CEC_PHYS_ADDR_INVALID)
            add_input(names, mqtt_input_name((uint16_t)json_integer_value(physical)));
    }
    add_input(names, mqtt_device_get_input(device));
    for (guint i = 0; i < names->len; i++)
        json_array_append_new(options, json_string(names->pdata[i]));
    return options;
}

static json_t *make_availability(const MqttConfig *config, const MqttDevice *device, bool own)
{
    g_autofree char *of_box = mqtt_box_topic(config, "availability");
    g_autofree char *of_device = mqtt_device_topic(config, device->name, "availability");

    return own ? json_pack("[{ss} {ss}]", "topic", of_box, "topic", of_device)
               : json_pack("[{ss}]", "topic", of_box);
}

static json_t *make_component(const MqttConfig *config, const MqttDevice *device,
                              const Entity *entity)
{
    g_autofree char *id = make_id(config, device, entity->part);
    g_autofree char *base = mqtt_box_topic(config, device->name);
    g_autofree char *extra = g_strdelimit(g_strdup(entity->extra ?: "{}"), "'", '"');
    /* The entity that shows a device's problems must stay available when the device fails. */
    const bool follows_device = g_strcmp0(entity->state, "health") != 0;
    json_t *component = json_pack(
        "{ss so ss? ss so ss}", "platform", entity->platform, "unique_id",
        json_sprintf("%s-%s", id, entity->key), "name", entity->name, "~", base, "availability",
        make_availability(config, device, follows_device), "availability_mode", "all");

    if (entity->state)
        json_object_set_new(component, "state_topic", json_sprintf("~/%s", entity->state));
    if (entity->state && !g_str_equal(entity->platform, "event"))
        json_object_set_new(component, "value_template", json_string(UNKNOWN_TO_NONE));
    if (entity->command)
        json_object_set_new(component, "command_topic", json_sprintf("~/%s/set", entity->command));
    if (g_str_equal(entity->platform, "select"))
        json_object_set_new(component, "options", list_inputs(device));
    json_object_update_new(component, json_loads(extra, 0, NULL));
    return component;
}

static json_t *make_device(const MqttConfig *config, const MqttDevice *device, Part part)
{
    static const char *const suffixes[PART_COUNT] = {"", " TV", " amplifier"};
    g_autofree char *id = make_id(config, device, part);
    g_autofree char *box = make_id(config, device, PART_BOX);
    json_t *name = json_sprintf("%s %s%s", config->name, device->name, suffixes[part]);
    g_autoptr(GVariant) record =
        mqtt_device_find(device, part == PART_TV ? CEC_LOG_ADDR_TV : CEC_LOG_ADDR_AUDIOSYSTEM);
    const char *model = NULL;

    if (part == PART_BOX)
        return json_pack("{s[s] so ss ss}", "identifiers", id, "name", name, "model",
                         mqtt_device_get_text(device, "Device1", "Model"), "sw_version",
                         TDAD_VERSION);
    if (record)
        g_variant_lookup(record, "osdName", "&s", &model);
    return json_pack("{s[s] so ss ss*}", "identifiers", id, "name", name, "via_device", box,
                     "model", model);
}

/*
 * Builds a discovery message. If `removing` is true, each entity that the device lacks is listed
 * with only its platform, which tells Home Assistant to remove that entity.
 */
static json_t *make_message(const MqttConfig *config, const MqttDevice *device, Part part,
                            bool removing)
{
    json_t *components = json_object();

    for (const Entity *entity = entities; entity < entities + G_N_ELEMENTS(entities); entity++) {
        if (entity->part == part && entity->feature & device->announced)
            json_object_set_new(components, entity->key, make_component(config, device, entity));
        else if (entity->part == part && removing)
            json_object_set_new(components, entity->key,
                                json_pack("{ss}", "platform", entity->platform));
    }
    return json_pack("{so s{ss ss} si so}", "device", make_device(config, device, part), "origin",
                     "name", "tdad-mqtt", "sw_version", TDAD_VERSION, "qos", 1, "components",
                     components);
}

static bool store_part(MqttRetained *retained, const MqttConfig *config, const MqttDevice *device,
                       Part part)
{
    g_autofree char *topic = make_topic(config, device, part);
    g_autoptr(json_t) message = make_message(config, device, part, false);
    g_autofree char *payload = json_dumps(message, JSON_COMPACT);

    return mqtt_retained_set(retained, topic, payload);
}

/*
 * True if the amplifier is known to be absent, and the broker may still hold its discovery message.
 */
static bool amp_has_gone(const MqttRetained *retained, const MqttConfig *config,
                         const MqttDevice *device)
{
    g_autofree char *topic = make_topic(config, device, PART_AMP);

    return mqtt_device_lacks(device, CEC_LOG_ADDR_AUDIOSYSTEM) &&
           (device->announced & FEATURE_AMP || !mqtt_retained_contains(retained, topic));
}

static bool box_has_lost_entities(const MqttConfig *config, const MqttDevice *device)
{
    return !device->old_entities_removed ||
           device->announced & ~(find_features(config, device) | FEATURE_AMP);
}

/*
 * Returns the values in a device's discovery messages that can change while the bridge runs.
 * Comparing them is much cheaper than building the messages, which rarely change.
 */
static json_t *list_variables(const MqttConfig *config, const MqttDevice *device)
{
    json_t *values = json_pack("[I o]", (json_int_t)device->announced, list_inputs(device));

    for (Part part = 0; part < PART_COUNT; part++)
        json_array_append_new(values, make_device(config, device, part));
    return values;
}

/* Stores the device's messages, and returns true if any of them has changed. */
static bool store_parts(MqttRetained *retained, const MqttConfig *config, MqttDevice *device)
{
    g_autoptr(json_t) variables = list_variables(config, device);
    bool changed = false;

    if (json_equal(variables, device->described))
        return false;
    json_decref(device->described);
    device->described = g_steal_pointer(&variables);
    for (Part part = 0; part < PART_COUNT; part++)
        if (part != PART_AMP || device->announced & FEATURE_AMP)
            changed |= store_part(retained, config, device, part);
    return changed;
}

bool mqtt_discovery_store(MqttRetained *retained, const MqttConfig *config, MqttDevice *device)
{
    if (!config->discovery || !mqtt_device_is_ready(device))
        return false;
    device->announced |= find_features(config, device);
    return store_parts(retained, config, device) || amp_has_gone(retained, config, device) ||
           box_has_lost_entities(config, device);
}

json_t *mqtt_discovery_prune(MqttRetained *retained, const MqttConfig *config, MqttDevice *device,
                             char **topic)
{
    g_autofree char *amp_topic = make_topic(config, device, PART_AMP);

    if (!config->discovery || !mqtt_device_is_ready(device))
        return NULL;
    if (amp_has_gone(retained, config, device)) {
        device->announced &= ~FEATURE_AMP;
        mqtt_retained_set(retained, amp_topic, "");
    }
    if (!box_has_lost_entities(config, device))
        return NULL;
    device->announced = find_features(config, device) | (device->announced & FEATURE_AMP);
    device->old_entities_removed = true;
    *topic = make_topic(config, device, PART_BOX);
    store_part(retained, config, device, PART_BOX);
    mqtt_retained_resend(retained, *topic);
    return make_message(config, device, PART_BOX, true);
}

void mqtt_discovery_remove(MqttRetained *retained, const MqttConfig *config,
                           const MqttDevice *device)
{
    for (Part part = PART_COUNT; config->discovery && part-- > 0;) {
        g_autofree char *topic = make_topic(config, device, part);

        mqtt_retained_remove(retained, topic);
    }
}
