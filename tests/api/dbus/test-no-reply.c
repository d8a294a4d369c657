/* Tests that calls which want no reply are carried out after their caller has disconnected. */
#include "support/daemon.h"
#include "support/loop.h"
#include "support/varlink.h"

#define DBUS_SEND "dbus-send --session --type=method_call --dest=org.tdad /org/tdad/hdmi0 "
#define BUSCTL "busctl --user --expect-reply=no call org.tdad /org/tdad/hdmi0 org.tdad.Cec1 "

/* A slow wire keeps messages in the queue until long after their callers have exited. */
#define SLOW_WIRE "Simulate=wire.speed=1"

static void run(const char *line)
{
    int status = -1;

    g_assert_true(g_spawn_command_line_sync(line, NULL, NULL, &status, NULL));
    g_assert_cmpint(status, ==, 0);
}

/* `data` is a command line that transmits 40:89 and the byte that is appended to the line. */
static void test_tool(gconstpointer data)
{
    g_autofree char *name = g_strndup(data, strcspn(data, " "));
    g_autofree char *program = g_find_program_in_path(name);
    g_autoptr(TestDaemon) daemon = NULL;

    if (!program) {
        g_test_skip_printf("%s is not installed", name);
        return;
    }
    daemon = test_daemon_start("tda9950", SLOW_WIRE);
    for (unsigned i = 1; i <= 8; i++) {
        g_autofree char *line = g_strdup_printf("%s%u", (const char *)data, i);

        run(line);
    }
    for (unsigned i = 1; i <= 8; i++) {
        g_autofree char *event = g_strdup_printf("Cec1.MessageSent <40:89:%02x>, *", i);

        test_expect(daemon, event);
    }
}

/* A client on either transport that can make calls without asking for replies. */
typedef struct {
    GDBusConnection *bus;
    TestVarlink *socket;
} Caller;

static Caller connect_caller(const TestDaemon *daemon, bool on_socket)
{
    if (on_socket)
        return (Caller){.socket = test_varlink_open(daemon->socket)};
    return (Caller){.bus = g_dbus_connection_new_for_address_sync(
                        g_getenv("DBUS_SESSION_BUS_ADDRESS"),
                        G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                            G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                        NULL, NULL, NULL)};
}

/* The arguments are given twice: as test_arguments() takes them, and as JSON fields. */
static void call(Caller caller, const char *method, const char *arguments, const char *json)
{
    g_autofree char *member = g_strconcat("Cec1.", method, NULL);
    g_autoptr(GVariant) values = g_variant_take_ref(test_arguments(member, arguments));

    if (caller.socket)
        test_varlink_send(caller.socket,
                          "{'method':'org.tdad.Cec.%s','oneway':true,'parameters':{%s}}", method,
                          json);
    else
        g_dbus_connection_call(caller.bus, "org.tdad", "/org/tdad/hdmi0", "org.tdad.Cec1", method,
                               values, NULL, G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL, NULL);
}

static void disconnect_caller(Caller caller)
{
    if (caller.socket) {
        test_varlink_free(caller.socket);
        return;
    }
    g_assert_true(g_dbus_connection_flush_sync(caller.bus, NULL, NULL));
    g_assert_true(g_dbus_connection_close_sync(caller.bus, NULL, NULL));
    g_object_unref(caller.bus);
}

static void test_claims_end(gconstpointer on_socket)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    const Caller caller = connect_caller(daemon, on_socket);

    call(caller, "ClaimAddress", "8", "'address':8");
    call(caller, "ClaimOpcode", "0x46", "'opcode':70");
    call(caller, "PressKey", "0, 'up'", "'address':0,'key':'up'");
    test_expect(daemon, "Cec1.MessageSent <40:44:01>, 'ok', *");
    test_wait_property(daemon, "Cec1.ClaimedAddresses", "<08>");
    test_wait_property(daemon, "Cec1.ClaimedOpcodes", "<46>");

    /* This call lasts for 50 s, and ends with the key's release. */
    call(caller, "SendKey", "5, 'down', 50000", "'address':5,'key':'down','holdMsec':50000");
    disconnect_caller(caller);
    test_expect(daemon, "Cec1.MessageSent <40:45>, 'ok', *");
    test_wait_property(daemon, "Cec1.ClaimedAddresses", "<>");
    test_wait_property(daemon, "Cec1.ClaimedOpcodes", "<>");
    test_forget_events(daemon);
    test_expect(daemon, "Cec1.MessageSent <45:44:02>, 'ok', *");
}

static void test_claimed_sender(gconstpointer on_socket)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", SLOW_WIRE);
    const Caller caller = connect_caller(daemon, on_socket);

    call(caller, "ClaimAddress", "8", "'address':8");
    test_wait_property(daemon, "Cec1.ClaimedAddresses", "<08>");
    for (unsigned i = 0; i < 3; i++)
        call(caller, "Transmit", "<80:89:01>", "'message':[128,137,1]");
    disconnect_caller(caller);
    for (unsigned i = 0; i < 3; i++)
        test_expect(daemon, "Cec1.MessageSent <80:89:01>, 'ok', *");
    test_wait_property(daemon, "Cec1.ClaimedAddresses", "<>");
}

static void test_many_callers(gconstpointer on_socket)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", SLOW_WIRE);

    for (unsigned i = 0; i < 200; i++) {
        const Caller caller = connect_caller(daemon, on_socket);

        for (unsigned n = 0; n < 5; n++)
            call(caller, "Transmit", "<40:89:01>", "'message':[64,137,1]");
        disconnect_caller(caller);
    }
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "128 other clients"));
    test_forget_events(daemon);
    test_do(daemon, "Cec1.Transmit", "<40:89:02>");
    g_assert_cmpuint(test_count_events(daemon, "Cec1.MessageSent <40:89:01>*"), <, 32);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_data_func("/no-reply/dbus-send-loses-no-call",
                         DBUS_SEND "org.tdad.Cec1.Transmit array:byte:64,137,", test_tool);
    g_test_add_data_func("/no-reply/busctl-loses-no-call", BUSCTL "Transmit ay 3 64 137 ",
                         test_tool);
    g_test_add_data_func("/no-reply/dbus/claims-and-keys-end-at-once", NULL, test_claims_end);
    g_test_add_data_func("/no-reply/socket/claims-and-keys-end-at-once", "", test_claims_end);
    g_test_add_data_func("/no-reply/dbus/address-lasts-for-its-messages", NULL,
                         test_claimed_sender);
    g_test_add_data_func("/no-reply/socket/address-lasts-for-its-messages", "",
                         test_claimed_sender);
    g_test_add_data_func("/no-reply/dbus/many-callers-are-bounded", NULL, test_many_callers);
    g_test_add_data_func("/no-reply/socket/many-callers-are-bounded", "", test_many_callers);
    return test_run();
}
