/* The connection to one of the daemon's devices. It reconnects whenever the connection is lost. */
#pragma once

#include "base/clock.h"
#include "cec/protocol/message.h"

/*
 * Signals:
 *   "received" (const TdadCecMessage *)   The box has received a message. Echoes of this
 *                                         connection's own messages are left out.
 *   "sent" ()                             This connection's message has been sent, but its
 *                                         Transmit call has not returned yet.
 *   "lost" ()                             The connection has ended, and so have all its claims.
 *   "restored" ()                         The connection has been made again.
 *   "moved" ()                            The box's physical address has changed.
 *   "claims" (guint addresses)            Gives the logical addresses that any client has
 *                                         claimed, one bit each, whenever they are reported.
 */
#define P8_TYPE_UPLINK (p8_uplink_get_type())
G_DECLARE_FINAL_TYPE(P8Uplink, p8_uplink, P8, UPLINK, GObject)

/*
 * Connects to the daemon at `socket`, and fails if this first attempt does. `device` may be NULL if
 * the daemon has only one device.
 */
P8Uplink *p8_uplink_new(TdadClock *clock, const char *socket, const char *device, GError **error);

/* These return the path of the daemon's socket, and the name of the device in use. */
const char *p8_uplink_get_socket(P8Uplink *self);
const char *p8_uplink_get_device(P8Uplink *self);

/* Returns true if calls can be made. */
bool p8_uplink_is_connected(P8Uplink *self);

/* Returns the box's last known physical address, or 0xffff if it has none. */
uint16_t p8_uplink_get_physical(P8Uplink *self);

/*
 * These return the daemon's own logical addresses, and those that any client has claimed, as masks.
 */
uint16_t p8_uplink_get_own(P8Uplink *self);
uint16_t p8_uplink_get_claimed(P8Uplink *self);

/*
 * Returns true while a connection attempt is iterating the main context. The attempt ends only when
 * the daemon answers or closes the connection.
 */
bool p8_uplink_is_connecting(P8Uplink *self);

/*
 * These call the daemon. Only one call may be in progress, and only while connected. `member` is
 * "Cec1.ClaimAddress" or "Cec1.ReleaseAddress". If the connection was dropped during a call,
 * p8_uplink_finish() fails, whatever the daemon answered.
 */
void p8_uplink_address_async(P8Uplink *self, const char *member, uint8_t address,
                             GAsyncReadyCallback callback, gpointer data);
void p8_uplink_transmit_async(P8Uplink *self, const TdadCecMessage *message,
                              GAsyncReadyCallback callback, gpointer data);
bool p8_uplink_finish(P8Uplink *self, GObject *source, GAsyncResult *result, GError **error);
