/* Starts a program, and stops it together with its children. */
#include "tdactl/rules/job.h"

#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

#include "tdactl/failure.h"

#define KILL_DELAY (2 * TDAD_SEC)

typedef struct {
    GTask *task;
    GSubprocess *process;
    pid_t group; /* the program's process group; 0 if it ended before its PID was read */
    gulong cancel_handler;
    TdadTimer *kill_timer;
    bool ended;
} Program;

static bool signal_group(const Program *program, int number)
{
    return program->group > 0 && kill(-program->group, number) == 0;
}

static void finish(Program *program)
{
    const int status = g_subprocess_get_status(program->process);

    g_cancellable_disconnect(g_task_get_cancellable(program->task), program->cancel_handler);
    if (WIFSIGNALED(status))
        g_task_return_new_error(program->task, TDAD_ERROR, TDAD_ERROR_FAILED,
                                "the program was ended by signal %d (%s)", WTERMSIG(status),
                                g_strsignal(WTERMSIG(status)));
    else if (WEXITSTATUS(status) != 0)
        g_task_return_new_error(program->task, TDAD_ERROR, TDAD_ERROR_FAILED,
                                "the program exited with status %d", WEXITSTATUS(status));
    else
        g_task_return_boolean(program->task, TRUE);
    tdad_timer_free(program->kill_timer);
    g_object_unref(program->process);
    g_object_unref(program->task);
    g_free(program);
}

static void on_ended(GObject *source, GAsyncResult *result, gpointer data)
{
    Program *program = data;

    program->ended = true;
    /* If the program was told to stop and has left children behind, they still need SIGKILL. */
    if (!tdad_timer_is_running(program->kill_timer) || !signal_group(program, 0))
        finish(program);
}

static void on_kill_timer(gpointer data)
{
    Program *program = data;

    signal_group(program, SIGKILL);
    if (program->ended)
        finish(program);
}

static void on_cancelled(GCancellable *cancellable, gpointer data)
{
    Program *program = data;

    signal_group(program, SIGTERM);
    tdad_timer_start(program->kill_timer, KILL_DELAY);
}

static void start_own_group(gpointer unused)
{
    setsid();
}

void ctl_job_run_program(GSubprocessLauncher *launcher, const char *const *words, TdadClock *clock,
                         GCancellable *cancellable, GAsyncReadyCallback callback, gpointer data)
{
    g_autoptr(GTask) task = g_task_new(NULL, cancellable, callback, data);
    GError *error = NULL;

    g_subprocess_launcher_set_child_setup(launcher, start_own_group, NULL, NULL);

    GSubprocess *process = g_subprocess_launcher_spawnv(launcher, words, &error);

    if (!process) {
        g_task_return_error(task, error);
        return;
    }

    Program *program = g_new(Program, 1);
    const char *pid = g_subprocess_get_identifier(process);

    *program = (Program){
        .task = g_steal_pointer(&task),
        .process = process,
        .group = pid ? (pid_t)g_ascii_strtoll(pid, NULL, 10) : 0,
        .kill_timer = tdad_timer_new(clock, on_kill_timer, program),
    };
    program->cancel_handler =
        g_cancellable_connect(cancellable, G_CALLBACK(on_cancelled), program, NULL);
    g_subprocess_wait_async(process, NULL, on_ended, program);
}
