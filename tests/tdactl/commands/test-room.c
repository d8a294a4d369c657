/* Tests that tdactl shows what the daemon knows of the room, and asks for what it does not. */
#include "support/loop.h"
#include "support/tdactl.h"

static void test_tv_that_starts_is_shown(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=tv.greets=yes");
    g_autofree char *line = g_strdup_printf(
        "wait TvTurnedOn --timeout 20s --after '%s --socket %s sim set tv.power on'",
        g_test_get_filename(G_TEST_BUILT, "tools/tdactl/tdactl", NULL), daemon->socket);

    test_tdactl_prints(daemon, line, "*TvTurnedOn*");
    test_sim_set(daemon, "tv.language", "por");
    test_tdactl_prints(daemon, "wait MenuLanguage=por --timeout 20s", "*por*");
    test_tdactl_prints(daemon, "status", "*enu language*por*");
}

static void test_input_is_asked_for(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=tv.power=on");

    test_tdactl_prints(daemon, "input", "*0.0.0.0*");
}

static void test_borrowed_address_is_shown(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=wire.strangers=4+8+11");

    test_tdactl_prints(daemon, "status", "*every playback address is taken*address 1 *");
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "every playback address is taken"));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/tdactl/room/tv-that-starts-is-shown", test_tv_that_starts_is_shown);
    g_test_add_func("/tdactl/room/borrowed-address-is-shown", test_borrowed_address_is_shown);
    g_test_add_func("/tdactl/room/input-is-asked-for", test_input_is_asked_for);
    return test_run();
}
