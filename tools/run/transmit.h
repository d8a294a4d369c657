/* The transmit queue, and the messages that wait for a reply. */
#pragma once

#include "handles.h"

bool run_same_frame(const struct cec_msg *a, const struct cec_msg *b);

/*
 * Does CEC_TRANSMIT for a handle, or for the adapter itself if `handle` is 0. Without `block`, the
 * result goes to the handle's queue later. Returns 0 or an errno value.
 */
int run_transmit(RunHandleId handle, struct cec_msg *message, bool block);

/* True if poll() should report the adapter as writable. */
bool run_transmit_has_room(void);

/* True while messages have not been sent. It needs no lock. */
bool run_transmit_is_busy(void);

void run_transmit_advance(void);

/* Converts "ok" or the name of one of the daemon's errors to a CEC_TX_STATUS bit. */
uint8_t run_transmit_status(const char *result);
void run_transmit_set_result(struct cec_msg *message, uint8_t status, int64_t time);

/* Returns the sequence number of the message that the daemon is sending, if it equals `frame`. */
uint32_t run_transmit_find_sending(const struct cec_msg *frame);

/* Does nothing unless `sequence` belongs to the message that the daemon is sending. */
void run_transmit_finish(uint32_t sequence, uint8_t status, int64_t time);

/*
 * If `received` is an awaited reply, completes the transmission, copies its flags and sequence
 * number to `received`, and returns true.
 */
bool run_transmit_take_reply(struct cec_msg *received);

/* The logical address has gone, so all messages fail. */
void run_transmit_abort_all(void);

/* The message that the daemon was sending fails. The others wait for the next connection. */
void run_transmit_lose_link(void);

/* These drop transmissions without a result: when no handle is left, and in a child of fork(). */
void run_transmit_forget_replies(void);
void run_transmit_forget_all(void);
