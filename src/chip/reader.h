/* Takes frames from the chip as they come, told by the INT line or by polling its status. */
#pragma once

#include "chip/fault.h"
#include "chip/frame.h"
#include "chip/link.h"

/*
 * Signals:
 *   "confirmation" (const TdadFrame *)
 *   "indication" (const TdadFrame *, int64_t usec)
 *   "fault" (TdadFault)
 *   "status" (guint csr)    Each time that the status register has been read.
 *   "doubt" ()              INT has misled; on a TDA9951 a reset may have changed its polarity.
 */
#define TDAD_TYPE_READER (tdad_reader_get_type())
G_DECLARE_FINAL_TYPE(TdadReader, tdad_reader, TDAD, READER, GObject)

TdadReader *tdad_reader_new(const TdadContext *context, TdadLink *link);

/* NULL to poll. */
void tdad_reader_set_line(TdadReader *self, TdadLine *line, bool active_high);

bool tdad_reader_has_dead_line(TdadReader *self);

/* Polling is quick while a confirmation is due. */
void tdad_reader_set_expecting(TdadReader *self, bool expecting);

/* Reads the status register, and any frames that it tells of. Polling resumes from here. */
void tdad_reader_poll(TdadReader *self);

/* The same, to learn whether a request may be written: the chip is not busy and has no frame. */
bool tdad_reader_find_idle(TdadReader *self);

/* Whether the last look, whenever that was, left no frame behind. */
bool tdad_reader_is_drained(TdadReader *self);
