/*
 * Lets poll(), select() and epoll wait for a handle. No ordinary descriptor can report POLLPRI on
 * demand, so they wait for a watch instead: an eventfd that is readable while the handle has one of
 * the wanted events. The POLL and EPOLL constants for these events have the same values.
 */
#pragma once

#include <sys/epoll.h>

#include "handles.h"

typedef struct {
    RunHandleId handle; /* 0 while the watch is free */
    uint32_t wanted;
    RunDescriptor event;
    bool signalled;
    uint32_t signalled_events;
    uint32_t arrivals; /* the handle's `arrivals` when the watch was last signalled */
    /* What the program gave to epoll_ctl(). For poll() and select(), `epoll` is -1. */
    int epoll;
    int fd;
    epoll_data_t data;
} RunWatch;

/* Creates a watch for a handle. Returns NULL and sets errno on failure. */
RunWatch *run_watch_new(RunHandleId handle, int epoll, int fd);
void run_watch_free(RunWatch *self);
void run_watch_set_wanted(RunWatch *self, uint32_t wanted);

/*
 * Returns the poll events to report for the handle. Pass true as `woken` if the eventfd was
 * readable; at least one event is then returned.
 */
uint32_t run_watch_get_events(const RunWatch *self, bool woken);

RunWatch *run_watches_find(RunHandleId handle, int epoll, int fd);

/*
 * Returns the watch that `data` points to, or NULL if `data` is the program's own epoll data. It
 * needs no lock.
 */
RunWatch *run_watch_from_data(epoll_data_t data);

/* True if a handle is in an epoll set. It needs no lock. */
bool run_watches_have_epoll(void);

/* Makes each watch's eventfd readable or unreadable, to match the state of its handle. */
void run_watches_update(void);

/*
 * The first function removes a closed handle from all epoll sets. The second drops the watches of
 * poll() and select() calls, in a child of fork().
 */
void run_watches_forget_handle(RunHandleId handle);
void run_watches_forget_polls(void);
