/* The daemon's log: the journal where standard error leads there, and else standard error. */
#pragma once

#include <glib.h>

typedef struct TdadJournal TdadJournal;

/* Takes over GLib's logging for the rest of the process, so it is called once and never freed. */
TdadJournal *tdad_journal_install(void);

/* Messages that start with "NAME: " get the field TDAD_DEVICE from now on. */
void tdad_journal_add_device(TdadJournal *self, const char *name);

/* Floods are cut short between these two calls. The second tells what has been dropped. */
void tdad_journal_begin_limiting(TdadJournal *self);
void tdad_journal_end_limiting(TdadJournal *self);

/* Returns how many warnings have been logged since tdad_journal_install(). */
unsigned tdad_journal_count_warnings(TdadJournal *self);

/* "tdad: REASON" on standard error, which the journal files as an error. */
void tdad_journal_print_failure(const char *reason);
