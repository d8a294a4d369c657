/* Completes a whole queue of GTasks that have been waiting for the same event. */
#pragma once

#include <gio/gio.h>

/*
 * Completes and removes every GTask in `tasks`: with a copy of `error`, or with TRUE if `error` is
 * NULL. Tasks that their callbacks add to the queue stay in it.
 */
void tdad_tasks_complete_all(GQueue *tasks, const GError *error);
