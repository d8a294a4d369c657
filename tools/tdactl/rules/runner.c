/*
 * Starts the actions that are waiting in the rules' queues, and limits how many run at once and for
 * how long.
 */
#include "tdactl/rules/runner.h"

#include <unistd.h>

#include "tdactl/rules/job.h"

enum {
    WAITING_MAX = 256 /* the most actions that may wait in one queue */
};

/*
 * How many actions of each kind may run at once. The numbers keep the process within the usual
 * limit of 1,024 open files.
 */
static const unsigned running_max[CTL_ACTION_KINDS] = {
    [CTL_ACTION_COMMAND] = 64,
    [CTL_ACTION_PROGRAM] = 256,
};

typedef struct {
    CtlRunner *runner;
    CtlActionQueue *queue; /* NULL if the queue was freed while the job was running */
    const CtlAction *action;
    CtlActionKind kind;
    CtlCause *cause;
    uint64_t number;
    GCancellable *cancellable;
    TdadTimer *timeout;
    bool stopped; /* true if the queue's owner stopped the job; false for a timeout */
} Job;

struct CtlActionQueue {
    CtlRunner *runner;
    CtlRule *rule;
    CtlActionKind kind;
    Job *running;
    GQueue waiting;
    bool is_ready;   /* this queue is in the runner's `ready` list */
    bool overflowed; /* the queue has overflowed since it was last empty */
    CtlActionDone done;
    gpointer data;
};

struct CtlRunner {
    CtlRunnerSettings settings;
    CtlActivity activity;
    GQueue running; /* of Job, oldest first */
    unsigned running_count[CTL_ACTION_KINDS];
    GQueue ready[CTL_ACTION_KINDS]; /* queues that wait for a free slot to run in */
};

CtlRunner *ctl_runner_new(const CtlRunnerSettings *settings)
{
    CtlRunner *runner = g_new0(CtlRunner, 1);

    runner->settings = *settings;
    return runner;
}

void ctl_runner_free(CtlRunner *runner)
{
    while (!g_queue_is_empty(&runner->running))
        g_main_context_iteration(NULL, TRUE);
    g_free(runner);
}

CtlActivity ctl_runner_get_activity(const CtlRunner *runner)
{
    CtlActivity activity = runner->activity;
    const GList *newest = runner->running.tail;

    activity.last_running = newest ? ((const Job *)newest->data)->number : 0;
    return activity;
}

void ctl_runner_log(const CtlRunner *runner, const CtlRule *rule, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    ctl_note(runner->settings.ctl, "tdactl: [Rule %s] %s", rule->name, text);
}

static void free_job(gpointer data)
{
    Job *job = data;

    ctl_cause_unref(job->cause);
    g_clear_object(&job->cancellable);
    tdad_timer_free(job->timeout);
    g_free(job);
}

static const char *device_of(const Job *job)
{
    return job->queue->rule->device
               ?: job->cause->device
                      ?: ctl_option(job->runner->settings.ctl, "device");
}

static void start_ready(CtlRunner *runner, CtlActionKind kind);

static void mark_if_ready(CtlActionQueue *queue)
{
    if (queue->is_ready || queue->running || g_queue_is_empty(&queue->waiting))
        return;
    queue->is_ready = true;
    g_queue_push_tail(&queue->runner->ready[queue->kind], queue);
}

static void report(const Job *job, const GError *error)
{
    CtlActionQueue *queue = job->queue;
    g_autoptr(GError) timed_out = NULL;

    if (g_cancellable_is_cancelled(job->cancellable)) {
        g_autofree char *limit = ctl_format_duration(queue->rule->timeout);

        ctl_fail(&timed_out, TDAD_ERROR_TIMEOUT,
                 "it was stopped after %s; set Timeout= if it needs longer", limit);
        error = timed_out;
    }
    if (error)
        ctl_runner_log(job->runner, queue->rule, "%s=%s failed: %s", job->action->key,
                       job->action->text, error->message);
    if (queue->done)
        queue->done(queue->data, error);
}

static void on_job_ended(GObject *source, GAsyncResult *result, gpointer data)
{
    Job *job = data;
    CtlRunner *runner = job->runner;
    const CtlActionKind kind = job->kind;
    g_autoptr(GError) error = NULL;

    g_task_propagate_boolean(G_TASK(result), &error);
    g_queue_remove(&runner->running, job);
    runner->running_count[kind]--;
    runner->activity.last_end = tdad_clock_now(runner->settings.clock);
    if (job->queue) {
        job->queue->running = NULL;
        if (!job->stopped)
            report(job, error);
        mark_if_ready(job->queue);
    }
    free_job(job);
    start_ready(runner, kind);
}

/*
 * Stops an action that has run for too long. The actions that are queued behind it are dropped,
 * because they are out of date.
 */
static void on_timeout(gpointer data)
{
    Job *job = data;
    const unsigned waiting = job->queue->waiting.length;

    if (waiting > 0)
        ctl_runner_log(job->runner, job->queue->rule,
                       "events that were waiting for %s= are dropped: %u", job->action->key,
                       waiting);
    ctl_action_queue_clear(job->queue);
    g_cancellable_cancel(job->cancellable);
}

static void start_command(Job *job)
{
    Ctl *ctl = job->runner->settings.ctl;
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    if (ctl_option(ctl, "socket"))
        g_strv_builder_add_many(builder, "--socket", ctl_option(ctl, "socket"), NULL);
    if (ctl_flag(ctl, "session"))
        g_strv_builder_add(builder, "--session");
    /*
     * If the rule's command has its own --device, that option comes later on the line and overrides
     * this one.
     */
    if (device_of(job))
        g_strv_builder_add_many(builder, "--device", device_of(job), NULL);
    g_strv_builder_addv(builder, (const char **)job->action->words);

    g_auto(GStrv) words = g_strv_builder_end(builder);

    ctl_job_run_command((const char *const *)words, job->cancellable, on_job_ended, job);
}

static void start_program(Job *job)
{
    Ctl *ctl = job->runner->settings.ctl;
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);

    for (GStrv variable = job->cause->variables; *variable; variable++) {
        g_auto(GStrv) parts = g_strsplit(*variable, "=", 2);

        g_subprocess_launcher_setenv(launcher, parts[0], parts[1], TRUE);
    }
    g_subprocess_launcher_setenv(launcher, "TDAD_RULE", job->queue->rule->name, TRUE);
    if (device_of(job))
        g_subprocess_launcher_setenv(launcher, "TDAD_DEVICE", device_of(job), TRUE);
    if (ctl_option(ctl, "socket"))
        g_subprocess_launcher_setenv(launcher, "TDAD_SOCKET", ctl_option(ctl, "socket"), TRUE);
    /* With --json, standard output must hold nothing but JSON. */
    if (ctl_wants_json(ctl))
        g_subprocess_launcher_take_stdout_fd(launcher, dup(STDERR_FILENO));
    ctl_job_run_program(launcher, (const char *const *)job->action->words,
                        job->runner->settings.clock, job->cancellable, on_job_ended, job);
}

static void announce(const CtlActionQueue *queue, const CtlAction *action, const CtlCause *cause)
{
    const CtlRunnerSettings *settings = &queue->runner->settings;

    if (settings->announce)
        settings->announce(settings->data, queue->rule, action, cause);
}

static void start_next(CtlActionQueue *queue)
{
    CtlRunner *runner = queue->runner;
    Job *job = queue->running = g_queue_pop_head(&queue->waiting);

    queue->overflowed &= !g_queue_is_empty(&queue->waiting);
    job->number = ++runner->activity.last_started;
    if (job->action->simulates_keys)
        runner->activity.last_simulating = job->number;
    job->cancellable = g_cancellable_new();
    job->timeout = tdad_timer_new(runner->settings.clock, on_timeout, job);
    if (queue->rule->timeout != CTL_NO_TIMEOUT)
        tdad_timer_start(job->timeout, queue->rule->timeout);
    g_queue_push_tail(&runner->running, job);
    runner->running_count[job->kind]++;
    announce(queue, job->action, job->cause);
    (job->kind == CTL_ACTION_COMMAND ? start_command : start_program)(job);
}

static void start_ready(CtlRunner *runner, CtlActionKind kind)
{
    while (runner->running_count[kind] < running_max[kind] &&
           !g_queue_is_empty(&runner->ready[kind])) {
        CtlActionQueue *queue = g_queue_pop_head(&runner->ready[kind]);

        queue->is_ready = false;
        start_next(queue);
    }
}

CtlActionQueue *ctl_action_queue_new(CtlRunner *runner, CtlRule *rule, CtlActionKind kind)
{
    CtlActionQueue *queue = g_new(CtlActionQueue, 1);

    *queue = (CtlActionQueue){runner, ctl_rule_ref(rule), kind};
    return queue;
}

void ctl_action_queue_free(CtlActionQueue *queue)
{
    ctl_action_queue_stop(queue);
    if (queue->running)
        queue->running->queue = NULL;
    ctl_rule_unref(queue->rule);
    g_free(queue);
}

void ctl_action_queue_on_done(CtlActionQueue *queue, CtlActionDone done, gpointer data)
{
    queue->done = done;
    queue->data = data;
}

void ctl_action_queue_push(CtlActionQueue *queue, const CtlAction *action, CtlCause *cause)
{
    if (queue->runner->settings.dry_run) {
        announce(queue, action, cause);
        if (queue->done)
            queue->done(queue->data, NULL);
        return;
    }
    if (queue->waiting.length == WAITING_MAX) {
        if (!queue->overflowed)
            ctl_runner_log(queue->runner, queue->rule,
                           "%d events are waiting for %s=, so the oldest are dropped", WAITING_MAX,
                           action->key);
        queue->overflowed = true;
        free_job(g_queue_pop_head(&queue->waiting));
    }

    Job *job = g_new(Job, 1);

    *job = (Job){queue->runner, queue, action, queue->kind, ctl_cause_ref(cause)};
    g_queue_push_tail(&queue->waiting, job);
    mark_if_ready(queue);
    start_ready(queue->runner, queue->kind);
}

void ctl_action_queue_clear(CtlActionQueue *queue)
{
    g_queue_clear_full(&queue->waiting, free_job);
    if (queue->is_ready)
        g_queue_remove(&queue->runner->ready[queue->kind], queue);
    queue->is_ready = false;
    queue->overflowed = false;
}

void ctl_action_queue_stop(CtlActionQueue *queue)
{
    ctl_action_queue_clear(queue);
    if (!queue->running)
        return;
    queue->running->stopped = true;
    tdad_timer_stop(queue->running->timeout);
    g_cancellable_cancel(queue->running->cancellable);
}

bool ctl_action_queue_is_busy(const CtlActionQueue *queue)
{
    return queue->running || queue->waiting.length > 0;
}
