/* The CEC line, shared: fair queues in front of one adapter, and delivery within the box. */
#pragma once

#include "base/context.h"
#include "base/peer.h"
#include "cec/adapter/adapter.h"

/* How many messages one client may have waiting for the line. */
#define TDAD_CEC_QUEUE_MAX 128

typedef enum {
    TDAD_CEC_URGENT,     /* the daemon's own answers, ahead of everything */
    TDAD_CEC_NORMAL,     /* one message from each sender in turn */
    TDAD_CEC_BACKGROUND, /* only when nothing else waits */
} TdadCecPriority;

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

/* True if a message of `peer` with this initiator address is waiting in the queue. */
bool tdad_cec_bus_has_queued(TdadCecBus *self, TdadPeer *peer, uint8_t initiator);

/* Whether a device, here or on the line, acknowledges `address`. Polls from `from`. */
void tdad_cec_bus_poll_async(TdadCecBus *self, TdadPeer *peer, TdadCecPriority priority,
                             uint8_t from, uint8_t address, GAsyncReadyCallback callback,
                             gpointer data);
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
