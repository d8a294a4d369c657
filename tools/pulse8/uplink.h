/* The connection to one device of the daemon, made again whenever it is lost. */
#pragma once

#include "base/clock.h"
#include "cec/protocol/message.h"

/*
 * Signals:
 *   "received" (const TdadCecMessage *)   What the box hears, but for echoes of our own messages.
 *   "sent" ()                             Our message is out; its call has yet to finish.
 *   "lost" ()                             The connection has ended, and every claim with it.
 *   "restored" ()
 *   "moved" ()                            The physical address has changed.
 *   "claims" (guint addresses)            Those that any client holds; a bit for each.
 */
#define P8_TYPE_UPLINK (p8_uplink_get_type())
G_DECLARE_FINAL_TYPE(P8Uplink, p8_uplink, P8, UPLINK, GObject)

/* The first connection must succeed. `device` may be NULL where the daemon has only one. */
P8Uplink *p8_uplink_new(TdadClock *clock, const char *socket, const char *device, GError **error);

const char *p8_uplink_get_device(P8Uplink *self);
bool p8_uplink_is_connected(P8Uplink *self);
uint16_t p8_uplink_get_physical(P8Uplink *self);

/* Whether an attempt to connect is running the main context, which only the daemon can end. */
bool p8_uplink_is_connecting(P8Uplink *self);

/*
 * One call at a time, and only while connected. `member` is Cec1.ClaimAddress or .ReleaseAddress.
 * A call whose connection has been given up meanwhile fails, whatever the daemon answered.
 */
void p8_uplink_address_async(P8Uplink *self, const char *member, uint8_t address,
                             GAsyncReadyCallback callback, gpointer data);
void p8_uplink_transmit_async(P8Uplink *self, const TdadCecMessage *message,
                              GAsyncReadyCallback callback, gpointer data);
bool p8_uplink_finish(P8Uplink *self, GObject *source, GAsyncResult *result, GError **error);
