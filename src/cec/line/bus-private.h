/* The state and internal functions of TdadCecBus, shared by bus.c and bus-queueing.c. */
#pragma once

#include "cec/line/bus.h"

struct _TdadCecBus {
    GObject parent;
    TdadContext context;
    TdadCecAdapter *adapter;
    TdadCecQueue *queue;
    GQueue replaceable; /* the queued tasks that a later message may make obsolete */
    TdadTimer *send_timer;
    GTask *transmitting;
    unsigned pauses;
    bool closed;
    char *down_reason;
    uint16_t own;
    uint16_t claimed;
    TdadCecMessage last_broadcast; /* its length is 0 once its echo has been received */
    int64_t echo_until;
    struct {
        int64_t valid_until;
        bool acknowledged;
    } own_polls[CEC_LOG_ADDR_BROADCAST];
};

/* Each queued message is a GTask, and this is its task data. */
typedef struct {
    TdadCecMessage message;
    TdadPeer *peer;  /* the client that sends the message; NULL for the daemon */
    TdadPeer *cause; /* for a message of the daemon's, the client whose queue it uses, or NULL */
    bool own_poll;   /* a poll of an address of the box, which must go out on the line */
} Job;

/*
 * Schedules the next transmission. It is chosen in a later main loop iteration, so that the answer
 * to a message that has just been received is already in the queue.
 */
void tdad_cec_bus_schedule(TdadCecBus *self);

/* Returns a new error that says why the adapter cannot be used. */
GError *tdad_cec_bus_unreachable_error(TdadCecBus *self);

/* Takes the next task of priority `lowest` or higher out of the queue, or returns NULL. */
GTask *tdad_cec_bus_pop(TdadCecBus *self, TdadCecPriority lowest);

/* The queue's callback for each task of a client that has left. It takes ownership of `task`. */
void tdad_cec_bus_drop(GTask *task);
