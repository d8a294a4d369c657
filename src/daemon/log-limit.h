/* Limits the rate of each kind of log message, and counts the messages that it drops. */
#pragma once

#include "base/clock.h"

/*
 * The first log message of a kind starts an interval, in which TDAD_LOG_BURST messages of that kind
 * are let through.
 */
#define TDAD_LOG_BURST 20
#define TDAD_LOG_INTERVAL (60 * TDAD_SEC)

typedef struct TdadLogLimit TdadLogLimit;

/* Called after an interval in which `count` messages were dropped. `last` is the last of them. */
typedef void (*TdadLogDropFunc)(const char *last, uint64_t count, gpointer data);

TdadLogLimit *tdad_log_limit_new(TdadLogDropFunc report, gpointer data);

/* Reports any dropped messages that have not been reported yet, and frees the limit. */
void tdad_log_limit_free(TdadLogLimit *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadLogLimit, tdad_log_limit_free)

/*
 * Counts a log message of this kind. Returns true if it should be written, and false if it is
 * dropped.
 */
bool tdad_log_limit_admit(TdadLogLimit *self, const char *kind, const char *message, int64_t now);

/*
 * Reports the dropped messages of intervals that have ended. Returns the time at which to call it
 * again, or -1 if nothing remains to be reported.
 */
int64_t tdad_log_limit_expire(TdadLogLimit *self, int64_t now);
