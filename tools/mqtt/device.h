/*
 * What the bridge knows about one of the daemon's devices, and about the TV and the other CEC
 * devices that are connected to it.
 */
#pragma once

#include "api/json.h"
#include "cec/protocol/message.h"

#define MQTT_UNKNOWN (-1)

typedef struct {
    char *name;
    /*
     * Maps the short name of each interface, such as "Cec1", to a table of its properties. It is
     * empty while the daemon is unreachable or does not have this device.
     */
    GHashTable *interfaces;
    int volume; /* 0 to 100, or MQTT_UNKNOWN */
    int muted;  /* 1, 0 or MQTT_UNKNOWN */

    /*
     * The state of the queries that uplink.c sends to the TV and the amplifier. The masks have one
     * bit for each CEC logical address.
     */
    unsigned questions;      /* the number of unanswered queries */
    unsigned asked;          /* addresses that were asked for their on/standby status */
    unsigned probed;         /* addresses that are known to be present or absent */
    unsigned seen;           /* addresses that were in Cec1.Devices when last checked */
    unsigned audio_snapshot; /* the TV's and amplifier's state at the last volume query */

    /* Home Assistant's entities; see discovery.c. */
    unsigned announced;        /* a bit for each feature whose entities have been announced */
    bool old_entities_removed; /* entities from an earlier run of the bridge have been removed */
    json_t *described;         /* the values from which the stored messages were built, or NULL */

    /* The time until which earlier commands have used up the rate limit; see runner.c. */
    int64_t rate_used_until;
} MqttDevice;

MqttDevice *mqtt_device_new(const char *name);
void mqtt_device_free(MqttDevice *self);

/* Stores the properties of an a{sv}. Unless `overwrite` is true, known ones keep their values. */
void mqtt_device_store(MqttDevice *self, const char *interface, GVariant *properties,
                       bool overwrite);
bool mqtt_device_has(const MqttDevice *self, const char *interface);

/*
 * These return a property's value, without adding a reference. If the property is not known, they
 * return NULL, "" or false, according to their type.
 */
GVariant *mqtt_device_get(const MqttDevice *self, const char *interface, const char *property);
const char *mqtt_device_get_text(const MqttDevice *self, const char *interface,
                                 const char *property);
bool mqtt_device_get_flag(const MqttDevice *self, const char *interface, const char *property);

/* True if the daemon has the device, and its chip or adapter works. */
bool mqtt_device_is_ready(const MqttDevice *self);

/* True if the device is ready and out of Standby, so that it hears the CEC line. */
bool mqtt_device_is_listening(const MqttDevice *self);
bool mqtt_device_has_address(const MqttDevice *self);

/* Returns the records of Cec1.Devices as a new array, which is empty if they are not known. */
json_t *mqtt_device_list_room(const MqttDevice *self);

/* Returns the record of another CEC device as a new reference, or NULL if it is not listed. */
GVariant *mqtt_device_find(const MqttDevice *self, uint8_t address);

/* True if a question to this logical address has shown that no device is there. */
bool mqtt_device_lacks(const MqttDevice *self, uint8_t address);

/* Returns 1 if a CEC device is on or turning on, 0 if it is off or turning off, or MQTT_UNKNOWN. */
int mqtt_device_get_power(const MqttDevice *self, uint8_t address);

/*
 * Returns a newly allocated name for a physical address: "tv", "hdmi2" for an input of the TV, or
 * "3.1.0.0" for a device that is behind another one.
 */
char *mqtt_input_name(uint16_t physical);

/* Returns the name of the input that the TV shows, or NULL if it is not known. */
char *mqtt_device_get_input(const MqttDevice *self);
