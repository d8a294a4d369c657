/* Completes GTasks whose only result is success or an error. */
#pragma once

#include <gio/gio.h>

/* Completes `task` with `error`, or with TRUE if that is NULL. It takes ownership of both. */
void tdad_task_complete(GTask *task, GError *error);

/*
 * Completes and removes every GTask in `tasks`: with a copy of `error`, or with TRUE if `error` is
 * NULL. Tasks that their callbacks add to the queue stay in it.
 */
void tdad_tasks_complete_all(GQueue *tasks, const GError *error);
