/*
 * A GSource for one client connection to the daemon's socket. It delivers one message per dispatch,
 * so that its callback can run the main loop recursively.
 */
#include "client/socket-link.h"

#include <errno.h>

#include "api/varlink/message.h"
#include "api/varlink/stream.h"
#include "base/unix-socket.h"

/*
 * This is far larger than any reply of the daemon. It limits memory use if another program is
 * listening at the path.
 */
#define MAX_REPLY (16 * 1024 * 1024)
#define CONNECT_SECONDS 5

struct TdadSocketLink {
    GSource source;
    gpointer tag;
    TdadVarlinkStream *stream;
    TdadSocketLinkFunc callback;
    gpointer data;
    GQueue tasks;
    GIOCondition watched;
};

static void watch(TdadSocketLink *link)
{
    const GIOCondition wanted =
        G_IO_IN | (tdad_varlink_stream_get_backlog(link->stream) > 0 ? G_IO_OUT : 0);

    if (wanted != link->watched)
        g_source_modify_unix_fd(&link->source, link->tag, wanted);
    link->watched = wanted;
}

static gboolean dispatch(GSource *source, GSourceFunc unused, gpointer data)
{
    TdadSocketLink *link = (TdadSocketLink *)source;
    g_autoptr(GError) error = NULL;
    g_autoptr(json_t) message = NULL;
    const char *text;

    tdad_varlink_stream_flush(link->stream);
    watch(link);

    TdadVarlinkInput input = tdad_varlink_stream_next(link->stream, &text);

    if (input == TDAD_VARLINK_NOTHING && tdad_varlink_stream_read(link->stream))
        input = tdad_varlink_stream_next(link->stream, &text);
    g_source_set_ready_time(source, input == TDAD_VARLINK_NOTHING ? -1 : 0);

    if (input == TDAD_VARLINK_MESSAGE)
        message = json_loads(text, 0, NULL);
    if (!message && tdad_varlink_stream_is_at_end(link->stream))
        error = g_error_new(G_IO_ERROR, G_IO_ERROR_CLOSED, "the daemon has gone");
    else if (!message && input != TDAD_VARLINK_NOTHING)
        error = g_error_new(
            G_IO_ERROR, G_IO_ERROR_CLOSED,
            "the program on the socket does not speak Varlink; check the socket's path");

    if (error)
        g_source_destroy(source);
    if (message || error)
        link->callback(link->data, link, message, error);
    return G_SOURCE_CONTINUE;
}

static void finalize(GSource *source)
{
    tdad_varlink_stream_free(((TdadSocketLink *)source)->stream);
}

static GIOErrorEnum connect_error_code(int cause)
{
    if (cause == ECONNREFUSED || cause == ENOTDIR)
        return G_IO_ERROR_NOT_FOUND;
    return cause == EAGAIN ? G_IO_ERROR_TIMED_OUT : g_io_error_from_errno(cause);
}

TdadSocketLink *tdad_socket_link_open(const char *path, TdadSocketLinkFunc callback, gpointer data,
                                      GError **error)
{
    static GSourceFuncs functions = {.dispatch = dispatch, .finalize = finalize};
    const int fd = tdad_unix_connect(path, CONNECT_SECONDS);
    const int cause = errno;

    if (fd < 0) {
        g_set_error(error, G_IO_ERROR, connect_error_code(cause), "cannot connect to %s: %s", path,
                    g_strerror(cause));
        return NULL;
    }

    TdadSocketLink *link = (TdadSocketLink *)g_source_new(&functions, sizeof *link);

    link->stream = tdad_varlink_stream_new(fd, MAX_REPLY);
    link->callback = callback;
    link->data = data;
    link->watched = G_IO_IN;
    link->tag = g_source_add_unix_fd(&link->source, fd, link->watched);
    g_source_set_can_recurse(&link->source, TRUE);
    g_source_attach(&link->source, g_main_context_get_thread_default());
    return link;
}

void tdad_socket_link_close(TdadSocketLink *link)
{
    g_source_destroy(&link->source);
    g_source_unref(&link->source);
}

void tdad_socket_link_send(TdadSocketLink *link, json_t *call, GTask *task)
{
    g_autoptr(GBytes) encoded = tdad_varlink_encode(call);

    g_queue_push_tail(&link->tasks, task);
    tdad_varlink_stream_write(link->stream, encoded);
    watch(link);
}

bool tdad_socket_link_is_busy(const TdadSocketLink *link)
{
    return link->tasks.length > 0;
}

GTask *tdad_socket_link_pop(TdadSocketLink *link)
{
    return g_queue_pop_head(&link->tasks);
}
