/* The state of one run of tdactl, shared by the files that implement ctl.h. */
#pragma once

#include <stdio.h>

#include "tdactl/arguments.h"
#include "tdactl/ctl.h"

typedef struct CtlEventQueue CtlEventQueue;

typedef enum {
    CTL_MODE_PROGRAM, /* the command that tdactl was started with */
    /*
     * A rule's command, in a thread of its own. It leaves signals and time limits to its caller,
     * which stops it through the thread's current GCancellable.
     */
    CTL_MODE_THREAD,
    CTL_MODE_CHECK, /* only checks arguments; using the daemon gives CTL_ERROR_NO_DAEMON */
} CtlMode;

struct Ctl {
    CtlMode mode;
    char *warning; /* a warning about a suspect argument, found while checking; or NULL */
    CtlArguments arguments;
    CtlRecord *result;
    bool printed;
    int output_errno; /* the errno of the first failed write to standard output, or 0 */
    TdadClient *client;
    GVariant *devices;
    char *device;
    CtlEventQueue *event_queue;
};

/* Closes the connection and frees everything that `ctl` holds. */
void ctl_clear(Ctl *ctl);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ctl, ctl_clear)

/* Prints the result, unless output has been streamed, and the error. Returns the exit status. */
CtlExit ctl_finish(Ctl *ctl, const GError *error);

/* Returns true if the stream is a terminal and neither NO_COLOR nor TERM=dumb is set. */
bool ctl_stream_takes_colour(FILE *stream);

/* Stops queueing events, and frees those that are still queued. */
void ctl_event_queue_free(CtlEventQueue *queue);
