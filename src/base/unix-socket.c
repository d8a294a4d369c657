/*
 * Connects to a Unix socket. This is separate from listener.c so that client programs need not link
 * to libsystemd.
 */
#include "base/unix-socket.h"

#include <errno.h>
#include <fcntl.h>
#include <glib.h>
#include <sys/socket.h>
#include <unistd.h>

bool tdad_unix_address(struct sockaddr_un *address, const char *path)
{
    *address = (struct sockaddr_un){.sun_family = AF_UNIX};
    errno = *path ? ENAMETOOLONG : ENOENT;
    return *path &&
           g_strlcpy(address->sun_path, path, sizeof address->sun_path) < sizeof address->sun_path;
}

int tdad_unix_connect(const char *path, unsigned seconds)
{
    const struct timeval timeout = {.tv_sec = seconds};
    struct sockaddr_un address;

    if (!tdad_unix_address(&address, path))
        return -1;

    const int fd = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC | (seconds ? 0 : SOCK_NONBLOCK), 0);

    if (fd < 0)
        return -1;
    /* While the listener's queue is full, connect() blocks. SO_SNDTIMEO limits that wait. */
    if (setsockopt(fd, SOL_SOCKET, SO_SNDTIMEO, &timeout, sizeof timeout) < 0 ||
        TEMP_FAILURE_RETRY(connect(fd, (struct sockaddr *)&address, sizeof address)) < 0 ||
        fcntl(fd, F_SETFL, O_NONBLOCK) < 0) {
        const int cause = errno;

        close(fd);
        errno = cause;
        return -1;
    }
    return fd;
}
