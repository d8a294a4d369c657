/*
 * Reads the daemon's state and follows its events. It also queries the TV and the amplifier for the
 * power status and volume that the daemon does not know yet.
 */
#include "uplink.h"

#include "backoff.h"
#include "base/error.h"

#define RECONNECT_MIN (200 * TDAD_MSEC)
#define RECONNECT_MAX (5 * TDAD_SEC)
#define INTERFACE_PREFIX "org.tdad."

struct MqttUplink {
    char *socket;
    const MqttUplinkCallbacks *callbacks;
    gpointer data;
    TdadTimer *retry;
    MqttBackoff backoff;
    TdadClient *client; /* NULL while there is no connection */
    unsigned reads;     /* how many calls that read a new connection's state are unanswered */
    char *problem;
    bool problem_logged;
    GPtrArray *devices;
};

/* The data of a call about one device, which may be gone when the reply comes. */
typedef struct {
    MqttUplink *uplink;
    char *device;
    char *interface; /* the interface whose properties are being read */
    uint8_t address; /* the CEC device asked for its power status; broadcast for the volume */
} Request;

static Request *request_new(MqttUplink *self, const char *device, const char *interface,
                            uint8_t address)
{
    const Request request = {self, g_strdup(device), g_strdup(interface), address};

    return g_memdup2(&request, sizeof request);
}

static void request_free(Request *request)
{
    g_free(request->device);
    g_free(request->interface);
    g_free(request);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Request, request_free)

TdadClient *mqtt_uplink_get_client(const MqttUplink *self)
{
    return self->reads ? NULL : self->client;
}

const char *mqtt_uplink_get_problem(const MqttUplink *self)
{
    return self->problem;
}

GPtrArray *mqtt_uplink_get_devices(const MqttUplink *self)
{
    return self->devices;
}

MqttDevice *mqtt_uplink_find_device(const MqttUplink *self, const char *name)
{
    for (guint i = 0; i < self->devices->len; i++)
        if (g_str_equal(((MqttDevice *)self->devices->pdata[i])->name, name))
            return self->devices->pdata[i];
    return NULL;
}

static int compare_devices(gconstpointer a, gconstpointer b)
{
    return strcmp((*(MqttDevice *const *)a)->name, (*(MqttDevice *const *)b)->name);
}

MqttDevice *mqtt_uplink_add_device(MqttUplink *self, const char *name)
{
    MqttDevice *device = mqtt_uplink_find_device(self, name);

    if (!device) {
        device = mqtt_device_new(name);
        g_ptr_array_add(self->devices, device);
        g_ptr_array_sort(self->devices, compare_devices);
    }
    return device;
}

static void forget_room(MqttDevice *device)
{
    device->asked = device->probed = device->seen = device->audio_snapshot = 0;
    device->volume = device->muted = MQTT_UNKNOWN;
}

static void disconnect(MqttUplink *self)
{
    if (self->client)
        g_signal_handlers_disconnect_by_data(self->client, self);
    g_clear_object(&self->client);
}

static void drop_connection(MqttUplink *self, const char *reason)
{
    if (!self->problem_logged)
        g_message("%s; trying again", reason);
    self->problem_logged = true;
    g_free(self->problem);
    self->problem = g_utf8_make_valid(reason, -1);
    disconnect(self);
    for (guint i = 0; i < self->devices->len; i++) {
        MqttDevice *device = self->devices->pdata[i];

        g_hash_table_remove_all(device->interfaces);
        device->questions = 0;
        forget_room(device);
    }
    tdad_timer_start(self->retry, mqtt_backoff_next(&self->backoff));
    self->callbacks->changed(self->data);
}

static void on_answer(GObject *source, GAsyncResult *result, gpointer data);

static void ask(MqttUplink *self, MqttDevice *device, uint8_t address)
{
    const bool audio = address == CEC_LOG_ADDR_BROADCAST;

    device->questions++;
    tdad_client_call_async(self->client, device->name,
                           audio ? "Cec1.QueryAudio" : "Cec1.QueryPower",
                           audio ? NULL : g_variant_new("(y)", address), on_answer,
                           request_new(self, device->name, NULL, address));
}

/*
 * Asks a CEC device for its power status: once at the start, and again if the device appears in
 * Cec1.Devices with an unknown status.
 */
static void ask_power(MqttUplink *self, MqttDevice *device, uint8_t address)
{
    g_autoptr(GVariant) record = mqtt_device_find(device, address);
    const unsigned bit = 1U << address;
    const bool appeared = record && !(device->seen & bit);

    device->seen = record ? device->seen | bit : device->seen & ~bit;
    if (record)
        device->probed |= bit;
    if (!(device->asked & bit) ||
        (appeared && mqtt_device_get_power(device, address) == MQTT_UNKNOWN))
        ask(self, device, address);
    device->asked |= bit;
}

/* Asks for the volume whenever the sound may have moved between the TV and the amplifier. */
static void ask_audio(MqttUplink *self, MqttDevice *device)
{
    const int tv = mqtt_device_get_power(device, CEC_LOG_ADDR_TV);
    const int amp = mqtt_device_get_power(device, CEC_LOG_ADDR_AUDIOSYSTEM);
    const bool system = g_str_equal(mqtt_device_get_text(device, "Cec1", "SystemAudio"), "on");
    const unsigned snapshot = (tv == 1 && !(amp == 1 && system)) | (amp == 1) << 1 | system << 2;

    if (snapshot == device->audio_snapshot)
        return;
    device->audio_snapshot = snapshot;
    if (tv == 1 || amp == 1)
        ask(self, device, CEC_LOG_ADDR_BROADCAST);
    else
        device->volume = device->muted = MQTT_UNKNOWN;
}

/*
 * Sends any queries that a change of state calls for, and reports the change. No query wakes a CEC
 * device. New queries wait until the earlier ones are answered, which limits their number.
 */
static void note_change(MqttUplink *self, MqttDevice *device)
{
    if (!mqtt_device_is_listening(device) || !mqtt_device_has_address(device)) {
        forget_room(device);
    } else if (!self->reads && !device->questions) {
        ask_power(self, device, CEC_LOG_ADDR_TV);
        ask_power(self, device, CEC_LOG_ADDR_AUDIOSYSTEM);
        if (!device->questions)
            ask_audio(self, device);
    }
    self->callbacks->changed(self->data);
}

void mqtt_uplink_ask_again(MqttUplink *self, MqttDevice *device)
{
    device->asked = 0;
    device->audio_snapshot = G_MAXUINT;
    note_change(self, device);
}

static void read_audio(MqttDevice *device, GVariant *results)
{
    g_autoptr(GVariant) status = results ? g_variant_get_child_value(results, 0) : NULL;
    gboolean muted;
    uint8_t volume;

    device->volume =
        status && g_variant_lookup(status, "volume", "y", &volume) ? volume : MQTT_UNKNOWN;
    device->muted = status && g_variant_lookup(status, "muted", "b", &muted) ? muted : MQTT_UNKNOWN;
}

static void on_answer(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(Request) request = data;
    MqttUplink *self = request->uplink;
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) results = tdad_client_call_finish(TDAD_CLIENT(source), result, &error);
    MqttDevice *device = mqtt_uplink_find_device(self, request->device);

    if (TDAD_CLIENT(source) != self->client || !device || !device->questions)
        return;
    device->questions--;
    if (request->address == CEC_LOG_ADDR_BROADCAST)
        read_audio(device, results);
    else if (g_error_matches(error, TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED))
        device->probed |= 1U << request->address;
    note_change(self, device);
}

/*
 * Updates the volume from Report Audio Status messages, including the replies to other clients'
 * volume commands.
 */
static void read_message(MqttUplink *self, MqttDevice *device, GVariant *values)
{
    g_autoptr(GVariant) bytes = g_variant_get_child_value(values, 0);
    TdadCecMessage message;

    if (!tdad_cec_message_from_variant(&message, bytes, NULL) || message.length < 3 ||
        !tdad_cec_has_opcode(&message, CEC_MSG_REPORT_AUDIO_STATUS) ||
        tdad_cec_is_broadcast(&message) ||
        (tdad_cec_initiator(&message) != CEC_LOG_ADDR_TV &&
         tdad_cec_initiator(&message) != CEC_LOG_ADDR_AUDIOSYSTEM))
        return;
    device->muted = message.bytes[2] >> 7;
    device->volume = (message.bytes[2] & 0x7f) <= 100 ? message.bytes[2] & 0x7f : MQTT_UNKNOWN;
    self->callbacks->changed(self->data);
}

static void on_event(MqttUplink *self, const TdadEvent *event)
{
    const char *interface = event->interface->name + strlen(INTERFACE_PREFIX);
    MqttDevice *device = mqtt_uplink_add_device(self, event->device);

    if (event->kind == TDAD_EVENT_SIGNAL) {
        if (g_str_equal(event->signal->name, "MessageReceived"))
            read_message(self, device, event->values);
        self->callbacks->signalled(self->data, event);
        return;
    }
    if (event->kind == TDAD_EVENT_REMOVED)
        g_hash_table_remove(device->interfaces, interface);
    else
        mqtt_device_store(device, interface, event->values, true);
    if (event->kind == TDAD_EVENT_REMOVED && self->reads)
        drop_connection(self, "the daemon is changing its devices");
    else
        note_change(self, device);
}

static void on_closed(MqttUplink *self, const GError *error)
{
    drop_connection(self, "the daemon has gone");
}

static void on_missed(MqttUplink *self, guint64 count)
{
    drop_connection(self, "the bridge did not read the daemon's events in time");
}

/* Returns the result of a read, or NULL if it has failed or its connection has been dropped. */
static GVariant *finish_read(MqttUplink *self, GObject *source, GAsyncResult *result)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) value = tdad_client_call_finish(TDAD_CLIENT(source), result, &error);

    if (TDAD_CLIENT(source) != self->client)
        return NULL;
    if (!value)
        drop_connection(self, error->message);
    return g_steal_pointer(&value);
}

static void count_read(MqttUplink *self)
{
    if (--self->reads)
        return;
    g_message("connected to the daemon");
    self->problem_logged = false;
    self->backoff.limit = 0;
    for (guint i = 0; i < self->devices->len; i++)
        note_change(self, self->devices->pdata[i]);
    self->callbacks->changed(self->data);
}

static void on_properties(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(Request) request = data;
    MqttUplink *self = request->uplink;
    g_autoptr(GVariant) properties = finish_read(self, source, result);

    if (!properties)
        return;
    /*
     * Do not overwrite values that are already stored. They came from events on the subscription,
     * which will also report any later change.
     */
    mqtt_device_store(mqtt_uplink_add_device(self, request->device), request->interface, properties,
                      false);
    count_read(self);
}

static void on_listed(GObject *source, GAsyncResult *result, gpointer data)
{
    MqttUplink *self = data;
    g_autoptr(GVariant) devices = finish_read(self, source, result);

    for (size_t i = 0; devices && i < g_variant_n_children(devices); i++) {
        g_autofree const char **interfaces = NULL;
        const char *name;

        g_variant_get_child(devices, i, "{&s^a&s}", &name, &interfaces);
        for (const char **each = interfaces; *each; each++) {
            const char *interface = *each + strlen(INTERFACE_PREFIX);

            self->reads++;
            tdad_client_get_properties_async(self->client, name, interface, on_properties,
                                             request_new(self, name, interface, 0));
        }
    }
    if (devices)
        count_read(self);
}

static void on_subscribed(GObject *source, GAsyncResult *result, gpointer data)
{
    MqttUplink *self = data;
    g_autoptr(GVariant) answer = finish_read(self, source, result);

    if (answer)
        tdad_client_list_devices_async(self->client, on_listed, self);
}

static void connect_now(gpointer data)
{
    MqttUplink *self = data;
    g_autoptr(GError) error = NULL;

    self->client = tdad_client_new_socket(self->socket, &error);
    if (!self->client) {
        g_prefix_error(&error, "the daemon cannot be reached: ");
        drop_connection(self, error->message);
        return;
    }
    g_signal_connect_swapped(self->client, "event", G_CALLBACK(on_event), self);
    g_signal_connect_swapped(self->client, "missed", G_CALLBACK(on_missed), self);
    g_signal_connect_swapped(self->client, "closed", G_CALLBACK(on_closed), self);
    self->reads = 1;
    tdad_client_subscribe_async(self->client, on_subscribed, self);
}

MqttUplink *mqtt_uplink_new(TdadClock *clock, const char *socket,
                            const MqttUplinkCallbacks *callbacks, gpointer data)
{
    MqttUplink *self = g_new0(MqttUplink, 1);

    self->socket = g_strdup(socket);
    self->callbacks = callbacks;
    self->data = data;
    self->backoff = (MqttBackoff){RECONNECT_MIN, RECONNECT_MAX};
    self->problem = g_strdup("the daemon has not answered yet");
    self->devices = g_ptr_array_new_with_free_func((GDestroyNotify)mqtt_device_free);
    self->retry = tdad_timer_new(clock, connect_now, self);
    tdad_timer_start(self->retry, 0);
    return self;
}

void mqtt_uplink_free(MqttUplink *self)
{
    disconnect(self);
    tdad_timer_free(self->retry);
    g_ptr_array_unref(self->devices);
    g_free(self->problem);
    g_free(self->socket);
    g_free(self);
}
