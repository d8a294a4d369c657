/* Tests tdactl reset. */
#include "support/tdactl.h"

static void test_tda9950(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "ResetLine=RST");

    test_tdactl_prints(daemon, "reset", "");
    test_tdactl_prints(daemon, "sim get chip.pin-resets", "*1\n");
}

static void test_tda9951(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "ResetLine=RST");

    test_tdactl_fails(daemon, "reset", 2, "cuts the power");
    test_tdactl_prints(daemon, "sim get chip.pin-resets", "*0\n");
    daemon->violations_expected = true;
    test_tdactl_prints(daemon, "reset --yes", "");
    test_tdactl_prints(daemon, "sim get chip.pin-resets", "*1\n");
    test_tdactl_prints(daemon, "sim get chip.standby", "*no\n");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/tdactl/reset-resets-a-tda9950", test_tda9950);
    g_test_add_func("/tdactl/reset-of-a-tda9951-needs-confirmation", test_tda9951);
    return test_run();
}
