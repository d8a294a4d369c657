/* Ending, all at once, the tasks that have been waiting for one thing. */
#pragma once

#include <gio/gio.h>

/*
 * Empties a queue of GTask, returning a copy of `error` on each, or TRUE if that is NULL. Tasks
 * that their callbacks add stay in the queue.
 */
void tdad_tasks_complete_all(GQueue *tasks, const GError *error);
