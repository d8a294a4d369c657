/*
 * Carries out a program's requests through the daemon, one at a time, and claims the logical
 * addresses that the program uses, or shares the daemon's.
 */
#pragma once

#include "firmware.h"
#include "uplink.h"

/* The largest number of requests that may be queued. */
#define P8_RELAY_QUEUE_MAX 128

/*
 * Signals:
 *   "sent" ()                             The program's message has been sent; "result" follows.
 *   "result" (guint code)                 A transmission has ended with this P8_TRANSMIT_ code.
 *                                         Results come in the order of the requests.
 *   "received" (const TdadCecMessage *)   A broadcast or a message to the program has arrived.
 */
#define P8_TYPE_RELAY (p8_relay_get_type())
G_DECLARE_FINAL_TYPE(P8Relay, p8_relay, P8, RELAY, GObject)

/* Creates a relay that calls the daemon through `uplink`. */
P8Relay *p8_relay_new(TdadClock *clock, P8Uplink *uplink);

/* Returns true if the queue is full, in which case the caller must not submit a request. */
bool p8_relay_is_full(P8Relay *self);

/* Queues a copy of the request. */
void p8_relay_submit(P8Relay *self, const P8Request *request);

/* Drops all queued requests and releases all addresses, for when the program has gone. */
void p8_relay_reset(P8Relay *self);
