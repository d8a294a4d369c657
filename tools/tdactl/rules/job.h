/*
 * Runs one action in the background. Both functions pass a GTask to `callback`; read its result
 * with g_task_propagate_boolean(). Cancelling makes the action end soon, and the task completes
 * once it has.
 */
#pragma once

#include "base/clock.h"

/*
 * Runs tdactl's command line `words` in a new thread, with its own connection to the daemon. The
 * command's result is not printed.
 */
void ctl_job_run_command(const char *const *words, GCancellable *cancellable,
                         GAsyncReadyCallback callback, gpointer data);

/*
 * Starts a program in a process group of its own, with no shell and no standard input. Cancelling
 * sends SIGTERM to the group, and SIGKILL two seconds later.
 */
void ctl_job_run_program(GSubprocessLauncher *launcher, const char *const *words, TdadClock *clock,
                         GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data);
