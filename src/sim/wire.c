/*
 * Runs the simulated CEC wire on one timer, which fires at the start of a frame, at the end of its
 * header, and at its end.
 */
#include "sim/wire-private.h"

#include <string.h>

enum {
    START_BIT_TIME = 4500,
    BIT_TIME = 2400,
    BLOCK_TIME = 10 * BIT_TIME,
    /* Nodes that start within this time do not see each other's start bit, and arbitrate. */
    CONTENTION_TIME = 200,
    /*
     * If the timer fires late, the wire's own time lags by up to this much, so that timer latency
     * does not add up.
     */
    CATCH_UP_TIME = 2000,
    /* How long a node waits for a line that is held low. */
    LINE_LOW_TIMEOUT = 1000000,
};

/* The signal-free times that CEC requires before a frame, in bit periods. */
enum {
    FREE_BEFORE_RETRY = 3,
    FREE_BEFORE_NEW_INITIATOR = 5,
    FREE_BEFORE_NEXT_FRAME = 7
};

G_DEFINE_FINAL_TYPE(SimWire, sim_wire, G_TYPE_OBJECT)

const char *sim_wire_result_name(SimWireResult result)
{
    static const char *const names[] = {"ok",         "nack",      "data-nack", "arbitration-lost",
                                        "bit-timing", "line-busy", "cancelled"};

    return names[result];
}

int64_t sim_wire_scale(SimWire *self, int64_t duration)
{
    return duration / self->speed;
}

/* Returns when a node will start its next frame or, if the line is held low, give up on it. */
static int64_t due_time(SimWire *self, const SimNode *node)
{
    const SimOutgoing *next = sim_node_next(node);
    int64_t bits = node == self->last_sender ? FREE_BEFORE_NEXT_FRAME : FREE_BEFORE_NEW_INITIATOR;

    if (!next)
        return INT64_MAX;
    if (self->held_low)
        return next->ready + sim_wire_scale(self, LINE_LOW_TIMEOUT);
    if (next->failed_before)
        bits = FREE_BEFORE_RETRY;
    return MAX(next->ready, self->time + sim_wire_scale(self, bits * BIT_TIME));
}

static int64_t first_due_time(SimWire *self)
{
    int64_t first = INT64_MAX;

    for (unsigned i = 0; i < self->nodes->len; i++)
        first = MIN(first, due_time(self, self->nodes->pdata[i]));
    return first;
}

void sim_wire_schedule(SimWire *self)
{
    const int64_t due = self->sender ? self->time : first_due_time(self);

    if (due == INT64_MAX)
        tdad_timer_stop(self->timer);
    else
        tdad_timer_start_at(self->timer, due);
}

static void fail_attempt(SimNode *node, SimWireResult result)
{
    sim_node_log_attempt(node, result);
    sim_node_end_attempt(node, result);
}

/*
 * Returns true if `node` wins arbitration. A 0 bit holds the line low for longer than a 1 bit, so
 * the frame with the lower bytes wins.
 */
static bool wins_arbitration(const SimNode *node, const SimNode *other)
{
    const SimMessage *ours = &sim_node_next(node)->message;
    const SimMessage *theirs = &sim_node_next(other)->message;

    return memcmp(ours->bytes, theirs->bytes, MIN(ours->length, theirs->length)) < 0;
}

static void start_frame(SimWire *self)
{
    const int64_t start = first_due_time(self);
    g_autoptr(GPtrArray) contenders = g_ptr_array_new();

    for (unsigned i = 0; i < self->nodes->len; i++) {
        SimNode *node = self->nodes->pdata[i];

        if (due_time(self, node) > start + sim_wire_scale(self, CONTENTION_TIME))
            continue;
        g_ptr_array_add(contenders, node);
        if (!self->sender || wins_arbitration(node, self->sender))
            self->sender = node;
    }
    self->header_done = false;
    self->time = start + sim_wire_scale(self, START_BIT_TIME + BLOCK_TIME);
    for (unsigned i = 0; i < contenders->len; i++) {
        SimNode *node = contenders->pdata[i];

        if (node != self->sender && node->connected && self->sender->connected)
            fail_attempt(node, SIM_WIRE_ARBITRATION_LOST);
    }
}

static SimWireResult collect_answers(SimWire *self, const SimMessage *message)
{
    bool accepted = false;
    bool refused = sim_fault_occurs(&self->refused);

    for (unsigned i = 0; i < self->nodes->len; i++) {
        SimNode *node = self->nodes->pdata[i];
        const bool hears = node != self->sender && node->connected && self->sender->connected;
        const SimAnswer answer =
            hears ? node->class->answer(node->owner, message) : SIM_ANSWER_IGNORE;

        node->listening = answer == SIM_ANSWER_ACCEPT;
        accepted |= answer == SIM_ANSWER_ACCEPT;
        refused |= answer == SIM_ANSWER_REFUSE;
    }
    if (sim_message_to(message) == SIM_BROADCAST)
        return refused ? SIM_WIRE_NACK : SIM_WIRE_OK;
    if (refused && message->length > 1)
        return SIM_WIRE_DATA_NACK;
    return accepted || refused ? SIM_WIRE_OK : SIM_WIRE_NACK;
}

static void end_header(SimWire *self)
{
    const SimMessage *message = &sim_node_next(self->sender)->message;
    int64_t blocks = 0;

    if (sim_fault_occurs(&self->lost_arbitration))
        self->result = SIM_WIRE_ARBITRATION_LOST;
    else if (sim_fault_occurs(&self->bad_timing))
        self->result = SIM_WIRE_BIT_TIMING;
    else
        self->result = collect_answers(self, message);

    /* The initiator stops at the first block that is not acknowledged. */
    if (self->result == SIM_WIRE_OK)
        blocks = message->length - 1;
    else if (self->result == SIM_WIRE_DATA_NACK)
        blocks = 1;
    self->header_done = true;
    self->time += sim_wire_scale(self, blocks * BLOCK_TIME);
}

static void end_frame(SimWire *self, SimWireResult result)
{
    SimNode *sender = g_steal_pointer(&self->sender);
    const SimMessage message = sim_node_next(sender)->message;

    self->last_sender = sender;
    self->time = MAX(self->time, tdad_clock_now(self->clock) - CATCH_UP_TIME);
    sim_node_log_attempt(sender, result);
    for (unsigned i = 0; i < self->nodes->len && result == SIM_WIRE_OK; i++) {
        const SimNode *node = self->nodes->pdata[i];

        if (node->listening && node->connected && node->class->receive)
            node->class->receive(node->owner, &message);
    }
    sim_node_end_attempt(sender, result);
}

static void give_up(SimWire *self)
{
    for (unsigned i = 0; i < self->nodes->len; i++) {
        if (due_time(self, self->nodes->pdata[i]) <= tdad_clock_now(self->clock))
            fail_attempt(self->nodes->pdata[i], SIM_WIRE_LINE_BUSY);
    }
}

static void step(gpointer data)
{
    SimWire *self = data;

    if (!self->sender && self->held_low)
        give_up(self);
    else if (!self->sender)
        start_frame(self);
    else if (self->held_low)
        end_frame(self, SIM_WIRE_BIT_TIMING);
    else if (!self->header_done)
        end_header(self);
    else
        end_frame(self, self->result);
    sim_wire_schedule(self);
}

static void on_held_low_changed(gpointer model)
{
    SimWire *self = model;

    if (!self->sender)
        self->time = tdad_clock_now(self->clock);
    sim_wire_schedule(self);
}

static void on_log_limit_changed(gpointer model)
{
    SimWire *self = model;

    sim_log_set_limit(self->log, self->log_limit);
}

void sim_wire_add_settings(SimWire *self, SimSettings *settings)
{
    static const SimSetting table[] = {
        {"wire.speed", "Divides the times of the wire and the devices' reply delays",
         SIM_NUMBER(SimWire, speed, 1, 1000000)},
        {"wire.log-limit", "How many lines the wire log keeps",
         SIM_NUMBER(SimWire, log_limit, 0, 100000), .changed = on_log_limit_changed},
        {"fault.wire-low", "Something holds the CEC line low", SIM_FLAG(SimWire, held_low),
         .changed = on_held_low_changed},
        {"fault.wire-timing", "Attempts end in a bit timing error", SIM_FAULT(SimWire, bad_timing)},
        {"fault.wire-arbitration", "Attempts lose arbitration",
         SIM_FAULT(SimWire, lost_arbitration)},
        {"fault.wire-refuse", "Broadcasts are rejected, and data bytes are not acknowledged",
         SIM_FAULT(SimWire, refused)},
        {0},
    };

    sim_settings_add(settings, table, self);
}

static void finalize(GObject *object)
{
    SimWire *self = SIM_WIRE(object);

    tdad_timer_free(self->timer);
    g_ptr_array_unref(self->nodes);
    sim_log_free(self->log);
    g_object_unref(self->clock);
    G_OBJECT_CLASS(sim_wire_parent_class)->finalize(object);
}

static void sim_wire_class_init(SimWireClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void sim_wire_init(SimWire *self)
{
    self->nodes = g_ptr_array_new();
    self->speed = 1;
    self->log_limit = 20000;
    self->log = sim_log_new(self->log_limit);
}

SimWire *sim_wire_new(TdadClock *clock)
{
    SimWire *self = g_object_new(SIM_TYPE_WIRE, NULL);

    self->clock = g_object_ref(clock);
    self->timer = tdad_timer_new(clock, step, self);
    return self;
}

TdadClock *sim_wire_get_clock(SimWire *self)
{
    return self->clock;
}

SimLog *sim_wire_get_log(SimWire *self)
{
    return self->log;
}

bool sim_wire_is_idle(SimWire *self)
{
    return self->sender == NULL;
}
