/*
 * Tests killing and restarting the D-Bus daemon while clients of both transports are making calls.
 */
#include <glib/gstdio.h>
#include <signal.h>

#include "host/logind.h"
#include "support/daemon.h"
#include "support/loop.h"

enum {
    RESTARTS = 3,
    BUS_CLIENTS = 8,
    CALLS_EACH = 20,
    SOCKET_CALLS = 10,
};

typedef struct {
    unsigned made;
    unsigned answered;
    unsigned sent;
} Tally;

/* Starts a private bus, which the daemon uses as its session bus. */
static GSubprocess *start_bus(const char *path)
{
    GSubprocess *bus;

    g_remove(path);
    bus = g_subprocess_new(G_SUBPROCESS_FLAGS_STDERR_SILENCE, NULL, "dbus-daemon", "--session",
                           "--nofork", "--address", g_getenv("DBUS_SESSION_BUS_ADDRESS"), NULL);
    g_assert_nonnull(bus);
    TEST_WAIT_UNTIL(g_file_test(path, G_FILE_TEST_EXISTS));
    return bus;
}

/* Points both bus addresses at a path in the daemon's folder, and returns that path. */
static char *choose_bus(const TestDaemon *daemon)
{
    char *path = g_build_filename(daemon->folder, "bus", NULL);
    g_autofree char *address = g_strconcat("unix:path=", path, NULL);

    g_setenv("DBUS_SESSION_BUS_ADDRESS", address, TRUE);
    g_setenv("DBUS_SYSTEM_BUS_ADDRESS", address, TRUE);
    return path;
}

static void kill_bus(GSubprocess *bus)
{
    g_subprocess_send_signal(bus, SIGKILL);
    g_assert_true(g_subprocess_wait(bus, NULL, NULL));
    g_object_unref(bus);
}

static bool is_on_bus(void)
{
    g_autoptr(TdadClient) client = tdad_client_new_dbus(G_BUS_TYPE_SESSION, NULL);
    g_autoptr(GVariant) devices = client ? tdad_client_list_devices(client, NULL) : NULL;

    return devices != NULL;
}

static void on_answer(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autoptr(GVariant) results = tdad_client_call_finish(TDAD_CLIENT(client), result, NULL);
    Tally *tally = data;

    tally->answered++;
    tally->sent += results != NULL;
}

/* Transmits `count` vendor commands, each with a unique serial number. */
static void transmit(TdadClient *client, unsigned count, Tally *tally, unsigned *serial)
{
    for (unsigned i = 0; i < count; i++, (*serial)++) {
        g_autofree char *text = g_strdup_printf("<40:89:%02x:%02x>", *serial >> 8, *serial & 0xff);
        g_autoptr(GVariant) message = g_variant_take_ref(test_arguments("Cec1.Transmit", text));

        tally->made++;
        tdad_client_call_async(client, "hdmi0", "Cec1.Transmit", message, on_answer, tally);
    }
}

static void call(TdadClient *client, const char *member, const char *text)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) arguments = g_variant_take_ref(test_arguments(member, text));
    g_autoptr(GVariant) results = tdad_client_call(client, "hdmi0", member, arguments, &error);

    g_assert_no_error(error);
    g_assert_nonnull(results);
}

static void assert_none_twice(TestDaemon *daemon, unsigned at_least)
{
    g_autoptr(GVariant) log = test_call(daemon, "Simulator1.GetWireLog", "");
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    g_autofree char **lines = NULL;

    g_variant_get(log, "(^a&s)", &lines);
    for (char **line = lines; *line; line++)
        if (g_pattern_match_simple("40:89:* ok", *line))
            g_assert_true(g_hash_table_add(seen, *line));
    g_assert_cmpuint(g_hash_table_size(seen), >=, at_least);
}

/* The daemon's own test client is on the socket, and so outlasts the bus. */
static void lose_bus_under_load(TestDaemon *daemon, GSubprocess *bus, unsigned *serial)
{
    g_autoptr(GPtrArray) clients = g_ptr_array_new_with_free_func(g_object_unref);
    Tally on_bus = {0};
    Tally on_socket = {0};

    for (unsigned i = 0; i < BUS_CLIENTS; i++)
        g_ptr_array_add(clients, tdad_client_new_dbus(G_BUS_TYPE_SESSION, NULL));
    call(clients->pdata[0], "Cec1.ClaimAddress", "8");
    call(clients->pdata[1], "Cec1.ClaimOpcode", "0x46");
    call(clients->pdata[2], "Cec1.PressKey", "0, 'up'");
    for (unsigned i = 0; i < BUS_CLIENTS; i++)
        transmit(clients->pdata[i], CALLS_EACH, &on_bus, serial);
    transmit(daemon->client, SOCKET_CALLS, &on_socket, serial);
    TEST_WAIT_UNTIL(on_bus.answered > 0);
    kill_bus(bus);

    TEST_WAIT_UNTIL(on_bus.answered == on_bus.made && on_socket.answered == on_socket.made);
    g_assert_cmpuint(on_socket.sent, ==, SOCKET_CALLS);
    test_wait_property(daemon, "Cec1.ClaimedAddresses", "<>");
    test_wait_property(daemon, "Cec1.ClaimedOpcodes", "<>");
    test_expect(daemon, "Cec1.MessageSent <40:45>, 'ok', *");
    assert_none_twice(daemon, on_bus.sent + on_socket.sent);
}

static void test_restart_under_load(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9951", NULL);
    g_autofree char *path = choose_bus(daemon);
    GSubprocess *bus = start_bus(path);
    unsigned serial = 0;

    test_daemon_launch(daemon);
    test_daemon_wait_ready(daemon);
    for (unsigned round = 0; round < RESTARTS; round++) {
        lose_bus_under_load(daemon, bus, &serial);
        bus = start_bus(path);
        TEST_WAIT_UNTIL(is_on_bus());
    }
    g_assert_cmpuint(test_counter(daemon, "messagesDropped"), >, 0);
    test_daemon_stop(daemon, SIGTERM);
    kill_bus(bus);
}

static void test_subscribe_too_late(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9950", NULL);
    g_autofree char *path = choose_bus(daemon);
    GSubprocess *bus = start_bus(path);
    g_autoptr(TdadClient) client = NULL;
    g_autoptr(GError) error = NULL;

    TEST_WAIT_UNTIL((client = tdad_client_new_dbus(G_BUS_TYPE_SESSION, NULL)));
    kill_bus(bus);
    g_assert_null(tdad_client_list_devices(client, NULL));
    g_assert_false(tdad_client_subscribe(client, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CLOSED);
}

static GDBusConnection *connect_to_bus(void)
{
    return g_dbus_connection_new_for_address_sync(
        g_getenv("DBUS_SESSION_BUS_ADDRESS"),
        G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
            G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
        NULL, NULL, NULL);
}

/* The main loop does not run between the start of the connection attempt and the bus's death. */
static void test_bus_goes_as_logind_is_sought(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9950", NULL);
    g_autofree char *path = choose_bus(daemon);
    GSubprocess *bus = start_bus(path);
    g_autoptr(TdadClock) clock = tdad_clock_new();
    g_autoptr(GDBusConnection) witness = NULL;
    TdadLogind *logind;
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    TEST_WAIT_UNTIL((witness = connect_to_bus()));
    test_drain_loop();
    logind = tdad_logind_new(clock, G_BUS_TYPE_SESSION);
    while (!g_main_context_pending(NULL))
        g_thread_yield();
    kill_bus(bus);
    while (!g_dbus_connection_is_closed(witness))
        g_thread_yield();
    test_drain_loop();

    tdad_logind_suspend_async(logind, test_store_result, &result);
    while (!result)
        g_main_context_iteration(NULL, TRUE);
    g_assert_false(tdad_logind_finish(logind, result, &error));
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_FAILED);
    tdad_logind_close(logind);
    g_clear_object(&result);
    /* The request has begun another connection, which holds a reference. */
    g_object_add_weak_pointer(G_OBJECT(logind), (gpointer *)&logind);
    g_object_unref(logind);
    while (logind)
        g_main_context_iteration(NULL, TRUE);
}

int main(int argc, char **argv)
{
    g_setenv("TDAD_TEST_TRANSPORT", "socket", TRUE);
    test_init(&argc, &argv);
    g_test_add_func("/bus-restart/clients-are-let-go-and-the-daemon-returns",
                    test_restart_under_load);
    g_test_add_func("/bus-restart/client-that-subscribes-too-late-gets-an-error",
                    test_subscribe_too_late);
    g_test_add_func("/bus-restart/bus-may-go-just-as-logind-is-sought",
                    test_bus_goes_as_logind_is_sought);
    return g_test_run();
}
