/* Starts the logind mock, and controls it through its org.freedesktop.DBus.Mock interface. */
#include "support/logind.h"

#include "support/child.h"
#include "support/loop.h"

/* Debian's Python modules work only with Debian's interpreter, which may not be first in PATH. */
#define PYTHON "/usr/bin/python3"
#define NAME "org.freedesktop.login1"
#define PATH "/org/freedesktop/login1"
#define MANAGER "org.freedesktop.login1.Manager"
#define MOCK "org.freedesktop.DBus.Mock"

static GVariant *try_call(TestLogind *logind, const char *interface, const char *method,
                          GVariant *arguments, GError **error)
{
    return g_dbus_connection_call_sync(logind->bus, NAME, PATH, interface, method, arguments, NULL,
                                       G_DBUS_CALL_FLAGS_NO_AUTO_START,
                                       (int)(TEST_TIMEOUT / TDAD_MSEC), NULL, error);
}

static void tell(TestLogind *logind, const char *method, GVariant *arguments)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply = try_call(logind, MOCK, method, arguments, &error);

    g_assert_no_error(error);
    g_assert_nonnull(reply);
}

static bool answers(TestLogind *logind)
{
    g_autoptr(GVariant) reply = try_call(logind, MANAGER, "ListInhibitors", NULL, NULL);

    return reply != NULL;
}

TestLogind *test_logind_start(void)
{
    g_autoptr(GSubprocessLauncher) launcher = test_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_SILENCE);
    TestLogind *logind;

    if (!g_file_test("/usr/lib/python3/dist-packages/dbusmock", G_FILE_TEST_IS_DIR)) {
        g_test_skip("python3-dbusmock is not installed");
        return NULL;
    }
    logind = g_new0(TestLogind, 1);
    logind->bus = g_bus_get_sync(G_BUS_TYPE_SESSION, NULL, NULL);
    logind->process = g_subprocess_launcher_spawn(launcher, NULL, PYTHON, "-m", "dbusmock",
                                                  "--session", "--template", "logind", NULL);
    g_assert_nonnull(logind->process);
    TEST_WAIT_UNTIL(answers(logind));
    return logind;
}

void test_logind_free(TestLogind *logind)
{
    g_subprocess_force_exit(logind->process);
    g_assert_true(g_subprocess_wait(logind->process, NULL, NULL));
    g_object_unref(logind->process);
    g_object_unref(logind->bus);
    g_free(logind);
}

/*
 * Older versions of logind check an inhibitor lock that combines two types against polkit's action
 * for the lid switch, and polkit refuses that to a service. The mock has no polkit, so this checks
 * that the daemon takes no such lock.
 */
static unsigned count_locks_of(TestLogind *logind, const char *kind)
{
    g_autoptr(GVariant) reply = try_call(logind, MANAGER, "ListInhibitors", NULL, NULL);
    g_autoptr(GVariantIter) locks = NULL;
    const char *what;
    const char *mode;
    unsigned count = 0;

    g_assert_nonnull(reply);
    g_variant_get(reply, "(a(ssssuu))", &locks);
    while (g_variant_iter_next(locks, "(&s&s&s&suu)", &what, NULL, NULL, &mode, NULL, NULL)) {
        g_assert_null(strchr(what, ':'));
        g_assert_cmpstr(mode, ==, "delay");
        count += g_str_equal(what, kind);
    }
    return count;
}

unsigned test_logind_count_locks(TestLogind *logind)
{
    return count_locks_of(logind, "sleep") + count_locks_of(logind, "shutdown");
}

void test_logind_wait_locks(TestLogind *logind, unsigned count)
{
    TEST_WAIT_UNTIL(count_locks_of(logind, "sleep") == count &&
                    count_locks_of(logind, "shutdown") == count);
}

void test_logind_emit(TestLogind *logind, const char *signal, bool begins)
{
    tell(logind, "EmitSignal",
         g_variant_new_parsed("(%s, %s, 'b', [<%b>])", MANAGER, signal, (gboolean)begins));
}

void test_logind_sleep(TestLogind *logind)
{
    test_logind_wait_locks(logind, 1);
    test_logind_emit(logind, "PrepareForSleep", true);
    test_logind_wait_locks(logind, 0);
}

void test_logind_shut_down(TestLogind *logind, const char *type)
{
    test_logind_wait_locks(logind, 1);
    if (type)
        tell(logind, "EmitSignal",
             g_variant_new_parsed("(%s, 'PrepareForShutdownWithMetadata', 'ba{sv}', "
                                  "[<true>, <{'type': <%s>}>])",
                                  MANAGER, type));
    test_logind_emit(logind, "PrepareForShutdown", true);
    test_logind_wait_locks(logind, 0);
}

void test_logind_resume(TestLogind *logind)
{
    test_logind_emit(logind, "PrepareForSleep", false);
    test_logind_wait_locks(logind, 1);
}

void test_logind_call_off_shutdown(TestLogind *logind)
{
    test_logind_emit(logind, "PrepareForShutdown", false);
    test_logind_wait_locks(logind, 1);
}

unsigned test_logind_count_calls(TestLogind *logind, const char *method)
{
    g_autoptr(GVariant) reply =
        try_call(logind, MOCK, "GetMethodCalls", g_variant_new("(s)", method), NULL);
    g_autoptr(GVariant) calls = g_variant_get_child_value(reply, 0);

    return (unsigned)g_variant_n_children(calls);
}

void test_logind_fail(TestLogind *logind, const char *method, const char *error, const char *text)
{
    g_autofree char *code =
        g_strdup_printf("raise dbus.exceptions.DBusException('%s', name='%s')", text, error);
    const char *signature = g_str_equal(method, "Inhibit") ? "ssss" : "b";

    tell(logind, "AddMethod", g_variant_new("(sssss)", MANAGER, method, signature, "", code));
}

void test_logind_refuse(TestLogind *logind, const char *method)
{
    test_logind_fail(logind, method, "org.freedesktop.DBus.Error.AccessDenied", "Access denied");
}

void test_logind_set_job(TestLogind *logind, const char *unit)
{
    g_autofree char *jobs = g_strdup_printf("ret = [(1, 'tdad.service', 'stop', 'running', '/', "
                                            "'/'), (2, '%s', 'start', 'waiting', '/', '/')]",
                                            unit);

    tell(logind, "AddObject",
         g_variant_new_parsed("('/org/freedesktop/systemd1', 'org.freedesktop.systemd1.Manager', "
                              "@a{sv} {}, [('ListJobs', '', 'a(usssoo)', %s)])",
                              jobs));
    tell(logind, "AddMethod",
         g_variant_new("(sssss)", MOCK, "PlaySystemd", "", "",
                       "self.connection.request_name('org.freedesktop.systemd1')"));
    tell(logind, "PlaySystemd", NULL);
}

static void run_case(gconstpointer data)
{
    const TestHostCase *test = data;
    TestHost host = {.logind = test_logind_start()};

    if (!host.logind)
        return;
    host.daemon = test_daemon_start(test->model, test->settings);
    test_logind_wait_locks(host.logind, 1);
    test->run(&host);
    test_daemon_free(host.daemon);
    test_logind_free(host.logind);
}

void test_add_host_cases(const char *group, const TestHostCase *cases, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        g_autofree char *path = g_strdup_printf("/%s/%s", group, cases[i].name);

        g_test_add_data_func(path, &cases[i], run_case);
    }
}
