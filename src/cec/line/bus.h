/*
 * Shares one CEC adapter between the daemon and its clients, through fair queues. It also delivers
 * messages between the box's own logical addresses.
 */
#pragma once

#include "base/context.h"
#include "base/peer.h"
#include "cec/adapter/adapter.h"
#include "cec/line/queue.h"

/*
 * Signals:
 *   "received" (const TdadCecMessage *, int64_t usec)
 *        A message has come from the line, or from another address of this box. Echoes of the box's
 *        own broadcasts are filtered out.
 *   "sent" (const TdadCecMessage *, const GError *failure, TdadPeer *, int64_t usec)
 *        An attempt to send a message has ended. `failure` is NULL on success. The peer is NULL for
 *        the daemon's own messages.
 *   "conflict" (guint address)
 *        Another device has sent a message from a logical address that this box holds.
 *   "changed" ()
 *        The adapter's state, its allocated addresses, or the reason why the line is down has
 *        changed.
 *   "idle" ()
 *        No message is being sent, and none that could be sent is queued.
 */
#define TDAD_TYPE_CEC_BUS (tdad_cec_bus_get_type())
G_DECLARE_FINAL_TYPE(TdadCecBus, tdad_cec_bus, TDAD, CEC_BUS, GObject)

TdadCecBus *tdad_cec_bus_new(const TdadContext *context, TdadCecAdapter *adapter);

/* Fails all queued messages, and all later ones, with TDAD_ERROR_UNREACHABLE. */
void tdad_cec_bus_close(TdadCecBus *self);

const TdadContext *tdad_cec_bus_get_context(TdadCecBus *self);
TdadCecAdapter *tdad_cec_bus_get_adapter(TdadCecBus *self);

/* Returns the adapter's state, or TDAD_STATE_UNREACHABLE once the bus is closed. */
TdadState tdad_cec_bus_get_state(TdadCecBus *self);

/* True if no message is being sent or is about to be. */
bool tdad_cec_bus_is_idle(TdadCecBus *self);

/*
 * Queues a message on behalf of `peer`, or of the daemon if that is NULL. The message's initiator
 * must be an address that the box holds, or 15 (unregistered). The call fails with
 * TDAD_ERROR_CANCELLED if the peer leaves before the message is sent. `callback` may be NULL.
 */
void tdad_cec_bus_transmit_async(TdadCecBus *self, TdadPeer *peer, TdadCecPriority priority,
                                 const TdadCecMessage *message, GAsyncReadyCallback callback,
                                 gpointer data);
bool tdad_cec_bus_transmit_finish(TdadCecBus *self, GAsyncResult *result, GError **error);

/*
 * Queues a message that tells other devices a new status. If `cause` is a client, the message waits
 * in that client's queue, or in the daemon's queue once the client has left. If `cause` is NULL,
 * the message is urgent.
 */
void tdad_cec_bus_announce(TdadCecBus *self, TdadPeer *cause, const TdadCecMessage *message);

/*
 * Cancels the queued messages that `newer` makes obsolete: announcements and claim polls that were
 * queued for a client, and have the same header and opcode.
 */
void tdad_cec_bus_cancel_replaced(TdadCecBus *self, const TdadCecMessage *newer);

/* True if a message of `peer` with this initiator address is waiting in the queue. */
bool tdad_cec_bus_has_queued(TdadCecBus *self, TdadPeer *peer, uint8_t initiator);

/*
 * Polls `address` from the initiator `from`, to learn whether any device acknowledges it. The box's
 * own addresses count as present.
 */
void tdad_cec_bus_poll_async(TdadCecBus *self, TdadPeer *peer, TdadCecPriority priority,
                             uint8_t from, uint8_t address, GAsyncReadyCallback callback,
                             gpointer data);

/*
 * Queues a poll for `peer` that has `address` as both initiator and destination, to learn whether
 * the client may claim it. An earlier such poll of the address that is still waiting ends with
 * TDAD_ERROR_CANCELLED.
 */
void tdad_cec_bus_poll_for_claim_async(TdadCecBus *self, TdadPeer *peer, uint8_t address,
                                       GAsyncReadyCallback callback, gpointer data);

/*
 * Polls one of the box's own addresses on the line, to learn whether another device has it too. The
 * box cannot receive at that address during the poll, so a recent result is reused instead of
 * polling again.
 */
void tdad_cec_bus_poll_own_async(TdadCecBus *self, TdadPeer *peer, uint8_t address,
                                 GAsyncReadyCallback callback, gpointer data);

/* Gives the result of any kind of poll. A missing acknowledgement is not an error. */
bool tdad_cec_bus_poll_finish(TdadCecBus *self, GAsyncResult *result, bool *present,
                              GError **error);

/*
 * Marks the line as down, or as up again if `reason` is NULL. While it is down, messages to other
 * devices fail with TDAD_ERROR_LINE_DOWN and this reason.
 */
void tdad_cec_bus_set_down_reason(TdadCecBus *self, const char *reason);
const char *tdad_cec_bus_get_down_reason(TdadCecBus *self);

/* True if the daemon holds a logical address. */
bool tdad_cec_bus_has_address(TdadCecBus *self);

/* Sets the masks of the daemon's own logical addresses and of those that clients have claimed. */
void tdad_cec_bus_set_addresses(TdadCecBus *self, uint16_t own, uint16_t claimed);

/*
 * Holds back all but urgent messages until tdad_cec_bus_resume() has been called as many times.
 * Address allocation uses this, so that clients' messages wait instead of being refused.
 */
void tdad_cec_bus_pause(TdadCecBus *self);
void tdad_cec_bus_resume(TdadCecBus *self);
