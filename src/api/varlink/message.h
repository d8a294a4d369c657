/* Parses Varlink calls, and encodes Varlink replies and errors. */
#pragma once

#include "api/json.h"
#include "base/error.h"

#define TDAD_VARLINK_MAX_MESSAGE 65536
#define TDAD_VARLINK_MAX_DEPTH 32

/* Returns `message` as text with a terminating NUL. Takes ownership of `message`. */
GBytes *tdad_varlink_encode(json_t *message);

/*
 * These encode a successful reply, and take ownership of `parameters`. The second marks the reply
 * as one of a stream.
 */
GBytes *tdad_varlink_reply(json_t *parameters);
GBytes *tdad_varlink_reply_continues(json_t *parameters);

/* These encode an org.tdad.Error.NAME reply, from an error code or from a GError of any domain. */
GBytes *tdad_varlink_failure(TdadError code, const char *format, ...) G_GNUC_PRINTF(2, 3);
GBytes *tdad_varlink_failure_from(const GError *error);

typedef enum {
    TDAD_VARLINK_MALFORMED_MESSAGE,
    TDAD_VARLINK_INTERFACE_NOT_FOUND,
    TDAD_VARLINK_METHOD_NOT_FOUND,
    TDAD_VARLINK_INVALID_PARAMETER,
    TDAD_VARLINK_EXPECTED_MORE,
} TdadVarlinkFault;

/*
 * Encodes the reply to a call that breaks the Varlink protocol. `subject` names the interface,
 * method or parameter that is wrong, and is NULL for the other faults.
 */
GBytes *tdad_varlink_fault(TdadVarlinkFault fault, const char *subject, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* For clients: returns a new TDAD_ERROR if `reply` is an error reply, and otherwise NULL. */
GError *tdad_varlink_reply_get_error(json_t *reply);

typedef struct {
    json_t *json; /* owns the memory that `method` and `parameters` point to */
    const char *method;
    json_t *parameters; /* an object, or NULL */
    bool oneway;
    bool more;
} TdadVarlinkRequest;

void tdad_varlink_request_clear(TdadVarlinkRequest *request);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadVarlinkRequest, tdad_varlink_request_clear)

/*
 * Parses a call into `request`. Returns NULL on success, and otherwise the error reply. If the text
 * was valid JSON, `oneway` is set even on failure, so that the caller can suppress that reply.
 */
GBytes *tdad_varlink_request_parse(TdadVarlinkRequest *request, const char *text);

/* Returns a parameter of the call, or NULL if it is missing or null. */
json_t *tdad_varlink_request_get(const TdadVarlinkRequest *request, const char *name);
