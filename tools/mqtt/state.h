/* Turns what is known about the box and its devices into retained topics. */
#pragma once

#include "config.h"
#include "device.h"
#include "retained.h"

/* Stores the topics of a device. What is not known becomes "unknown". */
void mqtt_state_store_device(MqttRetained *retained, const MqttConfig *config,
                             const MqttDevice *device);

/* Deletes the topics of a device. */
void mqtt_state_remove_device(MqttRetained *retained, const MqttConfig *config,
                              const MqttDevice *device);

/*
 * Stores the box's health and availability. `devices` holds each MqttDevice. `daemon_problem` says
 * why the daemon cannot be reached, or is NULL if it can.
 */
void mqtt_state_store_box(MqttRetained *retained, const MqttConfig *config,
                          const GPtrArray *devices, const char *daemon_problem);
