/*
 * Replaces the C library's functions that open, inspect, duplicate and control files. Each passes
 * its call on unchanged unless it concerns /dev/cec0. Calls that only inspect the device are
 * pointed at /dev/null, which is a character device that everybody may open, so the many layouts of
 * struct stat do not matter here.
 */
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "file-operations.h"
#include "next.h"

#define DEVICE_FOLDER "/dev"
#define DEVICE_NAME "cec0"
#define STAND_IN "/dev/null"

static bool names_device(int folder, const char *path)
{
    const char *slash = path ? strrchr(path, '/') : NULL;
    const char *name = slash ? slash + 1 : path;
    char parent[256];
    RunFileId devices;

    if (!path || strcmp(name, DEVICE_NAME) != 0 || (size_t)(name - path) >= sizeof parent)
        return false;
    memcpy(parent, path, (size_t)(name - path));
    parent[name - path] = '\0';
    return run_file_identify(AT_FDCWD, DEVICE_FOLDER, &devices) &&
           run_file_is(folder, parent, &devices);
}

/*
 * Returns the stand-in path, /dev/null, if the arguments name the virtual device, and otherwise
 * `path`. An empty path means the descriptor `folder` itself, as with AT_EMPTY_PATH.
 */
static const char *redirect_at(int folder, const char *path)
{
    const bool is_device = path && *path ? names_device(folder, path) : run_handles_lookup(folder);

    return is_device ? STAND_IN : path;
}

static const char *redirect(const char *path)
{
    return redirect_at(AT_FDCWD, path);
}

/*
 * Returns true if this open() call should open the virtual device. With O_PATH, O_DIRECTORY or
 * O_CREAT and O_EXCL, the kernel would not open a real device either, so the call is redirected to
 * /dev/null, which gives the same result.
 */
static bool opens_device(int folder, const char **path, int flags)
{
    if (!names_device(folder, *path))
        return false;
    *path = STAND_IN;
    return !(flags & (O_PATH | O_DIRECTORY)) && (flags & (O_CREAT | O_EXCL)) != (O_CREAT | O_EXCL);
}

/* In a variadic function, evaluates to the argument after `last` if `present` is true, or to 0. */
#define OPTIONAL_ARGUMENT(type, last, present)                                                     \
    ({                                                                                             \
        va_list list_;                                                                             \
        va_start(list_, last);                                                                     \
        type value_ = (present) ? va_arg(list_, type) : 0;                                         \
        va_end(list_);                                                                             \
        value_;                                                                                    \
    })

#define MODE_AFTER(flags)                                                                          \
    OPTIONAL_ARGUMENT(mode_t, flags, (flags)&O_CREAT || ((flags)&O_TMPFILE) == O_TMPFILE)

/*
 * Defines the replacements for open() and openat(). Programs that are built with _FORTIFY_SOURCE
 * call the variants whose names end in _2.
 */
#define OPEN_HOOKS(plain, fortified, at, fortified_at)                                             \
    RUN_HOOK(int, plain, const char *path, int flags, ...)                                         \
    {                                                                                              \
        return opens_device(AT_FDCWD, &path, flags)                                                \
                   ? run_adapter_open(flags)                                                       \
                   : RUN_NEXT(plain)(path, flags, MODE_AFTER(flags));                              \
    }                                                                                              \
    RUN_HOOK(int, fortified, const char *path, int flags)                                          \
    {                                                                                              \
        return opens_device(AT_FDCWD, &path, flags) ? run_adapter_open(flags)                      \
                                                    : RUN_NEXT(fortified)(path, flags);            \
    }                                                                                              \
    RUN_HOOK(int, at, int folder, const char *path, int flags, ...)                                \
    {                                                                                              \
        return opens_device(folder, &path, flags)                                                  \
                   ? run_adapter_open(flags)                                                       \
                   : RUN_NEXT(at)(folder, path, flags, MODE_AFTER(flags));                         \
    }                                                                                              \
    RUN_HOOK(int, fortified_at, int folder, const char *path, int flags)                           \
    {                                                                                              \
        return opens_device(folder, &path, flags) ? run_adapter_open(flags)                        \
                                                  : RUN_NEXT(fortified_at)(folder, path, flags);   \
    }

OPEN_HOOKS(open, __open_2, openat, __openat_2)
OPEN_HOOKS(open64, __open64_2, openat64, __openat64_2)

static FILE *open_stream(const char *mode)
{
    const int fd = run_adapter_open(O_RDWR | (strchr(mode, 'e') ? O_CLOEXEC : 0));
    FILE *stream = fd >= 0 ? fdopen(fd, mode) : NULL;

    if (fd >= 0 && !stream)
        close(fd);
    return stream;
}

#define FOPEN_HOOK(name)                                                                           \
    RUN_HOOK(FILE *, name, const char *path, const char *mode)                                     \
    {                                                                                              \
        return names_device(AT_FDCWD, path) ? open_stream(mode) : RUN_NEXT(name)(path, mode);      \
    }

FOPEN_HOOK(fopen)
FOPEN_HOOK(fopen64)

#define STAT_HOOKS(by_path, by_link, by_descriptor, at)                                            \
    RUN_HOOK(int, by_path, const char *path, void *status)                                         \
    {                                                                                              \
        return RUN_NEXT(by_path)(redirect(path), status);                                          \
    }                                                                                              \
    RUN_HOOK(int, by_link, const char *path, void *status)                                         \
    {                                                                                              \
        return RUN_NEXT(by_link)(redirect(path), status);                                          \
    }                                                                                              \
    RUN_HOOK(int, by_descriptor, int fd, void *status)                                             \
    {                                                                                              \
        return run_handles_lookup(fd) ? RUN_NEXT(by_path)(STAND_IN, status)                        \
                                      : RUN_NEXT(by_descriptor)(fd, status);                       \
    }                                                                                              \
    RUN_HOOK(int, at, int folder, const char *path, void *status, int flags)                       \
    {                                                                                              \
        return RUN_NEXT(at)(folder, redirect_at(folder, path), status, flags);                     \
    }

STAT_HOOKS(stat, lstat, fstat, fstatat)
STAT_HOOKS(stat64, lstat64, fstat64, fstatat64)

/* Programs that were built with a glibc older than 2.33 call these. */
#define OLD_STAT_HOOK(name)                                                                        \
    RUN_HOOK(int, name, int version, const char *path, void *status)                               \
    {                                                                                              \
        return RUN_NEXT(name)(version, redirect(path), status);                                    \
    }

OLD_STAT_HOOK(__xstat)
OLD_STAT_HOOK(__xstat64)
OLD_STAT_HOOK(__lxstat)
OLD_STAT_HOOK(__lxstat64)

RUN_HOOK(int, statx, int folder, const char *path, int flags, unsigned mask, void *status)
{
    return RUN_NEXT(statx)(folder, redirect_at(folder, path), flags, mask, status);
}

#define ACCESS_HOOK(name)                                                                          \
    RUN_HOOK(int, name, const char *path, int mode)                                                \
    {                                                                                              \
        return RUN_NEXT(name)(redirect(path), mode);                                               \
    }

ACCESS_HOOK(access)
ACCESS_HOOK(eaccess)
ACCESS_HOOK(euidaccess)

RUN_HOOK(int, faccessat, int folder, const char *path, int mode, int flags)
{
    return RUN_NEXT(faccessat)(folder, redirect_at(folder, path), mode, flags);
}

/* `ls -l /dev/cec0` reports an error unless it can read the device's extended attributes. */
#define ATTRIBUTE_HOOKS(get, list)                                                                 \
    RUN_HOOK(ssize_t, get, const char *path, const char *name, void *value, size_t size)           \
    {                                                                                              \
        return RUN_NEXT(get)(redirect(path), name, value, size);                                   \
    }                                                                                              \
    RUN_HOOK(ssize_t, list, const char *path, char *names, size_t size)                            \
    {                                                                                              \
        return RUN_NEXT(list)(redirect(path), names, size);                                        \
    }

ATTRIBUTE_HOOKS(getxattr, listxattr)
ATTRIBUTE_HOOKS(lgetxattr, llistxattr)

static int duplicated(int original, int duplicate)
{
    run_handles_note_duplicate(original, duplicate);
    return duplicate;
}

RUN_HOOK(int, dup, int fd)
{
    return duplicated(fd, RUN_NEXT(dup)(fd));
}

RUN_HOOK(int, dup2, int fd, int target)
{
    return duplicated(fd, RUN_NEXT(dup2)(fd, target));
}

RUN_HOOK(int, dup3, int fd, int target, int flags)
{
    return duplicated(fd, RUN_NEXT(dup3)(fd, target, flags));
}

#define FCNTL_HOOK(name)                                                                           \
    RUN_HOOK(int, name, int fd, int command, ...)                                                  \
    {                                                                                              \
        const int result = RUN_NEXT(name)(fd, command, OPTIONAL_ARGUMENT(void *, command, true));  \
                                                                                                   \
        return command == F_DUPFD || command == F_DUPFD_CLOEXEC ? duplicated(fd, result) : result; \
    }

FCNTL_HOOK(fcntl)
FCNTL_HOOK(fcntl64)

/* Returns the handle that must serve an ioctl, or 0 if the kernel should. */
static RunHandleId handle_for_ioctl(int fd, uint32_t request)
{
    if (request == FIONBIO || request == FIOCLEX || request == FIONCLEX)
        return 0;
    return _IOC_TYPE(request) == _IOC_TYPE(CEC_TRANSMIT) ? run_handles_identify(fd)
                                                         : run_handles_lookup(fd);
}

/* The kernel ignores the upper half of `request`, which some callers fill by sign extension. */
#define IOCTL_HOOK(name)                                                                           \
    RUN_HOOK(int, name, int fd, unsigned long request, ...)                                        \
    {                                                                                              \
        void *argument = OPTIONAL_ARGUMENT(void *, request, true);                                 \
        const RunHandleId handle = handle_for_ioctl(fd, (uint32_t)request);                        \
                                                                                                   \
        return handle ? run_adapter_ioctl(handle, fd, (uint32_t)request, argument)                 \
                      : RUN_NEXT(name)(fd, request, argument);                                     \
    }

IOCTL_HOOK(ioctl)

/* On 32-bit systems, programs that are built with a 64-bit time_t call these. */
#if __TIMESIZE == 32
STAT_HOOKS(__stat64_time64, __lstat64_time64, __fstat64_time64, __fstatat64_time64)
FCNTL_HOOK(__fcntl_time64)
IOCTL_HOOK(__ioctl_time64)
#endif
