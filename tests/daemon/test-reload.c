/* Tests that SIGHUP applies a changed configuration while clients stay connected. */
#include <glib/gstdio.h>
#include <signal.h>

#include "support/daemon.h"
#include "support/loop.h"

#define APPLIED "the configuration has been reloaded"
#define REFUSED "the old configuration stays in force"
#define SECOND_DEVICE "[Device hdmi1]\nBus=2\nPhysicalAddress=2.0.0.0\nAutoScan=no\n"

static void hang_up(TestDaemon *daemon, const char *outcome)
{
    const unsigned before = test_daemon_count_logged(daemon, outcome);

    g_subprocess_send_signal(daemon->process, SIGHUP);
    TEST_WAIT_UNTIL(test_daemon_count_logged(daemon, outcome) > before);
}

static void reload(TestDaemon *daemon, const char *settings, const char *outcome)
{
    test_daemon_configure(daemon, settings);
    hang_up(daemon, outcome);
}

static void assert_device_count(TestDaemon *daemon, size_t count)
{
    g_autoptr(GVariant) devices = tdad_client_list_devices(daemon->client, NULL);

    g_assert_nonnull(devices);
    g_assert_cmpuint(g_variant_n_children(devices), ==, count);
}

/* The TV asks for the OSD name. Seeing the answer also proves that the subscription still works. */
static void assert_name_is_letter(TestDaemon *daemon, char letter)
{
    g_autofree char *answer = g_strdup_printf("Cec1.MessageSent <40:47:%02x>, 'ok'*", letter);

    test_do(daemon, "Simulator1.Send", "<04:46>");
    test_expect(daemon, answer);
}

static void test_key_in_place(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "OsdName=A");

    assert_name_is_letter(daemon, 'A');
    reload(daemon, "OsdName=B", APPLIED);
    g_assert_cmpuint(test_count_events(daemon, "* removed"), ==, 0);
    assert_name_is_letter(daemon, 'B');
}

static void test_unchanged(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);

    hang_up(daemon, APPLIED);
    test_returns(daemon, "Cec1.Poll", "0", "true");
    g_assert_cmpuint(test_count_events(daemon, "* removed"), ==, 0);
}

static void test_restart(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "OsdName=A");

    reload(daemon, "OsdName=B\nAddress=0x35", APPLIED);
    test_expect(daemon, "Device1 removed");
    test_expect(daemon, "Device1 added");
    test_daemon_wait_ready(daemon);
    test_wait_property(daemon, "Device1.Address", "53");
    assert_name_is_letter(daemon, 'B');
}

static void test_come_and_go(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "OsdName=A");

    reload(daemon, "OsdName=A\n" SECOND_DEVICE, APPLIED);
    assert_device_count(daemon, 2);
    daemon->device = "hdmi1";
    test_daemon_wait_ready(daemon);
    test_wait_property(daemon, "Cec1.PhysicalAddress", "8192");

    daemon->device = "hdmi0";
    reload(daemon, "OsdName=A", APPLIED);
    assert_device_count(daemon, 1);
    assert_name_is_letter(daemon, 'A');
}

static void test_bad_file(void)
{
    static const char *const mistakes[] = {
        "OsdName=B\nAddress=0x99",
        "OsdName=B\nno equals sign",
        "OsdName=B\nKeymaps=./missing.toml",
        "OsdName=B\n[Device hdmi1]\nModel=tda9950",
    };
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "OsdName=A");

    for (size_t i = 0; i < G_N_ELEMENTS(mistakes); i++) {
        reload(daemon, mistakes[i], REFUSED);
        assert_device_count(daemon, 1);
        assert_name_is_letter(daemon, 'A');
    }
    g_assert_cmpuint(test_daemon_count_logged(daemon, "Address=0x99: allowed values"), ==, 1);
    reload(daemon, "OsdName=C", APPLIED);
    assert_name_is_letter(daemon, 'C');
}

static void test_lost_file(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "OsdName=A");
    g_autofree char *path = g_build_filename(daemon->folder, "tdad.conf", NULL);

    g_assert_true(g_file_set_contents(path, "", 0, NULL));
    hang_up(daemon, REFUSED);
    g_assert_cmpint(g_remove(path), ==, 0);
    hang_up(daemon, REFUSED);
    assert_name_is_letter(daemon, 'A');
}

static void test_call_cut_short(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TdadClient) waiter = test_daemon_connect(daemon);
    g_autoptr(GAsyncResult) result = NULL;
    GAsyncResult **slot = &result;
    g_autoptr(GError) error = NULL;
    /* No device replies to a Report Power Status message, so this request keeps waiting. */
    g_autoptr(GVariant) report = test_arguments("Cec1.Request", "<40:90:00>, 0x47, 60000");

    tdad_client_call_async(waiter, "hdmi0", "Cec1.Request", report, test_store_result, slot);
    test_expect(daemon, "Cec1.MessageSent <40:90:00>*");
    reload(daemon, "Address=0x35", APPLIED);
    TEST_WAIT_UNTIL(*slot);
    g_assert_null(tdad_client_call_finish(waiter, result, &error));
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_UNREACHABLE);
}

static void test_log_flood(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(GString) settings = g_string_new(NULL);

    for (unsigned i = 1; i <= 50; i++)
        g_string_append_printf(settings, "Stray%u=1\n", i);
    reload(daemon, settings->str, APPLIED);
    g_assert_cmpuint(test_daemon_count_logged(daemon, "unknown key"), ==, 20);
    test_daemon_stop(daemon, SIGTERM);
    g_assert_cmpuint(test_daemon_count_logged(daemon, "the last of 30 such messages"), ==, 1);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/reload/changed-key-applies-in-place", test_key_in_place);
    g_test_add_func("/reload/unchanged-file-disturbs-nothing", test_unchanged);
    g_test_add_func("/reload/new-wiring-restarts-the-device-but-keeps-clients", test_restart);
    g_test_add_func("/reload/devices-come-and-go", test_come_and_go);
    g_test_add_func("/reload/bad-file-leaves-the-old-in-force", test_bad_file);
    g_test_add_func("/reload/empty-or-missing-file-leaves-the-old-in-force", test_lost_file);
    g_test_add_func("/reload/call-on-a-restarted-device-gets-an-error", test_call_cut_short);
    g_test_add_func("/reload/flood-of-warnings-is-cut-and-counted", test_log_flood);
    return test_run();
}
