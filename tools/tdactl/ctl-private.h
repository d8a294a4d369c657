/* The state of one run, shared by the files that implement ctl.h. */
#pragma once

#include <stdio.h>

#include "tdactl/arguments.h"
#include "tdactl/ctl.h"

typedef struct CtlInbox CtlInbox;

struct Ctl {
    CtlArguments arguments;
    CtlRecord *result;
    bool printed;
    int output_errno; /* of the first write to standard output that failed */
    TdadClient *client;
    GVariant *devices;
    char *device;
    CtlInbox *inbox;
};

void ctl_clear(Ctl *ctl);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Ctl, ctl_clear)

/* Prints what is left of the result, then the error if there is one, and gives the exit status. */
CtlExit ctl_finish(Ctl *ctl, const GError *error);

bool ctl_stream_takes_colour(FILE *stream);
void ctl_inbox_free(CtlInbox *inbox);
