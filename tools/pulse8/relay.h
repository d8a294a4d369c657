/* Carries out a program's orders through the daemon, in turn, and holds its logical addresses. */
#pragma once

#include "firmware.h"
#include "uplink.h"

/* How many orders may wait. */
#define P8_RELAY_QUEUE_MAX 128

/*
 * Signals:
 *   "sent" ()                             A message of the program is out; its result follows.
 *   "result" (guint code)                 A P8_TRANSMIT_ code for each transmission, in order.
 *   "received" (const TdadCecMessage *)   A broadcast, or a message to the program.
 */
#define P8_TYPE_RELAY (p8_relay_get_type())
G_DECLARE_FINAL_TYPE(P8Relay, p8_relay, P8, RELAY, GObject)

P8Relay *p8_relay_new(TdadClock *clock, P8Uplink *uplink);

bool p8_relay_is_full(P8Relay *self);
void p8_relay_submit(P8Relay *self, const P8Order *order);

/* The program has gone: its orders are dropped, and its addresses released. */
void p8_relay_reset(P8Relay *self);
