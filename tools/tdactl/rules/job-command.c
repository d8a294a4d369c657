/* Runs a tdactl command in a thread, so that its waiting holds up nothing else. */
#include "tdactl/rules/job.h"

#include "tdactl/ctl-private.h"
#include "tdactl/parser.h"

static bool run_words(const char *const *words, GError **error)
{
    g_auto(Ctl) ctl = {.mode = CTL_MODE_THREAD};

    return ctl_arguments_parse(&ctl.arguments, words, error) &&
           ctl_arguments_check(&ctl.arguments, error) &&
           ctl_arguments_target(&ctl.arguments)->run(&ctl, error);
}

static void wake(GCancellable *cancellable, gpointer context)
{
    g_main_context_wakeup(context);
}

static gpointer run_thread(gpointer data)
{
    g_autoptr(GTask) task = data;
    g_autoptr(GMainContext) context = g_main_context_new();
    GCancellable *cancellable = g_task_get_cancellable(task);
    const gulong handler = g_cancellable_connect(cancellable, G_CALLBACK(wake), context, NULL);
    GError *error = NULL;

    g_main_context_push_thread_default(context);
    g_cancellable_push_current(cancellable);
    if (!run_words(g_task_get_task_data(task), &error) && !error)
        ctl_fail(&error, TDAD_ERROR_FAILED, "the command failed");
    /* Run the callbacks that a closed D-Bus connection leaves pending, because they hold references
     * to the connection. */
    while (g_main_context_iteration(context, FALSE))
        continue;
    g_cancellable_pop_current(cancellable);
    g_main_context_pop_thread_default(context);
    g_cancellable_disconnect(cancellable, handler);
    if (error)
        g_task_return_error(task, error);
    else
        g_task_return_boolean(task, TRUE);
    return NULL;
}

void ctl_job_run_command(const char *const *words, GCancellable *cancellable,
                         GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = g_task_new(NULL, cancellable, callback, data);
    GError *error = NULL;

    g_task_set_task_data(task, g_strdupv((GStrv)words), (GDestroyNotify)g_strfreev);

    /*
     * GTask's thread pool is not used: it has only ten threads, and its idle threads cause wake-ups
     * when they expire.
     */
    g_autoptr(GThread) thread = g_thread_try_new("command", run_thread, task, &error);

    if (!thread) {
        g_task_return_error(task, error);
        g_object_unref(task);
    }
}
