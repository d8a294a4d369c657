/*
 * Puts messages and polls into the bus's queue, and takes them out when their turn comes, their
 * client leaves, or a later message replaces them.
 */
#include "cec/line/bus-private.h"

#include "base/error.h"
#include "base/tasks.h"

/*
 * Queues `task`, a message that the daemon sends because of a client's call, and takes ownership of
 * it. The message waits in that client's queue, or in the daemon's queue if the client has left or
 * its queue is full.
 */
static void queue_replaceable(TdadCecBus *self, GTask *task)
{
    Job *job = g_task_get_task_data(task);

    if (job->cause && (tdad_peer_is_gone(job->cause) ||
                       !tdad_cec_queue_push(self->queue, job->cause, TDAD_CEC_NORMAL, task)))
        g_clear_object(&job->cause);
    if (job->cause || tdad_cec_queue_push(self->queue, NULL, TDAD_CEC_NORMAL, task))
        g_queue_push_tail(&self->replaceable, task);
    else
        tdad_task_complete(
            task, g_error_new(TDAD_ERROR, TDAD_ERROR_QUEUE_FULL,
                              "%d of the daemon's messages are waiting for the line; try again",
                              TDAD_CEC_QUEUE_MAX));
    tdad_cec_bus_schedule(self);
}

void tdad_cec_bus_cancel_replaced(TdadCecBus *self, const TdadCecMessage *newer)
{
    for (GList *link = self->replaceable.head, *next; link; link = next) {
        GTask *task = link->data;
        const Job *job = g_task_get_task_data(task);
        const size_t compared = MIN(newer->length, 2);

        next = link->next;
        if (MIN(job->message.length, 2) != compared ||
            memcmp(job->message.bytes, newer->bytes, compared) != 0)
            continue;
        g_queue_delete_link(&self->replaceable, link);
        tdad_cec_queue_remove(self->queue, job->cause, TDAD_CEC_NORMAL, task);
        tdad_task_complete(task, g_error_new_literal(TDAD_ERROR, TDAD_ERROR_CANCELLED,
                                                     "a later message has replaced this one"));
    }
}

GTask *tdad_cec_bus_pop(TdadCecBus *self, TdadCecPriority lowest)
{
    GTask *task = tdad_cec_queue_pop(self->queue, lowest);

    g_queue_remove(&self->replaceable, task);
    return task;
}

void tdad_cec_bus_drop(GTask *task)
{
    TdadCecBus *self = g_task_get_source_object(task);
    const Job *job = g_task_get_task_data(task);

    /*
     * A status stays in effect after the client that set it has left, so its announcement must
     * still be sent.
     */
    if (g_queue_remove(&self->replaceable, task) && job->message.length > 1) {
        queue_replaceable(self, task);
        return;
    }
    tdad_counters_add(self->context.counters, "messagesDropped", 1);
    tdad_cec_bus_schedule(self);
    tdad_task_complete(task, g_error_new_literal(TDAD_ERROR, TDAD_ERROR_CANCELLED,
                                                 "the client left before its turn"));
}

static void job_free(gpointer data)
{
    Job *job = data;

    g_clear_object(&job->peer);
    g_clear_object(&job->cause);
    g_free(job);
}

/*
 * Returns a task for `job`, which takes over the job's references to its peers. If the adapter is
 * unreachable, the task fails at once and NULL is returned.
 */
static GTask *new_task(TdadCecBus *self, Job job, GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(self, NULL, callback, data);

    g_task_set_task_data(task, g_memdup2(&job, sizeof job), job_free);
    if (tdad_cec_bus_get_state(self) != TDAD_STATE_UNREACHABLE)
        return task;
    tdad_task_complete(task, tdad_cec_bus_unreachable_error(self));
    return NULL;
}

/* Queues `job`, and takes over its reference to the peer. */
static void submit(TdadCecBus *self, Job job, TdadCecPriority priority,
                   GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = new_task(self, job, callback, data);

    if (!task)
        return;
    if (tdad_cec_queue_push(self->queue, job.peer, priority, task)) {
        tdad_cec_bus_schedule(self);
    } else {
        tdad_counters_add(self->context.counters, "messagesRefused", 1);
        tdad_task_complete(
            task, g_error_new(TDAD_ERROR, TDAD_ERROR_QUEUE_FULL,
                              "%d messages of this client are waiting for the line; wait for "
                              "their results before sending more",
                              TDAD_CEC_QUEUE_MAX));
    }
}

void tdad_cec_bus_transmit_async(TdadCecBus *self, TdadPeer *peer, TdadCecPriority priority,
                                 const TdadCecMessage *message, GAsyncReadyCallback callback,
                                 gpointer data)
{
    submit(self, (Job){*message, peer ? g_object_ref(peer) : NULL}, priority, callback, data);
}

void tdad_cec_bus_poll_own_async(TdadCecBus *self, TdadPeer *peer, uint8_t address,
                                 GAsyncReadyCallback callback, gpointer data)
{
    Job job = {tdad_cec_poll_message(address, address), g_object_ref(peer), .own_poll = true};

    job.message.retry_once = true;
    submit(self, job, TDAD_CEC_NORMAL, callback, data);
}

bool tdad_cec_bus_transmit_finish(TdadCecBus *self, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}

static void transmit_replaceable(TdadCecBus *self, TdadPeer *cause, const TdadCecMessage *message,
                                 GAsyncReadyCallback callback, gpointer data)
{
    const Job job = {.message = *message, .cause = g_object_ref(cause)};
    GTask *task = new_task(self, job, callback, data);

    if (task)
        queue_replaceable(self, task);
}

void tdad_cec_bus_announce(TdadCecBus *self, TdadPeer *cause, const TdadCecMessage *message)
{
    if (cause)
        transmit_replaceable(self, cause, message, NULL, NULL);
    else
        tdad_cec_bus_transmit_async(self, NULL, TDAD_CEC_URGENT, message, NULL, NULL);
}

void tdad_cec_bus_poll_for_claim_async(TdadCecBus *self, TdadPeer *peer, uint8_t address,
                                       GAsyncReadyCallback callback, gpointer data)
{
    const TdadCecMessage poll = tdad_cec_poll_message(address, address);

    tdad_cec_bus_cancel_replaced(self, &poll);
    transmit_replaceable(self, peer, &poll, callback, data);
}

static gint compare_initiator(gconstpointer task, gconstpointer initiator)
{
    const Job *job = g_task_get_task_data(G_TASK(task));

    if (!job->peer)
        return 1;
    return tdad_cec_initiator(&job->message) - *(const uint8_t *)initiator;
}

bool tdad_cec_bus_has_queued(TdadCecBus *self, TdadPeer *peer, uint8_t initiator)
{
    return tdad_cec_queue_contains(self->queue, peer, compare_initiator, &initiator);
}

void tdad_cec_bus_poll_async(TdadCecBus *self, TdadPeer *peer, TdadCecPriority priority,
                             uint8_t from, uint8_t address, GAsyncReadyCallback callback,
                             gpointer data)
{
    const TdadCecMessage poll = tdad_cec_poll_message(from, address);

    tdad_cec_bus_transmit_async(self, peer, priority, &poll, callback, data);
}

bool tdad_cec_bus_poll_finish(TdadCecBus *self, GAsyncResult *result, bool *present, GError **error)
{
    GError *cause = NULL;

    *present = tdad_cec_bus_transmit_finish(self, result, &cause);
    if (g_error_matches(cause, TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED))
        g_clear_error(&cause);
    if (cause)
        g_propagate_error(error, cause);
    return cause == NULL;
}
