/*
 * Accepts the socket's clients and sends events to the subscribers. All connections are watched
 * through one epoll descriptor, so the cost of a main loop iteration does not grow with their
 * number.
 */
#include "api/varlink/server.h"

#include <errno.h>
#include <sys/epoll.h>
#include <sys/eventfd.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include "api/varlink/methods.h"
#include "base/listener.h"
#include "base/signal.h"

/* The number of descriptors that are reserved for everything other than connections. */
#define OTHER_FILES 1024

/*
 * How many sockets are served before the main loop can attend to other work, such as the chip's
 * interrupt.
 */
#define BATCH 32

struct _TdadVarlinkServer {
    GObject parent;
    TdadVarlinkShared shared;
    TdadListener *listener;
    int spare;     /* a descriptor that is closed to make room for refusing a client */
    bool refusing; /* the last client was refused, and that has been logged */
};

G_DEFINE_FINAL_TYPE(TdadVarlinkServer, tdad_varlink_server, G_TYPE_OBJECT)

static void on_event(TdadVarlinkServer *self, const TdadEvent *event)
{
    g_autoptr(GBytes) encoded = NULL;

    for (GList *link = self->shared.subscribers.head; link; link = link->next)
        tdad_varlink_connection_send_event(link->data, event, &encoded);
}

static void refuse_client(TdadVarlinkServer *self, int fd, const char *limit)
{
    g_autofree char *reason = g_strdup_printf(
        "tdad has %u connections, which is %s; close some, or find the program that leaks them",
        self->shared.connections.length, limit);
    g_autoptr(GBytes) reply = tdad_varlink_failure(TDAD_ERROR_LIMIT_EXCEEDED, "%s", reason);

    send(fd, g_bytes_get_data(reply, NULL), g_bytes_get_size(reply), MSG_DONTWAIT | MSG_NOSIGNAL);
    close(fd);
    if (!self->refusing)
        g_message("refusing new clients: %s", reason);
    self->refusing = true;
    self->shared.connections_refused++;
}

static int accept_client(TdadVarlinkServer *self)
{
    return accept4(tdad_listener_get_fd(self->listener), NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);
}

/*
 * Refuses a client when the process is out of descriptors. Leaving the client in the listen queue
 * would make epoll report the listening socket again and again, and the main loop would spin.
 */
static bool refuse_client_with_spare(TdadVarlinkServer *self)
{
    close(self->spare);

    const int fd = accept_client(self);

    if (fd >= 0)
        refuse_client(self, fd, "all that its limit on open files allows");
    self->spare = eventfd(0, EFD_CLOEXEC);
    return fd >= 0;
}

static bool accept_or_refuse(TdadVarlinkServer *self)
{
    const int fd = accept_client(self);

    if (fd < 0)
        return (errno == EMFILE || errno == ENFILE) && refuse_client_with_spare(self);
    if (self->shared.connections.length >= TDAD_VARLINK_MAX_CONNECTIONS) {
        refuse_client(self, fd, "its limit");
    } else {
        self->refusing = false;
        tdad_varlink_connection_open(&self->shared, fd);
    }
    return true;
}

static gboolean on_ready(gpointer data)
{
    TdadVarlinkServer *self = data;
    struct epoll_event events[BATCH];
    const int count = epoll_wait(self->shared.epoll, events, BATCH, 0);
    bool listener_ready = false;

    for (int i = 0; i < count; i++) {
        if (events[i].data.ptr)
            tdad_varlink_connection_run(events[i].data.ptr, events[i].events);
        else
            listener_ready = true;
    }
    for (unsigned left = self->shared.run_queue.length; left > 0; left--)
        tdad_varlink_connection_run(g_queue_peek_head(&self->shared.run_queue), 0);
    if (self->shared.run_queue.length == 0)
        g_source_set_ready_time(self->shared.source, -1);

    /*
     * New clients are accepted last, so that connections that have just closed make room for them.
     */
    for (unsigned i = 0; listener_ready && i < BATCH; i++)
        listener_ready = accept_or_refuse(self);
    return G_SOURCE_CONTINUE;
}

static gboolean dispatch_source(GSource *source, GSourceFunc callback, gpointer data)
{
    return callback(data);
}

static void raise_file_limit(void)
{
    const rlim_t wanted = TDAD_VARLINK_MAX_CONNECTIONS + OTHER_FILES;
    struct rlimit limit;

    if (getrlimit(RLIMIT_NOFILE, &limit) < 0 || limit.rlim_cur >= wanted)
        return;
    limit.rlim_cur = MIN(wanted, limit.rlim_max);
    if (setrlimit(RLIMIT_NOFILE, &limit) < 0 || limit.rlim_cur < wanted)
        g_message("The limit on open files may not allow %d clients; raise it to %ju",
                  TDAD_VARLINK_MAX_CONNECTIONS, (uintmax_t)wanted);
}

static bool start(TdadVarlinkServer *self, GError **error)
{
    static GSourceFuncs functions = {.dispatch = dispatch_source};
    struct epoll_event listener_event = {.events = EPOLLIN};
    const int fd = tdad_listener_get_fd(self->listener);

    self->spare = eventfd(0, EFD_CLOEXEC);
    self->shared.epoll = epoll_create1(EPOLL_CLOEXEC);
    if (self->shared.epoll < 0 ||
        epoll_ctl(self->shared.epoll, EPOLL_CTL_ADD, fd, &listener_event) < 0) {
        const int cause = errno;

        g_set_error(error, G_IO_ERROR, g_io_error_from_errno(cause),
                    "cannot watch the socket with epoll: %s", g_strerror(cause));
        return false;
    }
    self->shared.source = g_source_new(&functions, sizeof(GSource));
    g_source_add_unix_fd(self->shared.source, self->shared.epoll, G_IO_IN);
    g_source_set_callback(self->shared.source, on_ready, self, NULL);
    /*
     * The GSource never recurses, but without this flag GLib wakes the loop twice for each
     * dispatch.
     */
    g_source_set_can_recurse(self->shared.source, TRUE);
    g_source_attach(self->shared.source, NULL);
    return true;
}

TdadVarlinkServer *tdad_varlink_server_new(TdadRegistry *registry, const char *path, GError **error)
{
    g_autoptr(TdadVarlinkServer) self = g_object_new(TDAD_TYPE_VARLINK_SERVER, NULL);

    raise_file_limit();
    self->shared.registry = g_object_ref(registry);
    self->listener = tdad_listener_new_main(path, "varlink", error);
    if (!self->listener || !start(self, error))
        return NULL;
    TDAD_LISTEN(registry, "event", on_event, self);
    return g_steal_pointer(&self);
}

void tdad_varlink_server_close(TdadVarlinkServer *self)
{
    g_clear_pointer(&self->listener, tdad_listener_free);
    while (self->shared.connections.head)
        tdad_varlink_connection_shut_down(self->shared.connections.head->data);
    if (self->shared.source)
        g_source_destroy(self->shared.source);
    g_clear_pointer(&self->shared.source, g_source_unref);
}

static void dispose(GObject *object)
{
    tdad_varlink_server_close(TDAD_VARLINK_SERVER(object));
    G_OBJECT_CLASS(tdad_varlink_server_parent_class)->dispose(object);
}

static void finalize(GObject *object)
{
    TdadVarlinkServer *self = TDAD_VARLINK_SERVER(object);

    if (self->shared.epoll >= 0)
        close(self->shared.epoll);
    if (self->spare >= 0)
        close(self->spare);
    tdad_departed_free(self->shared.departed);
    g_clear_object(&self->shared.registry);
    G_OBJECT_CLASS(tdad_varlink_server_parent_class)->finalize(object);
}

static void tdad_varlink_server_class_init(TdadVarlinkServerClass *class)
{
    G_OBJECT_CLASS(class)->dispose = dispose;
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_varlink_server_init(TdadVarlinkServer *self)
{
    self->shared.dispatch = tdad_varlink_dispatch;
    self->shared.departed = tdad_departed_new(TDAD_DEPARTED_TIMEOUT_MSEC);
    self->shared.epoll = -1;
    self->spare = -1;
}
