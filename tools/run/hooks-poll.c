/*
 * Replaces poll(), select() and their variants. A call with no adapter handle among its descriptors
 * is passed on unchanged. Any other call becomes a ppoll() in which an eventfd (a "watch"; see
 * watches.h) stands in for each handle. That ppoll() also waits for the daemon's events, so that a
 * key press wakes the program's thread directly, without going through the library's thread.
 */
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/select.h>
#include <unistd.h>

#include "next.h"
#include "uplink.h"
#include "watches.h"
#include "worker.h"

/* A struct timeval or timespec, with the C library's original time_t and with a 64-bit one. */
typedef struct {
    __time_t seconds;
    __syscall_slong_t fraction;
} NativeTime;

typedef struct {
    int64_t seconds;
    int64_t fraction; /* in a 32-bit program's timespec, the upper half is padding */
} WideTime;

#define MICROSECOND 1000
#define NANOSECOND 1
#define INVALID_TIMEOUT (-1)

/* Converts a pointer to a NativeTime or WideTime to nanoseconds. NULL means no timeout. */
#define TIMEOUT_OF(time, unit)                                                                     \
    ((time) ? to_nanoseconds((time)->seconds, (long)(time)->fraction, unit) : RUN_NEVER)

typedef struct {
    nfds_t count;
    struct pollfd *slots; /* the array for ppoll(), plus one entry for the daemon's events */
    RunWatch **watches;   /* NULL for the program's other descriptors */
    struct pollfd *owned; /* for select(), the descriptors that are in its sets */
} Wait;

static int call_ppoll(struct pollfd *slots, nfds_t count, int64_t timeout, const sigset_t *mask);

static int64_t to_nanoseconds(int64_t seconds, long fraction, int unit)
{
    if (seconds < 0 || fraction < 0 || (unit == NANOSECOND && fraction >= RUN_SEC))
        return INVALID_TIMEOUT;
    if (seconds >= INT32_MAX - INT16_MAX || fraction / (RUN_SEC / unit) >= INT16_MAX)
        return RUN_NEVER;
    return seconds * RUN_SEC + (int64_t)fraction * unit;
}

static int fail(int code)
{
    errno = code;
    return -1;
}

/*
 * Frees the watches and arrays of a wait. It also runs if the thread is cancelled while it waits.
 */
static void end_wait(void *data)
{
    Wait *wait = data;
    const int saved = errno;

    run_lock();
    for (nfds_t i = 0; wait->watches && i < wait->count; i++)
        if (wait->watches[i])
            run_watch_free(wait->watches[i]);
    run_unlock();
    free(wait->slots);
    free(wait->watches);
    free(wait->owned);
    errno = saved;
}

static bool begin_wait(Wait *wait, struct pollfd *wanted)
{
    bool ready;

    wait->slots = calloc(wait->count + 1, sizeof *wait->slots);
    wait->watches = calloc(wait->count + 1, sizeof *wait->watches);
    run_lock();
    ready = wait->slots && wait->watches && run_worker_start() == 0;
    for (nfds_t i = 0; ready && i < wait->count; i++) {
        const RunHandleId handle = run_handles_lookup(wanted[i].fd);
        RunWatch *watch = handle ? run_watch_new(handle, -1, wanted[i].fd) : NULL;

        ready = !handle || watch;
        wanted[i].revents = 0;
        wait->watches[i] = watch;
        wait->slots[i] = watch ? (struct pollfd){watch->event.fd, POLLIN} : wanted[i];
        if (watch)
            run_watch_set_wanted(watch, (uint16_t)wanted[i].events);
    }
    if (ready)
        wait->slots[wait->count] = run_uplink_get_event_slot();
    run_unlock();
    return ready;
}

/* Fills in `wanted` after a ppoll(), and returns the number of entries that have events. */
static int collect(Wait *wait, struct pollfd *wanted)
{
    int count = 0;

    run_lock();
    if (wait->slots[wait->count].revents) {
        run_uplink_read_events();
        run_advance();
        wait->slots[wait->count] = run_uplink_get_event_slot();
    }
    for (nfds_t i = 0; i < wait->count; i++) {
        RunWatch *watch = wait->watches[i];

        wanted[i].revents = wait->slots[i].revents;
        if (watch && !(wanted[i].revents & POLLNVAL))
            wanted[i].revents = (short)run_watch_get_events(watch, wanted[i].revents & POLLIN);
        /* This handle is ready, so the caller will not wait again. Stop watching it, which saves a
         * write to its eventfd. */
        if (watch && wanted[i].revents)
            run_watch_set_wanted(watch, 0);
        count += wanted[i].revents != 0;
    }
    run_unlock();
    return count;
}

/*
 * Polls until an entry of `wanted` has events, and returns as poll() does. The remaining time is
 * stored in *timeout.
 */
static int wait_with_watches(Wait *wait, struct pollfd *wanted, int64_t *timeout,
                             const sigset_t *mask)
{
    for (;;) {
        const int64_t began = run_now();
        const int woken = call_ppoll(wait->slots, wait->count + 1, *timeout, mask);
        const int64_t spent = run_now() - began;
        int count;

        if (*timeout != RUN_NEVER)
            *timeout = *timeout > spent ? *timeout - spent : 0;
        if (woken < 0)
            return woken;
        count = collect(wait, wanted);
        if (count > 0 || *timeout == 0 || woken == 0)
            return count;
    }
}

static bool polls_handle(const struct pollfd *wanted, nfds_t count)
{
    for (nfds_t i = 0; wanted && run_handles_any() && i < count; i++)
        if (run_handles_lookup(wanted[i].fd))
            return true;
    return false;
}

static int poll_handles(struct pollfd *wanted, nfds_t count, int64_t timeout, const sigset_t *mask)
{
    Wait wait = {count};
    int result;

    if (timeout == INVALID_TIMEOUT)
        return fail(EINVAL);
    pthread_cleanup_push(end_wait, &wait);
    result =
        begin_wait(&wait, wanted) ? wait_with_watches(&wait, wanted, &timeout, mask) : fail(ENOMEM);
    pthread_cleanup_pop(true);
    return result;
}

static int poll_msec(struct pollfd *wanted, nfds_t count, int msec)
{
    return poll_handles(wanted, count, msec < 0 ? RUN_NEVER : msec * RUN_MSEC, NULL);
}

RUN_HOOK(int, poll, struct pollfd *wanted, nfds_t count, int msec)
{
    return polls_handle(wanted, count) ? poll_msec(wanted, count, msec)
                                       : RUN_NEXT(poll)(wanted, count, msec);
}

/*
 * The _chk variants are used with _FORTIFY_SOURCE. If the array is too short, the call is left to
 * the C library, which reports the overflow.
 */
RUN_HOOK(int, __poll_chk, struct pollfd *wanted, nfds_t count, int msec, size_t size)
{
    return size / sizeof *wanted >= count && polls_handle(wanted, count)
               ? poll_msec(wanted, count, msec)
               : RUN_NEXT(__poll_chk)(wanted, count, msec, size);
}

#define PPOLL_HOOKS(plain, fortified, Time)                                                        \
    RUN_HOOK(int, plain, struct pollfd *wanted, nfds_t count, const Time *time,                    \
             const sigset_t *mask)                                                                 \
    {                                                                                              \
        return polls_handle(wanted, count)                                                         \
                   ? poll_handles(wanted, count, TIMEOUT_OF(time, NANOSECOND), mask)               \
                   : RUN_NEXT(plain)(wanted, count, time, mask);                                   \
    }                                                                                              \
    RUN_HOOK(int, fortified, struct pollfd *wanted, nfds_t count, const Time *time,                \
             const sigset_t *mask, size_t size)                                                    \
    {                                                                                              \
        return size / sizeof *wanted >= count                                                      \
                   ? hook_##plain(wanted, count, time, mask)                                       \
                   : RUN_NEXT(fortified)(wanted, count, time, mask, size);                         \
    }

PPOLL_HOOKS(ppoll, __ppoll_chk, NativeTime)

static int call_ppoll(struct pollfd *slots, nfds_t count, int64_t timeout, const sigset_t *mask)
{
    const NativeTime time = {(__time_t)(timeout / RUN_SEC), (long)(timeout % RUN_SEC)};

    return RUN_NEXT(ppoll)(slots, count, timeout == RUN_NEVER ? NULL : &time, mask);
}

/* The read, write and exception sets of select(). A program may make them larger than fd_set. */
enum {
    SETS = 3,
    WORD_BITS = 8 * sizeof(unsigned long),
};

typedef struct {
    int limit;
    unsigned long *sets[SETS];
} Selection;

static const short requested[SETS] = {POLLIN, POLLOUT, POLLPRI};
static const short reported[SETS] = {POLLIN | POLLHUP | POLLERR, POLLOUT | POLLERR, POLLPRI};

static short selected_events(const Selection *selection, int fd)
{
    short events = 0;

    for (size_t i = 0; i < SETS; i++)
        if (selection->sets[i] && selection->sets[i][fd / WORD_BITS] >> fd % WORD_BITS & 1)
            events = (short)(events | requested[i]);
    return events;
}

/*
 * Returns true if the sets contain an adapter handle. Some programs pass the process's descriptor
 * limit as `nfds` although their sets are much smaller, which Linux allows, so such a value is
 * reduced to FD_SETSIZE.
 */
static bool selects_handle(Selection *selection)
{
    if (!run_handles_any())
        return false;
    if (selection->limit > FD_SETSIZE && selection->limit >= sysconf(_SC_OPEN_MAX))
        selection->limit = FD_SETSIZE;
    for (int fd = 0; fd < selection->limit; fd++)
        if (selected_events(selection, fd) && run_handles_lookup(fd))
            return true;
    return false;
}

static int report_selection(const Selection *selection, const Wait *wait)
{
    int total = 0;

    for (nfds_t i = 0; i < wait->count; i++)
        if (wait->owned[i].revents & POLLNVAL)
            return fail(EBADF);
    for (nfds_t i = 0; i < wait->count; i++) {
        const struct pollfd *slot = &wait->owned[i];

        for (size_t set = 0; set < SETS; set++) {
            if (!(slot->events & requested[set]))
                continue;
            if (slot->revents & reported[set])
                total++;
            else
                selection->sets[set][slot->fd / WORD_BITS] &= ~(1UL << slot->fd % WORD_BITS);
        }
    }
    return total;
}

/*
 * Returns true if poll() found something that select() would report. select() does not report a
 * hang-up on a descriptor that is not in the read set, so that descriptor is left out of the next
 * poll().
 */
static bool drop_unreported(Wait *wait)
{
    bool found = false;

    for (nfds_t i = 0; i < wait->count; i++) {
        const struct pollfd *slot = &wait->owned[i];
        int mask = POLLNVAL;

        for (size_t set = 0; set < SETS; set++)
            mask |= slot->events & requested[set] ? reported[set] : 0;
        if (slot->revents & mask)
            found = true;
        else if (slot->revents)
            wait->slots[i].fd = -1;
    }
    return found;
}

static int select_with_watches(Wait *wait, const Selection *selection, int64_t *timeout,
                               const sigset_t *mask)
{
    int result;

    wait->owned = calloc((size_t)selection->limit, sizeof *wait->owned);
    if (!wait->owned)
        return fail(ENOMEM);
    for (int fd = 0; fd < selection->limit; fd++)
        if (selected_events(selection, fd))
            wait->owned[wait->count++] = (struct pollfd){fd, selected_events(selection, fd)};
    if (!begin_wait(wait, wait->owned))
        return fail(ENOMEM);
    do
        result = wait_with_watches(wait, wait->owned, timeout, mask);
    while (result > 0 && !drop_unreported(wait));
    return result < 0 ? result : report_selection(selection, wait);
}

/*
 * Implements select() for sets that contain an adapter handle. The remaining time is stored in
 * *timeout.
 */
static int select_handles(const Selection *selection, int64_t *timeout, const sigset_t *mask)
{
    Wait wait = {0};
    int result;

    if (*timeout == INVALID_TIMEOUT)
        return fail(EINVAL);
    pthread_cleanup_push(end_wait, &wait);
    result = select_with_watches(&wait, selection, timeout, mask);
    pthread_cleanup_pop(true);
    return result;
}

#define SELECT_HOOKS(plain, masked, Time)                                                          \
    RUN_HOOK(int, plain, int limit, void *in, void *out, void *except, Time(*time))                \
    {                                                                                              \
        Selection selection = {limit, {in, out, except}};                                          \
                                                                                                   \
        if (!selects_handle(&selection))                                                           \
            return RUN_NEXT(plain)(limit, in, out, except, time);                                  \
                                                                                                   \
        int64_t timeout = TIMEOUT_OF(time, MICROSECOND);                                           \
        const int result = select_handles(&selection, &timeout, NULL);                             \
                                                                                                   \
        if (timeout != RUN_NEVER && timeout != INVALID_TIMEOUT)                                    \
            *time = (Time){(long)(timeout / RUN_SEC), (long)(timeout % RUN_SEC / MICROSECOND)};    \
        return result;                                                                             \
    }                                                                                              \
    RUN_HOOK(int, masked, int limit, void *in, void *out, void *except, const Time *time,          \
             const sigset_t *mask)                                                                 \
    {                                                                                              \
        Selection selection = {limit, {in, out, except}};                                          \
                                                                                                   \
        return selects_handle(&selection)                                                          \
                   ? select_handles(&selection, &(int64_t){TIMEOUT_OF(time, NANOSECOND)}, mask)    \
                   : RUN_NEXT(masked)(limit, in, out, except, time, mask);                         \
    }

SELECT_HOOKS(select, pselect, NativeTime)

/* On 32-bit systems, programs that are built with a 64-bit time_t call these. */
#if __TIMESIZE == 32
PPOLL_HOOKS(__ppoll64, __ppoll64_chk, WideTime)
SELECT_HOOKS(__select64, __pselect64, WideTime)
#endif
