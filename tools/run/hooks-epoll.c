/*
 * Replaces the epoll functions. When the program adds an adapter handle to an epoll set, an eventfd
 * (a "watch"; see watches.h) is added instead, with a pointer to the watch as its epoll data. When
 * the watch is reported, the program's own data is put back into the event.
 */
#include <errno.h>
#include <signal.h>
#include <stddef.h>

#include "next.h"
#include "watches.h"
#include "worker.h"

#define TRIGGER_FLAGS (EPOLLET | EPOLLONESHOT | EPOLLEXCLUSIVE | EPOLLWAKEUP)

typedef int Control(int epoll, int operation, int fd, struct epoll_event *event);

/* Carries out epoll_ctl() for an adapter handle. Returns 0 or an errno value. */
static int control_watch(Control *control, RunHandleId handle, int epoll, int operation, int fd,
                         const struct epoll_event *event)
{
    RunWatch *known = run_watches_find(handle, epoll, fd);
    RunWatch *watch;
    struct epoll_event stand_in = {EPOLLIN};
    int code = 0;

    if (epoll < 0)
        return EBADF;
    if (!event && operation != EPOLL_CTL_DEL)
        return EFAULT;
    if (run_worker_start() != 0 || !(watch = known ?: run_watch_new(handle, epoll, fd)))
        return ENOMEM;
    stand_in.events |= operation == EPOLL_CTL_DEL ? 0 : event->events & TRIGGER_FLAGS;
    stand_in.data.u64 = (uintptr_t)watch;
    if (control(epoll, operation, run_descriptor_get(&watch->event), &stand_in) != 0)
        code = errno;
    if (code ? !known : operation == EPOLL_CTL_DEL) {
        run_watch_free(watch);
    } else if (!code) {
        watch->data = event->data;
        run_watch_set_wanted(watch, event->events);
    }
    return code;
}

RUN_HOOK(int, epoll_ctl, int epoll, int operation, int fd, struct epoll_event *event)
{
    const RunHandleId handle = run_handles_lookup(fd);
    const int saved = errno;
    int code;

    if (!handle)
        return RUN_NEXT(epoll_ctl)(epoll, operation, fd, event);
    run_lock();
    code = control_watch(RUN_NEXT(epoll_ctl), handle, epoll, operation, fd, event);
    run_unlock();
    errno = code ?: saved;
    return code ? -1 : 0;
}

/*
 * Removes closed handles from their epoll sets. In a child of fork(), it also starts the library's
 * thread.
 */
static void prepare_wait(void)
{
    const int saved = errno;

    if (!run_watches_have_epoll())
        return;
    run_lock();
    run_handles_release_closed();
    if (run_handles_any())
        run_worker_start();
    run_unlock();
    errno = saved;
}

static int restore_data(struct epoll_event *events, int count)
{
    for (int i = 0; i < count; i++) {
        const RunWatch *watch = run_watch_from_data(events[i].data);

        if (!watch)
            continue;
        run_lock();
        events[i] = (struct epoll_event){run_watch_get_events(watch, true), watch->data};
        run_unlock();
    }
    return count;
}

RUN_HOOK(int, epoll_wait, int epoll, struct epoll_event *events, int size, int msec)
{
    prepare_wait();
    return restore_data(events, RUN_NEXT(epoll_wait)(epoll, events, size, msec));
}

RUN_HOOK(int, epoll_pwait, int epoll, struct epoll_event *events, int size, int msec,
         const sigset_t *mask)
{
    prepare_wait();
    return restore_data(events, RUN_NEXT(epoll_pwait)(epoll, events, size, msec, mask));
}

#define PWAIT2_HOOK(name)                                                                          \
    RUN_HOOK(int, name, int epoll, struct epoll_event *events, int size, const void *time,         \
             const sigset_t *mask)                                                                 \
    {                                                                                              \
        prepare_wait();                                                                            \
        return restore_data(events, RUN_NEXT(name)(epoll, events, size, time, mask));              \
    }

PWAIT2_HOOK(epoll_pwait2)

#if __TIMESIZE == 32
PWAIT2_HOOK(__epoll_pwait2_time64)
#endif
