/* The settings of tdad-mqtt, from its configuration file and its command line. */
#pragma once

#include "base/keyfile.h"

/* A group's topics have this word as their second level, in place of a box's name. */
#define MQTT_GROUP_LEVEL "group"

enum {
    MQTT_NAME_MAX = 64,
    MQTT_SPREAD_MAX_SEC = 3600,
};

typedef struct {
    char *host;
    int32_t port; /* 0 until it is given, or mqtt_config_complete() has chosen it */
    char *name;
    GStrv groups;
    char *prefix;
    char *username;
    char *password_file;
    char *password; /* read by mqtt_config_complete() */
    bool tls;
    bool tls_chosen; /* `tls` was set explicitly, so it is not derived from the port */
    char *ca_file;
    char *certificate_file;
    char *key_file;
    bool discovery;
    char *discovery_prefix;
    bool publish_keys;
    bool allow_raw_frames;
    bool allow_standby;
    int32_t group_spread_sec;
    int32_t commands_per_sec;
    int32_t keep_alive_sec;
    int32_t reconnect_min_msec;
    int32_t reconnect_max_sec;
} MqttConfig;

/* Returns the default settings. */
MqttConfig *mqtt_config_new(void);
void mqtt_config_free(MqttConfig *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(MqttConfig, mqtt_config_free)

/* Applies the text of a configuration file. `origin` is the file's path. */
bool mqtt_config_parse(MqttConfig *self, const char *text, const char *origin, GError **error);
bool mqtt_config_load(MqttConfig *self, const char *path, GError **error);

/* Applies "HOST", "HOST:PORT" or "[IPV6]:PORT", with or without mqtt:// or mqtts:// before it. */
bool mqtt_config_set_broker(MqttConfig *self, const char *text, GError **error);
bool mqtt_config_set_name(MqttConfig *self, const char *name, GError **error);

/*
 * Fills in the settings that depend on others, reads the password, and checks that the settings are
 * consistent. `credentials` is systemd's folder of credentials, or NULL.
 */
bool mqtt_config_complete(MqttConfig *self, const char *credentials, GError **error);

/*
 * True if `name` is valid as the name of a box, a group or a device. These names are used in topics
 * and in Home Assistant's discovery IDs.
 */
bool mqtt_name_is_valid(const char *name);
