/*
 * The file that `record` writes and `replay` reads: lines of JSON, with a header and then the
 * events.
 */
#pragma once

#include <jansson.h>
#include <stdbool.h>
#include <stdint.h>

#include "api/event.h"

#define CTL_RECORDING_FORMAT "tdad-recording"

enum {
    /*
     * Increase this only for a change that an older reader would misread. Readers skip unknown
     * fields and events, so adding those needs no new version.
     */
    CTL_RECORDING_VERSION = 1,
    CTL_RECORDING_BYTES_MAX = 64 << 20,
};

typedef struct {
    int64_t at; /* microseconds from the start */
    unsigned line;
    TdadEvent event;
} CtlRecordedEvent;

typedef struct {
    bool masked;
    bool cut_short;   /* the last line is incomplete */
    unsigned unknown; /* the number of events that this release does not know */
    GArray *events;   /* CtlRecordedEvent, sorted by time */
} CtlRecording;

/* Reads and checks a whole recording. An error in its content gives the line number. */
CtlRecording *ctl_recording_load(const char *path, GError **error);
void ctl_recording_free(CtlRecording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(CtlRecording, ctl_recording_free)
