/*
 * Builds MQTT topic names. Only validated names go into a topic, and never text from a CEC device.
 */
#pragma once

#include "config.h"

/* Returns "PREFIX/BOX/LEAF". */
static inline char *mqtt_box_topic(const MqttConfig *config, const char *leaf)
{
    return g_strjoin("/", config->prefix, config->name, leaf, NULL);
}

/* Returns "PREFIX/BOX/DEVICE/LEAF". */
static inline char *mqtt_device_topic(const MqttConfig *config, const char *device,
                                      const char *leaf)
{
    return g_strjoin("/", config->prefix, config->name, device, leaf, NULL);
}
