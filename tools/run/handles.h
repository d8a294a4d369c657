/*
 * The open file handles of the virtual adapter, each with its mode and its queues. The program's
 * descriptor is one end of a socket pair. It carries no data, but the kernel keeps its flags,
 * shares it among duplicates, and hangs up the other end when the last duplicate is closed.
 */
#pragma once

#include <linux/cec.h>
#include <poll.h>

#include "descriptor.h"

enum {
    RUN_HANDLES_MAX = 64,
    RUN_RECEIVE_QUEUE = 54, /* the same length as in the kernel's CEC core */
};

/* Names a handle, and is never used again for another. 0 means none. */
typedef uint32_t RunHandleId;

typedef struct {
    RunHandleId id;
    RunDescriptor program_end; /* the program's descriptor; never used or closed here */
    RunDescriptor own_end;
    uint32_t initiator_mode;
    uint32_t follower_mode;
    uint32_t arrivals;             /* counts messages and events, for edge-triggered epoll */
    struct cec_event state_change; /* its `event` field is 0 unless the event is pending */
    struct cec_event lost_messages;
    unsigned first;
    unsigned count;
    struct cec_msg messages[RUN_RECEIVE_QUEUE];
} RunHandle;

/*
 * These four functions need no lock, and are safe in signal handlers. The last two return the
 * handle that `fd` refers to, or 0. run_handles_lookup() makes no system call for a descriptor
 * number that has never been recorded as a handle, whereas run_handles_identify() checks any
 * number.
 */
bool run_handles_any(void);
void run_handles_note_duplicate(int original, int duplicate);
RunHandleId run_handles_lookup(int fd);
RunHandleId run_handles_identify(int fd);

/* Opens a handle with open()'s `flags`. Returns NULL and sets errno on failure. */
RunHandle *run_handles_open(int flags);

/* Returns the handle with this ID, or NULL if it has been closed. */
RunHandle *run_handles_get(RunHandleId id);

/* Iterates over the open handles, starting from NULL. */
RunHandle *run_handles_next(RunHandle *handle);

/*
 * Fills in one poll() entry for each handle, which becomes ready when the program closes that
 * handle. Returns the number of entries.
 */
nfds_t run_handles_prepare_poll(struct pollfd slots[RUN_HANDLES_MAX]);
void run_handles_release_closed(void);

/* These return the handle that is the exclusive initiator or the exclusive follower, or NULL. */
RunHandle *run_handles_exclusive_initiator(void);
RunHandle *run_handles_exclusive_follower(void);
bool run_handles_have_mode(uint32_t follower_mode);

/*
 * Queues a message for the handle. If the queue is full, its oldest message is dropped, and a
 * lost-messages event reports that.
 */
void run_handle_queue(RunHandle *self, const struct cec_msg *message);
void run_handle_report_loss(RunHandle *self, uint32_t count);

/*
 * Queues a state-change event, replacing any that is still pending. `flags` is 0 or
 * CEC_EVENT_FL_INITIAL_STATE.
 */
void run_handle_report_state(RunHandle *self, uint16_t physical, uint16_t mask, uint32_t flags);

/* These take the next message or event from the handle. They return false if nothing is queued. */
bool run_handle_take_message(RunHandle *self, struct cec_msg *message);
bool run_handle_take_event(RunHandle *self, struct cec_event *event);
