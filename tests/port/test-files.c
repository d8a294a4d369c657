/*
 * Tests reading the physical address from a fake DRM connector in a folder, and from an EDID file.
 */
#include <glib/gstdio.h>
#include <sys/stat.h>

#include "support/edid.h"
#include "support/loop.h"
#include "support/port.h"

#define AUTO "PhysicalAddress=auto\nHotplugDebounceMsec=10\n"
#define DRM AUTO "DrmFolder=drm\n"

static char *path_of(const TestDaemon *daemon, const char *connector, const char *file)
{
    return g_build_filename(daemon->folder, "drm", connector, file, NULL);
}

/* An address of 0 makes a connector with no EDID. */
static void stage(const TestDaemon *daemon, const char *connector, const char *status,
                  uint16_t address)
{
    g_autofree char *folder = path_of(daemon, connector, NULL);
    g_autofree char *status_path = path_of(daemon, connector, "status");
    g_autofree char *edid_path = path_of(daemon, connector, "edid");
    g_autofree char *line = g_strconcat(status, "\n", NULL);

    g_assert_no_errno(g_mkdir_with_parents(folder, 0755));
    if (address != 0)
        test_edid_write(edid_path, address);
    else
        g_assert_true(g_file_set_contents(edid_path, "", 0, NULL));
    g_assert_true(g_file_set_contents(status_path, line, -1, NULL));
}

static TestDaemon *new_box(const char *settings)
{
    TestDaemon *daemon = test_daemon_new("tda9950", settings);

    stage(daemon, "card0-eDP-1", "connected", 0x4000);
    stage(daemon, "card0-DP-1", "disconnected", 0);
    return daemon;
}

static void test_only_connector(void)
{
    g_autoptr(TestDaemon) daemon = new_box(DRM);

    stage(daemon, "card1-HDMI-A-1", "connected", 0x2000);
    test_daemon_launch(daemon);
    test_port_wait_address(daemon, 0x2000);
    test_wait_property(daemon, "Port1.Connector", "'card1-HDMI-A-1'");

    /* Once the repeated probes have ended, only an event can start another probe. */
    test_advance(daemon, 10 * TDAD_SEC);

    const uint64_t reads = test_counter(daemon, "edidReads");

    test_advance(daemon, 600 * TDAD_SEC);
    g_assert_cmpuint(test_counter(daemon, "edidReads"), ==, reads);
    stage(daemon, "card1-HDMI-A-1", "disconnected", 0);
    test_wait_property(daemon, "Port1.Connected", "false");
    test_port_wait_address(daemon, 0x2000);
    stage(daemon, "card1-HDMI-A-1", "connected", 0x3100);
    test_expect(daemon, "Cec1.MessageSent <4f:84:31:00:04>, 'ok'*");
}

static void test_late_edid(void)
{
    g_autoptr(TestDaemon) daemon = new_box(DRM);
    g_autofree char *edid = path_of(daemon, "card0-HDMI-A-1", "edid");
    g_autofree char *unwatched = g_build_filename(daemon->folder, "edid", NULL);

    /* Through a link, the EDID changes with no event, as it does in sysfs. */
    stage(daemon, "card0-HDMI-A-1", "connected", 0);
    test_edid_write(unwatched, 0x1000);
    g_assert_no_errno(g_remove(edid));
    g_assert_no_errno(symlink(unwatched, edid));
    test_daemon_launch(daemon);
    test_port_wait_address(daemon, 0x1000);
    test_edid_write(unwatched, 0x2000);
    test_advance(daemon, 8 * TDAD_SEC);
    test_port_wait_address(daemon, 0x2000);
}

static void test_late_driver(void)
{
    g_autoptr(TestDaemon) daemon = new_box(DRM);

    test_daemon_launch(daemon);
    test_advance(daemon, 10 * TDAD_SEC);
    test_fails(daemon, "Port1.ReadEdid", "", TDAD_ERROR_NOT_SUPPORTED, NULL);
    TEST_WAIT_UNTIL(
        test_daemon_has_logged(daemon, "set Connector= to one of card0-DP-1, card0-eDP-1"));
    stage(daemon, "card0-HDMI-A-1", "unknown", 0x2000);
    test_port_wait_address(daemon, 0x2000);
    test_port_assert_property(daemon, "Connected", "true");
}

static void test_several(void)
{
    g_autoptr(TestDaemon) daemon = new_box(DRM);

    stage(daemon, "card0-HDMI-A-1", "disconnected", 0);
    stage(daemon, "card0-HDMI-A-2", "connected", 0x2000);
    test_daemon_launch(daemon);
    test_advance(daemon, TDAD_SEC);
    test_port_assert_property(daemon, "Problem", "*card0-HDMI-A-1, card0-HDMI-A-2*Connector=*");
    test_port_wait_address(daemon, 0xffff);
}

static void test_named(void)
{
    g_autoptr(TestDaemon) daemon = new_box(DRM "Connector=hdmi-a-1");

    stage(daemon, "card0-HDMI-A-1", "connected", 0x3000);
    stage(daemon, "card0-HDMI-A-10", "connected", 0x2000);
    test_daemon_launch(daemon);
    test_port_wait_address(daemon, 0x3000);
}

static void test_file(void)
{
    g_autoptr(TestDaemon) daemon = test_port_launch(AUTO "EdidFile=tv.edid");
    g_autofree char *path = g_build_filename(daemon->folder, "tv.edid", NULL);

    test_wait_property(daemon, "Port1.Problem", "*tv.edid: No such file*");
    test_edid_write(path, 0x2100);
    test_port_wait_address(daemon, 0x2100);
    test_port_assert_property(daemon, "Connected", "true");
    g_assert_true(g_file_set_contents(path, "00 ff ff ff ff ff ff 00\n", -1, NULL));
    test_wait_property(daemon, "Port1.Problem", "*truncated*");
    g_assert_no_errno(g_remove(path));
    g_assert_no_errno(mkfifo(path, 0600));
    test_wait_property(daemon, "Port1.Problem", "*not a regular file*");
    test_port_wait_address(daemon, 0x2100);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/port-drm/only-hdmi-connector-is-followed-by-events", test_only_connector);
    g_test_add_func("/port-drm/edid-that-lags-behind-the-event-is-caught", test_late_edid);
    g_test_add_func("/port-drm/port-appears-with-its-driver", test_late_driver);
    g_test_add_func("/port-drm/several-connectors-are-not-guessed-between", test_several);
    g_test_add_func("/port-drm/named-connector-is-used", test_named);
    g_test_add_func("/port-file/changes-are-followed", test_file);
    return test_run();
}
