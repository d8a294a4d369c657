/*
 * Watches for kernel uevents and inotify events. An event only makes the caller read the files
 * again, so neither its sender nor its details need to be trusted.
 *
 * GFileMonitor and sd-device-monitor do not fit: the first polls for missing files and may load
 * gvfs into a system daemon, and the second needs udev and an sd-event loop.
 */
#include "port/watch.h"

#include <errno.h>
#include <glib-unix.h>
#include <linux/magic.h>
#include <linux/netlink.h>
#include <stdalign.h>
#include <stdbool.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/socket.h>
#include <sys/vfs.h>
#include <unistd.h>

#define KERNEL_UEVENT_GROUP 1
#define EVENT_BUFFER 8192
#define FILE_EVENTS (IN_CLOSE_WRITE | IN_CREATE | IN_DELETE | IN_MOVE)

struct TdadWatch {
    int fd;
    guint source;
    char *folder; /* if set, the subfolders of this folder are watched too */
    char *name;   /* if set, events for other files are ignored */
    TdadWatchFunc callback;
    gpointer data;
};

static TdadWatch *watch_new(int fd, GUnixFDSourceFunc on_input, TdadWatchFunc callback,
                            gpointer data)
{
    TdadWatch *watch = g_new(TdadWatch, 1);

    *watch = (TdadWatch){.fd = fd, .callback = callback, .data = data};
    watch->source = g_unix_fd_add(fd, G_IO_IN, on_input, watch);
    return watch;
}

void tdad_watch_free(TdadWatch *watch)
{
    if (!watch)
        return;
    g_source_remove(watch->source);
    close(watch->fd);
    g_free(watch->folder);
    g_free(watch->name);
    g_free(watch);
}

/* A uevent is "ACTION@PATH" and then KEY=VALUE pairs, each ended by a NUL. */
static gboolean on_uevent(int fd, GIOCondition condition, gpointer data)
{
    static const char drm[] = "\0SUBSYSTEM=drm";
    const TdadWatch *watch = data;
    char event[EVENT_BUFFER];
    const ssize_t length = recv(fd, event, sizeof event, 0);

    /* ENOBUFS means that events were lost, and a DRM event may have been among them. */
    if (length < 0 ? errno == ENOBUFS : memmem(event, (size_t)length, drm, sizeof drm) != NULL)
        watch->callback(watch->data);
    return G_SOURCE_CONTINUE;
}

TdadWatch *tdad_watch_new_uevents(int fd, TdadWatchFunc callback, gpointer data)
{
    return watch_new(fd, on_uevent, callback, data);
}

static TdadWatch *watch_kernel(TdadWatchFunc callback, gpointer data)
{
    const struct sockaddr_nl address = {.nl_family = AF_NETLINK, .nl_groups = KERNEL_UEVENT_GROUP};
    const int fd =
        socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK | SOCK_CLOEXEC, NETLINK_KOBJECT_UEVENT);

    if (fd < 0)
        return NULL;
    if (bind(fd, (const struct sockaddr *)&address, sizeof address) == 0)
        return tdad_watch_new_uevents(fd, callback, data);
    close(fd);
    return NULL;
}

static void add_subfolders(const TdadWatch *watch)
{
    g_autoptr(GDir) dir = g_dir_open(watch->folder, 0, NULL);

    for (const char *entry; dir && (entry = g_dir_read_name(dir));) {
        g_autofree char *path = g_build_filename(watch->folder, entry, NULL);

        inotify_add_watch(watch->fd, path, FILE_EVENTS | IN_ONLYDIR);
    }
}

static gboolean on_inotify(int fd, GIOCondition condition, gpointer data)
{
    const TdadWatch *watch = data;
    alignas(struct inotify_event) char events[EVENT_BUFFER];
    const ssize_t length = read(fd, events, sizeof events);
    bool matters = false;

    for (ssize_t at = 0; at < length;) {
        const struct inotify_event *event = (const struct inotify_event *)(events + at);

        matters |= !watch->name || event->len == 0 || strcmp(event->name, watch->name) == 0;
        at += (ssize_t)(sizeof *event + event->len);
    }
    if (watch->folder)
        add_subfolders(watch);
    if (matters)
        watch->callback(watch->data);
    return G_SOURCE_CONTINUE;
}

static TdadWatch *watch_folder(const char *folder, TdadWatchFunc callback, gpointer data)
{
    const int fd = inotify_init1(IN_NONBLOCK | IN_CLOEXEC);

    if (fd < 0)
        return NULL;
    if (inotify_add_watch(fd, folder, FILE_EVENTS | IN_ONLYDIR) >= 0)
        return watch_new(fd, on_inotify, callback, data);
    close(fd);
    return NULL;
}

/* Returns the type of the file system that holds `path`, or its folder if it does not exist. */
static unsigned long file_system_of(const char *path)
{
    g_autofree char *parent = g_path_get_dirname(path);
    struct statfs about;

    if (statfs(path, &about) != 0 && statfs(parent, &about) != 0)
        return 0;
    return (unsigned long)about.f_type;
}

TdadWatch *tdad_watch_new_drm(const char *folder, TdadWatchFunc callback, gpointer data)
{
    TdadWatch *watch = NULL;

    if (file_system_of(folder) == SYSFS_MAGIC)
        return watch_kernel(callback, data);
    if (!(watch = watch_folder(folder, callback, data)))
        return NULL;
    watch->folder = g_strdup(folder);
    add_subfolders(watch);
    return watch;
}

TdadWatch *tdad_watch_new_file(const char *path, TdadWatchFunc callback, gpointer data)
{
    const unsigned long kind = file_system_of(path);
    g_autofree char *folder = g_path_get_dirname(path);
    TdadWatch *watch = NULL;

    /* Inotify does not report changes to files that the kernel generates, or to a link's target. */
    if (kind == SYSFS_MAGIC || kind == DEBUGFS_MAGIC || kind == PROC_SUPER_MAGIC ||
        g_file_test(path, G_FILE_TEST_IS_SYMLINK))
        return NULL;
    if ((watch = watch_folder(folder, callback, data)))
        watch->name = g_path_get_basename(path);
    return watch;
}
