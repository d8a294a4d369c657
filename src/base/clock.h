/*
 * TdadClock is the daemon's only source of time and timers. Tests and the simulator can advance it,
 * so that they need not wait for real time to pass.
 */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

/* All durations and points in time are int64_t microseconds. */
#define TDAD_MSEC INT64_C(1000)
#define TDAD_SEC INT64_C(1000000)

#define TDAD_TYPE_CLOCK (tdad_clock_get_type())
G_DECLARE_FINAL_TYPE(TdadClock, tdad_clock, TDAD, CLOCK, GObject)

/* Creates a clock that reads the system's clocks, plus any time by which it has been advanced. */
TdadClock *tdad_clock_new(void);

/*
 * Creates a clock that moves only when it is advanced, which makes a test repeatable. `wall` is its
 * initial Unix time.
 */
TdadClock *tdad_clock_new_manual(int64_t wall);

/*
 * Returns the monotonic time (CLOCK_MONOTONIC), on which timer deadlines are based. It does not
 * advance while the host is suspended.
 */
int64_t tdad_clock_now(TdadClock *self);

/*
 * Returns the time since boot (CLOCK_BOOTTIME), which includes time spent suspended. Use it to
 * measure the age of events outside the host.
 */
int64_t tdad_clock_since_boot(TdadClock *self);

/* Returns the Unix time. */
int64_t tdad_clock_wall(TdadClock *self);

/*
 * Advances the clock by `duration` as fast as possible. Whenever the main loop is idle, the clock
 * jumps to the next timer's deadline, so every timer fires at its proper time.
 */
void tdad_clock_advance_async(TdadClock *self, int64_t duration, GAsyncReadyCallback callback,
                              gpointer data);
bool tdad_clock_advance_finish(TdadClock *self, GAsyncResult *result, GError **error);

/*
 * Advances the clock by `duration` in one step. Each timer that becomes due fires once, late, in
 * the order of the deadlines.
 */
void tdad_clock_jump(TdadClock *self, int64_t duration);

/*
 * Simulates a suspend of the host: the Unix time and the time since boot advance by `duration`, but
 * the monotonic time and the timers do not.
 */
void tdad_clock_suspend(TdadClock *self, int64_t duration);

/*
 * Runs `work` with g_task_run_in_thread(). tdad_clock_advance_async() pauses until the task has
 * completed, so that simulated time does not overtake the thread.
 */
void tdad_clock_run_in_thread(TdadClock *self, GTask *task, GTaskThreadFunc work);

/* True while a task from tdad_clock_run_in_thread() has not completed. */
bool tdad_clock_has_threads(TdadClock *self);

/* A one-shot timer that can be restarted. Its callback may restart or free it. */
typedef struct TdadTimer TdadTimer;
typedef void (*TdadTimerFunc)(gpointer data);

/* Creates a stopped timer, which holds a reference to `clock`. */
TdadTimer *tdad_timer_new(TdadClock *clock, TdadTimerFunc callback, gpointer data);
void tdad_timer_free(TdadTimer *timer);

/*
 * Starts the timer, replacing any earlier deadline. With a delay of 0, it fires in the next
 * iteration of the main loop.
 */
void tdad_timer_start(TdadTimer *timer, int64_t delay);

/* Like tdad_timer_start(), with a deadline on the scale of tdad_clock_now(). */
void tdad_timer_start_at(TdadTimer *timer, int64_t deadline);

/*
 * Like tdad_timer_start(), but the timer may fire up to `slack` early if another timer wakes the
 * process at that time. This saves a wake-up.
 */
void tdad_timer_start_loosely(TdadTimer *timer, int64_t delay, int64_t slack);

/* Stops the timer. It does nothing if the timer is not running. */
void tdad_timer_stop(TdadTimer *timer);
bool tdad_timer_is_running(const TdadTimer *timer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadTimer, tdad_timer_free)
