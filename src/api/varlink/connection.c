/*
 * Runs one client's connection. Replies and events are written as soon as they exist. Reading and
 * closing happen only from the main loop, because both call into services, and a service may be in
 * the middle of an operation when it produces a reply or an event.
 */
#include "api/varlink/connection.h"

#include <errno.h>
#include <sys/epoll.h>
#include <sys/socket.h>

#include "api/varlink/event.h"
#include "api/varlink/stream.h"

/*
 * The size of the socket's send buffer. Linux doubles the value, and counts about 800 bytes for
 * each write. With the default of 208 KiB, a thousand stalled subscribers would use 200 MiB of
 * kernel memory. Events that wait in the daemon instead are stored once for all subscribers.
 */
#define SEND_BUFFER 16384

/*
 * Reference-counted: one reference while the connection is open, and one for each unanswered call.
 */
struct TdadVarlinkConnection {
    TdadVarlinkShared *shared; /* NULL once closed */
    TdadVarlinkStream *stream;
    TdadPeer *peer;
    uint32_t watched; /* the events that epoll is watching for */
    bool hung_up;     /* the client has closed; the socket is not in the epoll set */
    bool scheduled;   /* the connection is in the run queue, or is running */

    GQueue calls;      /* the calls that want a reply, oldest first */
    size_t held_bytes; /* bytes of finished replies that wait for an earlier call */
    unsigned oneways;  /* the number of running calls that want no reply */

    TdadVarlinkFilter *filter; /* set while the client is subscribed to events */
    uint64_t missed;           /* dropped events that the client has not been told about */

    GList in_connections;
    GList in_subscribers;
};

struct TdadVarlinkCall {
    TdadVarlinkConnection *connection; /* NULL once the call is ended */
    bool oneway;
    GBytes *reply;
    TdadVarlinkFilter *filter;
};

static void free_call(TdadVarlinkCall *call)
{
    g_clear_pointer(&call->reply, g_bytes_unref);
    g_clear_pointer(&call->filter, tdad_varlink_filter_free);
    g_free(call);
}

static void clear_connection(gpointer data)
{
    TdadVarlinkConnection *self = data;

    g_queue_clear_full(&self->calls, (GDestroyNotify)free_call);
    g_object_unref(self->peer);
}

static void send_reply(TdadVarlinkConnection *self, GBytes *reply)
{
    tdad_varlink_stream_write(self->stream, reply);
    g_bytes_unref(reply);
}

static bool has_room(const TdadVarlinkConnection *self)
{
    return self->calls.length + self->oneways < TDAD_VARLINK_MAX_CALLS &&
           tdad_varlink_stream_get_backlog(self->stream) + self->held_bytes <
               TDAD_VARLINK_MAX_BACKLOG;
}

static uint32_t wanted_events(const TdadVarlinkConnection *self)
{
    const bool reads = has_room(self) && !tdad_varlink_stream_is_at_end(self->stream);

    return (reads ? EPOLLIN : 0) | (tdad_varlink_stream_get_backlog(self->stream) ? EPOLLOUT : 0);
}

/*
 * True if the connection should be closed. A client that has only shut down its writing side still
 * gets its replies.
 */
static bool is_finished(const TdadVarlinkConnection *self)
{
    if (tdad_peer_is_gone(self->peer))
        return true;
    if (self->oneways > 0)
        return false;
    return tdad_varlink_stream_is_broken(self->stream) ||
           (tdad_varlink_stream_is_at_end(self->stream) && self->calls.length == 0 &&
            !self->filter && tdad_varlink_stream_get_backlog(self->stream) == 0);
}

/*
 * Puts the connection in the run queue if it must be closed or if its epoll event mask must change.
 * This is called after changes that happen outside tdad_varlink_connection_run().
 */
static void schedule_if_needed(TdadVarlinkConnection *self)
{
    if (self->scheduled || (!tdad_varlink_stream_is_broken(self->stream) &&
                            wanted_events(self) == self->watched && !is_finished(self)))
        return;
    self->scheduled = true;
    g_queue_push_tail(&self->shared->run_queue, self);
    g_source_set_ready_time(self->shared->source, 0);
}

static void report_missed(TdadVarlinkConnection *self)
{
    if (self->missed > 0)
        send_reply(self, tdad_varlink_reply_continues(
                             json_pack("{sI}", "missed", (json_int_t)self->missed)));
    self->missed = 0;
}

static void end_subscription(TdadVarlinkConnection *self, GBytes *last_reply)
{
    report_missed(self);
    send_reply(self, last_reply);
    g_queue_unlink(&self->shared->subscribers, &self->in_subscribers);
    g_clear_pointer(&self->filter, tdad_varlink_filter_free);
}

/* Writes the finished replies in the order of their calls, up to the first unfinished call. */
static void send_finished_replies(TdadVarlinkConnection *self)
{
    TdadVarlinkCall *call;

    while ((call = g_queue_peek_head(&self->calls))) {
        /* Replies are sent in order, so the event stream must end before this call is answered. */
        if (self->filter)
            end_subscription(self, tdad_varlink_reply(json_object()));
        if (call->connection)
            return;
        self->held_bytes -= g_bytes_get_size(call->reply);
        tdad_varlink_stream_write(self->stream, call->reply);
        self->filter = g_steal_pointer(&call->filter);
        if (self->filter)
            g_queue_push_tail_link(&self->shared->subscribers, &self->in_subscribers);
        free_call(g_queue_pop_head(&self->calls));
    }
}

TdadPeer *tdad_varlink_call_get_peer(TdadVarlinkCall *call)
{
    return call->connection->peer;
}

void tdad_varlink_call_answer(TdadVarlinkCall *call, GBytes *reply)
{
    TdadVarlinkConnection *self = g_steal_pointer(&call->connection);

    call->reply = reply;
    if (call->oneway) {
        self->oneways--;
        free_call(call);
    } else {
        self->held_bytes += g_bytes_get_size(reply);
    }
    if (self->shared) {
        send_finished_replies(self);
        schedule_if_needed(self);
    }
    g_rc_box_release_full(self, clear_connection);
}

void tdad_varlink_call_subscribe(TdadVarlinkCall *call, TdadVarlinkFilter *filter)
{
    call->filter = filter;
    tdad_varlink_call_answer(call,
                             tdad_varlink_reply_continues(json_pack("{sb}", "subscribed", true)));
}

void tdad_varlink_connection_send_event(TdadVarlinkConnection *self, const TdadEvent *event,
                                        GBytes **encoded)
{
    if ((event->recipient && event->recipient != self->peer) ||
        !tdad_varlink_filter_matches(self->filter, event))
        return;
    /*
     * After one event is dropped, all are dropped until the client has caught up, so that it sees a
     * single gap.
     */
    if (self->missed > 0 ||
        tdad_varlink_stream_get_backlog(self->stream) >= TDAD_VARLINK_MAX_BACKLOG) {
        if (self->missed++ == 0)
            g_debug("%s does not read its events; dropping them", tdad_peer_get_name(self->peer));
        self->shared->events_missed++;
        return;
    }
    if (!*encoded)
        *encoded = tdad_varlink_event_encode(event);
    tdad_varlink_stream_write(self->stream, *encoded);
    schedule_if_needed(self);
}

static GBytes *parse(TdadVarlinkRequest *request, TdadVarlinkInput input, const char *text)
{
    if (input == TDAD_VARLINK_TOO_LONG)
        return tdad_varlink_failure(TDAD_ERROR_LIMIT_EXCEEDED,
                                    "the message is longer than %d bytes; end each one with a NUL",
                                    TDAD_VARLINK_MAX_MESSAGE);
    if (input == TDAD_VARLINK_UNTERMINATED)
        return tdad_varlink_fault(TDAD_VARLINK_MALFORMED_MESSAGE, NULL,
                                  "the input ended within a message; end each one with a NUL, as "
                                  "printf '%%s\\0' does");
    return tdad_varlink_request_parse(request, text);
}

static void start_call(TdadVarlinkConnection *self, TdadVarlinkInput input, const char *text)
{
    g_auto(TdadVarlinkRequest) request = {0};
    GBytes *error_reply = parse(&request, input, text);
    TdadVarlinkCall *call = g_new0(TdadVarlinkCall, 1);

    call->connection = g_rc_box_acquire(self);
    call->oneway = request.oneway;
    if (call->oneway)
        self->oneways++;
    else
        g_queue_push_tail(&self->calls, call);
    send_finished_replies(self);

    if (error_reply)
        tdad_varlink_call_answer(call, error_reply);
    else
        self->shared->dispatch(self->shared, &request, call);
}

static void start_calls(TdadVarlinkConnection *self, bool readable)
{
    while (has_room(self) && !tdad_peer_is_gone(self->peer)) {
        const char *text = NULL;
        const TdadVarlinkInput input = tdad_varlink_stream_next(self->stream, &text);

        if (input != TDAD_VARLINK_NOTHING) {
            start_call(self, input, text);
            continue;
        }
        /*
         * Read only once per run, so that other clients are not starved. A broken connection is
         * read to its end, since epoll will not report it again.
         */
        readable = readable || tdad_varlink_stream_is_broken(self->stream);
        if (!readable || !tdad_varlink_stream_read(self->stream))
            return;
        readable = false;
    }
}

static void close_connection(TdadVarlinkConnection *self)
{
    if (self->filter)
        end_subscription(self, tdad_varlink_failure(TDAD_ERROR_CANCELLED,
                                                    "tdad is stopping; subscribe again when it is "
                                                    "back"));
    tdad_varlink_stream_flush(self->stream);
    /*
     * Closing the descriptor would not remove it from the epoll set while a child process has a
     * copy.
     */
    epoll_ctl(self->shared->epoll, EPOLL_CTL_DEL, tdad_varlink_stream_get_fd(self->stream), NULL);
    g_clear_pointer(&self->stream, tdad_varlink_stream_free);
    g_queue_unlink(&self->shared->connections, &self->in_connections);
    g_queue_remove(&self->shared->run_queue, self);
    self->shared = NULL;
    g_signal_handlers_disconnect_by_data(self->peer, self);
    tdad_peer_leave(self->peer);
    g_rc_box_release_full(self, clear_connection);
}

void tdad_varlink_connection_shut_down(TdadVarlinkConnection *self)
{
    for (GList *link = self->calls.head; link; link = link->next) {
        const TdadVarlinkCall *call = link->data;

        if (call->reply && !call->filter)
            tdad_varlink_stream_write(self->stream, call->reply);
        else
            send_reply(self, tdad_varlink_failure(TDAD_ERROR_CANCELLED,
                                                  "tdad stopped before the call was finished"));
    }
    close_connection(self);
}

static bool watch(TdadVarlinkConnection *self, int operation)
{
    struct epoll_event event = {.events = wanted_events(self), .data.ptr = self};
    const int fd = tdad_varlink_stream_get_fd(self->stream);

    self->watched = event.events;
    if (epoll_ctl(self->shared->epoll, operation, fd, &event) == 0)
        return true;
    g_warning("cannot watch the connection of %s, so it is closed: %s",
              tdad_peer_get_name(self->peer), g_strerror(errno));
    return false;
}

void tdad_varlink_connection_run(TdadVarlinkConnection *self, uint32_t events)
{
    if (self->scheduled)
        g_queue_remove(&self->shared->run_queue, self);
    self->scheduled = true;

    if (events & (EPOLLHUP | EPOLLERR)) {
        /* Stop watching the socket. Otherwise epoll would keep reporting the hang-up while the
         * client's oneway calls are running. */
        watch(self, EPOLL_CTL_DEL);
        self->hung_up = true;
        tdad_varlink_stream_break(self->stream);
    }
    if (events & EPOLLOUT)
        tdad_varlink_stream_flush(self->stream);
    if (tdad_varlink_stream_get_backlog(self->stream) == 0)
        report_missed(self);
    start_calls(self, events & EPOLLIN);
    if (self->hung_up && self->oneways > 0)
        tdad_departed_add(self->shared->departed, self->peer);

    self->scheduled = false;
    if (is_finished(self) ||
        (!self->hung_up && wanted_events(self) != self->watched && !watch(self, EPOLL_CTL_MOD)))
        close_connection(self);
}

void tdad_varlink_connection_open(TdadVarlinkShared *shared, int fd)
{
    TdadVarlinkConnection *self = g_rc_box_new0(TdadVarlinkConnection);
    struct ucred process = {0};
    socklen_t size = sizeof process;

    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){SEND_BUFFER}, sizeof(int));
    getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &process, &size);
    g_autofree char *name = g_strdup_printf("pid %d", (int)process.pid);

    self->shared = shared;
    self->stream = tdad_varlink_stream_new(fd, TDAD_VARLINK_MAX_MESSAGE);
    self->peer = tdad_peer_new(name);
    g_signal_connect_swapped(self->peer, "gone", G_CALLBACK(schedule_if_needed), self);
    self->in_connections.data = self;
    self->in_subscribers.data = self;
    g_queue_push_tail_link(&shared->connections, &self->in_connections);
    if (!watch(self, EPOLL_CTL_ADD))
        close_connection(self);
}
