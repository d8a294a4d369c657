/*
 * Replaces system functions with the linker's --wrap, to make the disk fail and to avoid threads.
 */
#include "soak.h"

#include <errno.h>
#include <fcntl.h>
#include <unistd.h>

/* These are global, because the wrapped functions have no argument for user data. */
static SoakDisk disk;
static unsigned disk_errors;

int __real_open64(const char *path, int flags, ...);
int __wrap_open64(const char *path, int flags, mode_t mode);
ssize_t __real_write(int fd, const void *bytes, size_t length);
ssize_t __wrap_write(int fd, const void *bytes, size_t length);
int __wrap_fsync(int fd);
void __wrap_g_task_run_in_thread(GTask *task, GTaskThreadFunc work);

void soak_set_disk(SoakDisk state)
{
    disk = state;
}

unsigned soak_count_disk_errors(void)
{
    return disk_errors;
}

static int refuse(int code)
{
    disk_errors++;
    errno = code;
    return -1;
}

int __wrap_open64(const char *path, int flags, mode_t mode)
{
    if (disk == SOAK_DISK_READ_ONLY && (flags & O_ACCMODE) != O_RDONLY)
        return refuse(EROFS);
    return __real_open64(path, flags, mode);
}

/* A full disk accepts the first bytes of a file and then fails. */
ssize_t __wrap_write(int fd, const void *bytes, size_t length)
{
    if (disk != SOAK_DISK_FULL)
        return __real_write(fd, bytes, length);
    return lseek(fd, 0, SEEK_CUR) == 0 ? __real_write(fd, bytes, length / 2) : refuse(ENOSPC);
}

/* The host never loses power here, so waiting for the disk would only cost time. */
int __wrap_fsync(int fd)
{
    return 0;
}

static gint poll_nothing(GPollFD *descriptors, guint count, gint timeout)
{
    return 0;
}

void soak_ignore_descriptors(void)
{
    g_main_context_set_poll_func(NULL, poll_nothing);
}

/*
 * Runs the work at once. A thread would finish at a different point in each run of the same seed.
 */
void __wrap_g_task_run_in_thread(GTask *task, GTaskThreadFunc work)
{
    work(task, g_task_get_source_object(task), g_task_get_task_data(task),
         g_task_get_cancellable(task));
}
