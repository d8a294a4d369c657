/* Runs the library's thread, and keeps the adapter consistent across threads, fork() and exit(). */
#include "worker.h"

#include <errno.h>
#include <limits.h>
#include <linux/futex.h>
#include <poll.h>
#include <pthread.h>
#include <signal.h>
#include <sys/syscall.h>
#include <time.h>
#include <unistd.h>

#include "address.h"
#include "handles.h"
#include "transmit.h"
#include "uplink.h"
#include "watches.h"

/*
 * The thread wakes at least this often, so that it recovers even if the program closes the
 * descriptors that would normally wake it.
 */
#define LONGEST_SLEEP (2 * RUN_SEC)
#define EXIT_TIMEOUT (5 * RUN_SEC)

enum {
    WAKE_SLOT,
    LINK_SLOT,
    HANDLE_SLOT = LINK_SLOT + RUN_UPLINK_SOCKETS,
    SLOTS = HANDLE_SLOT + RUN_HANDLES_MAX,
};

static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

static struct {
    int cancel_state; /* the saved cancellation state of the thread that holds the lock */
    bool changed;
    uint32_t generation; /* the futex on which run_wait() sleeps */
    unsigned waiters;
    bool running;
    bool sleeping;
    int64_t wake_at;
    RunDescriptor wake;
} worker;

int64_t run_now(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * RUN_SEC + now.tv_nsec;
}

void run_changed(void)
{
    worker.changed = true;
}

static void publish_and_unlock(void)
{
    const bool wakes = worker.changed && worker.waiters > 0;

    if (worker.changed) {
        worker.changed = false;
        __atomic_add_fetch(&worker.generation, 1, __ATOMIC_RELAXED);
        run_watches_update();
    }
    pthread_mutex_unlock(&mutex);
    if (wakes)
        syscall(SYS_futex, &worker.generation, FUTEX_WAKE_PRIVATE, INT_MAX, NULL);
}

void run_lock(void)
{
    int state;

    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
    pthread_mutex_lock(&mutex);
    worker.cancel_state = state;
}

void run_unlock(void)
{
    const int saved = errno;
    const int state = worker.cancel_state;

    publish_and_unlock();
    pthread_setcancelstate(state, NULL);
    errno = saved;
}

void run_worker_schedule(int64_t deadline)
{
    if (deadline >= worker.wake_at)
        return;
    worker.wake_at = deadline;
    if (worker.sleeping)
        run_event_set(&worker.wake, true);
}

/*
 * The library's thread ends the wait at the deadline. A futex wait with its own timeout would fail
 * after every signal, whereas this one is restarted under SA_RESTART, like the kernel's ioctls.
 */
bool run_wait(int64_t deadline)
{
    const int state = worker.cancel_state;
    const uint32_t seen = worker.generation;
    bool interrupted;

    run_worker_schedule(deadline);
    worker.waiters++;
    publish_and_unlock();
    interrupted = syscall(SYS_futex, &worker.generation, FUTEX_WAIT_PRIVATE, seen, NULL) != 0 &&
                  errno == EINTR;
    pthread_mutex_lock(&mutex);
    worker.waiters--;
    worker.cancel_state = state;
    return !interrupted;
}

void run_advance(void)
{
    run_address_advance();
    run_transmit_advance();
}

static void sleep_and_read(void)
{
    struct pollfd slots[SLOTS] = {[WAKE_SLOT] = {run_descriptor_number(&worker.wake), POLLIN}};
    const nfds_t count = HANDLE_SLOT + run_handles_prepare_poll(slots + HANDLE_SLOT);
    const int64_t now = run_now();
    const int64_t left = worker.wake_at > now ? worker.wake_at - now : 0;

    run_uplink_prepare_poll(slots + LINK_SLOT);
    worker.sleeping = true;
    publish_and_unlock();
    poll(slots, count, (int)((left + RUN_MSEC - 1) / RUN_MSEC));
    pthread_mutex_lock(&mutex);
    worker.sleeping = false;
    if (slots[WAKE_SLOT].revents)
        run_event_set(&worker.wake, false);
    for (nfds_t i = HANDLE_SLOT; i < count; i++)
        if (slots[i].revents)
            run_handles_release_closed();
    run_uplink_read(slots + LINK_SLOT);
}

static void stop(void)
{
    worker.running = worker.sleeping = false;
    run_uplink_stop();
    run_descriptor_close(&worker.wake);
}

static void check_descriptors(void)
{
    if (run_descriptor_get(&worker.wake) < 0)
        run_event_open(&worker.wake);
    run_handles_release_closed();
    run_uplink_check();
}

static void *work(void *unused)
{
    pthread_mutex_lock(&mutex);
    while (run_handles_any() || run_transmit_is_busy()) {
        /* The earliest deadline has passed. Wake every waiting thread, so that it and each module
         * can schedule their next deadlines. */
        if (run_now() >= worker.wake_at) {
            worker.wake_at = run_now() + LONGEST_SLEEP;
            run_changed();
            check_descriptors();
        }
        run_uplink_advance();
        run_advance();
        if (run_handles_any() || run_transmit_is_busy())
            sleep_and_read();
    }
    stop();
    run_transmit_forget_replies();
    publish_and_unlock();
    return NULL;
}

int run_worker_start(void)
{
    sigset_t all, before;
    pthread_t thread;
    int code;

    if (worker.running)
        return 0;
    if (!run_event_open(&worker.wake))
        return errno;
    worker.wake_at = 0;
    /*
     * Block all signals in the new thread, so that they are delivered to the program's own threads.
     */
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    code = pthread_create(&thread, NULL, work, NULL);
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    if (code) {
        run_descriptor_close(&worker.wake);
        return code;
    }
    pthread_setname_np(thread, "tdad-run");
    pthread_detach(thread);
    worker.running = true;
    return 0;
}

/*
 * Runs in the child after fork(). The child keeps its handles, but leaves the connection and the
 * unfinished messages to the parent. If it ever uses a handle, it starts a thread and a connection
 * of its own.
 */
static void continue_in_child(void)
{
    run_transmit_forget_all();
    run_watches_forget_polls();
    stop();
    worker.waiters = 0;
    worker.changed = false;
    run_unlock();
}

__attribute__((constructor)) static void prepare_for_forks(void)
{
    pthread_atfork(run_lock, run_unlock, continue_in_child);
}

/*
 * Waits at exit for queued messages to be sent, because the kernel sends them even after their
 * program has ended. It takes no lock, because a program may call exit() from a signal handler.
 */
__attribute__((destructor)) static void finish_transmissions(void)
{
    const int64_t deadline = run_now() + EXIT_TIMEOUT;

    while (run_transmit_is_busy() && run_now() < deadline)
        usleep(2000);
}
