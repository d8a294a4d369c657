/*
 * Creates the pseudo-terminal, and replaces it each time a program closes it. It cannot be reused:
 * it keeps its exclusive mode, settings and unread bytes while its master is open, and an
 * unprivileged process cannot clear the exclusive mode.
 */
#include "terminal.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib-unix.h>
#include <poll.h>
#include <stdint.h>
#include <termios.h>

#include "access.h"
#include "base/signal.h"
#include "link.h"

typedef struct {
    int master; /* the master's descriptor, or -1 if it is closed */
    char name[32];
} Pty;

struct _P8Terminal {
    GObject parent;
    P8Link *link;
    char *socket;
    Pty pty;
    unsigned watch;
    bool overflowed;
};

G_DEFINE_FINAL_TYPE(P8Terminal, p8_terminal, G_TYPE_OBJECT)

static void close_pty(Pty *pty)
{
    if (pty->master >= 0)
        close(pty->master);
    pty->master = -1;
}

static bool make_raw(int master)
{
    struct termios settings;

    if (tcgetattr(master, &settings) < 0)
        return false;
    cfmakeraw(&settings);
    return tcsetattr(master, TCSANOW, &settings) == 0;
}

/*
 * Creates a pseudo-terminal and points the link at it. Its permissions are set before unlockpt(),
 * so nobody can open it too early.
 */
static bool create_pty(P8Terminal *self, Pty *pty, GError **error)
{
    pty->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
    if (pty->master < 0 || ptsname_r(pty->master, pty->name, sizeof pty->name) != 0 ||
        !make_raw(pty->master) || !p8_access_copy(self->socket, pty->name) ||
        unlockpt(pty->master) < 0) {
        const int cause = errno;

        g_set_error(error, G_IO_ERROR, g_io_error_from_errno(cause),
                    "cannot create a pseudo-terminal: %s; it needs /dev/ptmx and /dev/pts",
                    g_strerror(cause));
    } else if (p8_link_point(self->link, pty->name, error)) {
        return true;
    }
    close_pty(pty);
    return false;
}

static bool is_hung_up(const Pty *pty)
{
    struct pollfd state = {.fd = pty->master};

    return poll(&state, 1, 0) > 0;
}

static gboolean on_ready(int fd, GIOCondition condition, gpointer data);

static void watch(P8Terminal *self)
{
    self->overflowed = false;
    self->watch = g_unix_fd_add(self->pty.master, G_IO_IN | G_IO_HUP | G_IO_ERR, on_ready, self);
}

static bool replace_pty(P8Terminal *self, GError **error)
{
    Pty fresh;

    if (!create_pty(self, &fresh, error))
        return false;
    if (is_hung_up(&self->pty)) {
        close_pty(&self->pty);
        self->pty = fresh;
        return true;
    }
    /* Another program opened the old terminal before the link changed, so keep that terminal. */
    const bool restored = p8_link_point(self->link, self->pty.name, error);

    close_pty(&fresh);
    return restored;
}

static gboolean on_ready(int fd, GIOCondition condition, gpointer data)
{
    P8Terminal *self = data;
    g_autoptr(GError) error = NULL;
    uint8_t bytes[256];
    const ssize_t length = read(fd, bytes, sizeof bytes);

    if (length > 0)
        g_signal_emit_by_name(self, "input", bytes, (guint)length);
    if (length > 0 || (length < 0 && (errno == EAGAIN || errno == EINTR)))
        return G_SOURCE_CONTINUE;
    g_clear_handle_id(&self->watch, g_source_remove);
    if (replace_pty(self, &error)) {
        watch(self);
        g_signal_emit_by_name(self, "hangup");
    } else {
        g_signal_emit_by_name(self, "broken", error);
    }
    return G_SOURCE_REMOVE;
}

void p8_terminal_update_access(P8Terminal *self)
{
    if (self->pty.master >= 0 && !p8_access_copy(self->socket, self->pty.name))
        g_warning("cannot give %s the permissions of %s: %s", self->pty.name, self->socket,
                  g_strerror(errno));
}

void p8_terminal_write(P8Terminal *self, const GByteArray *bytes)
{
    if (!self->watch || write(self->pty.master, bytes->data, bytes->len) == (ssize_t)bytes->len)
        return;
    if (!self->overflowed)
        g_warning("the program on %s has stopped reading, and loses messages until it reads again",
                  self->pty.name);
    self->overflowed = true;
}

void p8_terminal_close(P8Terminal *self)
{
    g_clear_handle_id(&self->watch, g_source_remove);
    g_clear_pointer(&self->link, p8_link_free);
    close_pty(&self->pty);
}

static void finalize(GObject *object)
{
    p8_terminal_close(P8_TERMINAL(object));
    g_free(P8_TERMINAL(object)->socket);
    G_OBJECT_CLASS(p8_terminal_parent_class)->finalize(object);
}

static void p8_terminal_class_init(P8TerminalClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "input", 2, G_TYPE_POINTER, G_TYPE_UINT);
    TDAD_SIGNAL_NEW(class, "hangup", 0);
    TDAD_SIGNAL_NEW(class, "broken", 1, G_TYPE_POINTER);
}

static void p8_terminal_init(P8Terminal *self)
{
    self->pty.master = -1;
}

P8Terminal *p8_terminal_new(const char *link, const char *socket, GError **error)
{
    g_autoptr(P8Terminal) self = g_object_new(P8_TYPE_TERMINAL, NULL);

    self->socket = g_strdup(socket);
    self->link = p8_link_new(link, error);
    if (!self->link || !create_pty(self, &self->pty, error))
        return NULL;
    watch(self);
    return g_steal_pointer(&self);
}
