/*
 * Keeps a bounded list of messages for each sender, and a round-robin list of senders (the ring)
 * for each priority.
 */
#include "cec/line/queue.h"

enum {
    PRIORITIES = TDAD_CEC_BACKGROUND + 1,

    /*
     * At most this many messages from disconnected clients are sent ahead of a connected sender's
     * message. The limit is not 0, so that a series of short-lived programs has its messages sent
     * in order.
     */
    DEPARTED_TURNS_MAX = 4,
};

/* One sender's messages at one priority. It exists only while it has a message waiting. */
typedef struct {
    TdadCecQueue *queue;
    TdadPeer *peer; /* NULL for the daemon */
    TdadCecPriority priority;
    GQueue tasks;
    GList turn;             /* this sender's link in the ring */
    unsigned waiting_since; /* `departed_turns` when this sender last moved to the ring's end */
} Sender;

struct TdadCecQueue {
    TdadCecDropFunc drop;
    GQueue rings[PRIORITIES];
    GHashTable *senders[PRIORITIES]; /* TdadPeer -> Sender */
    unsigned departed_turns;         /* counts the messages taken from disconnected clients */
};

TdadCecQueue *tdad_cec_queue_new(TdadCecDropFunc drop)
{
    TdadCecQueue *queue = g_new0(TdadCecQueue, 1);

    queue->drop = drop;
    for (size_t i = 0; i < PRIORITIES; i++)
        queue->senders[i] = g_hash_table_new(NULL, NULL);
    return queue;
}

void tdad_cec_queue_free(TdadCecQueue *queue)
{
    for (size_t i = 0; i < PRIORITIES; i++) {
        g_assert(g_queue_is_empty(&queue->rings[i]));
        g_hash_table_unref(queue->senders[i]);
    }
    g_free(queue);
}

static void remove_sender(Sender *sender)
{
    g_queue_unlink(&sender->queue->rings[sender->priority], &sender->turn);
    g_hash_table_remove(sender->queue->senders[sender->priority], sender->peer);
    if (sender->peer) {
        g_signal_handlers_disconnect_by_data(sender->peer, sender);
        g_object_unref(sender->peer);
    }
    g_free(sender);
}

static void on_gone(Sender *sender)
{
    const TdadCecDropFunc drop = sender->queue->drop;
    GQueue tasks = sender->tasks;
    GTask *task;

    remove_sender(sender);
    while ((task = g_queue_pop_head(&tasks)))
        drop(task);
}

static Sender *add_sender(TdadCecQueue *queue, TdadPeer *peer, TdadCecPriority priority)
{
    Sender *sender = g_new(Sender, 1);

    *sender = (Sender){.queue = queue, .peer = peer, .priority = priority, .turn.data = sender};
    sender->waiting_since = queue->departed_turns;
    if (peer)
        g_signal_connect_swapped(g_object_ref(peer), "gone", G_CALLBACK(on_gone), sender);
    g_queue_push_tail_link(&queue->rings[priority], &sender->turn);
    g_hash_table_insert(queue->senders[priority], peer, sender);
    return sender;
}

bool tdad_cec_queue_push(TdadCecQueue *queue, TdadPeer *peer, TdadCecPriority priority, GTask *task)
{
    Sender *sender = g_hash_table_lookup(queue->senders[priority], peer);

    if (peer && tdad_peer_is_gone(peer)) {
        queue->drop(task);
        return true;
    }
    if (!sender)
        sender = add_sender(queue, peer, priority);
    if (sender->tasks.length == TDAD_CEC_QUEUE_MAX)
        return false;
    g_queue_push_tail(&sender->tasks, task);
    return true;
}

void tdad_cec_queue_remove(TdadCecQueue *queue, TdadPeer *peer, TdadCecPriority priority,
                           GTask *task)
{
    Sender *sender = g_hash_table_lookup(queue->senders[priority], peer);

    g_queue_remove(&sender->tasks, task);
    if (g_queue_is_empty(&sender->tasks))
        remove_sender(sender);
}

bool tdad_cec_queue_contains(TdadCecQueue *queue, TdadPeer *peer, GCompareFunc compare,
                             gconstpointer data)
{
    for (size_t i = 0; i < PRIORITIES; i++) {
        Sender *sender = g_hash_table_lookup(queue->senders[i], peer);

        if (sender && g_queue_find_custom(&sender->tasks, data, compare))
            return true;
    }
    return false;
}

static bool has_departed(const Sender *sender)
{
    return sender->peer && !tdad_peer_is_connected(sender->peer);
}

/* Returns the sender whose turn it is, or NULL if the ring is empty. */
static Sender *next_sender(const TdadCecQueue *queue, GQueue *ring)
{
    for (const GList *link = ring->head; link; link = link->next) {
        Sender *sender = link->data;

        if (has_departed(sender))
            continue;
        if (queue->departed_turns - sender->waiting_since >= DEPARTED_TURNS_MAX)
            return sender;
        break;
    }
    return g_queue_peek_head(ring);
}

GTask *tdad_cec_queue_pop(TdadCecQueue *queue, TdadCecPriority lowest)
{
    for (TdadCecPriority priority = TDAD_CEC_URGENT; priority <= lowest; priority++) {
        GQueue *ring = &queue->rings[priority];
        Sender *sender = next_sender(queue, ring);
        GTask *task = sender ? g_queue_pop_head(&sender->tasks) : NULL;

        if (!sender)
            continue;
        queue->departed_turns += has_departed(sender);
        sender->waiting_since = queue->departed_turns;
        g_queue_unlink(ring, &sender->turn);
        g_queue_push_tail_link(ring, &sender->turn);
        if (g_queue_is_empty(&sender->tasks))
            remove_sender(sender);
        return task;
    }
    return NULL;
}
