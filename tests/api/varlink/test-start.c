/*
 * Tests how the real daemon creates or inherits its socket, and that the socket works without
 * D-Bus.
 */
#include <glib/gstdio.h>
#include <signal.h>
#include <sys/socket.h>

#include "base/listener.h"
#include "base/unix-socket.h"
#include "support/daemon.h"
#include "support/loop.h"
#include "support/varlink.h"

static char *bus_address(TestDaemon *place)
{
    return g_strdup_printf("unix:path=%s/bus", place->folder);
}

/*
 * Runs the daemon from a shell that first executes `prelude`. Unless `passed` is -1, the daemon
 * gets it as descriptor 3 and this function takes ownership of it. Both buses are at bus_address().
 * Only the folder of `place` is used.
 */
static GSubprocess *spawn(TestDaemon *place, const char *prelude, int passed)
{
    g_autoptr(GSubprocessLauncher) launcher =
        g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_STDERR_PIPE);
    g_autofree char *address = bus_address(place);
    g_autofree char *script = g_strdup_printf(
        "%s; exec \"$0\" --simulate=tda9950 --socket \"$1\" --state-dir \"$2\"", prelude);

    g_subprocess_launcher_setenv(launcher, "DBUS_SYSTEM_BUS_ADDRESS", address, TRUE);
    g_subprocess_launcher_setenv(launcher, "DBUS_SESSION_BUS_ADDRESS", address, TRUE);
    if (passed >= 0)
        g_subprocess_launcher_take_fd(launcher, passed, 3);
    return g_subprocess_launcher_spawn(launcher, NULL, "sh", "-c", script,
                                       g_test_get_filename(G_TEST_BUILT, "src/tdad", NULL),
                                       place->socket, place->folder, NULL);
}

/* If the signal number is 0, no signal is sent. */
static void assert_exits(GSubprocess *process, int signal, bool success, const char *words)
{
    g_autofree char *log = NULL;

    if (signal)
        g_subprocess_send_signal(process, signal);
    g_assert_true(g_subprocess_communicate_utf8(process, NULL, NULL, NULL, &log, NULL));
    if (g_subprocess_get_successful(process) != success || !strstr(log, words))
        g_error("the daemon ended with status %#x, after:\n%s", g_subprocess_get_status(process),
                log);
}

static bool is_listening(const char *path)
{
    const int fd = tdad_unix_connect(path, 0);

    return fd >= 0 && close(fd) == 0;
}

static TestVarlink *connect_when_up(TestDaemon *place)
{
    TEST_WAIT_UNTIL(is_listening(place->socket));
    return test_varlink_open(place->socket);
}

static void assert_finds_tv(TestVarlink *link)
{
    test_varlink_send(link, "{'method':'org.tdad.Cec.Poll','parameters':{'address':0}}");
    test_varlink_expect(link, "{'parameters':{'present':true}}");
}

static void test_no_bus(void)
{
    g_autoptr(TestDaemon) place = test_daemon_new("tda9950", NULL);
    g_autoptr(GSubprocess) daemon = spawn(place, "umask 0", -1);
    g_autoptr(TestVarlink) link = connect_when_up(place);
    struct stat file;

    assert_finds_tv(link);
    g_assert_no_errno(stat(place->socket, &file));
    g_assert_cmpuint(file.st_mode, ==, S_IFSOCK | 0660);
    assert_exits(daemon, SIGTERM, true, "");
    g_assert_false(g_file_test(place->socket, G_FILE_TEST_EXISTS));
}

static GSubprocess *start_bus(TestDaemon *place)
{
    g_autofree char *address = bus_address(place);
    GSubprocess *bus = g_subprocess_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, "dbus-daemon",
                                        "--session", "--nofork", "--address", address, NULL);

    g_assert_nonnull(bus);
    return bus;
}

static bool answers_on_bus(TestDaemon *place)
{
    g_autofree char *address = bus_address(place);
    g_autoptr(GDBusConnection) bus =
        g_dbus_connection_new_for_address_sync(address,
                                               G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                                                   G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                                               NULL, NULL, NULL);

    if (!bus)
        return false;

    g_autoptr(GVariant) reply = g_dbus_connection_call_sync(
        bus, "org.tdad", "/org/tdad/hdmi0", "org.tdad.Device1", "GetCounters", NULL, NULL,
        G_DBUS_CALL_FLAGS_NO_AUTO_START, -1, NULL, NULL);

    g_dbus_connection_close_sync(bus, NULL, NULL);
    return reply != NULL;
}

static void test_bus_comes_and_goes(void)
{
    g_autoptr(TestDaemon) place = test_daemon_new("tda9950", NULL);
    g_autoptr(GSubprocess) daemon = spawn(place, ":", -1);
    g_autoptr(TestVarlink) link = connect_when_up(place);
    g_autoptr(TestVarlink) subscriber = test_varlink_open(place->socket);

    test_varlink_subscribe(subscriber, "{'values':{'message':[15,54]}}");
    for (unsigned round = 0; round < 2; round++) {
        g_autoptr(GSubprocess) bus = start_bus(place);

        TEST_WAIT_UNTIL(answers_on_bus(place));
        g_subprocess_send_signal(bus, SIGTERM);
        g_assert_true(g_subprocess_wait(bus, NULL, NULL));

        assert_finds_tv(link);
        test_varlink_send(link,
                          "{'method':'org.tdad.Simulator.Send','parameters':{'message':[15,54]}}");
        test_varlink_expect(link, "{'parameters':{}}");
        test_varlink_expect(subscriber, "*MessageReceived*");
    }
    assert_exits(daemon, SIGTERM, true, "");
}

static void test_stale_and_live(void)
{
    g_autoptr(TestDaemon) place = test_daemon_new("tda9950", NULL);
    g_autoptr(GSubprocess) first = spawn(place, ":", -1);
    g_autoptr(TestVarlink) link = connect_when_up(place);
    g_autoptr(GSubprocess) second = spawn(place, ":", -1);

    assert_exits(second, 0, false, "already listens on");
    assert_finds_tv(link);
    g_assert_true(is_listening(place->socket));

    assert_exits(first, SIGKILL, false, "");
    g_assert_true(g_file_test(place->socket, G_FILE_TEST_EXISTS));

    g_autoptr(GSubprocess) third = spawn(place, ":", -1);
    g_autoptr(TestVarlink) again = connect_when_up(place);

    assert_finds_tv(again);
    assert_exits(third, SIGTERM, true, "");
}

#define ACTIVATED "export LISTEN_PID=$$ LISTEN_FDS=1"

static void test_activation(void)
{
    g_autoptr(TestDaemon) place = test_daemon_new("tda9950", NULL);
    g_autofree char *path = g_build_filename(place->folder, "passed", NULL);
    g_autoptr(TdadListener) listener = tdad_listener_new(path, NULL);

    /* The call is made before the daemon exists, and the socket outlasts each run. */
    for (unsigned run = 0; run < 2; run++) {
        g_autoptr(TestVarlink) link = test_varlink_open(path);

        test_varlink_send(link, "{'method':'org.tdad.Cec.Poll','parameters':{'address':0}}");
        g_autoptr(GSubprocess) daemon =
            spawn(place, ACTIVATED, dup(tdad_listener_get_fd(listener)));

        test_varlink_expect(link, "{'parameters':{'present':true}}");
        g_assert_false(g_file_test(place->socket, G_FILE_TEST_EXISTS));
        assert_exits(daemon, SIGTERM, true, "");
    }
}

static void test_wrong_activation(void)
{
    g_autoptr(TestDaemon) place = test_daemon_new("tda9950", NULL);
    g_autoptr(GSubprocess) daemon =
        spawn(place, ACTIVATED, socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0));

    assert_exits(daemon, 0, false, "needs ListenStream=PATH and Accept=no");
}

static void test_file_limit(void)
{
    if (!test_varlink_allow_files(1100))
        return;

    g_autoptr(TestDaemon) place = test_daemon_new("tda9950", NULL);
    g_autoptr(GSubprocess) daemon = spawn(place, "ulimit -S -n 256", -1);
    g_autoptr(GPtrArray) links = g_ptr_array_new_with_free_func((GDestroyNotify)test_varlink_free);

    g_ptr_array_add(links, connect_when_up(place));
    TEST_WAIT_UNTIL(test_varlink_counter(links->pdata[0], "connections") == 1);
    while (links->len < 1024)
        g_ptr_array_add(links, test_varlink_open(place->socket));
    g_assert_cmpint(test_varlink_counter(links->pdata[1023], "connections"), ==, 1024);
    assert_exits(daemon, SIGTERM, true, "");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/socket-start/daemon-runs-without-any-bus", test_no_bus);
    g_test_add_func("/socket-start/socket-is-served-while-the-bus-comes-and-goes",
                    test_bus_comes_and_goes);
    g_test_add_func("/socket-start/live-socket-is-left-and-stale-one-replaced",
                    test_stale_and_live);
    g_test_add_func("/socket-start/passed-socket-is-served", test_activation);
    g_test_add_func("/socket-start/wrong-kind-of-passed-socket-is-explained",
                    test_wrong_activation);
    g_test_add_func("/socket-start/low-file-limit-still-allows-1024-clients", test_file_limit);
    return test_run();
}
