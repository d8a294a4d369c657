/* Varlink's calls, replies and errors, to and from text. */
#pragma once

#include "api/json.h"
#include "base/error.h"

#define TDAD_VARLINK_MAX_MESSAGE 65536
#define TDAD_VARLINK_MAX_DEPTH 32

/* The message with its NUL. Takes `message`. */
GBytes *tdad_varlink_encode(json_t *message);

/* These make encoded replies, and take `parameters`. */
GBytes *tdad_varlink_reply(json_t *parameters);
GBytes *tdad_varlink_reply_continues(json_t *parameters);

/* org.tdad.Error.NAME, from a code or from an error of any domain. */
GBytes *tdad_varlink_failure(TdadError code, const char *format, ...) G_GNUC_PRINTF(2, 3);
GBytes *tdad_varlink_failure_from(const GError *error);

typedef enum {
    TDAD_VARLINK_MALFORMED_MESSAGE,
    TDAD_VARLINK_INTERFACE_NOT_FOUND,
    TDAD_VARLINK_METHOD_NOT_FOUND,
    TDAD_VARLINK_INVALID_PARAMETER,
    TDAD_VARLINK_EXPECTED_MORE,
} TdadVarlinkFault;

/* An error of the protocol. `subject` is the interface, method or parameter at fault, or NULL. */
GBytes *tdad_varlink_fault(TdadVarlinkFault fault, const char *subject, const char *format, ...)
    G_GNUC_PRINTF(3, 4);

/* For clients: the TDAD_ERROR that a reply carries, or NULL. */
GError *tdad_varlink_reply_get_error(json_t *reply);

typedef struct {
    json_t *json; /* owns the rest */
    const char *method;
    json_t *parameters; /* an object, or NULL */
    bool oneway;
    bool more;
} TdadVarlinkRequest;

void tdad_varlink_request_clear(TdadVarlinkRequest *request);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(TdadVarlinkRequest, tdad_varlink_request_clear)

/* Fills in `request`, and returns NULL or the reply that refuses it. `oneway` is good even then. */
GBytes *tdad_varlink_request_parse(TdadVarlinkRequest *request, const char *text);

/* A parameter, or NULL if it is left out or null. */
json_t *tdad_varlink_request_get(const TdadVarlinkRequest *request, const char *name);
