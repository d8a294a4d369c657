/*
 * Describes each of the daemon's devices to Home Assistant as up to three Home Assistant devices:
 * the box, the TV and the amplifier.
 *
 * Entities are added at once but removed only by mqtt_discovery_prune(), which the bridge calls
 * after a pause. Thus a restart of the daemon does not delete entities that a user has arranged.
 */
#pragma once

#include "config.h"
#include "device.h"
#include "retained.h"

/*
 * Stores the discovery topics of a device that is ready. Returns true if they have changed, or if
 * mqtt_discovery_prune() has entities to remove.
 */
bool mqtt_discovery_store(MqttRetained *retained, const MqttConfig *config, MqttDevice *device);

/*
 * Removes the entities that a device has lost. Home Assistant needs an extra message for that. If
 * the result is not NULL, it must be published on *topic before the topics in `retained` are sent.
 */
json_t *mqtt_discovery_prune(MqttRetained *retained, const MqttConfig *config, MqttDevice *device,
                             char **topic);

/* Deletes all discovery topics of a device. */
void mqtt_discovery_remove(MqttRetained *retained, const MqttConfig *config,
                           const MqttDevice *device);
