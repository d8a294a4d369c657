/* Keeps a TDA9951's wake note true, from the start of a shutdown until the chip has been closed. */
#pragma once

#include "standby/standby.h"

#define TDAD_TYPE_WAKE_NOTE_WRITER (tdad_wake_note_writer_get_type())
G_DECLARE_FINAL_TYPE(TdadWakeNoteWriter, tdad_wake_note_writer, TDAD, WAKE_NOTE_WRITER, GObject)

/* `path` may be NULL, where there is no place for the note. */
TdadWakeNoteWriter *tdad_wake_note_writer_new(TdadChip *chip, TdadRtc *rtc, TdadStandby *standby,
                                              const char *path);

/* Leaves the note where it is. Call it before the services of the chip are closed. */
void tdad_wake_note_writer_close(TdadWakeNoteWriter *self);

/* The chip has just been armed. Fails, leaving no note, unless something will wake the box. */
bool tdad_wake_note_writer_write(TdadWakeNoteWriter *self, GError **error);

/* Removes the note until the next offer. */
void tdad_wake_note_writer_remove(TdadWakeNoteWriter *self);

/* The same, where the box stays on after all, and so has no use for a wake that has passed. */
void tdad_wake_note_writer_cancel(TdadWakeNoteWriter *self);
