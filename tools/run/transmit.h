/* The transmit queue, and the messages that wait for a reply. */
#pragma once

#include "handles.h"

bool run_same_frame(const struct cec_msg *a, const struct cec_msg *b);

/*
 * Implements CEC_TRANSMIT for a handle, or for the adapter itself if `handle` is 0. Without
 * `block`, the result goes to the handle's queue later. Returns 0 or an errno value.
 */
int run_transmit(RunHandleId handle, struct cec_msg *message, bool block);

/* True if poll() should report the adapter as writable. */
bool run_transmit_has_room(void);

/* True while any message is still waiting to be sent. It needs no lock. */
bool run_transmit_is_busy(void);

void run_transmit_advance(void);

/* Converts "ok" or the name of one of the daemon's errors to a CEC_TX_STATUS bit. */
uint8_t run_transmit_status(const char *result);
void run_transmit_set_result(struct cec_msg *message, uint8_t status, int64_t time);

/*
 * Returns the sequence number of the message that the daemon is sending, if that message equals
 * `frame`. Otherwise returns 0.
 */
uint32_t run_transmit_find_sending(const struct cec_msg *frame);

/*
 * Records the result of sending a message. The transmission then completes, or starts to wait for
 * its reply. The call is ignored unless `sequence` identifies the message that the daemon is
 * currently sending.
 */
void run_transmit_finish(uint32_t sequence, uint8_t status, int64_t time);

/*
 * If `received` is an awaited reply, completes the transmission, copies its flags and sequence
 * number to `received`, and returns true.
 */
bool run_transmit_take_reply(struct cec_msg *received);

/* Fails all pending transmissions. Call it when the adapter loses its logical address. */
void run_transmit_abort_all(void);

/*
 * Handles a lost connection to the daemon. The message that was being sent fails, and the others
 * wait for the next connection.
 */
void run_transmit_lose_link(void);

/*
 * These drop transmissions without reporting a result. The first is used when the last handle is
 * closed, and the second in a child of fork().
 */
void run_transmit_forget_replies(void);
void run_transmit_forget_all(void);
