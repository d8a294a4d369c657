/* The one source of time and timers, which tests and the simulator can advance. */
#pragma once

#include <gio/gio.h>
#include <stdbool.h>
#include <stdint.h>

/* Durations and instants are int64_t microseconds throughout. */
#define TDAD_MSEC INT64_C(1000)
#define TDAD_SEC INT64_C(1000000)

#define TDAD_TYPE_CLOCK (tdad_clock_get_type())
G_DECLARE_FINAL_TYPE(TdadClock, tdad_clock, TDAD, CLOCK, GObject)

/* Follows the system's clocks, plus whatever it has been advanced by. */
TdadClock *tdad_clock_new(void);

/* Stands still unless advanced, so a test repeats exactly. `wall` is its Unix time at first. */
TdadClock *tdad_clock_new_manual(int64_t wall);

/* CLOCK_MONOTONIC, which timers follow too. It stands still while the host is suspended. */
int64_t tdad_clock_now(TdadClock *self);

/* CLOCK_BOOTTIME, which does not: for the age of what happened outside the host. */
int64_t tdad_clock_since_boot(TdadClock *self);

/* Unix time. */
int64_t tdad_clock_wall(TdadClock *self);

/*
 * Lets `duration` pass as fast as the machine can: whenever the main loop has nothing to do, time
 * moves to the next timer.
 */
void tdad_clock_advance_async(TdadClock *self, int64_t duration, GAsyncReadyCallback callback,
                              gpointer data);
bool tdad_clock_advance_finish(TdadClock *self, GAsyncResult *result, GError **error);

/* Skips `duration` at once. Timers that it passes fire late, once each, in order. */
void tdad_clock_jump(TdadClock *self, int64_t duration);

/* Skips `duration` as a suspend of the host does, so that no timer comes any nearer. */
void tdad_clock_suspend(TdadClock *self, int64_t duration);

/* g_task_run_in_thread(), except that advancing waits until the task has completed. */
void tdad_clock_run_in_thread(TdadClock *self, GTask *task, GTaskThreadFunc work);
bool tdad_clock_has_threads(TdadClock *self);

/* A one-shot timer that can be started again and again. Its callback may restart or free it. */
typedef struct TdadTimer TdadTimer;
typedef void (*TdadTimerFunc)(gpointer data);

TdadTimer *tdad_timer_new(TdadClock *clock, TdadTimerFunc callback, gpointer data);
void tdad_timer_free(TdadTimer *timer);

/* Replaces any earlier deadline. A delay of 0 means the next turn of the main loop. */
void tdad_timer_start(TdadTimer *timer, int64_t delay);
void tdad_timer_start_at(TdadTimer *timer, int64_t deadline);

/* The same, but it fires up to `slack` early where that lets it share another timer's wake-up. */
void tdad_timer_start_loosely(TdadTimer *timer, int64_t delay, int64_t slack);
void tdad_timer_stop(TdadTimer *timer);
bool tdad_timer_is_running(const TdadTimer *timer);

G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadTimer, tdad_timer_free)
