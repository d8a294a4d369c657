/* Tests how tdactl finds the daemon. A private bus and socket replace the system's. */
#include "tdactl/route.h"

#include <sys/stat.h>
#include <unistd.h>

#include "support/daemon.h"
#include "support/match.h"
#include "tdactl/failure.h"

enum {
    NOBODY = 65534
};

static void test_choice(void)
{
    g_setenv("TDAD_SOCKET", "/inherited", TRUE);

    g_auto(CtlRoute) named = ctl_route_choose("/named", true);
    g_auto(CtlRoute) session = ctl_route_choose(NULL, true);
    g_auto(CtlRoute) inherited = ctl_route_choose(NULL, false);

    g_unsetenv("TDAD_SOCKET");

    g_auto(CtlRoute) plain = ctl_route_choose(NULL, false);

    g_assert_cmpstr(named.socket, ==, "/named");
    g_assert_cmpint(named.bus, ==, G_BUS_TYPE_NONE);
    g_assert_true(g_str_has_prefix(session.socket, g_get_user_runtime_dir()));
    g_assert_cmpint(session.bus, ==, G_BUS_TYPE_SESSION);
    g_assert_cmpstr(inherited.socket, ==, "/inherited");
    g_assert_cmpint(inherited.bus, ==, G_BUS_TYPE_NONE);
    g_assert_cmpstr(plain.socket, ==, "/run/tdad/socket");
    g_assert_cmpint(plain.bus, ==, G_BUS_TYPE_SYSTEM);
}

/* Connects, and returns the name of the client's type, or the error if that fails. */
static char *connect_by(char *socket, GBusType bus)
{
    g_autoptr(GVariant) devices = NULL;
    g_autoptr(GError) error = NULL;
    g_autoptr(TdadClient) client = ctl_route_connect(&(CtlRoute){socket, bus}, &devices, &error);

    if (client)
        return g_strdup(G_OBJECT_TYPE_NAME(client));
    return g_strdup_printf("%d %s", ctl_error_exit(error), error->message);
}

static void check(char *socket, GBusType bus, const char *pattern)
{
    g_autofree char *outcome = connect_by(socket, bus);

    test_assert_match(outcome, pattern);
}

static void test_whichever_is_there(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autofree char *absent = g_build_filename(daemon->folder, "absent", NULL);
    g_autofree char *no_bus = g_strconcat("unix:path=", absent, NULL);

    g_setenv("DBUS_SYSTEM_BUS_ADDRESS", g_getenv("DBUS_SESSION_BUS_ADDRESS"), TRUE);
    check(daemon->socket, G_BUS_TYPE_SYSTEM, "*Socket*");
    check(daemon->socket, G_BUS_TYPE_SESSION, "*Dbus*");
    check(absent, G_BUS_TYPE_SYSTEM, "*Dbus*");
    check(absent, G_BUS_TYPE_NONE, "3 tdad is not running at */absent; *");
    g_setenv("DBUS_SYSTEM_BUS_ADDRESS", no_bus, TRUE);
    check(absent, G_BUS_TYPE_SYSTEM, "3 tdad is not running * or on the system bus; *");
}

static void test_not_allowed(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    const bool root = geteuid() == 0;

    g_assert_cmpint(chmod(daemon->socket, 0), ==, 0);
    g_assert_true(!root || seteuid(NOBODY) == 0);

    g_autofree char *outcome = connect_by(daemon->socket, G_BUS_TYPE_NONE);

    g_assert_true(!root || seteuid(0) == 0);
    g_assert_true(
        g_pattern_match_simple("4 user * may not talk to tdad at *usermod -aG*", outcome));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/route/options-come-before-the-environment", test_choice);
    g_test_add_func("/route/socket-or-bus-whichever-is-there", test_whichever_is_there);
    g_test_add_func("/route/forbidden-socket-gives-the-remedy", test_not_allowed);
    return test_run();
}
