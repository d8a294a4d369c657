/*
 * Writes a TDA9951's wake note, the file that tells tdad-shutdown that the chip can wake the box.
 * It keeps the note up to date from the start of a shutdown until the chip has been closed.
 */
#pragma once

#include "standby/standby.h"

#define TDAD_TYPE_WAKE_NOTE_WRITER (tdad_wake_note_writer_get_type())
G_DECLARE_FINAL_TYPE(TdadWakeNoteWriter, tdad_wake_note_writer, TDAD, WAKE_NOTE_WRITER, GObject)

/* Creates a writer and removes any old note at `path`. If `path` is NULL, writing always fails. */
TdadWakeNoteWriter *tdad_wake_note_writer_new(TdadChip *chip, TdadRtc *rtc, TdadStandby *standby,
                                              const char *path);

/*
 * Stops following the RTC and Standby services, and leaves any note in place. Call it before those
 * services are closed.
 */
void tdad_wake_note_writer_close(TdadWakeNoteWriter *self);

/*
 * Writes the note. Call it just after the chip's triggers and alarm have been set. If nothing could
 * wake the box, it fails and removes any note.
 */
bool tdad_wake_note_writer_write(TdadWakeNoteWriter *self, GError **error);

/* Removes the note until the next call of tdad_wake_note_writer_write(). */
void tdad_wake_note_writer_remove(TdadWakeNoteWriter *self);

/*
 * Removes the note because the box is staying on, and forgets any wake alarm that came due during
 * the cancelled shutdown.
 */
void tdad_wake_note_writer_cancel(TdadWakeNoteWriter *self);
