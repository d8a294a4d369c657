/*
 * The connection on which a program shares the daemon's logical address. It is separate from the
 * uplink, because the daemon sends a joined client's messages only to the connection that joined.
 */
#pragma once

#include "uplink.h"

/*
 * Signals:
 *   "received" (const TdadCecMessage *)   A message for the program has arrived, translated.
 *   "result" (const GError *)             The transmission has ended. The error is NULL on success.
 */
#define P8_TYPE_SHARED_LINK (p8_shared_link_get_type())
G_DECLARE_FINAL_TYPE(P8SharedLink, p8_shared_link, P8, SHARED_LINK, GObject)

/* Creates a link to the daemon and device of `uplink`. It is not joined yet. */
P8SharedLink *p8_shared_link_new(TdadClock *clock, P8Uplink *uplink);

/*
 * Joins the daemon's address for a program that believes it has logical address `address`, or
 * changes that address if the link is already joined. The link joins again by itself whenever the
 * daemon has gone and come back.
 */
void p8_shared_link_join(P8SharedLink *self, uint8_t address);

/* Leaves the daemon's address. A transmission in progress ends with an error. */
void p8_shared_link_leave(P8SharedLink *self);

/* Returns true from p8_shared_link_join() until p8_shared_link_leave(). */
bool p8_shared_link_is_joined(P8SharedLink *self);

/*
 * Sends a message as the program wrote it; wait for "result" before sending the next. Returns false
 * instead if there is no connection.
 */
bool p8_shared_link_transmit(P8SharedLink *self, const TdadCecMessage *message);
