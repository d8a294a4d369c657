/* Creates, updates and removes the symbolic link, without overwriting any other kind of file. */
#include "link.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <stdio.h>
#include <sys/file.h>
#include <sys/stat.h>

struct P8Link {
    char *path;
    char *target; /* NULL until the link has been made */
    /*
     * A lock file shows that the link is in use. The link's target cannot show that, because
     * terminal numbers are reused.
     */
    char *lock_path;
    int lock;
    bool lock_is_ours;
};

static bool fail(const char *path, GError **error)
{
    const int cause = errno;

    g_set_error(error, G_IO_ERROR, g_io_error_from_errno(cause),
                "cannot create %s: %s; choose a path in a folder that this user may write", path,
                g_strerror(cause));
    return false;
}

static bool check_replaceable(const char *path, GError **error)
{
    g_autofree char *target = g_file_read_link(path, NULL);
    struct stat file;

    if (lstat(path, &file) < 0 || (target && g_str_has_prefix(target, "/dev/pts/")))
        return true;
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_EXISTS,
                "%s exists and is not a link to a pseudo-terminal; move it away, or choose "
                "another path",
                path);
    return false;
}

static bool take_lock(P8Link *link, GError **error)
{
    struct stat file = {0};

    /* Retry if an exiting tdad-pulse8 removed the file between our open() and flock(). */
    while (file.st_nlink == 0) {
        if (link->lock >= 0)
            close(link->lock);
        link->lock = open(link->lock_path, O_RDWR | O_CREAT | O_NOFOLLOW | O_CLOEXEC, 0600);
        if (link->lock < 0)
            return fail(link->lock_path, error);
        if (flock(link->lock, LOCK_EX | LOCK_NB) < 0 && errno == EWOULDBLOCK) {
            g_set_error(error, G_IO_ERROR, G_IO_ERROR_BUSY,
                        "another tdad-pulse8 already offers %s; give each its own link",
                        link->path);
            return false;
        }
        if (fstat(link->lock, &file) < 0)
            return fail(link->lock_path, error);
    }
    /* A file that is not empty was not created as a lock, so it must not be removed later. */
    link->lock_is_ours = S_ISREG(file.st_mode) && file.st_size == 0;
    return true;
}

P8Link *p8_link_new(const char *path, GError **error)
{
    g_autoptr(P8Link) link = g_new(P8Link, 1);

    *link =
        (P8Link){.path = g_strdup(path), .lock_path = g_strconcat(path, ".lock", NULL), .lock = -1};
    if (!check_replaceable(path, error) || !take_lock(link, error))
        return NULL;
    return g_steal_pointer(&link);
}

bool p8_link_point(P8Link *link, const char *terminal, GError **error)
{
    g_autofree char *draft = g_strdup_printf("%s.%08x", link->path, g_random_int());

    if (!check_replaceable(link->path, error))
        return false;
    if (symlink(terminal, draft) < 0)
        return fail(link->path, error);
    if (rename(draft, link->path) < 0) {
        fail(link->path, error);
        unlink(draft);
        return false;
    }
    g_free(link->target);
    link->target = g_strdup(terminal);
    return true;
}

void p8_link_free(P8Link *link)
{
    g_autofree char *target = g_file_read_link(link->path, NULL);

    if (target && g_strcmp0(target, link->target) == 0)
        unlink(link->path);
    if (link->lock_is_ours)
        unlink(link->lock_path);
    if (link->lock >= 0)
        close(link->lock);
    g_free(link->path);
    g_free(link->target);
    g_free(link->lock_path);
    g_free(link);
}
