/* Sends a CEC message and waits for its reply. Other messages are sent during the wait. */
#pragma once

#include "cec/line/bus.h"

/* The time that CEC allows a device for its reply. */
#define TDAD_CEC_REPLY_TIMEOUT TDAD_SEC

/*
 * The chip may deliver a reply just before it confirms the transmission. A matching message that
 * came longer than this before the confirmation is not a reply: it was on the line before the
 * request, which takes at least 52 ms to send.
 */
#define TDAD_CEC_EARLY_REPLY_WINDOW (10 * TDAD_MSEC)

/*
 * Sends `message`, and then waits up to `timeout` for a message with `reply_opcode` from its
 * destination, or from any device if it is a broadcast. If the destination answers with Feature
 * Abort, the request fails with TDAD_ERROR_FEATURE_ABORTED. To wait only for such a refusal, pass
 * CEC_MSG_FEATURE_ABORT as `reply_opcode`; a timeout then means that the message was not refused.
 */
void tdad_cec_request_async(TdadCecBus *bus, TdadPeer *peer, TdadCecPriority priority,
                            const TdadCecMessage *message, uint8_t reply_opcode, int64_t timeout,
                            GAsyncReadyCallback callback, gpointer data);

/* Gives the result of the request, and stores the reply in `reply` unless that is NULL. */
bool tdad_cec_request_finish(TdadCecBus *bus, GAsyncResult *result, TdadCecMessage *reply,
                             GError **error);
