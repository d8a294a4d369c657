/* Joins the daemon to the broker: state, discovery and events go out, and commands come in. */
#pragma once

#include "base/clock.h"
#include "config.h"

typedef struct MqttBridge MqttBridge;

/* Starts a bridge in the default main context. `clock` and `config` must outlive it. */
MqttBridge *mqtt_bridge_new(TdadClock *clock, const MqttConfig *config, const char *socket);

/*
 * Says that the box is offline, and frees the bridge. The main loop must not run after this.
 * Returns false if the process must end with _exit(), as mqtt_broker_close() explains.
 */
bool mqtt_bridge_close(MqttBridge *self);
