/*
 * Maintains the connection to the MQTT broker from the main loop, and limits how many messages may
 * wait to be sent.
 */
#pragma once

#include <jansson.h>

#include "base/clock.h"
#include "config.h"
#include "retained.h"

typedef struct MqttBroker MqttBroker;

/* A message from the broker. Its pointers are valid only during the callback. */
typedef struct {
    const char *topic;
    const uint8_t *payload;
    size_t length;
    bool retained;
    const char *response_topic; /* NULL if there is none */
    GBytes *correlation;        /* NULL if there is none */
} MqttMessage;

typedef struct {
    /* A connection has been made. It has no subscriptions yet. */
    void (*connected)(gpointer data);
    void (*received)(gpointer data, const MqttMessage *message);
} MqttBrokerCallbacks;

/* Whether a subscription starts with the retained messages that the broker already holds. */
typedef enum {
    MQTT_ONLY_NEW,
    MQTT_ALSO_STORED,
} MqttHistory;

typedef enum {
    MQTT_SEND_ACKNOWLEDGED,   /* QoS 1 */
    MQTT_SEND_UNACKNOWLEDGED, /* QoS 0, which need not wait for earlier acknowledgements */
    MQTT_SEND_RETAINED,       /* QoS 1 and retained, but not stored in MqttRetained */
} MqttDelivery;

/*
 * Starts to connect. The topics of `retained` are sent as they change, and again on each new
 * connection, with `will_topic` last. `config` and `retained` must outlive the result.
 */
MqttBroker *mqtt_broker_new(TdadClock *clock, const MqttConfig *config, MqttRetained *retained,
                            const char *will_topic, const MqttBrokerCallbacks *callbacks,
                            gpointer data);

/*
 * Publishes "offline" on the last-will topic, disconnects and frees `self`, without waiting.
 * Returns false if a thread is still trying to connect. That thread cannot be interrupted and uses
 * the configuration, so the process must then end with _exit().
 */
bool mqtt_broker_close(MqttBroker *self);

bool mqtt_broker_is_connected(const MqttBroker *self);

/*
 * Subscribes to `filter` until the current connection ends. Messages that the bridge itself
 * publishes are not delivered back to it.
 */
void mqtt_broker_subscribe(MqttBroker *self, const char *filter, MqttHistory history);

/* Starts to publish the retained topics whose payloads have changed. */
void mqtt_broker_flush(MqttBroker *self);

/*
 * Publishes a JSON value. It is dropped if there is no connection, or if too many messages are
 * waiting for the broker. `correlation` may be NULL.
 */
void mqtt_broker_send(MqttBroker *self, const char *topic, const json_t *value,
                      MqttDelivery delivery, GBytes *correlation);
