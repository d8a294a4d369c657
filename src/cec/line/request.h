/* A CEC message and the wait for its reply, during which the line stays free for others. */
#pragma once

#include "cec/line/bus.h"

/* What the CEC rules allow a device for its answer. */
#define TDAD_CEC_REPLY_TIMEOUT TDAD_SEC

/*
 * Sends `message`, then waits up to `timeout` for `reply_opcode` from its destination (from anyone,
 * after a broadcast). A Feature Abort of the message ends the wait with TDAD_ERROR_FEATURE_ABORTED.
 * To wait for a refusal alone, pass CEC_MSG_FEATURE_ABORT: a timeout then means that none came.
 */
void tdad_cec_request_async(TdadCecBus *bus, TdadPeer *peer, TdadCecPriority priority,
                            const TdadCecMessage *message, uint8_t reply_opcode, int64_t timeout,
                            GAsyncReadyCallback callback, gpointer data);
bool tdad_cec_request_finish(TdadCecBus *bus, GAsyncResult *result, TdadCecMessage *reply,
                             GError **error);
