/* Starting and stopping the daemon under test. */
#include "support/daemon.h"

#include <fcntl.h>
#include <signal.h>
#include <unistd.h>

#include "support/child.h"
#include "support/files.h"
#include "support/loop.h"

/* The log of the daemon that was started last. It is printed when an assertion fails. */
static int newest_log = -1;

static void print_log_and_die(int number)
{
    char buffer[4096];
    ssize_t length;

    while ((length = read(newest_log, buffer, sizeof buffer)) > 0)
        if (write(STDERR_FILENO, buffer, (size_t)length) < 0)
            break;
    signal(number, SIG_DFL);
    raise(number);
}

void test_init(int *argc, char ***argv)
{
    g_test_init(argc, argv, NULL);
    g_setenv("DBUS_SYSTEM_BUS_ADDRESS", "unix:path=/nonexistent", TRUE);
    g_setenv("GIO_USE_VFS", "local", TRUE);
    signal(SIGABRT, print_log_and_die);
    signal(SIGTRAP, print_log_and_die);
}

int test_run(void)
{
    g_autoptr(GTestDBus) bus = g_test_dbus_new(G_TEST_DBUS_NONE);
    int status;

    g_test_dbus_up(bus);
    status = g_test_run();
    g_test_dbus_down(bus);
    return status;
}

bool test_uses_socket(void)
{
    return g_strcmp0(g_getenv("TDAD_TEST_TRANSPORT"), "socket") == 0;
}

static char *path_in(const TestDaemon *daemon, const char *name)
{
    return g_build_filename(daemon->folder, name, NULL);
}

void test_daemon_configure(TestDaemon *daemon, const char *settings)
{
    static const char *const defaults[][2] = {
        {"\nBus=", "/dev/i2c-1"},
        {"\nInterruptLine=", "gpiochip0:17"},
        {"\nPhysicalAddress=", "1.0.0.0"},
        {"\nAutoScan=", "no"},
        {"\nSimulate=", ""},
    };
    g_autofree char *path = path_in(daemon, "tdad.conf");
    g_autofree char *given = g_strconcat("\n", settings, NULL);
    const char *next_group = strstr(given, "\n[");
    g_autoptr(GString) text = g_string_new("[Device hdmi0]");

    for (size_t i = 0; i < G_N_ELEMENTS(defaults); i++)
        if (!g_strstr_len(given, next_group ? next_group - given : -1, defaults[i][0]))
            g_string_append_printf(text, "%s%s", defaults[i][0], defaults[i][1]);
    g_string_append(text, given);
    g_string_replace(text, "\nSimulate=", "\nSimulate=chip.standby=no, wire.speed=20, ", 0);
    unlink(path);
    test_file_write(daemon->folder, "tdad.conf", text->str);
}

TestDaemon *test_daemon_new(const char *model, const char *settings)
{
    TestDaemon *daemon = g_new0(TestDaemon, 1);

    daemon->folder = test_folder_new();
    daemon->socket = path_in(daemon, "socket");
    daemon->model = model;
    daemon->device = "hdmi0";
    daemon->events = g_ptr_array_new_with_free_func(g_free);
    test_daemon_configure(daemon, settings);
    return daemon;
}

static TdadClient *try_connect(const TestDaemon *daemon, GError **error)
{
    return test_uses_socket() ? tdad_client_new_socket(daemon->socket, error)
                              : tdad_client_new_dbus(G_BUS_TYPE_SESSION, error);
}

TdadClient *test_daemon_connect(TestDaemon *daemon)
{
    g_autoptr(GError) error = NULL;
    TdadClient *client = try_connect(daemon, &error);

    g_assert_no_error(error);
    return client;
}

static bool answers(TestDaemon *daemon)
{
    if (!g_subprocess_get_identifier(daemon->process))
        g_error("the daemon ended before it answered");
    if (!daemon->client && (daemon->client = try_connect(daemon, NULL)))
        test_record_events(daemon, daemon->client);
    if (daemon->client && tdad_client_subscribe(daemon->client, NULL))
        return true;
    g_usleep(2 * TDAD_MSEC);
    return false;
}

void test_daemon_launch(TestDaemon *daemon)
{
    g_autoptr(GSubprocessLauncher) launcher = test_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    g_autofree char *program = test_program("src/tdad");
    g_autofree char *simulate = g_strconcat("--simulate=", daemon->model, NULL);
    g_autofree char *config = path_in(daemon, "tdad.conf");
    g_autofree char *state = path_in(daemon, "state");
    g_autofree char *log = path_in(daemon, "log");
    g_autoptr(GError) error = NULL;

    /* On D-Bus a client can subscribe before the daemon starts, so that it misses no event. */
    if (!test_uses_socket()) {
        daemon->client = test_daemon_connect(daemon);
        test_record_events(daemon, daemon->client);
        tdad_client_subscribe(daemon->client, NULL);
    }
    g_subprocess_launcher_take_stderr_fd(
        launcher, open(log, O_WRONLY | O_CREAT | O_APPEND | O_CLOEXEC, 0600));
    daemon->process =
        g_subprocess_launcher_spawn(launcher, &error, program, simulate, "--session", "--config",
                                    config, "--socket", daemon->socket, "--state-dir", state, NULL);
    g_assert_no_error(error);
    if (newest_log >= 0)
        close(newest_log);
    newest_log = open(log, O_RDONLY | O_CLOEXEC);
    TEST_WAIT_UNTIL(answers(daemon));
}

void test_daemon_wait_ready(TestDaemon *daemon)
{
    /*
     * The daemon never has logical address 13. So this call waits until address allocation has
     * ended, and is then refused without any bus traffic.
     */
    test_wait_property(daemon, "Device1.State", "'ready'");
    test_fails(daemon, "Cec1.Transmit", "<d0>", TDAD_ERROR_NO_LOGICAL_ADDRESS, NULL);
}

TestDaemon *test_daemon_start(const char *model, const char *settings)
{
    TestDaemon *daemon = test_daemon_new(model, settings);

    test_daemon_launch(daemon);
    test_daemon_wait_ready(daemon);
    return daemon;
}

void test_daemon_reload(TestDaemon *daemon, const char *settings)
{
    test_daemon_configure(daemon, settings);
    g_subprocess_send_signal(daemon->process, SIGHUP);
}

void test_daemon_stop(TestDaemon *daemon, int number)
{
    g_autoptr(GSubprocess) process = g_steal_pointer(&daemon->process);

    if (number == SIGTERM && !daemon->violations_expected)
        test_returns(daemon, "Simulator1.GetViolations", "", "[]");
    g_subprocess_send_signal(process, number);
    g_assert_true(g_subprocess_wait(process, NULL, NULL));
    if (number == SIGTERM)
        g_assert_cmpint(g_subprocess_get_status(process), ==, 0);
    g_signal_handlers_disconnect_by_data(daemon->client, daemon);
    g_clear_object(&daemon->client);
    test_drain_loop();
}

char *test_daemon_log(TestDaemon *daemon)
{
    return test_file_read(daemon->folder, "log");
}

unsigned test_daemon_count_logged(TestDaemon *daemon, const char *words)
{
    g_autofree char *log = test_daemon_log(daemon);
    unsigned count = 0;

    for (const char *at = log; (at = strstr(at, words)); at++)
        count++;
    return count;
}

bool test_daemon_has_logged(TestDaemon *daemon, const char *words)
{
    return test_daemon_count_logged(daemon, words) > 0;
}

void test_daemon_free(TestDaemon *daemon)
{
    if (daemon->process)
        test_daemon_stop(daemon, SIGTERM);
    test_folder_remove(daemon->folder);
    g_ptr_array_unref(daemon->events);
    g_free(daemon->socket);
    g_free(daemon->folder);
    g_free(daemon);
}
