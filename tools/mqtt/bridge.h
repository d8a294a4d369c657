/*
 * Connects the daemon to an MQTT broker. It publishes state, events and Home Assistant's discovery
 * messages, and receives commands.
 */
#pragma once

#include "base/clock.h"
#include "config.h"

typedef struct MqttBridge MqttBridge;

/* Starts a bridge in the default main context. `clock` and `config` must outlive it. */
MqttBridge *mqtt_bridge_new(TdadClock *clock, const MqttConfig *config, const char *socket);

/*
 * Publishes that the box is offline, and frees the bridge. The main loop must not run after this.
 * Returns false if the process must end with _exit(), as mqtt_broker_close() explains.
 */
bool mqtt_bridge_close(MqttBridge *self);
