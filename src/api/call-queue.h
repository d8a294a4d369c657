/*
 * Limits how many of one client's calls are being handled at a time. Further calls wait here, in
 * order, so a client that floods a service is only a few calls ahead of any other client.
 */
#pragma once

#include "api/call.h"

/* The limits on a client's calls of one method. docs/reference/limits.md lists the values. */
typedef struct {
    const char *queue;   /* methods with the same queue name are counted and ordered together */
    unsigned running;    /* the most calls that are handled at once; further calls wait */
    unsigned unanswered; /* the most calls that run or wait; further calls are refused */
} TdadCallLimits;

/* The name of the default queue, for methods that do not specify one, and its default limits. */
#define TDAD_GENERAL_QUEUE "calls"
#define TDAD_GENERAL_CALLS_RUNNING 32
#define TDAD_GENERAL_CALLS_UNANSWERED 1024

/* A callback that passes a call to its handler when the call leaves the queue. */
typedef void (*TdadCallStartFunc)(gpointer data, TdadCall *call);

/*
 * Puts `call` into its client's queue for `device`. It is started with `start` now or later. It
 * fails instead with TDAD_ERROR_QUEUE_FULL if it is over the limit, and with TDAD_ERROR_CANCELLED
 * if the client leaves while it waits. In every case `data` is then freed with `free_data`.
 */
void tdad_call_queue_submit(TdadCall *call, const char *device, const TdadCallLimits *limits,
                            TdadCallStartFunc start, gpointer data, GDestroyNotify free_data);
