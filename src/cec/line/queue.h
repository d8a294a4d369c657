/* The messages that wait for the CEC line, and whose turn it is. */
#pragma once

#include "cec/line/bus.h"

typedef struct TdadCecQueue TdadCecQueue;

/* Gets each task that is dropped because its peer has left, to end and free it. */
typedef void (*TdadCecDropFunc)(GTask *task);

TdadCecQueue *tdad_cec_queue_new(TdadCecDropFunc drop);

/* It must be empty. */
void tdad_cec_queue_free(TdadCecQueue *queue);

/* Takes `task`, unless the sender already has TDAD_CEC_QUEUE_MAX waiting at this priority. */
bool tdad_cec_queue_push(TdadCecQueue *queue, TdadPeer *peer, TdadCecPriority priority,
                         GTask *task);

/* True if `compare(task, data)` returns 0 for a task that `peer` has in the queue. */
bool tdad_cec_queue_contains(TdadCecQueue *queue, TdadPeer *peer, GCompareFunc compare,
                             gconstpointer data);

/* The next task down to priority `lowest`, or NULL. */
GTask *tdad_cec_queue_pop(TdadCecQueue *queue, TdadCecPriority lowest);
