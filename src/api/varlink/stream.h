/* Reads and writes NUL-terminated messages on a non-blocking socket. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct TdadVarlinkStream TdadVarlinkStream;

/*
 * Creates a stream that owns `fd`. `limit` is the length of the longest message that it accepts,
 * not counting the NUL.
 */
TdadVarlinkStream *tdad_varlink_stream_new(int fd, size_t limit);
void tdad_varlink_stream_free(TdadVarlinkStream *stream);
int tdad_varlink_stream_get_fd(const TdadVarlinkStream *stream);

/*
 * Reads from the socket once. Returns true if it got data or reached the end of the input, so that
 * tdad_varlink_stream_next() should be called.
 */
bool tdad_varlink_stream_read(TdadVarlinkStream *stream);

/* True if the other side has finished writing and everything has been read from the socket. */
bool tdad_varlink_stream_is_at_end(const TdadVarlinkStream *stream);

typedef enum {
    TDAD_VARLINK_NOTHING,
    TDAD_VARLINK_MESSAGE,
    TDAD_VARLINK_TOO_LONG,     /* reported once; the rest of the message is skipped */
    TDAD_VARLINK_UNTERMINATED, /* the input ended within a message */
} TdadVarlinkInput;

/*
 * Takes the next message from the input that has been read. `text` is valid until the next call of
 * this function or of tdad_varlink_stream_read().
 */
TdadVarlinkInput tdad_varlink_stream_next(TdadVarlinkStream *stream, const char **text);

/*
 * Writes as much of `message` as the socket accepts. If some is left, the stream keeps a reference
 * to the message and does not copy it.
 */
void tdad_varlink_stream_write(TdadVarlinkStream *stream, GBytes *message);

/* Writes as much of the pending output as the socket accepts. */
void tdad_varlink_stream_flush(TdadVarlinkStream *stream);

/* Returns the number of bytes that are waiting to be written. */
size_t tdad_varlink_stream_get_backlog(const TdadVarlinkStream *stream);

/*
 * Marks the stream as broken, which discards pending and future output. A failed write has the same
 * effect.
 */
void tdad_varlink_stream_break(TdadVarlinkStream *stream);
bool tdad_varlink_stream_is_broken(const TdadVarlinkStream *stream);
