/* The state of the simulated CEC wire and its nodes, shared by wire.c and node.c. */
#pragma once

#include "sim/wire.h"

typedef struct {
    SimMessage message;
    unsigned retries;
    bool failed_before;
    int64_t ready;
    SimSentFunc sent;
    gpointer data;
} SimOutgoing;

struct SimNode {
    SimWire *wire;
    const SimNodeClass *class;
    gpointer owner;
    GQueue outgoing;
    bool connected;
    bool listening; /* the node has accepted the header of the current frame */
    void (*sending)(gpointer watcher);
    gpointer watcher;
};

struct _SimWire {
    GObject parent;
    TdadClock *clock;
    TdadTimer *timer;
    GPtrArray *nodes;
    SimLog *log;

    SimNode *sender; /* NULL while the line is free */
    const SimNode *last_sender;
    bool header_done;
    SimWireResult result;
    /* When the current step ends; while the line is free, when the last frame ended. */
    int64_t time;

    int32_t speed;
    int32_t log_limit;
    bool held_low;
    SimFault bad_timing;
    SimFault lost_arbitration;
    SimFault refused;
};

/* Returns the message that a node is sending or will send next, or NULL. */
static inline SimOutgoing *sim_node_next(const SimNode *node)
{
    return node->outgoing.head ? node->outgoing.head->data : NULL;
}

void sim_node_log_attempt(SimNode *node, SimWireResult result);

/* Reports the result to the sender, or keeps the message queued if it is to be retried. */
void sim_node_end_attempt(SimNode *node, SimWireResult result);

/* Sets the timer for the line's next step. */
void sim_wire_schedule(SimWire *self);
