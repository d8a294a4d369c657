/*
 * The daemon's log. It goes to the journal if standard error is connected to the journal, and
 * otherwise to standard error.
 */
#pragma once

#include <glib.h>

typedef struct TdadJournal TdadJournal;

/*
 * Installs the daemon's log writer for the rest of the process. Call it once; the result is never
 * freed.
 */
TdadJournal *tdad_journal_install(void);

/*
 * Registers a device's name. Log messages that start with "NAME: " then get the journal field
 * TDAD_DEVICE.
 */
void tdad_journal_add_device(TdadJournal *self, const char *name);

/*
 * Between these two calls, repeated log messages are rate-limited, and a stalled reader of the log
 * does not block the caller. The second call logs how many messages were dropped.
 */
void tdad_journal_begin_limiting(TdadJournal *self);
void tdad_journal_end_limiting(TdadJournal *self);

/* Returns how many warnings have been logged since tdad_journal_install(). */
unsigned tdad_journal_count_warnings(TdadJournal *self);

/*
 * Prints "tdad: REASON" on standard error. If that is the journal, the line gets error priority
 * instead of the prefix.
 */
void tdad_journal_print_failure(const char *reason);
