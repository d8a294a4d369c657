/*
 * Runs writes that can block, such as those to the journal, in order and in another thread, so that
 * a reader that has stalled cannot stall the daemon.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define TDAD_WRITER_THREAD_QUEUE_MAX 1024

typedef struct TdadWriterThread TdadWriterThread;

/* Writes one item and frees it. It is called in the writer's thread. */
typedef void (*TdadWriteFunc)(gpointer item);

TdadWriterThread *tdad_writer_thread_new(TdadWriteFunc write_item);

/* Waits for at most 0.2 s for the queued items to be written, and abandons the rest. */
void tdad_writer_thread_free(TdadWriterThread *self);

/*
 * Queues `item`. Returns false, and leaves the item with the caller, if the queue is full.
 *
 * If the queue was empty, this waits for at most 50 ms for the write. With a working reader, an
 * item has therefore been written before the caller goes on, and is not lost in a crash.
 */
bool tdad_writer_thread_push(TdadWriterThread *self, gpointer item);

/* True if an item that was pushed earlier has not been written yet. */
bool tdad_writer_thread_is_behind(TdadWriterThread *self);
