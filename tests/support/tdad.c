/* Runs tdad as a child in a folder of its own, with a socket for its sd_notify messages. */
#include "support/tdad.h"

#include <signal.h>

#include "support/child.h"
#include "support/files.h"
#include "support/loop.h"
#include "support/match.h"

static char *path_in(const TestTdad *run, const char *name)
{
    return g_build_filename(run->folder, name, NULL);
}

static GSocket *listen_as_manager(const char *path)
{
    g_autoptr(GSocketAddress) address = g_unix_socket_address_new(path);
    GSocket *socket = g_socket_new(G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_DATAGRAM, 0, NULL);

    g_assert_true(g_socket_bind(socket, address, FALSE, NULL));
    g_socket_set_blocking(socket, FALSE);
    return socket;
}

TestTdad *test_tdad_start(const char *line, const char *config)
{
    TestTdad *run = g_new0(TestTdad, 1);
    g_autoptr(GSubprocessLauncher) launcher = test_launcher_new(G_SUBPROCESS_FLAGS_NONE);
    g_autofree char *arguments =
        g_strconcat("--session --socket socket --state-dir . ", line, NULL);

    run->folder = test_folder_new();
    run->notifications = g_string_new(NULL);
    if (config)
        test_file_write(run->folder, "tdad.conf", config);

    g_autofree char *manager = path_in(run, "manager");
    g_autofree char *out = path_in(run, "out");
    g_autofree char *err = path_in(run, "err");

    run->manager = listen_as_manager(manager);
    g_subprocess_launcher_setenv(launcher, "NOTIFY_SOCKET", manager, TRUE);
    g_subprocess_launcher_set_cwd(launcher, run->folder);
    g_subprocess_launcher_set_stdout_file_path(launcher, out);
    g_subprocess_launcher_set_stderr_file_path(launcher, err);
    run->process = test_launch(launcher, "src/tdad", arguments);
    return run;
}

static void take_notifications(TestTdad *run)
{
    char buffer[4096];
    gssize length;

    while ((length = g_socket_receive(run->manager, buffer, sizeof buffer, NULL, NULL)) > 0)
        g_string_append_printf(run->notifications, "%.*s\n", (int)length, buffer);
}

static bool has_notified(TestTdad *run, const char *pattern)
{
    take_notifications(run);
    return g_pattern_match_simple(pattern, run->notifications->str);
}

void test_tdad_expect(TestTdad *run, const char *pattern)
{
    g_test_message("waiting for %s", pattern);
    TEST_WAIT_UNTIL(has_notified(run, pattern));
    g_string_truncate(run->notifications, 0);
}

/* Keep reading notifications, because the daemon could not exit if their queue were full. */
static bool has_ended(TestTdad *run)
{
    take_notifications(run);
    return !g_subprocess_get_identifier(run->process);
}

int test_tdad_end(TestTdad *run, int signal)
{
    if (signal)
        g_subprocess_send_signal(run->process, signal);
    TEST_WAIT_UNTIL(has_ended(run));
    g_assert_true(g_subprocess_get_if_exited(run->process));
    return g_subprocess_get_exit_status(run->process);
}

void test_tdad_reload(TestTdad *run, const char *config)
{
    test_file_write(run->folder, "tdad.conf", config);
    g_subprocess_send_signal(run->process, SIGHUP);
}

char *test_tdad_output(TestTdad *run, const char *stream)
{
    return test_file_read(run->folder, stream);
}

void test_tdad_assert_output(TestTdad *run, const char *stream, const char *pattern)
{
    g_autofree char *text = test_tdad_output(run, stream);

    test_assert_match(text, pattern);
}

TdadClient *test_tdad_connect(TestTdad *run)
{
    g_autofree char *path = path_in(run, "socket");
    g_autoptr(GError) error = NULL;
    TdadClient *client = tdad_client_new_socket(path, &error);

    g_assert_no_error(error);
    return client;
}

void test_tdad_free(TestTdad *run)
{
    if (!has_ended(run))
        g_assert_cmpint(test_tdad_end(run, SIGTERM), ==, 0);
    test_folder_remove(run->folder);
    g_object_unref(run->process);
    g_object_unref(run->manager);
    g_string_free(run->notifications, TRUE);
    g_free(run->folder);
    g_free(run);
}
