/* The syntax of a command's payload. command.c gives its members their meaning. */
#pragma once

#include <stdint.h>

#include "api/json.h"
#include "base/error.h"

enum {
    MQTT_PAYLOAD_MAX = 8192
};

/*
 * Returns the payload's members as a new object, in which "id" is valid if it is present. A plain
 * payload becomes the member "value".
 */
json_t *mqtt_payload_parse(const uint8_t *payload, size_t length, GError **error);

/*
 * Checks that each member is a string, number or boolean, and is "value", "id", "spread", `alias`
 * (which may be NULL) or one of `options`. `command` is for the error message.
 */
bool mqtt_payload_check_members(json_t *members, const char *command, const char *alias,
                                const char *const *options, GError **error);

/*
 * Returns a member as the text that a plain payload would have, or a copy of `fallback` if it is
 * missing.
 */
char *mqtt_payload_get_text(const json_t *members, const char *name, const char *fallback);

/* Reads a member as a number. It leaves `number` as it is if the member is missing. */
bool mqtt_payload_get_number(const json_t *members, const char *name, int min, int max,
                             double *number, GError **error);

/* These parse a number, and ON or OFF. `what` names the value in the error message. */
bool mqtt_payload_parse_number(const char *text, const char *what, int min, int max, double *number,
                               GError **error);
bool mqtt_payload_parse_switch(const char *text, const char *what, bool *on, GError **error);

/* Sets an error, and returns false. The message is escaped, so it may quote the payload. */
G_GNUC_PRINTF(3, 4) bool mqtt_payload_fail(GError **error, TdadError code, const char *format, ...);

#define MQTT_REFUSE(error, ...) mqtt_payload_fail(error, TDAD_ERROR_INVALID_ARGUMENT, __VA_ARGS__)
