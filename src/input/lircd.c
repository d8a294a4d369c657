/* Accepts LIRC clients and sends them key events and replies, without ever blocking. */
#include "input/lircd.h"

#include <errno.h>
#include <glib-unix.h>
#include <linux/input-event-codes.h>
#include <sys/socket.h>

#include "base/listener.h"
#include "base/signal.h"
#include "input/lircd-protocol.h"

#define ACCEPT_RETRY_DELAY TDAD_SEC

/*
 * LIRC programs expect the repeat rate of an infrared remote, and Kodi ignores the first eight
 * repeats. A TV repeats only about twice a second, so extra repeats are generated at this interval
 * for keys that scroll.
 */
#define SCROLL_INTERVAL (114 * TDAD_MSEC)

struct _TdadLircd {
    GObject parent;
    TdadContext context;
    TdadListener *listener;
    unsigned watch;
    TdadTimer *retry;
    GPtrArray *clients;
    bool refusing;
    char *remote;
    unsigned sources;
    unsigned repeats[TDAD_KEY_SOURCE_PANEL + 1][KEY_CNT];
    TdadTimer *scroll; /* runs while the TV repeats `scroll_key` */
    uint16_t scroll_key;
};

typedef struct {
    TdadLircd *server;
    int fd;
    unsigned watch;
    TdadLircdReader reader;
} Client;

G_DEFINE_FINAL_TYPE(TdadLircd, tdad_lircd, G_TYPE_OBJECT)

static void client_free(gpointer data)
{
    Client *client = data;

    g_source_remove(client->watch);
    close(client->fd);
    g_free(client);
}

/*
 * Sends `text` to a client. The socket's buffer holds a few hundred keys. A client that has fallen
 * further behind is disconnected and freed, as in lircd: it will notice a disconnection, but a
 * missing key or half a line would mislead it.
 */
static void deliver(Client *client, const char *text, size_t length)
{
    TdadLircd *self = client->server;
    const ssize_t sent = send(client->fd, text, length, MSG_NOSIGNAL);

    if (sent == (ssize_t)length)
        return;
    if (sent >= 0 || errno == EAGAIN) {
        tdad_counters_add(self->context.counters, "lircdClientsDropped", 1);
        g_message("%s: a LIRC program has stopped reading its keys, and is disconnected",
                  self->context.name);
    }
    g_ptr_array_remove(self->clients, client);
}

static void send_key(TdadLircd *self, TdadKeySource source, uint16_t code, bool repeated)
{
    unsigned *repeats = &self->repeats[source][code];

    if (!(self->sources >> source & 1))
        return;
    *repeats = repeated ? *repeats + 1 : 0;

    g_autofree char *line = tdad_lircd_format_key(code, *repeats, self->remote);

    for (unsigned i = self->clients->len; line && i-- > 0;)
        deliver(self->clients->pdata[i], line, strlen(line));
}

static bool scrolls(uint16_t code)
{
    return code == KEY_UP || code == KEY_DOWN || code == KEY_LEFT || code == KEY_RIGHT ||
           code == KEY_PAGEUP || code == KEY_PAGEDOWN || code == KEY_CHANNELUP ||
           code == KEY_CHANNELDOWN;
}

static void continue_scrolling(gpointer data)
{
    TdadLircd *self = data;

    send_key(self, TDAD_KEY_SOURCE_CEC, self->scroll_key, true);
    tdad_timer_start(self->scroll, SCROLL_INTERVAL);
}

static void on_key(TdadLircd *self, const TdadKeyEvent *event)
{
    const bool repeated = event->state == TDAD_KEY_REPEATED;

    if (event->source == TDAD_KEY_SOURCE_CEC) {
        self->scroll_key = event->code;
        if (repeated && scrolls(event->code))
            tdad_timer_start(self->scroll, SCROLL_INTERVAL);
        else
            tdad_timer_stop(self->scroll);
    }
    if (event->state != TDAD_KEY_RELEASED && event->code < KEY_CNT)
        send_key(self, event->source, event->code, repeated);
}

/*
 * Reads only a few bytes in each iteration of the main loop, so that a client that floods the
 * socket cannot delay other work.
 */
static gboolean on_readable(int fd, GIOCondition condition, gpointer data)
{
    Client *client = data;
    g_autoptr(GString) replies = g_string_new(NULL);
    char bytes[64];
    const ssize_t length = read(fd, bytes, sizeof bytes);

    if (length > 0)
        tdad_lircd_answer(&client->reader, bytes, (size_t)length, client->server->remote, replies);
    if (replies->len)
        deliver(client, replies->str, replies->len);
    else if (length == 0 || (length < 0 && errno != EAGAIN && errno != EINTR))
        g_ptr_array_remove(client->server->clients, client);
    return G_SOURCE_CONTINUE;
}

static void note_refusal(TdadLircd *self, const char *reason)
{
    tdad_counters_add(self->context.counters, "lircdClientsRefused", 1);
    if (!self->refusing)
        g_warning("%s: no room for another LIRC program (%s); close some of the %u",
                  self->context.name, reason, self->clients->len);
    self->refusing = true;
}

static gboolean on_connection(int listener, GIOCondition condition, gpointer data)
{
    TdadLircd *self = data;
    const int fd = accept4(listener, NULL, NULL, SOCK_CLOEXEC | SOCK_NONBLOCK);

    if (fd >= 0 && self->clients->len < TDAD_LIRCD_CLIENTS_MAX) {
        Client *client = g_new(Client, 1);

        *client = (Client){self, fd, g_unix_fd_add(fd, G_IO_IN | G_IO_HUP, on_readable, client)};
        g_ptr_array_add(self->clients, client);
        self->refusing = false;
    } else if (fd >= 0) {
        note_refusal(self, "the limit is reached");
        close(fd);
    } else if (errno != EAGAIN && errno != EINTR && errno != ECONNABORTED) {
        /*
         * The connection stays in the listen queue and would keep the main loop busy, so stop
         * watching the listener for a while.
         */
        note_refusal(self, g_strerror(errno));
        g_clear_handle_id(&self->watch, g_source_remove);
        tdad_timer_start(self->retry, ACCEPT_RETRY_DELAY);
    }
    return G_SOURCE_CONTINUE;
}

static void watch_listener(gpointer data)
{
    TdadLircd *self = data;

    self->watch = g_unix_fd_add(tdad_listener_get_fd(self->listener), G_IO_IN, on_connection, self);
}

void tdad_lircd_configure(TdadLircd *self, const char *remote, unsigned sources)
{
    g_free(self->remote);
    self->remote = g_strdup(remote);
    self->sources = sources;
}

static void finalize(GObject *object)
{
    TdadLircd *self = TDAD_LIRCD(object);

    g_clear_handle_id(&self->watch, g_source_remove);
    g_ptr_array_unref(self->clients);
    tdad_timer_free(self->retry);
    tdad_timer_free(self->scroll);
    tdad_listener_free(self->listener);
    g_free(self->remote);
    tdad_context_clear(&self->context);
    G_OBJECT_CLASS(tdad_lircd_parent_class)->finalize(object);
}

static void tdad_lircd_class_init(TdadLircdClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
}

static void tdad_lircd_init(TdadLircd *self)
{
    self->clients = g_ptr_array_new_with_free_func(client_free);
    self->remote = g_strdup("");
}

TdadLircd *tdad_lircd_new(const TdadContext *context, TdadInput *input, const char *path,
                          GError **error)
{
    TdadListener *listener = tdad_listener_new(path, error);
    TdadLircd *self;

    if (!listener)
        return NULL;
    self = g_object_new(TDAD_TYPE_LIRCD, NULL);
    self->context = tdad_context_copy(context);
    self->listener = listener;
    self->retry = tdad_timer_new(context->clock, watch_listener, self);
    self->scroll = tdad_timer_new(context->clock, continue_scrolling, self);
    tdad_counters_add(context->counters, "lircdClientsDropped", 0);
    tdad_counters_add(context->counters, "lircdClientsRefused", 0);
    watch_listener(self);
    TDAD_LISTEN(input, "key", on_key, self);
    return self;
}
