/* Signals the eventfds on which poll(), select() and epoll wait in place of handles. */
#include "watches.h"

#include <errno.h>
#include <stddef.h>

#include "transmit.h"

enum {
    WATCHES_MAX = 256
};

static RunWatch watches[WATCHES_MAX];
static size_t slots_used; /* the slots from this index on have never been used */
static unsigned epoll_count;

static uint32_t ready_events(const RunHandle *handle)
{
    if (!handle)
        return 0;
    return (handle->count ? EPOLLIN | EPOLLRDNORM : 0) |
           (handle->state_change.event || handle->lost_messages.event ? EPOLLPRI : 0) |
           (run_transmit_has_room() ? EPOLLOUT | EPOLLWRNORM : 0);
}

static void update(RunWatch *self)
{
    const RunHandle *handle = run_handles_get(self->handle);
    const uint32_t events = ready_events(handle) & self->wanted;

    /* The eventfd is written again for each new message or event, so that an edge-triggered epoll
     * reports the handle again. */
    if (events && (!self->signalled || (events & ~self->signalled_events) ||
                   self->arrivals != handle->arrivals))
        run_event_set(&self->event, true);
    else if (!events && self->signalled)
        run_event_set(&self->event, false);
    self->signalled = events != 0;
    if (events) {
        self->signalled_events = events;
        self->arrivals = handle->arrivals;
    }
}

void run_watches_update(void)
{
    for (size_t i = 0; i < slots_used; i++)
        if (watches[i].handle)
            update(&watches[i]);
}

RunWatch *run_watch_new(RunHandleId handle, int epoll, int fd)
{
    RunWatch *self = watches;
    RunDescriptor event;

    while (self < watches + WATCHES_MAX && self->handle)
        self++;
    if (self == watches + WATCHES_MAX || !run_event_open(&event)) {
        errno = ENOMEM;
        return NULL;
    }
    *self = (RunWatch){.handle = handle, .event = event, .epoll = epoll, .fd = fd};
    if (self == watches + slots_used)
        slots_used++;
    if (epoll >= 0)
        __atomic_add_fetch(&epoll_count, 1, __ATOMIC_RELAXED);
    return self;
}

void run_watch_free(RunWatch *self)
{
    if (self->epoll >= 0) {
        __atomic_sub_fetch(&epoll_count, 1, __ATOMIC_RELAXED);
        /*
         * Make the eventfd unreadable first. Closing it does not remove it from the epoll set while
         * a child process still has a copy.
         */
        run_event_set(&self->event, false);
    }
    run_descriptor_close(&self->event);
    self->handle = 0;
}

void run_watch_set_wanted(RunWatch *self, uint32_t wanted)
{
    self->wanted = wanted;
    update(self);
}

/*
 * Another thread may have taken the message since the eventfd woke this thread. The handle is then
 * still reported as ready, as can happen with any file.
 */
uint32_t run_watch_get_events(const RunWatch *self, bool woken)
{
    const uint32_t events = ready_events(run_handles_get(self->handle)) & self->wanted;

    return events || !woken ? events : self->signalled_events;
}

RunWatch *run_watches_find(RunHandleId handle, int epoll, int fd)
{
    for (size_t i = 0; i < slots_used; i++)
        if (watches[i].handle == handle && watches[i].epoll == epoll && watches[i].fd == fd)
            return &watches[i];
    return NULL;
}

RunWatch *run_watch_from_data(epoll_data_t data)
{
    const uint64_t offset = data.u64 - (uintptr_t)watches;

    if (offset >= sizeof watches || offset % sizeof watches[0] != 0)
        return NULL;
    return &watches[offset / sizeof watches[0]];
}

bool run_watches_have_epoll(void)
{
    return __atomic_load_n(&epoll_count, __ATOMIC_RELAXED) > 0;
}

void run_watches_forget_handle(RunHandleId handle)
{
    for (size_t i = 0; i < slots_used; i++)
        if (watches[i].handle == handle && watches[i].epoll >= 0)
            run_watch_free(&watches[i]);
}

void run_watches_forget_polls(void)
{
    for (size_t i = 0; i < slots_used; i++)
        if (watches[i].handle && watches[i].epoll < 0)
            run_watch_free(&watches[i]);
}
