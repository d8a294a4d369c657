/*
 * Selects the wake notes to act on. A wake note is a file in which the daemon says how a chip is
 * set up to wake the box after a power-off. The daemon's user owns the folder, so no note is
 * trusted.
 */
#pragma once

#include "standby/wake-note.h"

enum {
    /* The folder normally has a note and a socket or two for each device. */
    SHUTDOWN_MAX_FOLDER_ENTRIES = 1024
};

typedef struct {
    GArray *accepted;    /* TdadWakeNote: at most one for each allowed chip */
    GPtrArray *refusals; /* the reason for each rejected note, as unescaped text */
} ShutdownNotes;

/*
 * Reads the notes in `folder`. A note is accepted if it is valid, and is the first to name a chip
 * in root's list. See shutdown_allowed_chips_load() for `chips_file` and `default_config`, which
 * are read only if there is a note.
 */
ShutdownNotes shutdown_notes_collect(const char *folder, const char *chips_file,
                                     const char *default_config);
void shutdown_notes_clear(ShutdownNotes *notes);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(ShutdownNotes, shutdown_notes_clear)

/* Returns the path of the I2C device node that `note` names. The caller frees it. */
char *shutdown_note_bus(const TdadWakeNote *note);
