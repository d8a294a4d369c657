/* Keeps the library's file descriptors apart from the program's. */
#include "descriptor.h"

#include <errno.h>
#include <fcntl.h>
#include <sys/eventfd.h>
#include <sys/stat.h>
#include <unistd.h>

#include "next.h"

enum {
    FIRST_NUMBER = 512
};

bool run_file_identify(int fd, const char *path, RunFileId *id)
{
    static void *slot;
    const __typeof__(&statx) real_statx = run_find_next(&slot, "statx");
    const int saved = errno;
    struct statx status;
    const bool found = real_statx(fd, path, AT_EMPTY_PATH, STATX_INO, &status) == 0;

    if (found)
        *id = (RunFileId){(uint64_t)status.stx_dev_major << 32 | status.stx_dev_minor,
                          status.stx_ino};
    errno = saved;
    return found;
}

bool run_file_is(int fd, const char *path, const RunFileId *id)
{
    RunFileId found;

    return run_file_identify(fd, path, &found) && found.device == id->device &&
           found.inode == id->inode;
}

bool run_descriptor_adopt(RunDescriptor *self, int fd)
{
    int moved;

    *self = (RunDescriptor){0};
    if (fd < 0)
        return false;
    moved = fcntl(fd, F_DUPFD_CLOEXEC, FIRST_NUMBER);
    if (moved < 0)
        moved = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(fd);
    if (moved < 0)
        return false;
    self->fd = moved;
    run_file_identify(moved, "", &self->id);
    return true;
}

int run_descriptor_number(const RunDescriptor *self)
{
    return self->fd > 0 ? self->fd : -1;
}

int run_descriptor_get(RunDescriptor *self)
{
    if (self->fd > 0 && !run_file_is(self->fd, "", &self->id))
        *self = (RunDescriptor){0};
    return run_descriptor_number(self);
}

void run_descriptor_close(RunDescriptor *self)
{
    if (run_descriptor_get(self) >= 0)
        close(self->fd);
    *self = (RunDescriptor){0};
}

bool run_event_open(RunDescriptor *self)
{
    return run_descriptor_adopt(self, eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK));
}

void run_event_set(RunDescriptor *self, bool readable)
{
    eventfd_t count;

    if (run_descriptor_get(self) < 0)
        return;
    if (readable)
        eventfd_write(self->fd, 1);
    else
        eventfd_read(self->fd, &count);
}
