/* One method call on its way through a handler, whichever transport brought it. */
#pragma once

#include <gio/gio.h>
#include <stdint.h>

#include "base/error.h"
#include "base/peer.h"

/* A handler ends each call exactly once, now or later, with a return or a failure, which frees it.
 */
typedef struct TdadCall TdadCall;

/* The arguments, already checked against the XML, as g_variant_get() gives them. */
void tdad_call_get(TdadCall *call, const char *format, ...);
TdadPeer *tdad_call_get_peer(TdadCall *call);

/* The results, as g_variant_new() takes them; "()" for none. */
void tdad_call_return(TdadCall *call, const char *format, ...);
void tdad_call_fail(TdadCall *call, TdadError code, const char *format, ...) G_GNUC_PRINTF(3, 4);

/* Fails with `error` if that is not NULL, and else returns no results. */
void tdad_call_finish(TdadCall *call, const GError *error);

/* Has `callback` called just before the reply is sent. A call takes up to two callbacks. */
void tdad_call_on_end(TdadCall *call, GDestroyNotify callback, gpointer data);

/* For transports: gets either a tuple or a TDAD_ERROR, both borrowed. */
typedef void (*TdadCallReplyFunc)(gpointer data, GVariant *results, const GError *error);

TdadCall *tdad_call_new(TdadPeer *peer, GVariant *arguments, TdadCallReplyFunc reply,
                        gpointer data);
