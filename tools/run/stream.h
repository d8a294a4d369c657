/* One Varlink connection to the daemon. None of these functions blocks. */
#pragma once

#include <stddef.h>

#include "descriptor.h"

/* tdad-run passes its options to the library in these environment variables. */
#define RUN_SOCKET_VARIABLE "TDAD_SOCKET"
#define RUN_DEVICE_VARIABLE "TDAD_RUN_DEVICE"
#define RUN_ADDRESS_VARIABLE "TDAD_RUN_ADDRESS" /* "own" or "shared" */

enum {
    RUN_CONNECT_TIMEOUT_SEC = 10, /* how long the daemon may take to answer a new connection */
    RUN_PROBLEM_SIZE = 400,
};

typedef struct {
    RunDescriptor socket;
    char device[256]; /* as JSON: a string, or null for the daemon's only device */
    size_t start;     /* the offset of the first unread byte in `input` */
    size_t end;
    char input[32768];
} RunStream;

/*
 * Connects to the daemon's socket. Returns 0, or an errno value with an explanation in `problem`.
 * `device` may be empty.
 */
int run_stream_connect(RunStream *self, const char *path, const char *device,
                       char problem[RUN_PROBLEM_SIZE]);
void run_stream_close(RunStream *self);

/*
 * Calls org.tdad.METHOD on the device. `flag` is "oneway", "more" or NULL. `arguments` are JSON
 * members, each with a comma in front. Fails if the connection has ended.
 */
bool run_stream_call(RunStream *self, const char *method, const char *flag, const char *arguments);

/*
 * Reads the data that has arrived. Returns 1 if there was some, 0 if there was none, and -1 if the
 * connection has ended.
 */
int run_stream_read(RunStream *self);

/* Returns the next whole message, which is valid until the next read, or NULL. */
const char *run_stream_next(RunStream *self);

/* If `reply` is an error, returns true and puts its message in `problem`. */
bool run_reply_failed(const char *reply, char problem[RUN_PROBLEM_SIZE]);
