/* Messages that end with a NUL, read from and written to a socket that never blocks. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct TdadVarlinkStream TdadVarlinkStream;

/* Takes `fd`. `limit` is the longest message that it will read, without the NUL. */
TdadVarlinkStream *tdad_varlink_stream_new(int fd, size_t limit);
void tdad_varlink_stream_free(TdadVarlinkStream *stream);
int tdad_varlink_stream_get_fd(const TdadVarlinkStream *stream);

/* Reads once, and tells whether there is something new for tdad_varlink_stream_next(). */
bool tdad_varlink_stream_read(TdadVarlinkStream *stream);

/* Whether the other side has finished writing, and all of it has been read. */
bool tdad_varlink_stream_is_at_end(const TdadVarlinkStream *stream);

typedef enum {
    TDAD_VARLINK_NOTHING,
    TDAD_VARLINK_MESSAGE,
    TDAD_VARLINK_TOO_LONG,     /* once a message; the rest of it is skipped */
    TDAD_VARLINK_UNTERMINATED, /* the input ended within a message */
} TdadVarlinkInput;

/* Takes the next message that has been read. `text` lasts until the next call or read. */
TdadVarlinkInput tdad_varlink_stream_next(TdadVarlinkStream *stream, const char **text);

/* Writes at once what the socket takes. The rest is kept by reference, never copied. */
void tdad_varlink_stream_write(TdadVarlinkStream *stream, GBytes *message);
void tdad_varlink_stream_flush(TdadVarlinkStream *stream);

/* The bytes that wait to be written. */
size_t tdad_varlink_stream_get_backlog(const TdadVarlinkStream *stream);

/* Drops the backlog and all later output, as a failed write does by itself. */
void tdad_varlink_stream_break(TdadVarlinkStream *stream);
bool tdad_varlink_stream_is_broken(const TdadVarlinkStream *stream);
