/*
 * A node is one device's connection to the simulated CEC wire. It queues messages and retries them.
 */
#include "sim/wire-private.h"

#include "base/text.h"

static void complete(SimNode *node, SimWireResult result)
{
    g_autofree SimOutgoing *done = g_queue_pop_head(&node->outgoing);

    if (done->sent)
        done->sent(done->data, &done->message, result);
}

void sim_node_log_attempt(SimNode *node, SimWireResult result)
{
    const SimMessage *message = &sim_node_next(node)->message;
    g_autofree char *hex = tdad_text_format_hex(message->bytes, message->length);

    sim_log_add(node->wire->log, "%s %s%s", hex, sim_wire_result_name(result),
                node->connected ? "" : " unplugged");
}

void sim_node_end_attempt(SimNode *node, SimWireResult result)
{
    SimOutgoing *attempt = sim_node_next(node);

    if (result == SIM_WIRE_OK || result == SIM_WIRE_LINE_BUSY || attempt->retries == 0) {
        complete(node, result);
        return;
    }
    attempt->retries--;
    attempt->failed_before = true;
}

SimNode *sim_node_new(SimWire *wire, const SimNodeClass *class, gpointer owner)
{
    SimNode *node = g_new(SimNode, 1);

    *node = (SimNode){g_object_ref(wire), class, owner, .connected = true};
    g_ptr_array_add(wire->nodes, node);
    return node;
}

void sim_node_free(SimNode *node)
{
    sim_node_cancel(node);
    if (node->wire->last_sender == node)
        node->wire->last_sender = NULL;
    g_ptr_array_remove(node->wire->nodes, node);
    g_object_unref(node->wire);
    g_free(node);
}

void sim_node_send(SimNode *node, const SimMessage *message, unsigned retries, SimSentFunc sent,
                   gpointer data)
{
    const SimOutgoing outgoing = {*message, retries, false, tdad_clock_now(node->wire->clock),
                                  sent,     data};

    if (node->sending)
        node->sending(node->watcher);
    g_queue_push_tail(&node->outgoing, g_memdup2(&outgoing, sizeof outgoing));
    sim_wire_schedule(node->wire);
}

unsigned sim_node_count_pending(const SimNode *node)
{
    return node->outgoing.length;
}

void sim_node_cancel(SimNode *node)
{
    SimWire *wire = node->wire;

    if (wire->sender == node) {
        sim_node_log_attempt(node, SIM_WIRE_CANCELLED);
        wire->sender = NULL;
        wire->time = tdad_clock_now(wire->clock);
    }
    while (sim_node_next(node))
        complete(node, SIM_WIRE_CANCELLED);
    sim_wire_schedule(wire);
}

void sim_node_set_connected(SimNode *node, bool connected)
{
    node->connected = connected;
}

void sim_node_watch_sends(SimNode *node, void (*sending)(gpointer watcher), gpointer watcher)
{
    node->sending = sending;
    node->watcher = watcher;
}
