/*
 * Opens one MQTT 5 connection, and blocks until the broker has accepted it.
 *
 * libmosquitto's "asynchronous" connect is not used, for three reasons: it calls getaddrinfo() in
 * the caller's thread, it does not go on to a host's second address when the first refuses, and it
 * takes no MQTT 5 properties. A caller that must not block runs mqtt_connect() in a thread.
 */
#pragma once

#include <gio/gio.h>
#include <mosquitto.h>

#include "config.h"

/*
 * libmosquitto reads a whole packet into memory, so the broker is asked to drop packets that are
 * larger than this.
 */
#define MQTT_PACKET_MAX (16 * 1024 * 1024)

typedef struct mosquitto MqttHandle;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MqttHandle, mosquitto_destroy)

/*
 * Returns a new handle, with no callbacks and a clean session, so that nothing which was queued on
 * either side of an earlier connection is delivered. `client_id` may be NULL for a random one.
 * `will_topic`, if not NULL, gets "offline" as the retained will.
 *
 * The handle writes only in mosquitto_loop_write() or mosquitto_loop(), so publishing never runs a
 * callback.
 */
MqttHandle *mqtt_connect(const MqttConfig *config, const char *client_id, const char *will_topic,
                         GError **error);

/* Describes a MOSQ_ERR_* code or an MQTT 5 reason code. `cause` is errno after the failed call. */
const char *mqtt_describe_failure(int code, int cause);
