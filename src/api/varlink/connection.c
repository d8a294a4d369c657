/*
 * Runs one client's connection. Answers and events are written the moment that they exist, but
 * reading and closing happen only from the main loop: they call into services, and an answer or an
 * event comes from the middle of one.
 */
#include "api/varlink/connection.h"

#include <errno.h>
#include <sys/epoll.h>
#include <sys/socket.h>

#include "api/varlink/event.h"
#include "api/varlink/stream.h"

/*
 * Linux doubles this, and charges each write about 800 bytes. With the usual 208 KiB, a thousand
 * stalled subscribers would pin 200 MiB of kernel memory, whereas their backlogs are shared.
 */
#define SEND_BUFFER 16384

/* Counted references: one while it is open, and one for each call that is not yet ended. */
struct TdadVarlinkConnection {
    TdadVarlinkHub *hub; /* NULL once closed */
    TdadVarlinkStream *stream;
    TdadPeer *peer;
    uint32_t watched; /* the events asked of epoll */
    bool hung_up;     /* and so no longer in the epoll set */
    bool unsettled;   /* in the hub's queue of that name, or running */

    GQueue calls;     /* those that want a reply, oldest first */
    size_t held;      /* the bytes of their replies that wait for an earlier one */
    unsigned oneways; /* calls under way that want none */

    TdadVarlinkFilter *filter; /* set while it is a subscriber */
    uint64_t missed;           /* events dropped that it has not been told of */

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
           tdad_varlink_stream_get_backlog(self->stream) + self->held < TDAD_VARLINK_MAX_BACKLOG;
}

static uint32_t wanted_events(const TdadVarlinkConnection *self)
{
    const bool reads = has_room(self) && !tdad_varlink_stream_is_at_end(self->stream);

    return (reads ? EPOLLIN : 0) | (tdad_varlink_stream_get_backlog(self->stream) ? EPOLLOUT : 0);
}

/* A client that has only stopped writing is still owed its answers. */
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

/* After a change from outside the connection's own turn, asks for a turn if it needs one. */
static void reconsider(TdadVarlinkConnection *self)
{
    if (self->unsettled || (!tdad_varlink_stream_is_broken(self->stream) &&
                            wanted_events(self) == self->watched && !is_finished(self)))
        return;
    self->unsettled = true;
    g_queue_push_tail(&self->hub->unsettled, self);
    g_source_set_ready_time(self->hub->source, 0);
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
    g_queue_unlink(&self->hub->subscribers, &self->in_subscribers);
    g_clear_pointer(&self->filter, tdad_varlink_filter_free);
}

/* Writes the replies whose turn has come. */
static void deliver(TdadVarlinkConnection *self)
{
    TdadVarlinkCall *call;

    while ((call = g_queue_peek_head(&self->calls))) {
        /* Replies keep their order, so this call could never be answered otherwise. */
        if (self->filter)
            end_subscription(self, tdad_varlink_reply(json_object()));
        if (call->connection)
            return;
        self->held -= g_bytes_get_size(call->reply);
        tdad_varlink_stream_write(self->stream, call->reply);
        self->filter = g_steal_pointer(&call->filter);
        if (self->filter)
            g_queue_push_tail_link(&self->hub->subscribers, &self->in_subscribers);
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
        self->held += g_bytes_get_size(reply);
    }
    if (self->hub) {
        deliver(self);
        reconsider(self);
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
    if (!tdad_varlink_filter_matches(self->filter, event))
        return;
    /* Once one is lost so are the rest until the client has caught up, which makes one gap. */
    if (self->missed > 0 ||
        tdad_varlink_stream_get_backlog(self->stream) >= TDAD_VARLINK_MAX_BACKLOG) {
        if (self->missed++ == 0)
            g_debug("%s does not read its events; dropping them", tdad_peer_get_name(self->peer));
        self->hub->events_missed++;
        return;
    }
    if (!*encoded)
        *encoded = tdad_varlink_event_encode(event);
    tdad_varlink_stream_write(self->stream, *encoded);
    reconsider(self);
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
    GBytes *refusal = parse(&request, input, text);
    TdadVarlinkCall *call = g_new0(TdadVarlinkCall, 1);

    call->connection = g_rc_box_acquire(self);
    call->oneway = request.oneway;
    if (call->oneway)
        self->oneways++;
    else
        g_queue_push_tail(&self->calls, call);
    deliver(self);

    if (refusal)
        tdad_varlink_call_answer(call, refusal);
    else
        self->hub->dispatch(self->hub, &request, call);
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
        /* One read a turn is fair to the others, but a client that has gone gets no other turn. */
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
    /* Closing alone would leave it in the set while a child process has the descriptor. */
    epoll_ctl(self->hub->epoll, EPOLL_CTL_DEL, tdad_varlink_stream_get_fd(self->stream), NULL);
    g_clear_pointer(&self->stream, tdad_varlink_stream_free);
    g_queue_unlink(&self->hub->connections, &self->in_connections);
    g_queue_remove(&self->hub->unsettled, self);
    self->hub = NULL;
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
    if (epoll_ctl(self->hub->epoll, operation, fd, &event) == 0)
        return true;
    g_warning("cannot watch the connection of %s, so it is closed: %s",
              tdad_peer_get_name(self->peer), g_strerror(errno));
    return false;
}

void tdad_varlink_connection_run(TdadVarlinkConnection *self, uint32_t events)
{
    if (self->unsettled)
        g_queue_remove(&self->hub->unsettled, self);
    self->unsettled = true;

    if (events & (EPOLLHUP | EPOLLERR)) {
        /* Epoll would report it for ever, while the client's oneway calls are carried out. */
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
        tdad_departed_add(self->hub->departed, self->peer);

    self->unsettled = false;
    if (is_finished(self) ||
        (!self->hung_up && wanted_events(self) != self->watched && !watch(self, EPOLL_CTL_MOD)))
        close_connection(self);
}

void tdad_varlink_connection_open(TdadVarlinkHub *hub, int fd)
{
    TdadVarlinkConnection *self = g_rc_box_new0(TdadVarlinkConnection);
    struct ucred process = {0};
    socklen_t size = sizeof process;

    setsockopt(fd, SOL_SOCKET, SO_SNDBUF, &(int){SEND_BUFFER}, sizeof(int));
    getsockopt(fd, SOL_SOCKET, SO_PEERCRED, &process, &size);
    g_autofree char *name = g_strdup_printf("pid %d", (int)process.pid);

    self->hub = hub;
    self->stream = tdad_varlink_stream_new(fd, TDAD_VARLINK_MAX_MESSAGE);
    self->peer = tdad_peer_new(name);
    g_signal_connect_swapped(self->peer, "gone", G_CALLBACK(reconsider), self);
    self->in_connections.data = self;
    self->in_subscribers.data = self;
    g_queue_push_tail_link(&hub->connections, &self->in_connections);
    if (!watch(self, EPOLL_CTL_ADD))
        close_connection(self);
}
