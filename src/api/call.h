/* One method call, as a handler sees it. It is the same for D-Bus and the Varlink socket. */
#pragma once

#include <gio/gio.h>
#include <stdint.h>

#include "base/error.h"
#include "base/peer.h"

/*
 * A handler must end each call exactly once, immediately or later, with tdad_call_return(),
 * tdad_call_fail() or tdad_call_finish(). Ending a call frees it.
 */
typedef struct TdadCall TdadCall;

/*
 * Unpacks the arguments as g_variant_get() does. Their types have already been checked against the
 * XML.
 */
void tdad_call_get(TdadCall *call, const char *format, ...);

/* Returns the client that made the call. */
TdadPeer *tdad_call_get_peer(TdadCall *call);

/* Ends the call with results, given as for g_variant_new(). Use "()" if there are none. */
void tdad_call_return(TdadCall *call, const char *format, ...);

/* Ends the call with an error whose message is formatted as by printf(). */
void tdad_call_fail(TdadCall *call, TdadError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Ends the call with `error`, or with no results if `error` is NULL. */
void tdad_call_finish(TdadCall *call, const GError *error);

/*
 * Registers `callback` to run just before the reply is sent. A call can have up to two such
 * callbacks.
 */
void tdad_call_on_end(TdadCall *call, GDestroyNotify callback, gpointer data);

/*
 * A transport's callback for the end of a call. It gets either a tuple of results or a TDAD_ERROR,
 * and owns neither.
 */
typedef void (*TdadCallReplyFunc)(gpointer data, GVariant *results, const GError *error);

/* Creates a call for a transport. `reply` is called with `data` when the call ends. */
TdadCall *tdad_call_new(TdadPeer *peer, GVariant *arguments, TdadCallReplyFunc reply,
                        gpointer data);
