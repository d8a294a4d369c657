/*
 * Tests the detection of other shutdown programs. The test process acts as systemd, and its child
 * as tdad-shutdown.
 */
#include "shutdown/siblings.h"

#include <glib.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    CHECKS = 100,
    TIMEOUT_SECONDS = 60,
};

/*
 * Starts a child that exits with 0 as soon as it finds no siblings. Unless `keep_trying` is true,
 * it exits with 1 after a few checks.
 */
static pid_t start_program(bool keep_trying)
{
    const pid_t pid = fork();

    g_assert_cmpint(pid, >=, 0);
    if (pid > 0)
        return pid;
    alarm(TIMEOUT_SECONDS);
    for (unsigned check = 0; keep_trying || check < CHECKS; check++)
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

/*
 * Busy-waits for the child to exit. This avoids waitpid(), in which a process briefly shows as
 * sleeping even with WNOHANG.
 */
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
        alarm(TIMEOUT_SECONDS);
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
