/* Keeps any one kind of message from flooding the log, and counts what it holds back. */
#pragma once

#include "base/clock.h"

/* Of each kind, so many messages pass in the interval that the first of them begins. */
#define TDAD_LOG_BURST 20
#define TDAD_LOG_INTERVAL (60 * TDAD_SEC)

typedef struct TdadLogLimit TdadLogLimit;

/* Told of `count` messages that were dropped, and the last of them. */
typedef void (*TdadLogDropFunc)(const char *last, uint64_t count, gpointer data);

TdadLogLimit *tdad_log_limit_new(TdadLogDropFunc report, gpointer data);

/* Reports the drops that are still untold. */
void tdad_log_limit_free(TdadLogLimit *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadLogLimit, tdad_log_limit_free)

/* Whether the message may be written. */
bool tdad_log_limit_admit(TdadLogLimit *self, const char *kind, const char *message, int64_t now);

/* Reports the drops of intervals that have ended. Gives the next time to call it, or -1. */
int64_t tdad_log_limit_expire(TdadLogLimit *self, int64_t now);
