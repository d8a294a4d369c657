/* Binds a Unix socket without removing a file that is in use, or takes a socket from systemd. */
#include "base/listener.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <systemd/sd-daemon.h>

#include "base/unix-socket.h"

#define MODE 0660

struct TdadListener {
    int fd;
    char *path; /* NULL unless this listener created the socket file */
    struct stat file;
};

static bool fail(const char *action, const char *path, GError **error)
{
    const int cause = errno;

    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(cause),
                "cannot %s %s: %s; choose a socket path that this user may write, of at most 107 "
                "bytes",
                action, path, g_strerror(cause));
    return false;
}

static bool remove_stale_file(const char *path, GError **error)
{
    struct stat file;

    if (lstat(path, &file) < 0)
        return true;
    if (!S_ISSOCK(file.st_mode)) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_EXISTS,
                    "%s exists and is not a socket; move it away, or choose another path", path);
        return false;
    }

    const int probe = tdad_unix_connect(path, 0);

    /*
     * EAGAIN comes from a listener whose queue is full, and EPROTOTYPE from a socket of another
     * type. Both mean that the path is in use.
     */
    if (probe >= 0 || errno == EAGAIN || errno == EPROTOTYPE) {
        if (probe >= 0)
            close(probe);
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE,
                    "another program, probably tdad, already listens on %s; stop it, or choose "
                    "another path",
                    path);
        return false;
    }
    if (errno != ECONNREFUSED)
        return fail("tell whether a program listens on", path, error);
    return unlink(path) == 0 || fail("remove the stale socket", path, error);
}

static bool bind_path(TdadListener *listener, const char *path, GError **error)
{
    g_autofree char *folder = g_path_get_dirname(path);
    struct sockaddr_un address;

    if (!tdad_unix_address(&address, path))
        return fail("listen on", path, error);
    if (g_mkdir_with_parents(folder, 0755) < 0)
        return fail("create the folder", folder, error);
    if (!remove_stale_file(path, error))
        return false;

    /*
     * Linux gives the file the socket's own mode minus the umask. Setting the mode before bind()
     * ensures that the file never has wider permissions than MODE.
     */
    listener->fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (listener->fd < 0 || fchmod(listener->fd, MODE) < 0 ||
        bind(listener->fd, (struct sockaddr *)&address, sizeof address) < 0 ||
        lstat(path, &listener->file) < 0)
        return fail("listen on", path, error);
    listener->path = g_strdup(path);
    return (listen(listener->fd, SOMAXCONN) == 0 && chmod(path, MODE) == 0) ||
           fail("listen on", path, error);
}

/*
 * Duplicates a descriptor from systemd. The original stays open, so that a listener that replaces
 * this one can use it too.
 */
static bool adopt(TdadListener *listener, int fd, GError **error)
{
    if (sd_is_socket_unix(fd, SOCK_STREAM, true, NULL, 0) <= 0) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                    "descriptor %d from the service manager is not a listening Unix stream socket; "
                    "the socket unit needs ListenStream=PATH and Accept=no",
                    fd);
        return false;
    }
    listener->fd = fcntl(fd, F_DUPFD_CLOEXEC, SD_LISTEN_FDS_START);
    if (listener->fd < 0)
        return fail("use the socket from", "the service manager", error);
    return g_unix_set_fd_nonblocking(listener->fd, TRUE, error);
}

static int find_passed_socket(const char *path, const char *name)
{
    g_auto(GStrv) names = NULL;
    const int count = sd_listen_fds_with_names(false, &names);

    for (int i = 0; i < count; i++) {
        const int fd = SD_LISTEN_FDS_START + i;

        if ((name && (count == 1 || g_str_equal(names[i], name))) ||
            sd_is_socket_unix(fd, SOCK_STREAM, true, path, 0) > 0)
            return fd;
    }
    return -1;
}

TdadListener *tdad_listener_new_main(const char *path, const char *name, GError **error)
{
    g_autoptr(TdadListener) listener = g_new0(TdadListener, 1);
    const int passed = find_passed_socket(path, name);

    listener->fd = -1;
    if (passed >= 0 ? adopt(listener, passed, error) : bind_path(listener, path, error))
        return g_steal_pointer(&listener);
    return NULL;
}

TdadListener *tdad_listener_new(const char *path, GError **error)
{
    return tdad_listener_new_main(path, NULL, error);
}

void tdad_listener_free(TdadListener *listener)
{
    struct stat file;

    if (listener->path && lstat(listener->path, &file) == 0 &&
        file.st_dev == listener->file.st_dev && file.st_ino == listener->file.st_ino)
        unlink(listener->path);
    if (listener->fd >= 0)
        close(listener->fd);
    g_free(listener->path);
    g_free(listener);
}

int tdad_listener_get_fd(const TdadListener *listener)
{
    return listener->fd;
}
