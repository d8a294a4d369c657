/* The queue of messages that wait for the CEC line, which decides whose message is sent next. */
#pragma once

#include <gio/gio.h>

#include "base/peer.h"

/* How many messages one client may have waiting for the line. */
#define TDAD_CEC_QUEUE_MAX 128

typedef enum {
    TDAD_CEC_URGENT,     /* the daemon's own answers, which are sent ahead of everything else */
    TDAD_CEC_NORMAL,     /* the senders take turns, with one message each */
    TDAD_CEC_BACKGROUND, /* sent only when nothing else is waiting */
} TdadCecPriority;

typedef struct TdadCecQueue TdadCecQueue;

/*
 * Called for each task that is removed because its peer has left. The callback takes ownership of
 * the task.
 */
typedef void (*TdadCecDropFunc)(GTask *task);

TdadCecQueue *tdad_cec_queue_new(TdadCecDropFunc drop);

/* Frees the queue, which must be empty. */
void tdad_cec_queue_free(TdadCecQueue *queue);

/*
 * Adds `task` and takes ownership of it. Returns false instead if the sender already has
 * TDAD_CEC_QUEUE_MAX tasks waiting at this priority. `peer` is NULL for the daemon.
 */
bool tdad_cec_queue_push(TdadCecQueue *queue, TdadPeer *peer, TdadCecPriority priority,
                         GTask *task);

/* Takes `task` out of the queue, where it must be waiting, and gives it back to the caller. */
void tdad_cec_queue_remove(TdadCecQueue *queue, TdadPeer *peer, TdadCecPriority priority,
                           GTask *task);

/* True if `compare(task, data)` returns 0 for a task that `peer` has in the queue. */
bool tdad_cec_queue_contains(TdadCecQueue *queue, TdadPeer *peer, GCompareFunc compare,
                             gconstpointer data);

/* Removes and returns the next task whose priority is `lowest` or more urgent, or returns NULL. */
GTask *tdad_cec_queue_pop(TdadCecQueue *queue, TdadCecPriority lowest);
