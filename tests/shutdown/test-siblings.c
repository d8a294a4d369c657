/* The test plays systemd, and a child of it the shutdown program. */
#include "shutdown/siblings.h"

#include <glib.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LOOKS = 100,
    PATIENCE_SECONDS = 60,
};

/* It exits with 0 if it is ever last: in a few looks or, if `patient`, at all. */
static pid_t start_program(bool patient)
{
    const pid_t pid = fork();

    g_assert_cmpint(pid, >=, 0);
    if (pid > 0)
        return pid;
    alarm(PATIENCE_SECONDS);
    for (unsigned look = 0; patient || look < LOOKS; look++)
        if (!shutdown_has_siblings())
            _exit(0);
    _exit(1);
}

static bool was_last(pid_t program)
{
    int status = 0;

    g_assert_cmpint(waitpid(program, &status, 0), ==, program);
    g_assert_true(WIFEXITED(status));
    return WEXITSTATUS(status) == 0;
}

/* Not by waitpid(), in which a process shows as asleep for an instant even with WNOHANG. */
static pid_t stay_busy_through_program(void)
{
    sigset_t signals;
    sigset_t before;
    pid_t program;

    sigemptyset(&signals);
    sigaddset(&signals, SIGCHLD);
    sigprocmask(SIG_BLOCK, &signals, &before);
    program = start_program(false);
    do
        sigpending(&signals);
    while (!sigismember(&signals, SIGCHLD));
    sigprocmask(SIG_SETMASK, &before, NULL);
    return program;
}

static void test_parent_busy(void)
{
    g_assert_false(was_last(stay_busy_through_program()));
    g_assert_true(was_last(start_program(true)));
}

static void test_sibling(void)
{
    const pid_t sibling = fork();

    g_assert_cmpint(sibling, >=, 0);
    if (sibling == 0) {
        alarm(PATIENCE_SECONDS);
        pause();
        _exit(0);
    }
    g_assert_false(was_last(start_program(false)));
    kill(sibling, SIGKILL);
    g_assert_true(was_last(start_program(true)));
    g_assert_cmpint(waitpid(sibling, NULL, 0), ==, sibling);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/siblings/more-may-come-until-the-parent-waits", test_parent_busy);
    g_test_add_func("/siblings/one-counts-until-it-ends-though-not-reaped", test_sibling);
    return g_test_run();
}
