/* Tests that the daemon carries on while the D-Bus daemon is stopped with SIGSTOP. */
#include <signal.h>

#include "api/dbus/signals.h"
#include "support/child.h"
#include "support/files.h"
#include "support/loop.h"
#include "support/tdad.h"

typedef struct {
    char *folder;
    GSubprocess *process;
} Bus;

/* Starts a bus of the test's own, which the daemon takes for the session bus. */
static void start_bus(Bus *bus, gconstpointer unused)
{
    g_autoptr(GSubprocessLauncher) launcher = test_launcher_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_autofree char *address = NULL;
    g_autoptr(TdadClient) client = NULL;

    bus->folder = test_folder_new();
    address = g_strconcat("unix:path=", bus->folder, "/bus", NULL);
    g_setenv("DBUS_SESSION_BUS_ADDRESS", address, TRUE);
    bus->process = g_subprocess_launcher_spawn(launcher, NULL, "dbus-daemon", "--session",
                                               "--nofork", "--address", address, NULL);
    g_assert_nonnull(bus->process);
    TEST_WAIT_UNTIL((client = tdad_client_new_dbus(G_BUS_TYPE_SESSION, NULL)));
}

static void kill_bus(Bus *bus, gconstpointer unused)
{
    g_subprocess_force_exit(bus->process);
    g_assert_true(g_subprocess_wait(bus->process, NULL, NULL));
    g_object_unref(bus->process);
    test_folder_remove(bus->folder);
    g_free(bus->folder);
}

static bool is_on_bus(void)
{
    g_autoptr(TdadClient) client = tdad_client_new_dbus(G_BUS_TYPE_SESSION, NULL);
    g_autoptr(GVariant) devices = client ? tdad_client_list_devices(client, NULL) : NULL;

    return devices != NULL;
}

/* `data` is not NULL if the bus is to continue before the daemon is stopped. */
static void test_stopped_before_start(Bus *bus, gconstpointer data)
{
    g_autoptr(TestTdad) run = NULL;
    g_autoptr(TdadClient) client = NULL;
    g_autoptr(GVariant) devices = NULL;

    g_subprocess_send_signal(bus->process, SIGSTOP);
    run = test_tdad_start("--simulate=tda9950", NULL);
    test_tdad_expect(run, "*READY=1*");
    client = test_tdad_connect(run);
    devices = tdad_client_list_devices(client, NULL);
    g_assert_nonnull(devices);
    if (data) {
        g_subprocess_send_signal(bus->process, SIGCONT);
        TEST_WAIT_UNTIL(is_on_bus());
    }
    g_assert_cmpint(test_tdad_end(run, SIGTERM), ==, 0);
}

/* Each call changes a property, and so makes one signal. */
static void overflow_backlog(TestDaemon *daemon)
{
    for (unsigned i = 0; !test_daemon_has_logged(daemon, "dropping signals"); i++) {
        g_assert_cmpuint(i, <, 2 * TDAD_DBUS_MAX_BACKLOG);
        test_do(daemon, i % 2 ? "Cec1.ReleaseOpcode" : "Cec1.ClaimOpcode", "0x89");
    }
}

typedef struct {
    char *claimed_opcodes; /* the value of ClaimedOpcodes in the latest event */
    bool second_device;
} View;

static void on_event(TdadClient *client, const TdadEvent *event, View *view)
{
    g_autoptr(GVariant) value =
        event->signal ? NULL : g_variant_lookup_value(event->values, "ClaimedOpcodes", NULL);

    if (g_str_equal(event->device, "hdmi1")) {
        view->second_device |= event->kind == TDAD_EVENT_ADDED;
    } else if (value) {
        g_free(view->claimed_opcodes);
        view->claimed_opcodes = test_print(value);
    }
}

static void test_clients_catch_up(Bus *bus, gconstpointer unused)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TdadClient) client = tdad_client_new_dbus(G_BUS_TYPE_SESSION, NULL);
    View view = {0};

    g_signal_connect(client, "event", G_CALLBACK(on_event), &view);
    TEST_WAIT_UNTIL(tdad_client_subscribe(client, NULL));
    g_subprocess_send_signal(bus->process, SIGSTOP);
    overflow_backlog(daemon);
    test_do(daemon, "Cec1.ClaimOpcode", "0x89");
    test_do(daemon, "Cec1.ClaimOpcode", "0xa0");
    test_daemon_reload(daemon, "[Device hdmi1]\nBus=/dev/i2c-2\nPhysicalAddress=2.0.0.0");
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "reloaded"));
    test_do(daemon, "Cec1.Transmit", "<40:8f>");
    test_expect(daemon, "Cec1.MessageReceived <04:90:*");

    g_subprocess_send_signal(bus->process, SIGCONT);
    TEST_WAIT_UNTIL(g_strcmp0(view.claimed_opcodes, "<89:a0>") == 0 && view.second_device);
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "reading again"));
    g_signal_handlers_disconnect_by_data(client, &view);
    g_free(view.claimed_opcodes);
}

/*
 * With TvStandbyOnPowerOff=yes, a stopping daemon asks systemd over the bus whether the host is
 * powering off.
 */
static void test_stop(Bus *bus, gconstpointer unused)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "TvStandbyOnPowerOff=yes");

    TEST_WAIT_UNTIL(is_on_bus());
    test_do(daemon, "Cec1.TakeInput", "%s", "");
    g_subprocess_send_signal(bus->process, SIGSTOP);
    overflow_backlog(daemon);
    test_daemon_stop(daemon, SIGTERM);
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "leaving the TV on"));
    g_assert_false(test_daemon_has_logged(daemon, "going ahead"));
}

int main(int argc, char **argv)
{
    g_setenv("TDAD_TEST_TRANSPORT", "socket", TRUE);
    test_init(&argc, &argv);
    g_test_add("/bus-stall/daemon-starts-and-stops-without-the-bus", Bus, NULL, start_bus,
               test_stopped_before_start, kill_bus);
    g_test_add("/bus-stall/daemon-joins-the-bus-when-it-continues", Bus, "continue", start_bus,
               test_stopped_before_start, kill_bus);
    g_test_add("/bus-stall/signals-are-bounded-and-clients-catch-up", Bus, NULL, start_bus,
               test_clients_catch_up, kill_bus);
    g_test_add("/bus-stall/daemon-stops-with-signals-unsent", Bus, NULL, start_bus, test_stop,
               kill_bus);
    return g_test_run();
}
