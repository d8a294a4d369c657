/*
 * Checks the discovery messages against the rules of Home Assistant's MQTT integration, as read
 * from its source and manual. Home Assistant itself is not run.
 */
#include "rig.h"

#include "support/loop.h"

#define CONFIG(part) "homeassistant/device/tdad-den-hdmi0-" part "/config"
#define WORDS(...) ((const char *const[]){__VA_ARGS__, NULL})

static const char *text(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static void check_only_keys(json_t *object, const char *const *allowed)
{
    g_assert_true(json_is_object(object));
    for (void *each = json_object_iter(object); each; each = json_object_iter_next(object, each))
        if (!g_strv_contains(allowed, json_object_iter_key(each)))
            g_error("the key %s is not allowed here", json_object_iter_key(each));
}

static bool lists(const json_t *array, const char *word)
{
    for (size_t i = 0; i < json_array_size(array); i++)
        if (g_strcmp0(json_string_value(json_array_get(array, i)), word) == 0)
            return true;
    return false;
}

/* "~" is expanded only inside a component. */
static char *expand(const json_t *component, const char *key)
{
    const char *topic = text(component, key);

    return topic && *topic == '~' ? g_strconcat(text(component, "~"), topic + 1, NULL)
                                  : g_strdup(topic);
}

/* The state must be retained, and be one that the platform accepts. */
static void check_state(Rig *rig, const json_t *component, const char *topic)
{
    const char *platform = text(component, "platform");
    g_autofree char *retained = g_strdup_printf("^1 %s .", topic);
    g_auto(GStrv) states = NULL;

    test_tool_expect(rig->watcher, retained);
    states = rig_history(rig, topic);
    for (char **state = states; *state; state++) {
        if (**state == '{') {
            g_assert_nonnull(strstr(text(component, "value_template"), "value_json."));
        } else if (g_str_equal(*state, "unknown") || g_str_equal(*state, "none")) {
            g_assert_true(g_str_has_prefix(text(component, "value_template"), "{{ 'None' if"));
            g_assert_nonnull(strstr(text(component, "value_template"), *state));
        } else if (g_str_equal(platform, "select")) {
            g_assert_true(lists(json_object_get(component, "options"), *state));
        } else if (g_str_equal(platform, "number")) {
            g_assert_true(g_ascii_string_to_signed(
                *state, 10, json_integer_value(json_object_get(component, "min")),
                json_integer_value(json_object_get(component, "max")), NULL, NULL));
        } else if (g_str_equal(platform, "sensor")) {
            g_assert_cmpuint(strlen(*state), <=, 255);
        } else {
            g_assert_true(g_strv_contains(WORDS("ON", "OFF"), *state));
        }
    }
}

static void check_events(Rig *rig, const json_t *component, const char *topic)
{
    g_auto(GStrv) events = rig_history(rig, topic);

    g_assert_nonnull(events[0]);
    for (char **each = events; *each; each++) {
        g_autoptr(json_t) event = json_loads(*each, 0, NULL);

        g_assert_true(lists(json_object_get(component, "event_types"), text(event, "event_type")));
    }
}

static void check_availability(Rig *rig, const json_t *component)
{
    const json_t *list = json_object_get(component, "availability");

    g_assert_null(json_object_get(component, "availability_topic"));
    g_assert_cmpstr(text(component, "availability_mode"), ==, "all");
    g_assert_cmpstr(text(json_array_get(list, 0), "topic"), ==, "tdad/den/availability");
    for (size_t i = 0; i < json_array_size(list); i++) {
        check_only_keys(json_array_get(list, i), WORDS("topic"));
        rig_expect(rig, text(json_array_get(list, i), "topic"), "online");
    }
}

static void check_component(Rig *rig, const json_t *component, GHashTable *ids)
{
    const char *platform = text(component, "platform");
    g_autofree char *state = expand(component, "state_topic");
    g_autofree char *command = expand(component, "command_topic");
    const bool commands =
        g_strv_contains(WORDS("switch", "button", "number", "select", "notify"), platform);

    /* There is no media_player or remote, and older releases lack date, time and infrared. */
    g_assert_true(commands || g_strv_contains(WORDS("sensor", "binary_sensor", "event"), platform));
    g_assert_true(g_str_has_prefix(text(component, "unique_id"), "tdad-den-hdmi0-"));
    g_assert_true(g_hash_table_add(ids, g_strdup(text(component, "unique_id"))));
    g_assert_null(json_object_get(component, "object_id"));
    g_assert_null(json_object_get(component, "retain"));
    g_assert_cmpint(commands, ==, command && g_pattern_match_simple(DEN "*/set", command));
    g_assert_cmpint(!state, ==, g_strv_contains(WORDS("button", "notify"), platform));
    if (g_str_equal(platform, "number"))
        g_assert_nonnull(json_object_get(component, "step"));
    if (g_str_equal(platform, "select"))
        g_assert_cmpuint(json_array_size(json_object_get(component, "options")), >, 0);
    if (g_str_equal(platform, "event"))
        check_events(rig, component, state);
    else if (state)
        check_state(rig, component, state);
    check_availability(rig, component);

    /* Each button's payload must be a command that the bridge accepts. */
    if (g_str_equal(platform, "button")) {
        command[strlen(command) - strlen("/set")] = '\0';
        rig_command(rig, command + strlen(DEN), text(component, "payload_press") ?: "PRESS", OK);
    }
}

static void check_message(Rig *rig, const char *topic, GHashTable *ids)
{
    g_autoptr(json_t) root = NULL;
    json_t *device;
    json_t *component;
    const char *key;

    rig_expect(rig, topic, "{*}");
    root = rig_latest_json(rig, topic);
    device = json_object_get(root, "device");
    /* The root has no state_topic or availability, which every component would inherit. */
    check_only_keys(root, WORDS("device", "origin", "components", "qos", "encoding"));
    check_only_keys(json_object_get(root, "origin"), WORDS("name", "sw_version", "support_url"));
    check_only_keys(device, WORDS("identifiers", "name", "manufacturer", "model", "model_id",
                                  "sw_version", "hw_version", "serial_number", "via_device"));
    g_assert_nonnull(text(json_object_get(root, "origin"), "name"));
    g_assert_nonnull(text(device, "name"));
    g_assert_cmpuint(json_array_size(json_object_get(device, "identifiers")), ==, 1);
    if (g_str_equal(topic, CONFIG("box")))
        g_assert_true(lists(json_object_get(device, "identifiers"), "tdad-den-hdmi0-box"));
    else
        g_assert_cmpstr(text(device, "via_device"), ==, "tdad-den-hdmi0-box");
    g_assert_cmpuint(json_object_size(json_object_get(root, "components")), >, 0);
    json_object_foreach(json_object_get(root, "components"), key, component)
    {
        g_assert_null(strchr(key, ' '));
        /* A component with only its platform is being removed. */
        if (json_object_size(component) > 1)
            check_component(rig, component, ids);
    }
}

static void every_message_keeps_the_rules(void)
{
    g_autoptr(Rig) rig =
        rig_start("tda9951", "DisplayLayout=14-segment\nSimulate=rtc.time=now, tv.power=on",
                  "PublishKeys=yes\nAllowStandby=yes\nCommandsPerSec=100");
    g_autoptr(GHashTable) ids = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);

    rig_command(rig, "input", "box", OK);
    rig_command(rig, "alarm", "now", OK);
    test_do(rig->daemon, "Simulator1.PressTvKey", "1, 0");
    rig_expect(rig, DEN "event/gesture", "*");
    /* A new input needs new options. */
    test_sim_set(rig->daemon, "tv.input", "3.2.0.0");
    rig_expect(rig, DEN "input", "3.2.0.0");
    check_message(rig, CONFIG("tv"), ids);
    check_message(rig, CONFIG("box"), ids);
    check_message(rig, CONFIG("amp"), ids);
    g_assert_cmpuint(g_hash_table_size(ids), ==, 25);
    g_assert_cmpuint(test_tool_count(rig->watcher, "^1 homeassistant/device/[\\w-]+/config "), ==,
                     test_tool_count(rig->watcher, "^. homeassistant/"));
}

static void entities_follow_devices_and_settings(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", NULL, "PublishKeys=yes");
    unsigned before;

    rig_expect(rig, CONFIG("amp"), "{*}");
    rig_expect(rig, CONFIG("box"), "*event/key*");
    test_tool_free(g_steal_pointer(&rig->bridge));

    /* While the bridge is away, the amplifier goes, and so does a whole device. */
    test_sim_set(rig->daemon, "amp.present", "no");
    rig_publish(rig, "tdad/den/old/availability", "online", "-r");
    rig->bridge = rig_start_bridge(rig, "den", NULL);
    rig_expect(rig, CONFIG("amp"), "");
    rig_expect(rig, "homeassistant/device/tdad-den-old-box/config", "");
    rig_expect(rig, "tdad/den/old/availability", "");
    /* An entity is removed by sending only its platform, and then leaving it out. */
    test_tool_expect(rig->watcher, "(?s)box/config [^\n]*\"key\":{\"platform\":\"event\"}.*"
                                   "\n1 " CONFIG("box") " (?![^\n]*\"key\")");
    test_sim_set(rig->daemon, "amp.present", "yes");
    test_do(rig->daemon, "Simulator1.Send", "<5f:84:30:00:05>");
    rig_expect(rig, CONFIG("amp"), "{*}");
    rig_expect(rig, DEN "amp/power", "ON");

    /* A device's new name is its new model. */
    test_do(rig->daemon, "Simulator1.Send", "<04:47:44:65:6e>");
    rig_expect(rig, CONFIG("tv"), "*\"model\":\"Den\"*");

    /* Home Assistant's birth message brings everything again. */
    before = rig_count(rig, DEN "tv/power");
    rig_publish(rig, "homeassistant/status", "online", "");
    TEST_WAIT_UNTIL(rig_count(rig, DEN "tv/power") > before);
    test_tool_expect(rig->watcher, "(?s)homeassistant/status online.*" CONFIG("tv"));
}

static void the_prefix_can_be_changed(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", NULL, "DiscoveryPrefix=ha/home");

    rig_expect(rig, "ha/home/device/tdad-den-hdmi0-tv/config", "{*}");
    g_assert_cmpuint(test_tool_count(rig->watcher, "homeassistant"), ==, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    rig_add("/mqtt/discovery/every-message-keeps-the-rules", every_message_keeps_the_rules);
    rig_add("/mqtt/discovery/entities-follow-devices-and-settings",
            entities_follow_devices_and_settings);
    rig_add("/mqtt/discovery/the-prefix-can-be-changed", the_prefix_can_be_changed);
    return test_run();
}
