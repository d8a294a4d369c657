/*
 * The latest payload of each retained topic, and the order in which those that have changed are to
 * be sent. A topic is queued at most once, so the queue does not grow while the broker is
 * unreachable.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct MqttRetained MqttRetained;

MqttRetained *mqtt_retained_new(void);
void mqtt_retained_free(MqttRetained *self);

/* Stores a payload, and returns true if that is a change. "" makes the broker delete the topic. */
bool mqtt_retained_set(MqttRetained *self, const char *topic, const char *payload);

/* Makes the broker delete the topic, and drops it from the table once that has been sent. */
void mqtt_retained_remove(MqttRetained *self, const char *topic);
bool mqtt_retained_contains(const MqttRetained *self, const char *topic);

/* Queues one topic to be sent again, after all that are waiting. An unknown topic is ignored. */
void mqtt_retained_resend(MqttRetained *self, const char *topic);

/* Queues every topic to be sent again. Those that were sent already go first, in the same order. */
void mqtt_retained_resend_all(MqttRetained *self);

/* Takes the next topic that is waiting, or returns false. The caller frees both strings. */
bool mqtt_retained_take(MqttRetained *self, char **topic, char **payload);
