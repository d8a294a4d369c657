/* Tests the advice that the daemon logs with each kind of error from logind. */
#include "support/logind.h"
#include "support/loop.h"

#define IN_PROGRESS "org.freedesktop.login1.OperationInProgress"

/* Announces a resume, after which the daemon asks logind for its inhibitor locks again. */
static void ask_for_locks(TestHost *host)
{
    test_logind_emit(host->logind, "PrepareForSleep", false);
    TEST_WAIT_UNTIL(test_daemon_has_logged(host->daemon, "shutdown will not wait"));
}

static void test_lock_denied(TestHost *host)
{
    test_logind_refuse(host->logind, "Inhibit");
    ask_for_locks(host);
    TEST_WAIT_UNTIL(test_daemon_has_logged(host->daemon, "Access denied; see that polkit"));
}

static void test_lock_too_late(TestHost *host)
{
    test_logind_fail(host->logind, "Inhibit", IN_PROGRESS, "Already running");
    ask_for_locks(host);
    TEST_WAIT_UNTIL(test_daemon_has_logged(host->daemon,
                                           "Already running; a suspend or shutdown is under way"));
    g_assert_false(test_daemon_has_logged(host->daemon, "polkit"));
}

static void test_suspend_too_late(TestHost *host)
{
    test_logind_fail(host->logind, "Suspend", IN_PROGRESS, "Already running");
    test_do(host->daemon, "Simulator1.Send", "<0f:36>");
    TEST_WAIT_UNTIL(test_counter(host->daemon, "hostPowerErrors") == 1);
    TEST_WAIT_UNTIL(test_daemon_has_logged(host->daemon,
                                           "Already running; a suspend or shutdown is under way"));
    g_assert_false(test_daemon_has_logged(host->daemon, "polkit"));
}

static const TestHostCase cases[] = {
    {"lock-that-is-denied-points-to-polkit", "tda9950", NULL, test_lock_denied},
    {"lock-during-a-suspend-does-not-blame-polkit", "tda9950", NULL, test_lock_too_late},
    {"second-suspend-does-not-blame-polkit", "tda9950", "SuspendOnTvStandby=yes",
     test_suspend_too_late},
};

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    test_add_host_cases("logind", cases, G_N_ELEMENTS(cases));
    return test_run();
}
