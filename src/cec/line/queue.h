/* The messages that wait for the CEC line, and whose turn it is. */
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

/* Gets each task that is dropped because its peer has left, to end and free it. */
typedef void (*TdadCecDropFunc)(GTask *task);

TdadCecQueue *tdad_cec_queue_new(TdadCecDropFunc drop);

/* It must be empty. */
void tdad_cec_queue_free(TdadCecQueue *queue);

/* Takes `task`, unless the sender already has TDAD_CEC_QUEUE_MAX waiting at this priority. */
bool tdad_cec_queue_push(TdadCecQueue *queue, TdadPeer *peer, TdadCecPriority priority,
                         GTask *task);

/* Takes `task` out of the queue, where it must be waiting, and gives it back to the caller. */
void tdad_cec_queue_remove(TdadCecQueue *queue, TdadPeer *peer, TdadCecPriority priority,
                           GTask *task);

/* True if `compare(task, data)` returns 0 for a task that `peer` has in the queue. */
bool tdad_cec_queue_contains(TdadCecQueue *queue, TdadPeer *peer, GCompareFunc compare,
                             gconstpointer data);

/* The next task down to priority `lowest`, or NULL. */
GTask *tdad_cec_queue_pop(TdadCecQueue *queue, TdadCecPriority lowest);
