/* Completes one GTask, or every GTask in a queue with the same result. */
#include "base/tasks.h"

void tdad_task_complete(GTask *task, GError *error)
{
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
    g_object_unref(task);
}

void tdad_tasks_complete_all(GQueue *tasks, const GError *error)
{
    GQueue ended = *tasks;
    GTask *task;

    g_queue_init(tasks);
    while ((task = g_queue_pop_head(&ended)))
        tdad_task_complete(task, error ? g_error_copy(error) : NULL);
}
