/* Writes log entries to the journal or to standard error, without waiting for a stalled reader. */
#pragma once

#include <glib.h>

/* A TdadLogOutput is not thread-safe: the caller serialises the calls. */
typedef struct TdadLogOutput TdadLogOutput;

TdadLogOutput *tdad_log_output_new(void);

/* Waits briefly for the queued entries to be written, and then frees the object. */
void tdad_log_output_free(TdadLogOutput *self);

/*
 * Queues a copy of one entry. If the queue is full, the entry is dropped, and the next entry that
 * fits is preceded by a warning with the number of dropped entries.
 */
void tdad_log_output_write(TdadLogOutput *self, GLogLevelFlags level, const GLogField *fields,
                           size_t count);
