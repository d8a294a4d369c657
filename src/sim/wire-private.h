/* What the wire and its nodes know of each other. */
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
    bool listening; /* has accepted the frame on the line */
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
    int64_t time; /* when the present step ends, or the last one ended */

    int32_t speed;
    int32_t log_limit;
    bool held_low;
    SimFault bad_timing;
    SimFault lost_arbitration;
    SimFault refused;
};

/* The message that a node is sending or will send next; NULL for none. */
static inline SimOutgoing *sim_node_next(const SimNode *node)
{
    return node->outgoing.head ? node->outgoing.head->data : NULL;
}

void sim_node_log_attempt(SimNode *node, SimWireResult result);

/* Gives the sender the result, or leaves the message for another attempt. */
void sim_node_end_attempt(SimNode *node, SimWireResult result);

/* Sets the timer for the line's next step. */
void sim_wire_schedule(SimWire *self);
