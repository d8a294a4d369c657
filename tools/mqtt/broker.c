/* Drives a libmosquitto handle from a GSource, and replaces it when the connection is lost. */
#include "broker.h"

#include <errno.h>
#include <mqtt_protocol.h>

#include "backoff.h"
#include "connect.h"

/* How often the library gets a chance to send a keep-alive message. */
#define TICK (5 * TDAD_SEC)
/*
 * A gap of more than AWAY between two checks means that this process was stopped or the host was
 * suspended. A suspend is also detected directly if it lasts longer than SUSPEND_MIN.
 */
#define AWAY (2 * TICK)
#define SUSPEND_MIN TDAD_SEC
/* A connection must last this long before the delay between reconnections is reset. */
#define STABLE (10 * TDAD_SEC)

/* libmosquitto's own queues have no bound, so these limit the messages that it holds. */
enum {
    UNCONFIRMED_RETAINED_MAX = 128,
    UNCONFIRMED_MAX = 512,
};

typedef struct {
    GSource source;
    MqttBroker *broker;
    gpointer tag;
    GIOCondition watched;
} SocketSource;

struct MqttBroker {
    TdadClock *clock;
    const MqttConfig *config;
    MqttRetained *retained;
    char *will_topic;
    const MqttBrokerCallbacks *callbacks;
    gpointer data;
    TdadTimer *timer; /* fires at the next connection attempt, or every TICK once connected */
    MqttBackoff backoff;
    GTask *attempt;     /* not NULL while a thread is connecting */
    char *last_failure; /* so that a repeated failure is logged once */

    /* These belong to the current connection. */
    MqttHandle *handle; /* NULL if there is none */
    SocketSource *source;
    int64_t connected_at;
    int64_t checked_at;    /* the time since boot at the last has_been_away() */
    int64_t suspended;     /* the host's total time in suspend at that check */
    unsigned unconfirmed;  /* messages not yet written (QoS 0) or not yet acknowledged (QoS 1) */
    unsigned packets;      /* counts the callbacks for packets from the broker */
    int disconnect_reason; /* the error code in the broker's DISCONNECT, or 0 */
    bool subscribing;      /* true during the `connected` callback; delays the retained topics */
    bool warned_of_refusal;
    bool warned_of_overflow;
};

bool mqtt_broker_is_connected(const MqttBroker *self)
{
    return self->handle != NULL;
}

static void watch(MqttBroker *self)
{
    const GIOCondition wanted = G_IO_IN | (mosquitto_want_write(self->handle) ? G_IO_OUT : 0);

    if (wanted != self->source->watched)
        g_source_modify_unix_fd(&self->source->source, self->source->tag, wanted);
    self->source->watched = wanted;
}

static void warn_of_refusal(MqttBroker *self, const char *what, int code)
{
    if (!self->warned_of_refusal)
        g_warning("the broker has refused %s (%s); check its access rules and limits for %s/%s/# "
                  "and for discovery",
                  what, mqtt_describe_failure(code, 0), self->config->prefix, self->config->name);
    self->warned_of_refusal = true;
}

static void publish(MqttBroker *self, const char *topic, const char *payload, MqttDelivery delivery,
                    const mosquitto_property *properties)
{
    const int code = mosquitto_publish_v5(self->handle, NULL, topic, (int)strlen(payload), payload,
                                          delivery != MQTT_SEND_UNACKNOWLEDGED,
                                          delivery == MQTT_SEND_RETAINED, properties);

    if (code == MOSQ_ERR_SUCCESS)
        self->unconfirmed++;
    else
        warn_of_refusal(self, "a message", code);
}

void mqtt_broker_flush(MqttBroker *self)
{
    if (!self->handle || self->subscribing)
        return;
    while (self->unconfirmed < UNCONFIRMED_RETAINED_MAX) {
        g_autofree char *topic = NULL;
        g_autofree char *payload = NULL;

        if (!mqtt_retained_take(self->retained, &topic, &payload))
            break;
        publish(self, topic, payload, MQTT_SEND_RETAINED, NULL);
    }
    watch(self);
}

void mqtt_broker_send(MqttBroker *self, const char *topic, const json_t *value,
                      MqttDelivery delivery, GBytes *correlation)
{
    mosquitto_property *properties = NULL;
    g_autofree char *payload = NULL;

    if (!self->handle)
        return;
    if (self->unconfirmed >= UNCONFIRMED_MAX) {
        if (!self->warned_of_overflow)
            g_warning("the broker is not taking messages; results and events are being dropped");
        self->warned_of_overflow = true;
        return;
    }
    if (correlation)
        mosquitto_property_add_binary(&properties, MQTT_PROP_CORRELATION_DATA,
                                      g_bytes_get_data(correlation, NULL),
                                      (uint16_t)g_bytes_get_size(correlation));
    payload = json_dumps(value, JSON_COMPACT);
    publish(self, topic, payload, delivery, properties);
    mosquitto_property_free_all(&properties);
    watch(self);
}

/*
 * The subscription uses the option "retain as published", so that a retained message has its retain
 * flag set even when it is delivered live.
 */
void mqtt_broker_subscribe(MqttBroker *self, const char *filter, MqttHistory history)
{
    const int options = MQTT_SUB_OPT_NO_LOCAL | MQTT_SUB_OPT_RETAIN_AS_PUBLISHED |
                        (history == MQTT_ONLY_NEW ? MQTT_SUB_OPT_SEND_RETAIN_NEVER : 0);
    const int code = mosquitto_subscribe_v5(self->handle, NULL, filter, 1, options, NULL);

    if (code != MOSQ_ERR_SUCCESS)
        warn_of_refusal(self, "a subscription", code);
    watch(self);
}

static void on_message(MqttHandle *handle, void *data, const struct mosquitto_message *message,
                       const mosquitto_property *properties)
{
    MqttBroker *self = data;
    g_autofree char *response_topic = NULL;
    g_autoptr(GBytes) correlation = NULL;
    void *bytes = NULL;
    uint16_t length = 0;

    self->packets++;
    mosquitto_property_read_string(properties, MQTT_PROP_RESPONSE_TOPIC, &response_topic, false);
    if (mosquitto_property_read_binary(properties, MQTT_PROP_CORRELATION_DATA, &bytes, &length,
                                       false))
        correlation = g_bytes_new_with_free_func(bytes, length, free, bytes);
    self->callbacks->received(
        self->data, &(MqttMessage){message->topic, message->payload, (size_t)message->payloadlen,
                                   message->retain, response_topic, correlation});
}

static void on_published(MqttHandle *handle, void *data, int id, int reason,
                         const mosquitto_property *properties)
{
    MqttBroker *self = data;

    self->packets++;
    self->unconfirmed -= self->unconfirmed > 0;
    if (reason >= MQTT_RC_UNSPECIFIED)
        warn_of_refusal(self, "a message", reason);
}

static void on_subscribed(MqttHandle *handle, void *data, int id, int count, const int *granted)
{
    MqttBroker *self = data;

    self->packets++;
    if (count > 0 && granted[0] >= MQTT_RC_UNSPECIFIED)
        warn_of_refusal(self, "a subscription", granted[0]);
}

static void on_disconnected(MqttHandle *handle, void *data, int reason)
{
    ((MqttBroker *)data)->disconnect_reason = reason >= MQTT_RC_UNSPECIFIED ? reason : 0;
}

static void release_connection(MqttBroker *self)
{
    g_source_destroy(&self->source->source);
    g_source_unref(&self->source->source);
    self->source = NULL;
    g_clear_pointer(&self->handle, mosquitto_destroy);
}

static void drop_connection(MqttBroker *self, const char *reason)
{
    const bool stable = tdad_clock_now(self->clock) - self->connected_at >= STABLE;

    g_message("the connection to the broker has ended: %s%s", reason,
              stable || self->backoff.limit <= 2 * self->backoff.min
                  ? ""
                  : "; if this repeats, check that no other box has the same name");
    release_connection(self);
    if (stable)
        self->backoff.limit = 0;
    tdad_timer_start(self->timer, mqtt_backoff_next(&self->backoff));
}

/*
 * Checks the result of a libmosquitto call. If the connection is broken, drops it and returns
 * false.
 */
static bool check_result(MqttBroker *self, int code)
{
    if (code == MOSQ_ERR_SUCCESS && mosquitto_socket(self->handle) >= 0)
        return true;
    drop_connection(self, mqtt_describe_failure(self->disconnect_reason ?: code, errno));
    return false;
}

/* Returns true if, since the last call, the host has been suspended or this process has stalled. */
static bool has_been_away(MqttBroker *self)
{
    const int64_t now = tdad_clock_since_boot(self->clock);
    const int64_t suspended = now - tdad_clock_now(self->clock);
    const bool away = now - self->checked_at > AWAY || suspended - self->suspended > SUSPEND_MIN;

    self->checked_at = now;
    self->suspended = suspended;
    return away;
}

/*
 * Drops the connection and returns false after a suspend or a stall. Commands that arrived in the
 * meantime are out of date, so the socket is closed without reading them.
 */
static bool check_not_away(MqttBroker *self)
{
    if (!has_been_away(self))
        return true;
    drop_connection(self, "the box was suspended or stalled, so waiting commands are discarded");
    return false;
}

static gboolean dispatch(GSource *source, GSourceFunc unused, gpointer data)
{
    MqttBroker *self = ((SocketSource *)source)->broker;
    const unsigned before = self->packets;

    if (!check_not_away(self) || !check_result(self, mosquitto_loop_read(self->handle, 1)))
        return G_SOURCE_REMOVE;
    /* More packets may be in OpenSSL's buffer, where poll() does not see them. */
    g_source_set_ready_time(source, self->config->tls && self->packets != before ? 0 : -1);
    if (!check_result(self, mosquitto_loop_write(self->handle, 1)))
        return G_SOURCE_REMOVE;
    mqtt_broker_flush(self);
    return G_SOURCE_CONTINUE;
}

static void adopt_connection(MqttBroker *self, MqttHandle *handle)
{
    static GSourceFuncs functions = {.dispatch = dispatch};

    self->handle = handle;
    self->connected_at = tdad_clock_now(self->clock);
    self->unconfirmed = 0;
    self->disconnect_reason = 0;
    self->warned_of_refusal = self->warned_of_overflow = false;
    has_been_away(self);
    mosquitto_user_data_set(handle, self);
    mosquitto_message_v5_callback_set(handle, on_message);
    mosquitto_publish_v5_callback_set(handle, on_published);
    mosquitto_subscribe_callback_set(handle, on_subscribed);
    mosquitto_disconnect_callback_set(handle, on_disconnected);

    self->source = (SocketSource *)g_source_new(&functions, sizeof(SocketSource));
    self->source->broker = self;
    self->source->watched = G_IO_IN;
    self->source->tag =
        g_source_add_unix_fd(&self->source->source, mosquitto_socket(handle), G_IO_IN);
    g_source_attach(&self->source->source, NULL);
    tdad_timer_start(self->timer, TICK);

    /* Subscribe first, and publish "online" last. The broker handles packets in order, so any
     * client that sees "online" can send a command and be sure that the bridge receives it. */
    mqtt_retained_resend_all(self->retained);
    self->subscribing = true;
    self->callbacks->connected(self->data);
    self->subscribing = false;
    mqtt_retained_resend(self->retained, self->will_topic);
    mqtt_broker_flush(self);
}

static void on_attempt_done(GObject *source, GAsyncResult *result, gpointer data)
{
    MqttBroker *self = data;
    g_autoptr(GError) error = NULL;
    MqttHandle *handle = g_task_propagate_pointer(G_TASK(result), &error);

    g_clear_object(&self->attempt);
    if (error && g_strcmp0(error->message, self->last_failure) != 0)
        g_warning("%s; trying again", error->message);
    g_free(self->last_failure);
    self->last_failure = error ? g_strdup(error->message) : NULL;
    if (error) {
        tdad_timer_start(self->timer, mqtt_backoff_next(&self->backoff));
        return;
    }
    g_message("connected to the broker at %s, port %d, as %s", self->config->host,
              self->config->port, self->config->name);
    adopt_connection(self, handle);
}

/*
 * Makes one attempt to connect. It runs in a worker thread, so it reads only those fields of
 * MqttBroker that never change.
 */
static void run_attempt(GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
    const MqttBroker *self = data;
    g_autofree char *id = g_strjoin("-", self->config->prefix, self->config->name, NULL);
    GError *error = NULL;
    MqttHandle *handle = mqtt_connect(self->config, id, self->will_topic, &error);

    if (handle)
        g_task_return_pointer(task, handle, (GDestroyNotify)mosquitto_destroy);
    else
        g_task_return_error(task, error);
}

/* The next attempt is scheduled only when this one has ended, so there is at most one thread. */
static void on_timer(gpointer data)
{
    MqttBroker *self = data;

    if (!self->handle) {
        self->attempt = g_task_new(NULL, NULL, on_attempt_done, self);
        g_task_set_task_data(self->attempt, self, NULL);
        g_task_run_in_thread(self->attempt, run_attempt);
    } else if (check_not_away(self) && check_result(self, mosquitto_loop_misc(self->handle))) {
        tdad_timer_start(self->timer, TICK);
        watch(self);
    }
}

MqttBroker *mqtt_broker_new(TdadClock *clock, const MqttConfig *config, MqttRetained *retained,
                            const char *will_topic, const MqttBrokerCallbacks *callbacks,
                            gpointer data)
{
    MqttBroker *self = g_new0(MqttBroker, 1);

    self->clock = clock;
    self->config = config;
    self->retained = retained;
    self->will_topic = g_strdup(will_topic);
    self->callbacks = callbacks;
    self->data = data;
    self->backoff.min = config->reconnect_min_msec * TDAD_MSEC;
    self->backoff.max = config->reconnect_max_sec * TDAD_SEC;
    self->timer = tdad_timer_new(clock, on_timer, self);
    tdad_timer_start(self->timer, 0);
    return self;
}

bool mqtt_broker_close(MqttBroker *self)
{
    if (self->attempt)
        return false;
    /*
     * Send "offline" and DISCONNECT. If the socket cannot take them, the broker publishes the last
     * will instead.
     */
    if (self->handle) {
        mosquitto_publish(self->handle, NULL, self->will_topic, (int)strlen("offline"), "offline",
                          0, true);
        mosquitto_disconnect(self->handle);
        mosquitto_loop_write(self->handle, 1);
        release_connection(self);
    }
    tdad_timer_free(self->timer);
    g_free(self->last_failure);
    g_free(self->will_topic);
    g_free(self);
    return true;
}
