/*
 * Tests that the daemon keeps answering while a disk, the log's reader or the service manager has
 * stalled. A FIFO stands in for a slow disk: opening one blocks until the test opens its other end.
 */
#include <fcntl.h>
#include <glib-unix.h>
#include <sys/stat.h>

#include "support/child.h"
#include "support/daemon.h"
#include "support/files.h"
#include "support/loop.h"

static char *make_fifo(const char *folder, const char *name)
{
    char *path = g_build_filename(folder, name, NULL);

    unlink(path);
    g_assert_no_errno(mkfifo(path, 0600));
    return path;
}

static bool lists_alarm(TestDaemon *daemon, const char *name)
{
    g_autoptr(GVariant) alarms =
        tdad_client_call(daemon->client, "hdmi0", "Clock1.ListAlarms", g_variant_new("()"), NULL);
    g_autofree char *text = alarms ? test_print(alarms) : NULL;

    return text && strstr(text, name);
}

static void test_restart_during_save(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;
    g_autofree char *fifo = NULL;
    int reader;

    test_do(daemon, "Clock1.SetTime", "1930800000");
    test_do(daemon, "Clock1.SetAlarm", "'stored', 1930809000, 'wake'");
    fifo = make_fifo(daemon->folder, "state/hdmi0.clock.json.new");
    tdad_client_call_async(daemon->client, "hdmi0", "Clock1.SetAlarm",
                           g_variant_new("(sxs)", "blocked", (gint64)1930809060, "wake"),
                           test_store_result, &result);
    /* These calls give the daemon time to begin the save, which blocks on the FIFO. */
    for (unsigned i = 0; i < 20; i++)
        test_do(daemon, "Cec1.Transmit", "<40:89:01>");

    /* Changing the I2C address restarts the device. */
    test_daemon_reload(daemon, "Address=0x35");
    TEST_WAIT_UNTIL(result && test_daemon_has_logged(daemon, "reloaded"));
    g_assert_null(tdad_client_call_finish(daemon->client, result, &error));
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_CANCELLED);
    TEST_WAIT_UNTIL(lists_alarm(daemon, "stored"));
    g_assert_false(lists_alarm(daemon, "blocked"));

    reader = open(fifo, O_RDONLY | O_CLOEXEC);
    /* The restart has made a new simulated chip, whose RTC is not set. */
    test_do(daemon, "Clock1.SetTime", "1930800000");
    test_do(daemon, "Clock1.SetAlarm", "'later', 1930809120, 'wake'");
    close(reader);
    test_daemon_stop(daemon, SIGTERM);
    test_daemon_launch(daemon);
    TEST_WAIT_UNTIL(lists_alarm(daemon, "stored"));
    g_assert_true(lists_alarm(daemon, "later"));
    g_assert_false(lists_alarm(daemon, "blocked"));
}

static void wait_for_poll(TdadClient *client)
{
    g_autoptr(GAsyncResult) result = NULL;
    GAsyncResult **slot = &result;

    tdad_client_call_async(client, "hdmi0", "Cec1.Poll", g_variant_new("(y)", 0), test_store_result,
                           slot);
    TEST_WAIT_UNTIL(*slot);
}

static void test_slow_configuration(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autofree char *text = test_file_read(daemon->folder, "tdad.conf");
    g_autofree char *fifo = make_fifo(daemon->folder, "tdad.conf");
    int writer;

    g_subprocess_send_signal(daemon->process, SIGHUP);
    TEST_WAIT_UNTIL((writer = open(fifo, O_WRONLY | O_NONBLOCK | O_CLOEXEC)) >= 0);
    wait_for_poll(daemon->client);
    g_assert_false(test_daemon_has_logged(daemon, "reloaded"));
    g_assert_cmpint(write(writer, text, strlen(text)), ==, strlen(text));
    close(writer);
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "reloaded"));
}

static void wait_for_answer(const char *folder)
{
    g_autofree char *path = g_build_filename(folder, "socket", NULL);
    g_autoptr(TdadClient) client = NULL;

    TEST_WAIT_UNTIL((client = tdad_client_new_socket(path, NULL)));
    wait_for_poll(client);
}

/* Starts tdad in `folder`, and requires it to answer a call and then to stop. */
static void assert_serves_and_stops(GSubprocessLauncher *launcher, const char *folder)
{
    g_autoptr(GSubprocess) process = NULL;

    g_subprocess_launcher_set_cwd(launcher, folder);
    process = test_launch(launcher, "src/tdad",
                          "--simulate=tda9950 --debug --session --socket socket --state-dir .");
    wait_for_answer(folder);
    g_subprocess_send_signal(process, SIGTERM);
    TEST_WAIT_UNTIL(!g_subprocess_get_identifier(process));
    g_assert_true(g_subprocess_get_successful(process));
    test_folder_remove(folder);
}

static void test_full_log_pipe(void)
{
    g_autoptr(GSubprocessLauncher) launcher = test_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    g_autofree char *folder = test_folder_new();
    g_autofree char *filling = NULL;
    int ends[2];
    int size;

    g_assert_true(g_unix_open_pipe(ends, FD_CLOEXEC, NULL));
    size = fcntl(ends[1], F_GETPIPE_SZ);
    filling = g_malloc0(size);
    g_assert_cmpint(write(ends[1], filling, size), ==, size);
    g_subprocess_launcher_take_stderr_fd(launcher, ends[1]);
    assert_serves_and_stops(launcher, folder);
    close(ends[0]);
}

static void test_full_notify_socket(void)
{
    g_autoptr(GSubprocessLauncher) launcher = test_launcher_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_autofree char *folder = test_folder_new();
    g_autofree char *path = g_build_filename(folder, "manager", NULL);
    g_autoptr(GSocketAddress) address = g_unix_socket_address_new(path);
    g_autoptr(GSocket) manager =
        g_socket_new(G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_DATAGRAM, 0, NULL);
    gssize sent;

    g_assert_true(g_socket_bind(manager, address, FALSE, NULL));
    /* A new sender each time, so that it is the receiver's queue that fills up. */
    do {
        g_autoptr(GSocket) sender =
            g_socket_new(G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_DATAGRAM, 0, NULL);

        g_socket_set_blocking(sender, FALSE);
        sent = g_socket_send_to(sender, address, "x", 1, NULL, NULL);
    } while (sent > 0);
    g_subprocess_launcher_setenv(launcher, "NOTIFY_SOCKET", path, TRUE);
    assert_serves_and_stops(launcher, folder);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/stalls/device-restarts-during-a-slow-save", test_restart_during_save);
    g_test_add_func("/stalls/clients-are-served-while-a-reload-reads", test_slow_configuration);
    g_test_add_func("/stalls/log-may-go-unread", test_full_log_pipe);
    g_test_add_func("/stalls/notifications-may-go-unread", test_full_notify_socket);
    return test_run();
}
