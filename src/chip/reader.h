/* Reads frames from the chip. It learns of them from the INT line, or by polling the status. */
#pragma once

#include "chip/fault.h"
#include "chip/frame.h"
#include "chip/link.h"

/*
 * Signals:
 *   "confirmation" (const TdadFrame *)  A well-formed confirmation has been read.
 *   "indication" (const TdadFrame *, int64_t usec)
 *                                       An indication other than CECData.err has been read.
 *   "fault" (TdadFault)                 The chip has reported an error, or has misbehaved.
 *   "status" (guint csr)                The status register has been read.
 *   "interrupt-mismatch" ()             The INT line has disagreed with the chip. On a TDA9951,
 *                                       a reset may have changed the line's polarity.
 */
#define TDAD_TYPE_READER (tdad_reader_get_type())
G_DECLARE_FINAL_TYPE(TdadReader, tdad_reader, TDAD, READER, GObject)

/* Creates a reader that has no INT line yet. */
TdadReader *tdad_reader_new(const TdadContext *context, TdadLink *link);

/* Sets the GPIO line that is wired to INT. With NULL, the reader polls the chip instead. */
void tdad_reader_set_line(TdadReader *self, TdadLine *line, bool active_high);

/* Returns true if the INT line has been wrong so often that the reader polls instead. */
bool tdad_reader_has_dead_line(TdadReader *self);

/* Tells the reader whether a confirmation is expected, in which case it polls more often. */
void tdad_reader_set_expecting(TdadReader *self, bool expecting);

/* Reads the status register and any waiting frames, and restarts the polling timer. */
void tdad_reader_poll(TdadReader *self);

/*
 * Like tdad_reader_poll(), but returns true if a request may be written: the chip is not busy and
 * had no frame waiting. A frame found here does not count against the INT line.
 */
bool tdad_reader_find_idle(TdadReader *self);

/* Returns true if the last read left no frame in the chip. This does not read the chip. */
bool tdad_reader_is_drained(TdadReader *self);
