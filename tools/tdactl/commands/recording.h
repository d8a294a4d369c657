/* The file that `record` writes and `replay` reads: a header, then an event a line, in JSON. */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "api/event.h"

#define CTL_RECORDING_FORMAT "tdad-recording"

enum {
    /* Raised only for a change that an older reader would get wrong; new fields and events do not.
     */
    CTL_RECORDING_VERSION = 1,
    CTL_RECORDING_BYTES_MAX = 64 << 20,
};

typedef struct {
    int64_t at; /* microseconds from the start */
    unsigned line;
    TdadEvent event;
} CtlRecorded;

typedef struct {
    bool masked;
    bool cut_short;   /* its last line was not written to the end */
    unsigned unknown; /* lines that only a later release understands */
    GArray *events;   /* CtlRecorded, in the order of time */
} CtlRecording;

/* Checks the whole file. Errors name the line. */
CtlRecording *ctl_recording_load(const char *path, GError **error);
void ctl_recording_free(CtlRecording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlRecording, ctl_recording_free)
