/* The CEC line: frame times, signal-free times, arbitration and acknowledgement. */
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

/* A pointer to a message of these bytes: SIM_MESSAGE(0x04, 0x8f). */
#define SIM_MESSAGE(...) (&(SimMessage){sizeof((uint8_t[]){__VA_ARGS__}), {__VA_ARGS__}})

static inline uint8_t sim_message_from(const SimMessage *message)
{
    return message->bytes[0] >> 4;
}

static inline uint8_t sim_message_to(const SimMessage *message)
{
    return message->bytes[0] & 0x0f;
}

/* The two bytes at `index`, such as a physical address. */
static inline uint16_t sim_message_word(const SimMessage *message, size_t index)
{
    return (uint16_t)(message->bytes[index] << 8 | message->bytes[index + 1]);
}

typedef enum {
    SIM_WIRE_OK,
    SIM_WIRE_NACK, /* nobody took a directed header, or somebody rejected a broadcast */
    SIM_WIRE_DATA_NACK,
    SIM_WIRE_ARBITRATION_LOST,
    SIM_WIRE_BIT_TIMING,
    SIM_WIRE_LINE_BUSY,
    SIM_WIRE_CANCELLED,
} SimWireResult;

/* "ok", "nack", "data-nack", "arbitration-lost", "bit-timing", "line-busy" or "cancelled". */
const char *sim_wire_result_name(SimWireResult result);

#define SIM_TYPE_WIRE (sim_wire_get_type())
G_DECLARE_FINAL_TYPE(SimWire, sim_wire, SIM, WIRE, GObject)

SimWire *sim_wire_new(TdadClock *clock);
void sim_wire_add_settings(SimWire *self, SimSettings *settings);
TdadClock *sim_wire_get_clock(SimWire *self);

/* `duration` divided by wire.speed. */
int64_t sim_wire_scale(SimWire *self, int64_t duration);

/* A line for each attempt, such as "40:04 ok" or "44 nack"; " unplugged" follows where it was. */
SimLog *sim_wire_get_log(SimWire *self);

/* Whether no frame is on the line. */
bool sim_wire_is_idle(SimWire *self);

/* What a node does on seeing a header. */
typedef enum {
    SIM_ANSWER_IGNORE,
    SIM_ANSWER_ACCEPT,
    SIM_ANSWER_REFUSE, /* rejects a broadcast; takes a directed header but not its data */
} SimAnswer;

typedef struct {
    SimAnswer (*answer)(gpointer owner, const SimMessage *message);
    /* Optional: a frame that it accepted has ended well. Polls come here too. */
    void (*receive)(gpointer owner, const SimMessage *message);
} SimNodeClass;

/* One connection to the wire, which it keeps alive. Do not free one from a callback of the wire. */
typedef struct SimNode SimNode;

SimNode *sim_node_new(SimWire *wire, const SimNodeClass *class, gpointer owner);
void sim_node_free(SimNode *node);

/* Called exactly once for each message: from the main loop, or when it is cancelled. */
typedef void (*SimSentFunc)(gpointer data, const SimMessage *message, SimWireResult result);

/* Sends after the node's earlier messages, up to 1 + `retries` times. `sent` may be NULL. */
void sim_node_send(SimNode *node, const SimMessage *message, unsigned retries, SimSentFunc sent,
                   gpointer data);

/* How many of its messages have no result yet. */
unsigned sim_node_count_pending(const SimNode *node);

/* Ends them all as cancelled, which freeing does too. Nobody receives a frame that is cut off. */
void sim_node_cancel(SimNode *node);

/* A node that is not connected hears nothing and is not heard, so only its broadcasts succeed. */
void sim_node_set_connected(SimNode *node, bool connected);

/* Calls `sending`, unless it is NULL, each time that the node is given a message to send. */
void sim_node_watch_sends(SimNode *node, void (*sending)(gpointer watcher), gpointer watcher);
