/* Decides when the retained topics are brought up to date, and forwards events. */
#include "bridge.h"

#include "discovery.h"
#include "runner.h"
#include "state.h"
#include "topics.h"

/* Changes that come in a burst, as when a device starts, are published together. */
#define UPDATE_DELAY (10 * TDAD_MSEC)
/* A device or an entity that is missing for less time than this is not deleted. */
#define SETTLE_DELAY (3 * TDAD_SEC)

enum {
    BIRTH_DELAY_MIN_MSEC = 200,
    BIRTH_DELAY_MAX_MSEC = 2000,
    DEVICES_MAX = 128, /* the daemon's devices, plus those an earlier run left on the broker */
};

struct MqttBridge {
    const MqttConfig *config;
    MqttRetained *retained;
    MqttUplink *uplink;
    MqttBroker *broker;
    MqttRunner *runner;
    char *birth_topic; /* where Home Assistant says that it has started */
    TdadTimer *update;
    TdadTimer *settle;
    TdadTimer *resend;
    unsigned missing; /* how many known devices the daemon did not have at the last update */
};

static void start_unless_running(TdadTimer *timer, int64_t delay)
{
    if (!tdad_timer_is_running(timer))
        tdad_timer_start(timer, delay);
}

static void update(gpointer data)
{
    MqttBridge *self = data;
    const GPtrArray *devices = mqtt_uplink_get_devices(self->uplink);
    const bool connected = mqtt_uplink_get_client(self->uplink);
    unsigned missing = 0;

    tdad_timer_stop(self->update);
    for (guint i = 0; i < devices->len; i++) {
        MqttDevice *device = devices->pdata[i];

        if (connected && mqtt_discovery_store(self->retained, self->config, device))
            start_unless_running(self->settle, SETTLE_DELAY);
        missing += connected && !mqtt_device_has(device, "Device1");
        mqtt_state_store_device(self->retained, self->config, device);
    }
    /* Restart the timer when another device goes missing, so that it gets the whole delay. */
    if (missing > self->missing)
        tdad_timer_start(self->settle, SETTLE_DELAY);
    else if (missing > 0)
        start_unless_running(self->settle, SETTLE_DELAY);
    self->missing = missing;
    mqtt_state_store_box(self->retained, self->config, devices,
                         connected ? NULL : mqtt_uplink_get_problem(self->uplink));
    mqtt_broker_flush(self->broker);
}

static void prune_entities(MqttBridge *self, MqttDevice *device)
{
    g_autofree char *input = mqtt_device_topic(self->config, device->name, "input");
    g_autofree char *topic = NULL;
    g_autoptr(json_t) removal = mqtt_discovery_prune(self->retained, self->config, device, &topic);

    if (removal)
        mqtt_broker_send(self->broker, topic, removal, MQTT_SEND_RETAINED, NULL);
    /*
     * Send the current input again. Home Assistant rejects an input that arrives before it has
     * processed the new list of inputs.
     */
    mqtt_retained_resend(self->retained, input);
}

/*
 * Deletes the devices and entities that are still missing after SETTLE_DELAY. It does nothing while
 * the daemon or the broker is disconnected; reconnecting causes an update, which starts the timer
 * again.
 */
static void settle(gpointer data)
{
    MqttBridge *self = data;
    GPtrArray *devices = mqtt_uplink_get_devices(self->uplink);

    if (!mqtt_uplink_get_client(self->uplink) || !mqtt_broker_is_connected(self->broker))
        return;
    /* While an update is pending, the list of devices may be out of date, so try again later. */
    if (tdad_timer_is_running(self->update)) {
        tdad_timer_start(self->settle, 2 * UPDATE_DELAY);
        return;
    }
    for (guint i = devices->len; i-- > 0;) {
        MqttDevice *device = devices->pdata[i];

        if (mqtt_device_has(device, "Device1")) {
            prune_entities(self, device);
            continue;
        }
        mqtt_discovery_remove(self->retained, self->config, device);
        mqtt_state_remove_device(self->retained, self->config, device);
        g_ptr_array_remove_index(devices, i);
    }
    update(self);
}

static void resend(gpointer data)
{
    MqttBridge *self = data;

    mqtt_retained_resend_all(self->retained);
    mqtt_broker_flush(self->broker);
}

static void on_changed(gpointer data)
{
    start_unless_running(((MqttBridge *)data)->update, UPDATE_DELAY);
}

/*
 * Publishes a signal of the daemon as an MQTT event. The payload includes the member "event_type",
 * which Home Assistant's event entities need.
 */
static void on_signalled(gpointer data, const TdadEvent *event)
{
    static const struct {
        const char *signal;
        const char *leaf;
        const char *type_argument; /* the argument that gives the event's type, or NULL */
        const char *type;
        bool shows_keys;
    } events[] = {
        {"Key", "event/key", "state", NULL, true},
        {"Gesture", "event/gesture", "kind", NULL, true},
        {"AlarmFired", "event/alarm", NULL, "alarm", false},
        {"TimerFired", "event/alarm", NULL, "timer", false},
    };
    MqttBridge *self = data;

    for (size_t i = 0; i < G_N_ELEMENTS(events); i++) {
        if (!g_str_equal(event->signal->name, events[i].signal) ||
            (events[i].shows_keys && !self->config->publish_keys))
            continue;

        g_autofree char *topic = mqtt_device_topic(self->config, event->device, events[i].leaf);
        g_autoptr(json_t) values = tdad_json_from_arguments(event->signal->args, event->values);

        json_object_set_new(values, "event_type",
                            events[i].type
                                ? json_string(events[i].type)
                                : json_copy(json_object_get(values, events[i].type_argument)));
        json_object_del(values, "usec");
        mqtt_broker_send(self->broker, topic, values, MQTT_SEND_ACKNOWLEDGED, NULL);
    }
}

static void on_connected(gpointer data)
{
    MqttBridge *self = data;
    g_autofree char *stored = mqtt_device_topic(self->config, "+", "availability");

    mqtt_runner_subscribe(self->runner);
    mqtt_broker_subscribe(self->broker, stored, MQTT_ALSO_STORED);
    if (self->config->discovery)
        mqtt_broker_subscribe(self->broker, self->birth_topic, MQTT_ONLY_NEW);
    update(self);
}

/*
 * Starts to track a device whose retained topics an earlier run of the bridge left on the broker.
 * Those topics are then corrected, or deleted if the daemon no longer has the device.
 */
static void adopt_stored_device(MqttBridge *self, const MqttMessage *message)
{
    g_autofree char *box = mqtt_box_topic(self->config, "");
    g_auto(GStrv) levels = g_str_has_prefix(message->topic, box)
                               ? g_strsplit(message->topic + strlen(box), "/", 2)
                               : NULL;

    if (levels && levels[0] && g_strcmp0(levels[1], "availability") == 0 && message->retained &&
        message->length > 0 && mqtt_name_is_valid(levels[0]) && !strchr(levels[0], '-') &&
        mqtt_uplink_get_devices(self->uplink)->len < DEVICES_MAX) {
        mqtt_uplink_add_device(self->uplink, levels[0]);
        on_changed(self);
    }
}

static void on_received(gpointer data, const MqttMessage *message)
{
    MqttBridge *self = data;

    if (g_str_equal(message->topic, self->birth_topic) && message->length == strlen("online") &&
        memcmp(message->payload, "online", message->length) == 0)
        start_unless_running(self->resend,
                             g_random_int_range(BIRTH_DELAY_MIN_MSEC, BIRTH_DELAY_MAX_MSEC) *
                                 TDAD_MSEC);
    adopt_stored_device(self, message);
    mqtt_runner_receive(self->runner, message);
}

static void update_if_needed(gpointer data)
{
    if (tdad_timer_is_running(((MqttBridge *)data)->update))
        update(data);
}

MqttBridge *mqtt_bridge_new(TdadClock *clock, const MqttConfig *config, const char *socket)
{
    static const MqttUplinkCallbacks uplink_callbacks = {on_changed, on_signalled};
    static const MqttBrokerCallbacks broker_callbacks = {on_connected, on_received};
    g_autofree char *will_topic = mqtt_box_topic(config, "availability");
    MqttBridge *self = g_new0(MqttBridge, 1);

    self->config = config;
    self->birth_topic = g_strconcat(config->discovery_prefix, "/status", NULL);
    self->update = tdad_timer_new(clock, update, self);
    self->settle = tdad_timer_new(clock, settle, self);
    self->resend = tdad_timer_new(clock, resend, self);
    self->retained = mqtt_retained_new();
    self->uplink = mqtt_uplink_new(clock, socket, &uplink_callbacks, self);
    self->broker =
        mqtt_broker_new(clock, config, self->retained, will_topic, &broker_callbacks, self);
    self->runner = mqtt_runner_new(&(MqttRunnerParts){clock, config, self->retained, self->broker,
                                                      self->uplink, update_if_needed, self});
    return self;
}

bool mqtt_bridge_close(MqttBridge *self)
{
    mqtt_runner_free(self->runner);
    if (!mqtt_broker_close(self->broker))
        return false;
    mqtt_uplink_free(self->uplink);
    mqtt_retained_free(self->retained);
    tdad_timer_free(self->update);
    tdad_timer_free(self->settle);
    tdad_timer_free(self->resend);
    g_free(self->birth_topic);
    g_free(self);
    return true;
}
