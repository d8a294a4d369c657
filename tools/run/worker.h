/*
 * The lock that guards the whole virtual adapter, and the thread that does what the kernel would do
 * while the program is busy: it receives messages, handles timeouts and reconnects to the daemon.
 * Functions of the other modules need the lock unless they say otherwise.
 */
#pragma once

#include <stdbool.h>
#include <stdint.h>

#define RUN_MSEC INT64_C(1000000)
#define RUN_SEC (1000 * RUN_MSEC)
#define RUN_NEVER INT64_MAX

/* CLOCK_MONOTONIC in nanoseconds. It needs no lock. */
int64_t run_now(void);

/*
 * These take and release the lock, and leave errno unchanged. The calling thread cannot be
 * cancelled while it holds the lock.
 */
void run_lock(void);
void run_unlock(void);

/*
 * Starts the library's thread if it is not running. The thread ends when no handle is open. Returns
 * 0 or an errno value.
 */
int run_worker_start(void);

/*
 * Makes the library's thread wake no later than `deadline`. Each time it wakes, it starts to watch
 * any new descriptors.
 */
void run_worker_schedule(int64_t deadline);

/* Starts any work that is ready, such as a step of the address search or the next transmission. */
void run_advance(void);

/*
 * Wakes the threads that are waiting in run_wait(), poll() and similar calls, so that they check
 * their conditions again.
 */
void run_changed(void);

/*
 * Releases the lock and sleeps until run_changed() is called or `deadline` passes, then takes the
 * lock again. Returns false if a signal handler without SA_RESTART has run.
 */
bool run_wait(int64_t deadline);
