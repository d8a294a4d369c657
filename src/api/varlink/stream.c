/* Splits input into NUL-terminated messages, and buffers output. An idle stream has no buffers. */
#include "api/varlink/stream.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

#define READ_SIZE 32768
#define PIECES_PER_WRITE 256

struct TdadVarlinkStream {
    int fd;

    size_t limit;
    GString *input; /* NULL while there is no unprocessed input */
    size_t taken;   /* the offset in `input` of the next message */
    size_t scanned; /* there is no NUL from `taken` up to here */
    bool skipping;  /* the rest of a message that is too long is being discarded */
    bool at_end;

    GPtrArray *output; /* the GBytes that wait to be written, or NULL */
    size_t written;    /* how many bytes of output[0] have been written */
    size_t backlog;
    bool broken;
};

TdadVarlinkStream *tdad_varlink_stream_new(int fd, size_t limit)
{
    TdadVarlinkStream *stream = g_new0(TdadVarlinkStream, 1);

    stream->fd = fd;
    stream->limit = limit;
    return stream;
}

static void drop_input(TdadVarlinkStream *stream)
{
    if (stream->input)
        g_string_free(g_steal_pointer(&stream->input), TRUE);
    stream->taken = 0;
    stream->scanned = 0;
}

void tdad_varlink_stream_free(TdadVarlinkStream *stream)
{
    drop_input(stream);
    tdad_varlink_stream_break(stream);
    close(stream->fd);
    g_free(stream);
}

int tdad_varlink_stream_get_fd(const TdadVarlinkStream *stream)
{
    return stream->fd;
}

bool tdad_varlink_stream_read(TdadVarlinkStream *stream)
{
    char buffer[READ_SIZE];

    if (stream->at_end)
        return false;

    const ssize_t count = TEMP_FAILURE_RETRY(recv(stream->fd, buffer, sizeof buffer, MSG_DONTWAIT));

    if (count <= 0) {
        stream->at_end = count == 0 || errno != EAGAIN;
        return stream->at_end;
    }
    if (!stream->input)
        stream->input = g_string_sized_new((size_t)count);
    g_string_erase(stream->input, 0, (gssize)stream->taken);
    stream->scanned -= stream->taken;
    stream->taken = 0;
    g_string_append_len(stream->input, buffer, count);
    return true;
}

bool tdad_varlink_stream_is_at_end(const TdadVarlinkStream *stream)
{
    return stream->at_end;
}

/* Handles the incomplete message at the end of the input, which has no NUL yet. */
static TdadVarlinkInput check_incomplete_message(TdadVarlinkStream *stream)
{
    const char *start = stream->input->str + stream->taken;
    const size_t length = stream->input->len - stream->taken;
    TdadVarlinkInput result = TDAD_VARLINK_NOTHING;

    if (!stream->skipping && length > stream->limit) {
        stream->skipping = true;
        result = TDAD_VARLINK_TOO_LONG;
    } else if (!stream->skipping && stream->at_end && strspn(start, " \t\r\n") < length) {
        result = TDAD_VARLINK_UNTERMINATED;
    }
    stream->scanned = stream->input->len;
    if (length == 0 || stream->skipping || stream->at_end)
        drop_input(stream);
    return result;
}

TdadVarlinkInput tdad_varlink_stream_next(TdadVarlinkStream *stream, const char **text)
{
    while (stream->input) {
        /* strlen() cannot overrun, because a GString always has a NUL after its contents. */
        const size_t end = stream->scanned + strlen(stream->input->str + stream->scanned);
        const size_t start = stream->taken;

        if (end == stream->input->len)
            return check_incomplete_message(stream);
        stream->taken = end + 1;
        stream->scanned = end + 1;
        if (!stream->skipping) {
            *text = stream->input->str + start;
            return end - start > stream->limit ? TDAD_VARLINK_TOO_LONG : TDAD_VARLINK_MESSAGE;
        }
        stream->skipping = false;
    }
    return TDAD_VARLINK_NOTHING;
}

/* Returns the number of bytes that a send wrote. An error other than EAGAIN breaks the stream. */
static size_t count_sent(TdadVarlinkStream *stream, ssize_t result)
{
    if (result < 0 && errno != EAGAIN)
        tdad_varlink_stream_break(stream);
    return (size_t)MAX(result, 0);
}

void tdad_varlink_stream_write(TdadVarlinkStream *stream, GBytes *message)
{
    size_t size;
    const char *data = g_bytes_get_data(message, &size);

    if (!stream->output && !stream->broken) {
        const size_t sent = count_sent(
            stream, TEMP_FAILURE_RETRY(send(stream->fd, data, size, MSG_DONTWAIT | MSG_NOSIGNAL)));

        if (sent == size || stream->broken)
            return;
        stream->output = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
        stream->written = sent;
        size -= sent;
    }
    if (stream->output) {
        g_ptr_array_add(stream->output, g_bytes_ref(message));
        stream->backlog += size;
    }
}

static void remove_sent_output(TdadVarlinkStream *stream, size_t sent)
{
    unsigned finished = 0;

    stream->backlog -= sent;
    stream->written += sent;
    for (; finished < stream->output->len; finished++) {
        const size_t size = g_bytes_get_size(g_ptr_array_index(stream->output, finished));

        if (stream->written < size)
            break;
        stream->written -= size;
    }
    g_ptr_array_remove_range(stream->output, 0, finished);
    if (stream->output->len == 0)
        g_clear_pointer(&stream->output, g_ptr_array_unref);
}

void tdad_varlink_stream_flush(TdadVarlinkStream *stream)
{
    while (stream->output) {
        struct iovec pieces[PIECES_PER_WRITE];
        const struct msghdr header = {
            .msg_iov = pieces,
            .msg_iovlen = MIN(stream->output->len, PIECES_PER_WRITE),
        };

        for (size_t i = 0; i < header.msg_iovlen; i++) {
            const size_t skip = i == 0 ? stream->written : 0;
            size_t size;
            const char *data = g_bytes_get_data(g_ptr_array_index(stream->output, i), &size);

            pieces[i] = (struct iovec){(char *)data + skip, size - skip};
        }

        const size_t sent = count_sent(
            stream, TEMP_FAILURE_RETRY(sendmsg(stream->fd, &header, MSG_DONTWAIT | MSG_NOSIGNAL)));

        if (sent == 0)
            return;
        remove_sent_output(stream, sent);
    }
}

size_t tdad_varlink_stream_get_backlog(const TdadVarlinkStream *stream)
{
    return stream->backlog;
}

void tdad_varlink_stream_break(TdadVarlinkStream *stream)
{
    g_clear_pointer(&stream->output, g_ptr_array_unref);
    stream->backlog = 0;
    stream->broken = true;
}

bool tdad_varlink_stream_is_broken(const TdadVarlinkStream *stream)
{
    return stream->broken;
}
