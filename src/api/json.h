/* Converts the API's values and events to and from the JSON that the socket carries. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

#include "api/event.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/*
 * JSON has only one number type, so conversion from JSON takes the types from the interface XML.
 * The types of a record's fields (a{sv}, or an array or map of it) are given by this annotation on
 * the argument or property, as in value="address:y osdName:s". An integer field that the annotation
 * does not list gets the type `x`.
 */
#define TDAD_JSON_FIELDS "org.tdad.Fields"

/*
 * This annotation makes an argument optional in JSON. Its value is the default: a string as it is,
 * or the JSON of a number or boolean.
 */
#define TDAD_JSON_DEFAULT "org.tdad.Default"

/*
 * Every json_t that these functions return is a new reference, and no GVariant that they return is
 * floating. JSON that does not match the expected type gives TDAD_ERROR_INVALID_ARGUMENT.
 */

/*
 * Converts a value to JSON. Arrays and tuples become arrays, and maps become objects. A `t` is
 * capped at INT64_MAX, which is Varlink's largest integer.
 */
json_t *tdad_json_from_variant(GVariant *value);

/*
 * Converts JSON to a value of type `signature`. `name` is what error messages call the value.
 * `annotations` may be NULL.
 */
GVariant *tdad_json_to_variant(json_t *json, const char *name, const char *signature,
                               GDBusAnnotationInfo **annotations, GError **error);

/* Converts a tuple to an object with one field for each of `arguments`, which may be NULL. */
json_t *tdad_json_from_arguments(GDBusArgInfo *const *arguments, GVariant *tuple);

/*
 * Converts an object to a tuple of `arguments`, ignoring any other fields. An argument that is
 * absent or null gets its default, if it has one. On failure, `bad_parameter` (which may be NULL)
 * is set to the name of the argument that is wrong.
 */
GVariant *tdad_json_to_arguments(json_t *object, GDBusArgInfo *const *arguments,
                                 const char **bad_parameter, GError **error);

/* Converts the fields that are properties of `interface` to an a{sv}, ignoring the others. */
GVariant *tdad_json_to_properties(json_t *object, GDBusInterfaceInfo *interface, GError **error);

/* Returns an interface's Varlink name, such as "org.tdad.Cec" for org.tdad.Cec1. */
char *tdad_json_interface_name(const GDBusInterfaceInfo *interface);

/* Returns the interface with this Varlink name, or NULL if there is none. */
GDBusInterfaceInfo *tdad_json_find_interface(const char *name);

/*
 * Converts an event to an object like this one:
 * {"device": "hdmi0", "interface": "org.tdad.Cec", "kind": "signal", "name": "MessageReceived",
 *  "values": {"message": [15, 54], "usec": 5}}
 * The other kinds are "properties", "added" and "removed", and have no "name".
 */
json_t *tdad_json_from_event(const TdadEvent *event);

/*
 * Converts JSON to an event. The event's `device` points into `json`, and the caller must unref its
 * `values`. An interface, kind or signal that this release does not know gives
 * TDAD_ERROR_NOT_FOUND.
 */
bool tdad_json_to_event(json_t *json, TdadEvent *event, GError **error);
