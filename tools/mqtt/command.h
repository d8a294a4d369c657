/* Parses a command's payload, and translates the command into a call to the daemon. */
#pragma once

#include "config.h"
#include "device.h"
#include "payload.h"

typedef struct MqttCommandType MqttCommandType;

typedef struct {
    const MqttCommandType *type;
    json_t *members; /* the payload's members; a plain payload is stored as "value" */
    json_t *id;      /* the command's "id", which the result repeats; or NULL */
    int64_t spread;  /* the longest start delay, in microseconds; -1 if not given */
} MqttCommand;

void mqtt_command_clear(MqttCommand *self);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(MqttCommand, mqtt_command_clear)

typedef struct {
    const char *member;
    GVariant *arguments; /* a floating tuple, or NULL */
} MqttCall;

/*
 * Parses the payload of the command `name`, such as "tv/power". Clear `self` afterwards even if
 * this fails; its `id` may have been read.
 */
bool mqtt_command_parse(MqttCommand *self, const char *name, const uint8_t *payload, size_t length,
                        GError **error);

/*
 * Checks the command's values and that the configuration allows it, and fills in `call`, which may
 * be NULL. `now` is the Unix time in seconds from which a time such as "+10min" counts.
 */
bool mqtt_command_translate(const MqttCommand *self, const MqttConfig *config,
                            const MqttDevice *device, int64_t now, MqttCall *call, GError **error);

/* True if `now` should be read from the chip's RTC, which decides when an alarm fires. */
bool mqtt_command_needs_rtc(const MqttCommand *self);

/* True if `self` sets the same state as `earlier`, which must therefore not run after it. */
bool mqtt_command_replaces(const MqttCommand *self, const MqttCommand *earlier);

/*
 * True for the "refresh" command, after which the TV and the amplifier are asked for their state.
 */
bool mqtt_command_is_refresh(const MqttCommand *self);
