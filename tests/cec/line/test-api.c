/* Tests CEC messages and addresses through the API of the running daemon. */
#include <signal.h>

#include "base/text.h"
#include "support/daemon.h"
#include "support/loop.h"

enum {
    CLIENTS = 50,
    MESSAGES = 100,
    TV_MESSAGES = 200,
};

static void test_transmit(gconstpointer model)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start(model, NULL);

    test_do(daemon, "Cec1.Transmit", "<40:04>");
    test_expect(daemon, "Cec1.MessageSent <40:04>, 'ok', *");
    test_sim_wait(daemon, "tv.power", "on");
    test_returns(daemon, "Cec1.Request", "<40:8f>, 0x90, 60000", "<04:90:00>");
    test_expect(daemon, "Cec1.MessageReceived <04:90:00>, *");
    test_returns(daemon, "Cec1.Poll", "5", "true");
    test_returns(daemon, "Cec1.Poll", "4", "true");
    test_returns(daemon, "Cec1.Poll", "8", "false");
    test_do(daemon, "Cec1.Transmit", "<f0:04>");
}

static void test_refusals(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_fails(daemon, "Cec1.Transmit", "<>", TDAD_ERROR_INVALID_ARGUMENT, "has 0");
    test_fails(daemon, "Cec1.Transmit", "<40:00:00:00:00:00:00:00:00:00:00:00:00:00:00:00:00>",
               TDAD_ERROR_INVALID_ARGUMENT, "has 17");
    test_fails(daemon, "Cec1.Transmit", "<80:04>", TDAD_ERROR_NO_LOGICAL_ADDRESS, "send from 4");
    test_fails(daemon, "Cec1.Poll", "15", TDAD_ERROR_INVALID_ARGUMENT, "0 to 14");
    test_fails(daemon, "Cec1.Request", "<40>, 0x90, 0", TDAD_ERROR_INVALID_ARGUMENT, "Poll");
    test_fails(daemon, "Cec1.Request", "<40:8f>, 0x90, 60001", TDAD_ERROR_INVALID_ARGUMENT,
               "60000");
    test_fails(daemon, "Cec1.Request", "<40:fe>, 0x90, 60000", TDAD_ERROR_FEATURE_ABORTED,
               "TV answered opcode 0xfe");
    test_fails(daemon, "Cec1.Request", "<40:04>, 0x90, 1", TDAD_ERROR_TIMEOUT, "did not reply");
    test_fails(daemon, "Cec1.Transmit", "<48:04>", TDAD_ERROR_NOT_ACKNOWLEDGED, NULL);
    test_expect(daemon, "Cec1.MessageSent <48:04>, 'NotAcknowledged', *");
    test_sim_set(daemon, "fault.wire-refuse", "yes");
    test_fails(daemon, "Cec1.Transmit", "<4f:85>", TDAD_ERROR_REJECTED, NULL);
}

static void test_call_while_starting(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9951", "Simulate=chip.standby=yes");

    test_daemon_launch(daemon);
    test_do(daemon, "Cec1.Transmit", "<40:04>");
    test_sim_wait(daemon, "chip.standby", "no");
}

static void test_absent_chip(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9951", "Simulate=chip.present=no");

    test_daemon_launch(daemon);
    test_wait_property(daemon, "Device1.State", "'unreachable'");
    test_fails(daemon, "Cec1.Transmit", "<f0:04>", TDAD_ERROR_UNREACHABLE, "nothing answers");
    test_sim_set(daemon, "chip.present", "yes");
    test_advance(daemon, 2 * TDAD_SEC);
    test_expect(daemon, "Infrared1 added");
    test_expect(daemon, "Device1.State='ready'");
    test_expect(daemon, "Cec1.LogicalAddresses=<04>");

    test_sim_set(daemon, "chip.present", "no");
    test_fails(daemon, "Cec1.Transmit", "<40:04>", TDAD_ERROR_UNREACHABLE, "nothing answers");
    test_expect(daemon, "Device1.ChipError 'transfer-failed'");
    test_expect(daemon, "Device1.State='unreachable'");
}

static void test_two_chips(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start(
        "tda9950", "[Device second]\nBus=1\nAddress=0x35\nPhysicalAddress=2.0.0.0\n"
                   "DeviceTypes=tuner\nSimulate=tv.power=standby");

    daemon->device = "second";
    test_do(daemon, "Cec1.Transmit", "<30:04>");
    test_sim_wait(daemon, "tv.power", "on");
    daemon->device = "hdmi0";
    test_returns(daemon, "Simulator1.Get", "'tv.power'", "'standby'");
}

static void call_as(TestDaemon *daemon, TdadClient *client, const char *member, const char *text)
{
    TestDaemon other = *daemon;

    other.client = client;
    test_do(&other, member, "%s", text);
}

static void test_claims(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "DeviceTypes=");
    g_autoptr(TdadClient) other = test_daemon_connect(daemon);

    test_do(daemon, "Cec1.ClaimAddress", "4");
    call_as(daemon, other, "Cec1.ClaimAddress", "1");
    test_fails(daemon, "Cec1.ClaimAddress", "1", TDAD_ERROR_ADDRESS_IN_USE, "another client");
    test_fails(daemon, "Cec1.ClaimAddress", "5", TDAD_ERROR_ADDRESS_IN_USE, "another device");
    test_fails(daemon, "Cec1.ReleaseAddress", "1", TDAD_ERROR_NOT_FOUND, NULL);
    test_wait_property(daemon, "Cec1.ClaimedAddresses", "<01:04>");

    test_do(daemon, "Simulator1.ClearLogs", "%s", "");
    test_do(daemon, "Simulator1.Send", "<01:8f>");
    test_do(daemon, "Cec1.Transmit", "<41:8f>");
    test_expect(daemon, "Cec1.MessageReceived <41:8f>, *");
    test_returns(daemon, "Cec1.Poll", "1", "true");
    test_do(daemon, "Cec1.Transmit", "<4f:85>");
    test_expect(daemon, "Cec1.MessageReceived <4f:85>, *");
    test_advance(daemon, 2 * TDAD_SEC);
    test_returns(daemon, "Simulator1.GetWireLog", "", "['01:8f ok', '4f:85 ok']");

    g_clear_object(&other);
    test_expect(daemon, "Cec1.ClaimedAddresses=<04>");
    test_do(daemon, "Cec1.ReleaseAddress", "4");
    test_fails(daemon, "Simulator1.Send", "<04:8f>", TDAD_ERROR_NOT_ACKNOWLEDGED, NULL);
}

static void test_departure(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(GSubprocess) client = NULL;

    /* At real speed, the messages would take 40 s. */
    test_sim_set(daemon, "wire.speed", "1");
    client = g_subprocess_new(G_SUBPROCESS_FLAGS_NONE, NULL, "/proc/self/exe", "--flood-and-die",
                              daemon->socket, NULL);
    g_assert_true(g_subprocess_wait(client, NULL, NULL));
    TEST_WAIT_UNTIL(test_counter(daemon, "messagesDropped") > 0);
    test_forget_events(daemon);
    test_advance(daemon, 60 * TDAD_SEC);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.MessageSent <4f:a0*"), <=, 1);
}

/* The child process of the test above: it queues many messages and is then killed. */
static int flood_and_die(char *socket)
{
    TestDaemon daemon = {.socket = socket, .device = "hdmi0"};
    GVariant *arguments =
        test_arguments("Cec1.Transmit", "<4f:a0:00:00:00:00:00:00:00:00:00:00:00:00:00:00>");

    daemon.client = test_daemon_connect(&daemon);
    for (int i = 0; i < 100; i++)
        tdad_client_call_async(daemon.client, "hdmi0", "Cec1.Transmit", arguments, NULL, NULL);
    TEST_WAIT_UNTIL(test_counter(&daemon, "messagesSent") > 2);
    return raise(SIGKILL);
}

typedef struct {
    unsigned *answered;
    bool to_nobody;
} Expectation;

static void on_result(GObject *client, GAsyncResult *result, gpointer data)
{
    g_autofree Expectation *expectation = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) results = tdad_client_call_finish(TDAD_CLIENT(client), result, &error);

    if (expectation->to_nobody)
        g_assert_error(error, TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED);
    else
        g_assert_nonnull(results);
    ++*expectation->answered;
}

static bool goes_to_nobody(unsigned client, unsigned number)
{
    return (client + number) % 7 == 0;
}

static void send_numbered(TdadClient *client, const char *member, uint8_t header, unsigned who,
                          unsigned number, unsigned *answered)
{
    const uint8_t bytes[] = {header, 0x89, (uint8_t)who, (uint8_t)number};
    const Expectation expectation = {answered, header == 0x49};

    tdad_client_call_async(
        client, "hdmi0", member,
        g_variant_new("(@ay)", g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, bytes, 4, 1)),
        on_result, g_memdup2(&expectation, sizeof expectation));
}

/* The chip tries an unacknowledged message six times. Every other message must be logged once. */
static void check_wire(TestDaemon *daemon)
{
    g_autoptr(GVariant) log = test_call(daemon, "Simulator1.GetWireLog", "");
    g_autofree const char **lines = NULL;
    unsigned next[CLIENTS] = {0};
    unsigned tries[CLIENTS] = {0};

    g_variant_get(log, "(^a&s)", &lines);
    for (const char **line = lines; *line; line++) {
        g_auto(GStrv) words = g_strsplit(*line, " ", 2);
        g_autoptr(GByteArray) bytes = tdad_text_parse_hex(words[0], NULL);
        unsigned who;

        if (bytes->len != 4 || bytes->data[0] >> 4 != 4 || bytes->data[1] != 0x89 ||
            g_str_equal(words[1], "arbitration-lost"))
            continue;
        who = bytes->data[2];
        g_assert_cmpuint(bytes->data[3], ==, next[who]);
        g_assert_cmpstr(words[1], ==, goes_to_nobody(who, next[who]) ? "nack" : "ok");
        if (goes_to_nobody(who, next[who]) && ++tries[who] % 6 != 0)
            continue;
        next[who]++;
    }
    for (unsigned who = 0; who < CLIENTS; who++)
        g_assert_cmpuint(next[who], ==, MESSAGES);
}

static void test_fifty_clients(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start(
        "tda9951", "Simulate=wire.speed=2000, wire.log-limit=100000, wire.strangers=8");
    g_autoptr(GPtrArray) clients = g_ptr_array_new_with_free_func(g_object_unref);
    unsigned answered = 0;

    for (unsigned who = 0; who < CLIENTS; who++)
        g_ptr_array_add(clients, test_daemon_connect(daemon));
    for (unsigned number = 0; number < MESSAGES; number++)
        for (unsigned who = 0; who < CLIENTS; who++)
            send_numbered(clients->pdata[who], "Cec1.Transmit",
                          goes_to_nobody(who, number) ? 0x49 : 0x48, who, number, &answered);
    for (unsigned number = 0; number < TV_MESSAGES; number++) {
        TEST_WAIT_UNTIL(answered >= number * (CLIENTS * MESSAGES / TV_MESSAGES));
        test_do(daemon, "Simulator1.Send", "<0f:a0:00:00:01:%02x>", number);
        test_expect(daemon, "Cec1.MessageReceived <0f:a0:00:00:01:*>, *");
    }
    TEST_WAIT_UNTIL(answered == CLIENTS * MESSAGES);
    check_wire(daemon);
    g_assert_cmpuint(test_counter(daemon, "messagesReceived"), ==, TV_MESSAGES);
}

int main(int argc, char **argv)
{
    if (argc == 3 && g_str_equal(argv[1], "--flood-and-die"))
        return flood_and_die(argv[2]);
    test_init(&argc, &argv);
    g_test_add_data_func("/transport/sends-asks-and-polls/tda9950", "tda9950", test_transmit);
    g_test_add_data_func("/transport/sends-asks-and-polls/tda9951", "tda9951", test_transmit);
    g_test_add_func("/transport/each-refusal-has-its-own-error", test_refusals);
    g_test_add_func("/transport/call-waits-while-the-chip-starts", test_call_while_starting);
    g_test_add_func("/transport/chip-may-come-and-go", test_absent_chip);
    g_test_add_func("/transport/two-chips-are-two-devices", test_two_chips);
    g_test_add_func("/transport/claimed-addresses-are-the-clients-own", test_claims);
    g_test_add_func("/transport/departed-clients-messages-are-dropped", test_departure);
    g_test_add_func("/transport/fifty-clients-share-the-line", test_fifty_clients);
    return test_run();
}
