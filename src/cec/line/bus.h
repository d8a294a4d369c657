/* The CEC line, shared: fair queues in front of one adapter, and delivery within the box. */
#pragma once

#include "base/context.h"
#include "base/peer.h"
#include "cec/adapter/adapter.h"
#include "cec/line/queue.h"

/*
 * Signals:
 *   "received" (const TdadCecMessage *, int64_t usec)
 *        From the line, or from one address of this box to another. Never an echo of our own.
 *   "sent" (const TdadCecMessage *, const GError *failure, TdadPeer *, int64_t usec)
 *        For every message that was tried. The failure is NULL on success; the peer is NULL for
 *        the daemon's own.
 *   "conflict" (guint address)
 *        Another device on the line has sent from an address that this box holds.
 *   "changed" ()    The adapter's state or grant, or the obstacle, has changed.
 *   "idle" ()       Nothing is on the line, and nothing that could be sent waits.
 */
#define TDAD_TYPE_CEC_BUS (tdad_cec_bus_get_type())
G_DECLARE_FINAL_TYPE(TdadCecBus, tdad_cec_bus, TDAD, CEC_BUS, GObject)

TdadCecBus *tdad_cec_bus_new(const TdadContext *context, TdadCecAdapter *adapter);

/* Fails everything that waits, and whatever is asked later. */
void tdad_cec_bus_close(TdadCecBus *self);

const TdadContext *tdad_cec_bus_get_context(TdadCecBus *self);
TdadCecAdapter *tdad_cec_bus_get_adapter(TdadCecBus *self);
TdadState tdad_cec_bus_get_state(TdadCecBus *self);
bool tdad_cec_bus_is_idle(TdadCecBus *self);

/*
 * Queues a message for `peer`, or for the daemon if that is NULL. The initiator must be an address
 * that the box holds, or 15. It is dropped, with TDAD_ERROR_CANCELLED, if the peer leaves first.
 * `callback` may be NULL.
 */
void tdad_cec_bus_transmit_async(TdadCecBus *self, TdadPeer *peer, TdadCecPriority priority,
                                 const TdadCecMessage *message, GAsyncReadyCallback callback,
                                 gpointer data);
bool tdad_cec_bus_transmit_finish(TdadCecBus *self, GAsyncResult *result, GError **error);

/*
 * Queues a message that tells other devices a new status. If `cause` is a client, the message is
 * sent in that client's turn, or in the daemon's once the client has left. If `cause` is NULL, the
 * message is urgent.
 */
void tdad_cec_bus_announce(TdadCecBus *self, TdadPeer *cause, const TdadCecMessage *message);

/* Cancels clients' waiting announcements and claim polls with the header and opcode of `newer`. */
void tdad_cec_bus_cancel_replaced(TdadCecBus *self, const TdadCecMessage *newer);

/* True if a message of `peer` with this initiator address is waiting in the queue. */
bool tdad_cec_bus_has_queued(TdadCecBus *self, TdadPeer *peer, uint8_t initiator);

/* Whether a device, here or on the line, acknowledges `address`. Polls from `from`. */
void tdad_cec_bus_poll_async(TdadCecBus *self, TdadPeer *peer, TdadCecPriority priority,
                             uint8_t from, uint8_t address, GAsyncReadyCallback callback,
                             gpointer data);

/*
 * Polls `address` from itself, in `peer`'s turn, to learn whether the client may claim it. An
 * earlier such poll of the address that is still waiting ends with TDAD_ERROR_CANCELLED.
 */
void tdad_cec_bus_poll_for_claim_async(TdadCecBus *self, TdadPeer *peer, uint8_t address,
                                       GAsyncReadyCallback callback, gpointer data);

/* Gives the result of either kind of poll. A missing acknowledgement is not an error. */
bool tdad_cec_bus_poll_finish(TdadCecBus *self, GAsyncResult *result, bool *present,
                              GError **error);

/* While `reason` is not NULL, messages for the line fail with it as TDAD_ERROR_LINE_DOWN. */
void tdad_cec_bus_set_down_reason(TdadCecBus *self, const char *reason);
const char *tdad_cec_bus_get_down_reason(TdadCecBus *self);

/* For cec/line/addresses.c: what the daemon itself holds, and what its clients have claimed. */
void tdad_cec_bus_set_addresses(TdadCecBus *self, uint16_t own, uint16_t claimed);

/* Holds back all but urgent messages until as many calls of resume, so that none is refused. */
void tdad_cec_bus_pause(TdadCecBus *self);
void tdad_cec_bus_resume(TdadCecBus *self);
