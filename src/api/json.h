/* The API's values and events as JSON, in the form that the socket carries, and back. */
#pragma once

#include <jansson.h>
#include <stdbool.h>

#include "api/event.h"

G_DEFINE_AUTOPTR_CLEANUP_FUNC(json_t, json_decref)

/*
 * JSON has one kind of number, so the way back takes its types from the XML. For the fields of a
 * record (a{sv}, or arrays and maps of it) they are in this annotation of the argument or
 * property, as in value="address:y osdName:s". A whole number that it does not name becomes `x`.
 */
#define TDAD_JSON_FIELDS "org.tdad.Fields"

/*
 * Every json_t returned is a new reference, and no GVariant returned is floating. JSON that does
 * not fit its type gives TDAD_ERROR_INVALID_ARGUMENT.
 */

/* Arrays and tuples become arrays, and maps objects. A `t` stops at INT64_MAX, as Varlink does. */
json_t *tdad_json_from_variant(GVariant *value);

/* `name` is for messages, and `annotations` may be NULL. */
GVariant *tdad_json_to_variant(json_t *json, const char *name, const char *signature,
                               GDBusAnnotationInfo **annotations, GError **error);

/* A tuple as an object, with a field for each of `arguments`, which may be NULL. */
json_t *tdad_json_from_arguments(GDBusArgInfo *const *arguments, GVariant *tuple);

/* Ignores other fields. On failure `culprit`, unless it is NULL, gets the argument's name. */
GVariant *tdad_json_to_arguments(json_t *object, GDBusArgInfo *const *arguments,
                                 const char **culprit, GError **error);

/* An a{sv} of those fields that are properties of the interface. */
GVariant *tdad_json_to_properties(json_t *object, GDBusInterfaceInfo *interface, GError **error);

/* "org.tdad.Cec" for org.tdad.Cec1, and the reverse, which is NULL if there is none. */
char *tdad_json_interface_name(const GDBusInterfaceInfo *interface);
GDBusInterfaceInfo *tdad_json_find_interface(const char *name);

/*
 * {"device": "hdmi0", "interface": "org.tdad.Cec", "kind": "signal", "name": "MessageReceived",
 *  "values": {"message": [15, 54], "usec": 5}}
 * The other kinds are "properties", "added" and "removed", and have no "name".
 */
json_t *tdad_json_from_event(const TdadEvent *event);

/*
 * The event borrows `device` from `json`, and the caller unrefs its `values`. An interface, kind
 * or signal that this release does not know gives TDAD_ERROR_NOT_FOUND.
 */
bool tdad_json_to_event(json_t *json, TdadEvent *event, GError **error);
