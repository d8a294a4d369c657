/* Keeps each client's waiting calls on its TdadPeer, and starts them as earlier ones end. */
#include "api/call-queue.h"

typedef struct {
    TdadCall *call;
    unsigned running_limit;
    TdadCallStartFunc start;
    gpointer data;
    GDestroyNotify free_data;
} Entry;

/* One queue of one client. The peer owns it, and each call keeps its peer alive. */
typedef struct {
    TdadPeer *peer;
    GQueue waiting; /* an Entry for each waiting call, oldest first */
    unsigned running;
    bool resuming; /* an idle callback is about to start waiting calls */
} CallQueue;

static void on_call_ended(gpointer data);

static void start_entry(CallQueue *queue, const Entry *entry)
{
    queue->running++;
    tdad_call_on_end(entry->call, on_call_ended, queue);
    entry->start(entry->data, entry->call);
    entry->free_data(entry->data);
}

static gboolean start_waiting_calls(gpointer data)
{
    CallQueue *queue = data;
    const Entry *next;

    while ((next = g_queue_peek_head(&queue->waiting)) && queue->running < next->running_limit) {
        g_autofree Entry *entry = g_queue_pop_head(&queue->waiting);

        start_entry(queue, entry);
    }
    queue->resuming = false;
    g_object_unref(queue->peer);
    return G_SOURCE_REMOVE;
}

/*
 * Schedules the next waiting call. It is started later, from the main loop, because a call ends
 * while its service is still in the middle of an operation.
 */
static void on_call_ended(gpointer data)
{
    CallQueue *queue = data;

    queue->running--;
    if (queue->resuming || g_queue_is_empty(&queue->waiting))
        return;
    queue->resuming = true;
    g_object_ref(queue->peer);
    g_idle_add_full(G_PRIORITY_DEFAULT, start_waiting_calls, queue, NULL);
}

static void cancel_waiting_calls(CallQueue *queue)
{
    while (!g_queue_is_empty(&queue->waiting)) {
        g_autofree Entry *entry = g_queue_pop_head(&queue->waiting);

        tdad_call_fail(entry->call, TDAD_ERROR_CANCELLED,
                       "the client disconnected before the call was started");
        entry->free_data(entry->data);
    }
}

static CallQueue *find_queue(TdadPeer *peer, const char *device, const char *name)
{
    g_autofree char *key = g_strconcat("call-queue/", device, "/", name, NULL);
    CallQueue *queue = g_object_get_data(G_OBJECT(peer), key);

    if (!queue) {
        queue = g_new0(CallQueue, 1);
        queue->peer = peer;
        g_object_set_data_full(G_OBJECT(peer), key, queue, g_free);
        g_signal_connect_swapped(peer, "gone", G_CALLBACK(cancel_waiting_calls), queue);
    }
    return queue;
}

void tdad_call_queue_submit(TdadCall *call, const char *device, const TdadCallLimits *limits,
                            TdadCallStartFunc start, gpointer data, GDestroyNotify free_data)
{
    g_autoptr(TdadPeer) peer = g_object_ref(tdad_call_get_peer(call));
    CallQueue *queue = find_queue(peer, device, limits->queue);
    const Entry entry = {call, limits->running, start, data, free_data};
    const unsigned unanswered = queue->running + queue->waiting.length;

    if (unanswered >= limits->unanswered) {
        tdad_call_fail(call, TDAD_ERROR_QUEUE_FULL,
                       "%u %s of this client are unanswered; wait for their results before "
                       "making more",
                       unanswered, limits->queue);
        free_data(data);
    } else if (g_queue_is_empty(&queue->waiting) && queue->running < limits->running) {
        start_entry(queue, &entry);
    } else {
        g_queue_push_tail(&queue->waiting, g_memdup2(&entry, sizeof entry));
        if (tdad_peer_is_gone(peer))
            cancel_waiting_calls(queue);
    }
}
