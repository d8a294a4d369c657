/* The simulated CEC wire, with frame timing, signal-free times, arbitration and acknowledgement. */
#pragma once

#include "base/clock.h"
#include "sim/log.h"
#include "sim/settings.h"

#define SIM_MESSAGE_MAX 16
#define SIM_BROADCAST 15

/* A whole frame, header first. */
typedef struct {
    uint8_t length;
    uint8_t bytes[SIM_MESSAGE_MAX];
} SimMessage;

/* Makes a pointer to a temporary message of these bytes: SIM_MESSAGE(0x04, 0x8f). */
#define SIM_MESSAGE(...) (&(SimMessage){sizeof((uint8_t[]){__VA_ARGS__}), {__VA_ARGS__}})

static inline uint8_t sim_message_from(const SimMessage *message)
{
    return message->bytes[0] >> 4;
}

static inline uint8_t sim_message_to(const SimMessage *message)
{
    return message->bytes[0] & 0x0f;
}

/* Returns the 16-bit operand at `index`, such as a physical address. */
static inline uint16_t sim_message_word(const SimMessage *message, size_t index)
{
    return (uint16_t)(message->bytes[index] << 8 | message->bytes[index + 1]);
}

typedef enum {
    SIM_WIRE_OK,
    SIM_WIRE_NACK, /* a directed header was not acknowledged, or a broadcast was rejected */
    SIM_WIRE_DATA_NACK,
    SIM_WIRE_ARBITRATION_LOST,
    SIM_WIRE_BIT_TIMING,
    SIM_WIRE_LINE_BUSY,
    SIM_WIRE_CANCELLED,
} SimWireResult;

/*
 * Returns "ok", "nack", "data-nack", "arbitration-lost", "bit-timing", "line-busy" or "cancelled".
 */
const char *sim_wire_result_name(SimWireResult result);

#define SIM_TYPE_WIRE (sim_wire_get_type())
G_DECLARE_FINAL_TYPE(SimWire, sim_wire, SIM, WIRE, GObject)

SimWire *sim_wire_new(TdadClock *clock);
void sim_wire_add_settings(SimWire *self, SimSettings *settings);
TdadClock *sim_wire_get_clock(SimWire *self);

/* Returns `duration` divided by the wire.speed setting. */
int64_t sim_wire_scale(SimWire *self, int64_t duration);

/*
 * Returns the log, which has a line for each attempt to send a frame, such as "40:04 ok" or "44
 * nack". The line ends in " unplugged" if the sender was not connected.
 */
SimLog *sim_wire_get_log(SimWire *self);

/* Returns true if no frame is being sent. */
bool sim_wire_is_idle(SimWire *self);

/* How a node responds to the header of a frame. */
typedef enum {
    SIM_ANSWER_IGNORE,
    SIM_ANSWER_ACCEPT,
    /* Rejects a broadcast; acknowledges a directed header but not its data. */
    SIM_ANSWER_REFUSE,
} SimAnswer;

typedef struct {
    SimAnswer (*answer)(gpointer owner, const SimMessage *message);
    /* Optional: called when a frame that the node accepted has ended without error, even a poll. */
    void (*receive)(gpointer owner, const SimMessage *message);
} SimNodeClass;

/*
 * A node is one device's connection to the wire, and holds a reference to the wire. Do not free a
 * node from one of the wire's callbacks.
 */
typedef struct SimNode SimNode;

SimNode *sim_node_new(SimWire *wire, const SimNodeClass *class, gpointer owner);
void sim_node_free(SimNode *node);

/* Called exactly once for each message: from the main loop, or when it is cancelled. */
typedef void (*SimSentFunc)(gpointer data, const SimMessage *message, SimWireResult result);

/* Queues a message, which is attempted up to 1 + `retries` times. `sent` may be NULL. */
void sim_node_send(SimNode *node, const SimMessage *message, unsigned retries, SimSentFunc sent,
                   gpointer data);

/* Returns how many of the node's messages have no result yet. */
unsigned sim_node_count_pending(const SimNode *node);

/*
 * Completes all of the node's messages as cancelled; freeing the node does so too. A frame that is
 * cut short is not received by anyone.
 */
void sim_node_cancel(SimNode *node);

/*
 * Connects or disconnects a node. A disconnected node receives nothing and nobody receives its
 * frames, so its directed messages fail and its broadcasts appear to succeed.
 */
void sim_node_set_connected(SimNode *node, bool connected);

/* Calls `sending`, unless it is NULL, each time that the node is given a message to send. */
void sim_node_watch_sends(SimNode *node, void (*sending)(gpointer watcher), gpointer watcher);
