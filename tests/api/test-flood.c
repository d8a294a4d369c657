/*
 * For every method in data/dbus, one client floods the daemon with calls and then leaves. Its
 * unanswered calls must stay within the limits of docs/reference/limits.md and end after it has
 * left, and another client's QueryPower must get onto the CEC line within a few frames throughout.
 */
#include <signal.h>
#include <sys/socket.h>

#include "api/dbus/names.h"
#include "api/schema.h"
#include "support/child.h"
#include "support/daemon.h"
#include "support/loop.h"
#include "support/varlink.h"

/* With these settings a TDA9951 offers every interface. */
#define SETTINGS                                                                                   \
    "CtHpdLine=gpiochip0:21\nLsOeLine=gpiochip0:22\nDisplayLayout=7-segment\nPanelKeys=yes\n"      \
    "WakeTriggers=panel:1\nCecVersion=2.0\nDdcBus=/dev/i2c-2\nSimulate=rtc.time=1930807800"
#define AMPLIFIER_SETTINGS "\nDeviceTypes=playback audio\nLogicalAddresses=4 5\n"

enum {
    BATCH = 300,
    BATCHES_MAX = 5,
    /* The frame on the line, one turn of the flood, one of the daemon, and the daemon's answers. */
    FRAMES_AHEAD_MAX = 8,
    CEC_LIMIT = 128 + 1, /* the queued calls, and the one on the CEC line */
    GENERAL_LIMIT = 1024,
    SOCKET_LIMIT = 256,
};

/* How to flood a method. One that has no arguments and the general limit needs no entry. */
typedef struct {
    const char *member;
    const char *arguments[2]; /* used alternately, so that each call changes something */
    unsigned limit;           /* of unanswered calls; 0 for GENERAL_LIMIT */
    const char *undo;         /* a method that is called after each call, with its arguments */
    bool joins;               /* the client must call JoinAddress first */
    bool amplifier;           /* the box must be an amplifier in system audio mode */
} Recipe;

static const Recipe recipes[] = {
    {"Cec1.Transmit", {"<40:8f>"}, CEC_LIMIT},
    /* Sent to the box itself, these leave the queue at once and then all wait for a reply. */
    {"Cec1.Request", {"<44:90:00>, 0x9e, 60000"}, 256},
    {"Cec1.Poll", {"0"}, CEC_LIMIT},
    {"Cec1.CheckAddress", {"4"}, CEC_LIMIT},
    {"Cec1.ClaimAddress", {"8"}, CEC_LIMIT, "Cec1.ReleaseAddress"},
    {"Cec1.ReleaseAddress", {"8"}, CEC_LIMIT, "Cec1.ClaimAddress"},
    {"Cec1.JoinAddress", {"1, 0x1000", "8, 0x2000"}},
    {"Cec1.TransmitJoined", {"<10:8f>, 1", "<10:04>, 2"}, CEC_LIMIT, .joins = true},
    {"Cec1.TakeInput", {NULL}, CEC_LIMIT},
    {"Cec1.ReleaseInput", {NULL}, CEC_LIMIT},
    {"Cec1.SwitchInput", {"0x2000", "0x3000"}, CEC_LIMIT},
    {"Cec1.Wake", {"0"}, CEC_LIMIT},
    {"Cec1.Standby", {"0"}, CEC_LIMIT},
    {"Cec1.QueryPower", {"0"}, CEC_LIMIT},
    {"Cec1.QueryAudio", {NULL}, CEC_LIMIT},
    {"Cec1.ChangeVolume", {"100", "-100"}, CEC_LIMIT},
    {"Cec1.SetVolume", {"100", "0"}, CEC_LIMIT},
    {"Cec1.QuerySystemAudio", {NULL}, CEC_LIMIT},
    {"Cec1.SetSystemAudio", {"false", "true"}, CEC_LIMIT},
    {"Cec1.SetAudioStatus", {"10, false", "20, true"}, .amplifier = true},
    {"Cec1.SendKeys", {"0, ['up', 'down'], 60000"}, CEC_LIMIT},
    {"Cec1.SetMute", {"true", "false"}, CEC_LIMIT},
    {"Cec1.ToggleMute", {NULL}, CEC_LIMIT},
    {"Cec1.SendKey", {"0, 'up', 60000"}, CEC_LIMIT},
    {"Cec1.PressKey", {"0, 'up'", "0, 'down'"}, CEC_LIMIT},
    {"Cec1.ReleaseKey", {"0"}, CEC_LIMIT},
    {"Cec1.ShowOsdString", {"'one', false", "'two', true"}, CEC_LIMIT},
    {"Cec1.SetOsdName", {"'one'", "'two'"}},
    {"Cec1.SetPowerStatus", {"'standby'", "'on'"}},
    {"Cec1.SetDeckStatus", {"'play'", "'stop'"}},
    {"Cec1.SetMenuActive", {"false", "true"}},
    {"Cec1.ClaimOpcode", {"0x89"}, 0, "Cec1.ReleaseOpcode"},
    {"Cec1.ReleaseOpcode", {"0x89"}, 0, "Cec1.ClaimOpcode"},
    {"Clock1.SetTime", {"1930807800", "1930809800"}},
    {"Clock1.SetAlarm", {"'a', 2000000000, 'wake'", "'a', 2000000060, 'wake'"}, 11024},
    {"Clock1.SetRepeatingAlarm",
     {"'a', 'daily', '08:00', '', 'wake'", "'a', 'mon', '09:00', 'Europe/Berlin', 'wake'"},
     11024},
    {"Clock1.CancelAlarm", {"'a'"}, 11024},
    {"Clock1.StartTimer", {"1, 600, false, 'wake'", "2, 900, true, 'wake'"}},
    {"Clock1.StopTimer", {"1", "2"}},
    /* This is refused. A chip that was reset again and again could serve no client. */
    {"Device1.Reset", {"false"}},
    {"Display1.ShowText", {"'12:34'", "'56:78'"}, 2048},
    {"Display1.SetSegments", {"0, <01>", "0, <02>"}, 2048},
    {"Display1.SetIndicator", {"'record', true", "'record', false"}, 2048},
    {"Display1.Clear", {NULL}, 2048},
    {"Infrared1.SetProtocols", {"['rc5']", "['rc6']"}},
    {"Port1.SetPower", {"'on'"}},
    {"Simulator1.Set", {"'amp.mute', 'yes'", "'amp.mute', 'no'"}},
    {"Simulator1.Get", {"'amp.mute'"}},
    /*
     * This message needs no answer. The daemon's answers would go ahead of all clients, as CEC
     * requires.
     */
    {"Simulator1.Send", {"<04:90:00>"}, 10000},
    {"Simulator1.PressTvKey", {"1, 0", "2, 0"}},
    {"Simulator1.PressInfrared", {"'rc5', 0, 1, 0"}},
    {"Simulator1.SendInfrared", {"'rc5', 0, 1, true", "'rc5', 0, 1, false"}},
    {"Simulator1.PressPanelKey", {"2, 0"}},
    {"Simulator1.SetPanelKey", {"2, true", "2, false"}},
    {"Simulator1.AdvanceTime", {"1000"}},
    {"Simulator1.JumpTime", {"100"}},
    /* A chip that stayed in Standby could send no CEC message for any client. */
    {"Standby1.Enter", {NULL}, 0, "Standby1.Leave"},
    {"Standby1.SetTriggers", {"['panel:1'], []", "['panel:2'], []"}},
};

/* A client with a bare connection, which can be closed with calls unanswered. */
typedef struct {
    GDBusConnection *bus;
    TestVarlink *socket;
    unsigned sent;
    unsigned answered;
    unsigned failed;
} Client;

/* A call that is refused for its arguments or the configuration would not test the limits. */
static void assert_call_was_valid(const char *reply)
{
    static const char *const faults[] = {"Invalid", "NotSupported", "NotConfigured", "Unknown"};

    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++)
        if (strstr(reply, faults[i]))
            g_error("the flood's calls are not valid; correct its recipe: %s", reply);
}

static void on_flood_reply(GObject *bus, GAsyncResult *result, gpointer data)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply =
        g_dbus_connection_call_finish(G_DBUS_CONNECTION(bus), result, &error);
    g_autofree char *name = error ? g_dbus_error_get_remote_error(error) : NULL;

    if (name)
        assert_call_was_valid(name);
    ((Client *)data)->answered++;
    ((Client *)data)->failed += reply == NULL;
}

static void read_socket_replies(Client *client)
{
    char byte;

    while (client->socket && (memchr(client->socket->input->str, 0, client->socket->input->len) ||
                              recv(client->socket->fd, &byte, 1, MSG_PEEK) > 0)) {
        g_autofree char *reply = test_varlink_read(client->socket);

        g_assert_nonnull(reply);
        if (strstr(reply, "\"error\":")) {
            assert_call_was_valid(reply);
            client->failed++;
        }
        client->answered++;
    }
}

static bool has_all_answers(Client *client)
{
    read_socket_replies(client);
    return client->answered == client->sent;
}

static void send_call(Client *client, const char *member, GVariant *arguments)
{
    g_auto(GStrv) names = g_strsplit(member, ".", 2);
    GDBusInterfaceInfo *interface = tdad_schema_find(names[0]);

    client->sent++;
    if (client->bus) {
        g_dbus_connection_call(client->bus, TDAD_BUS_NAME, TDAD_DEVICE_PATH "hdmi0",
                               interface->name, names[1], arguments, NULL, G_DBUS_CALL_FLAGS_NONE,
                               G_MAXINT, NULL, on_flood_reply, client);
        return;
    }

    const GDBusMethodInfo *method = g_dbus_interface_info_lookup_method(interface, names[1]);
    g_autofree char *name = tdad_json_interface_name(interface);
    g_autoptr(json_t) parameters = tdad_json_from_arguments(method->in_args, arguments);
    g_autofree char *text = json_dumps(parameters, 0);

    test_varlink_send(client->socket, "{'method':'%s.%s','parameters':%s}", name, names[1], text);
}

static void send_batch(Client *client, const Recipe *recipe)
{
    g_autoptr(GVariant) even = test_arguments(recipe->member, recipe->arguments[0]);
    g_autoptr(GVariant) odd =
        test_arguments(recipe->member, recipe->arguments[1] ?: recipe->arguments[0]);

    for (unsigned i = 0; i < BATCH; i++)
        send_call(client, i % 2 && recipe->undo ? recipe->undo : recipe->member,
                  i % 2 ? odd : even);
}

/* Waits until the daemon has taken in the calls, and gives how many of them are unanswered. */
static int64_t await_intake(Client *client, TestVarlink *monitor)
{
    /* The second round trip lets the daemon send the refusals that it deferred to its main loop. */
    for (int i = 0; client->bus && i < 2; i++)
        g_variant_unref(g_dbus_connection_call_sync(
            client->bus, TDAD_BUS_NAME, TDAD_DEVICE_PATH "hdmi0", TDAD_DBUS_PROPERTIES, "GetAll",
            g_variant_new("(s)", "org.tdad.Device1"), NULL, G_DBUS_CALL_FLAGS_NONE, G_MAXINT, NULL,
            NULL));
    if (client->socket) {
        TEST_WAIT_UNTIL(has_all_answers(client) ||
                        test_varlink_counter(monitor, "callsUnanswered") > 0);
        /* The socket is read in pieces, with a turn of the daemon's main loop for each. */
        for (int i = 0; i < 16; i++)
            test_varlink_counter(monitor, "callsUnanswered");
    }
    return test_varlink_counter(monitor, "callsUnanswered");
}

static void send_text_call(Client *client, const char *member, const char *text)
{
    g_autoptr(GVariant) arguments = test_arguments(member, text);

    send_call(client, member, arguments);
}

/* Counts the box's frames ahead of its question to the amplifier. Retries do not count. */
static unsigned count_frames_ahead(TestDaemon *daemon, const char *question)
{
    g_autoptr(GVariant) log = test_call(daemon, "Simulator1.GetWireLog", "");
    g_autofree const char **lines = NULL;
    unsigned frames = 0;

    g_variant_get(log, "(^a&s)", &lines);
    for (const char **line = lines; *line; line++) {
        if (g_str_has_prefix(*line, question))
            return frames;
        frames += **line == '4' && g_str_has_suffix(*line, " ok");
    }
    g_error("QueryPower is not in the wire log");
}

/*
 * Asks the amplifier, whose power status no flood asks for, or the TV if the box is the amplifier.
 * The wire runs at its real speed until the call is queued, so that a pause of this process does
 * not add frames to the count.
 */
static void assert_other_client_is_served(TestDaemon *daemon, Client *other, bool ask_tv)
{
    send_text_call(other, "Simulator1.ClearLogs", "");
    send_text_call(other, "Cec1.QueryPower", ask_tv ? "0" : "5");
    send_text_call(other, "Simulator1.Set", "'wire.speed', '20'");
    TEST_WAIT_UNTIL(has_all_answers(other));
    g_assert_cmpuint(other->failed, ==, 0);
    test_sim_set(daemon, "wire.speed", "1");
    g_assert_cmpuint(count_frames_ahead(daemon, ask_tv ? "40:8f" : "45:8f"), <=, FRAMES_AHEAD_MAX);
}

static Recipe find_recipe(const char *member)
{
    g_auto(GStrv) names = g_strsplit(member, ".", 2);
    const GDBusMethodInfo *method =
        g_dbus_interface_info_lookup_method(tdad_schema_find(names[0]), names[1]);

    for (size_t i = 0; i < G_N_ELEMENTS(recipes); i++)
        if (g_str_equal(recipes[i].member, member))
            return recipes[i];
    if (method->in_args && method->in_args[0])
        g_error("%s takes arguments; add it to the recipes in %s", member, __FILE__);
    return (Recipe){member};
}

static Client connect_client(TestDaemon *daemon)
{
    if (test_uses_socket())
        return (Client){.socket = test_varlink_open(daemon->socket)};
    return (Client){.bus = g_dbus_connection_new_for_address_sync(
                        g_getenv("DBUS_SESSION_BUS_ADDRESS"),
                        G_DBUS_CONNECTION_FLAGS_AUTHENTICATION_CLIENT |
                            G_DBUS_CONNECTION_FLAGS_MESSAGE_BUS_CONNECTION,
                        NULL, NULL, NULL)};
}

static void disconnect_client(Client *client)
{
    read_socket_replies(client);
    g_clear_pointer(&client->socket, test_varlink_free);
    if (!client->bus)
        return;
    g_assert_true(g_dbus_connection_close_sync(client->bus, NULL, NULL));
    TEST_WAIT_UNTIL(client->answered == client->sent);
    g_clear_object(&client->bus);
}

static void test_flood(gconstpointer member)
{
    const Recipe recipe = find_recipe(member);
    const unsigned limit =
        MIN(recipe.limit ?: GENERAL_LIMIT, test_uses_socket() ? SOCKET_LIMIT : G_MAXUINT);
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9951", recipe.amplifier ? SETTINGS AMPLIFIER_SETTINGS : SETTINGS);
    g_autoptr(TestVarlink) monitor = test_varlink_open(daemon->socket);
    Client flooder = connect_client(daemon);
    Client other = connect_client(daemon);
    int64_t unanswered;

    /* The TV shows the box and subscribes to its deck status, so each change is sent to the TV. */
    test_sim_set(daemon, "tv.power", "on");
    test_do(daemon, "Cec1.TakeInput", NULL);
    test_do(daemon, "Simulator1.Send", "<04:1a:01>");
    if (recipe.amplifier) {
        test_sim_set(daemon, "amp.present", "no");
        test_do(daemon, "Cec1.SetSystemAudio", "true");
    }
    test_sim_set(daemon, "wire.speed", "1");
    if (recipe.joins)
        send_text_call(&flooder, "Cec1.JoinAddress", "1, 0x1000");
    do {
        send_batch(&flooder, &recipe);
        unanswered = await_intake(&flooder, monitor);
        g_assert_cmpint(unanswered, <=, limit);
    } while (unanswered > 0 && flooder.sent <= 3 * limit && flooder.bus &&
             flooder.sent < BATCHES_MAX * BATCH);
    assert_other_client_is_served(daemon, &other, recipe.amplifier);

    disconnect_client(&flooder);
    assert_other_client_is_served(daemon, &other, recipe.amplifier);
    test_sim_set(daemon, "wire.speed", "20");
    TEST_WAIT_UNTIL(test_varlink_counter(monitor, "callsUnanswered") == 0);
    disconnect_client(&other);
}

static void add_tests(const char *path)
{
    g_autofree char *xml = NULL;

    g_assert_true(g_file_get_contents(path, &xml, NULL, NULL));

    g_autoptr(GDBusNodeInfo) node = g_dbus_node_info_new_for_xml(xml, NULL);
    const GDBusInterfaceInfo *interface = node->interfaces[0];

    for (GDBusMethodInfo **method = interface->methods; method && *method; method++) {
        char *member = g_strconcat(strrchr(interface->name, '.') + 1, ".", (*method)->name, NULL);
        g_autofree char *name = g_strconcat("/flood/holds-up-no-other-client/", member, NULL);

        g_test_add_data_func_full(name, member, test_flood, g_free);
    }
}

/* GTestDBus lets a client wait for only 128 replies, which would hide the daemon's own limits. */
static int run_with_session_bus(void)
{
    g_autoptr(GSubprocessLauncher) launcher =
        test_launcher_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE | G_SUBPROCESS_FLAGS_STDERR_SILENCE);
    g_autoptr(GSubprocess) bus = g_subprocess_launcher_spawn(
        launcher, NULL, "dbus-daemon", "--session", "--nofork", "--print-address", NULL);

    g_assert_nonnull(bus);

    g_autoptr(GDataInputStream) output = g_data_input_stream_new(g_subprocess_get_stdout_pipe(bus));
    g_autofree char *address = g_data_input_stream_read_line(output, NULL, NULL, NULL);

    g_assert_nonnull(address);
    g_setenv("DBUS_SESSION_BUS_ADDRESS", address, TRUE);

    const int status = g_test_run();

    g_subprocess_send_signal(bus, SIGTERM);
    g_assert_true(g_subprocess_wait(bus, NULL, NULL));
    return status;
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);

    g_autofree char *folder = g_test_build_filename(G_TEST_DIST, "data", "dbus", NULL);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);

    g_assert_nonnull(files);
    for (const char *file; (file = g_dir_read_name(files));) {
        g_autofree char *path = g_build_filename(folder, file, NULL);

        if (g_pattern_match_simple("org.tdad.*.xml", file))
            add_tests(path);
    }
    return run_with_session_bus();
}
