/* Tests tdactl's monitor, wait, record and replay commands. */
#include <sys/stat.h>

#include "api/json.h"
#include "support/loop.h"
#include "support/match.h"
#include "support/tdactl.h"

#define HEADER "{\"format\":\"tdad-recording\",\"version\":1}\n"
#define HEARD_AT(at, bytes)                                                                        \
    "{\"at\":" at ",\"device\":\"a\",\"interface\":\"org.tdad.Cec\",\"kind\":\"signal\","          \
    "\"name\":\"MessageReceived\",\"values\":{\"message\":[" bytes "],\"usec\":1}}\n"
#define STANDBY_AT(at) HEARD_AT(at, "15,54")

#define PANEL "InfraredProtocols=rc5\nPanelKeys=yes\nPanelKey7=KEY_7"

static TestTdactl *start_listening(TestDaemon *daemon, const char *line)
{
    TestTdactl *run = test_tdactl_start(daemon, line);

    test_tdactl_wait_for(run, "Ctrl-C stops");
    return run;
}

static void test_monitor(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTdactl) text = start_listening(daemon, "monitor");
    g_autoptr(TestTdactl) lines = start_listening(daemon, "monitor --json set-osd-name -n 1");

    test_fails(daemon, "Cec1.Transmit", "<43:8f>", TDAD_ERROR_NOT_ACKNOWLEDGED, NULL);
    test_do(daemon, "Simulator1.Send", "<04:47:41:1b:5b:9b:0a>");
    test_tdactl_wait_for(text, "[04:47:41:1b:5b:9b:0a]\n");
    g_assert_cmpint(test_tdactl_end(text, SIGINT), ==, 0);
    test_assert_match(
        text->out->str,
        "*??:??:??.??? hdmi0 Cec1.MessageSent *Playback 1 -> Tuner 1: Give Device Power "
        "Status  [43:8f]  NotAcknowledged\n*TV -> Playback 1: Set OSD Name*A\\x1b[*");
    g_assert_null(strchr(text->out->str, '\033'));
    g_assert_cmpint(test_tdactl_end(lines, 0), ==, 0);

    g_autoptr(json_t) event = json_loads(lines->out->str, 0, NULL);
    const char *name;
    int from;

    g_assert_cmpint(json_unpack(event, "{s{ss si}}", "decoded", "name", &name, "from", &from), ==,
                    0);
    g_assert_cmpstr(name, ==, "Set OSD Name");
    g_assert_cmpint(from, ==, 0);
}

static void test_monitor_ends(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autofree char *line = g_strdup_printf("monitor --socket '%s'", daemon->socket);
    g_autoptr(TestTdactl) by_bus = start_listening(daemon, "monitor --session");
    g_autoptr(TestTdactl) by_socket = start_listening(daemon, line);

    test_tdactl_prints(daemon, "monitor --json Key --duration 10ms", "");
    test_daemon_stop(daemon, SIGTERM);
    g_assert_cmpint(test_tdactl_end(by_bus, 0), ==, 3);
    g_assert_cmpint(test_tdactl_end(by_socket, 0), ==, 3);
    test_assert_match(by_socket->err->str, "*lost the daemon*");
}

static void test_reader_leaves(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autofree char *program = g_test_build_filename(G_TEST_BUILT, "tools/tdactl/tdactl", NULL);
    g_autoptr(GSubprocess) monitor = g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, program,
                                                      "--socket", daemon->socket, "monitor", NULL);

    g_assert_true(g_input_stream_close(g_subprocess_get_stdout_pipe(monitor), NULL, NULL));
    TEST_WAIT_UNTIL(
        (test_do(daemon, "Cec1.Transmit", "<40:8f>"), !g_subprocess_get_identifier(monitor)));
    g_assert_true(g_subprocess_wait_check(monitor, NULL, NULL));
}

static void test_wait_for_daemon(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9950", NULL);
    g_autoptr(TestTdactl) run = test_tdactl_start(daemon, "wait State=ready --startup");

    test_tdactl_fails(daemon, "wait State=ready --startup -t 10ms", 3, "not running");
    test_daemon_launch(daemon);
    g_assert_cmpint(test_tdactl_end(run, 0), ==, 0);
}

static void test_wait(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTdactl) key = test_tdactl_start(daemon, "wait name=KEY_DOWN --after 'echo set'");
    g_autoptr(TestTdactl) never = test_tdactl_start(daemon, "wait ChipError --after 'echo set'");

    test_tdactl_prints(daemon, "wait State=ready Model=tda9950", "*State=ready*");
    test_tdactl_fails(daemon, "wait State=unreachable -t 10ms", 8, "no 'State=unreachable' came");
    test_tdactl_fails(daemon, "wait Key --after false", 1, "--after 'false'");
    test_tdactl_wait_for(key, "set");
    test_do(daemon, "Simulator1.Send", "<04:44:01>");
    test_do(daemon, "Simulator1.Send", "<04:44:02>");
    g_assert_cmpint(test_tdactl_end(key, 0), ==, 0);
    test_assert_match(key->out->str,
                      "???????????? hdmi0 Input1.Key *source=cec name=KEY_DOWN state=pressed\n");
    test_tdactl_wait_for(never, "set");
    g_assert_cmpint(test_tdactl_end(never, SIGTERM), ==, 130);
}

/* Records while the key "7" is pressed through every source of keys, and returns the recording. */
static char *record_sevens(TestDaemon *daemon, const char *options)
{
    g_autofree char *path = g_build_filename(daemon->folder, "recording", NULL);
    g_autofree char *line = g_strdup_printf("record %s '%s'", options, path);
    g_autoptr(TestTdactl) run = start_listening(daemon, line);
    char *text = NULL;

    test_do(daemon, "Simulator1.SendInfrared", "'rc5', 0, 7, true");
    test_expect(daemon, "Infrared1.Received *");
    test_do(daemon, "Simulator1.PressPanelKey", "7, 0");
    test_expect(daemon, "Panel1.KeyChanged 7, false*");
    test_do(daemon, "Simulator1.Send", "<04:44:27>");
    test_do(daemon, "Simulator1.Send", "<04:45>");
    test_do(daemon, "Cec1.Transmit", "<40:44:27>");
    test_do(daemon, "Simulator1.Send", "<0f:32:65:6e:67>");
    TEST_WAIT_UNTIL((g_free(text), g_file_get_contents(path, &text, NULL, NULL)) &&
                    strstr(text, "0f:32:65:6e:67"));
    g_assert_cmpint(test_tdactl_end(run, SIGINT), ==, 0);
    g_free(text);
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    return text;
}

static void test_masking(void)
{
    static const char *const traces[] = {"\"name\":\"KEY_7\"", "\"command\":7", "\"key\":7",
                                         "[4,68,39]",          "[64,68,39]",    "44:27"};
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", PANEL);
    g_autofree char *masked = record_sevens(daemon, "");
    g_autofree char *shown = record_sevens(daemon, "--show-keys --force");
    g_autofree char *path = g_build_filename(daemon->folder, "recording", NULL);
    g_autofree char *again = g_strdup_printf("record '%s'", path);
    struct stat status;

    for (size_t i = 0; i < G_N_ELEMENTS(traces); i++) {
        g_assert_null(strstr(masked, traces[i]));
        g_assert_nonnull(strstr(shown, traces[i]));
    }
    test_assert_match(masked,
                      "{\"format\":\"tdad-recording\",\"version\":1,*TDA9951*\"kind\":\"end\"*");
    g_assert_cmpint(stat(path, &status), ==, 0);
    g_assert_cmpint(status.st_mode & 0777, ==, 0600);
    test_tdactl_fails(daemon, again, 2, "--force");
    test_tdactl_fails(daemon, "record /dev/full", 1, "No space left");
}

static TestTdactl *replay(TestDaemon *daemon, const char *options, const char *text)
{
    g_autofree char *path = g_build_filename(daemon->folder, "played", NULL);
    g_autofree char *line = g_strdup_printf("replay --fast %s '%s'", options, path);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
    return test_tdactl_run(daemon, line);
}

static void test_round_trip(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", PANEL);
    g_autofree char *text = record_sevens(daemon, "--show-keys");

    g_clear_pointer(&daemon, test_daemon_free);
    daemon = test_daemon_start("tda9951", PANEL "\nLogicalAddresses=8");

    g_autoptr(TestTdactl) run = replay(daemon, "", text);
    g_autofree char *tv = test_sim_get(daemon, "tv.present");

    g_assert_cmpstr(run->err->str, ==, "");
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.MessageSent <?0:44:27>*"), ==, 0);
    test_expect(daemon, "Infrared1.Received 'rc5', 0, 7, true*");
    test_expect(daemon, "Input1.Key 'panel', 'KEY_7', 'pressed'*");
    test_expect(daemon, "Cec1.MessageReceived <08:44:27>*");
    test_expect(daemon, "Cec1.MessageReceived <0f:32:65:6e:67>*");
    g_assert_cmpstr(tv, ==, "yes");
}

/*
 * In this recording, address 8 sends Request Active Source. A TV that is on and shows its own tuner
 * answers that message.
 */
static unsigned count_answers_of_tv(const char *options)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=tv.power=on");
    g_autoptr(TestTdactl) run =
        replay(daemon, options, HEADER HEARD_AT("0", "143,133") STANDBY_AT("5000000"));

    g_assert_cmpstr(run->err->str, ==, "");
    g_assert_cmpint(run->status, ==, 0);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.MessageReceived <8f:85>*"), ==, 1);
    return test_count_events(daemon, "Cec1.MessageReceived <0f:82:00:00>*");
}

static void test_keep_room(void)
{
    g_assert_cmpuint(count_answers_of_tv(""), ==, 0);
    g_assert_cmpuint(count_answers_of_tv("--keep-room"), ==, 1);
}

static void test_files(void)
{
    static const struct {
        const char *text;
        int status;
        unsigned played;
        const char *complaint;
    } cases[] = {
        {"\xef\xbb\xbf# a note\r\n```json\n// more\n\r\n" HEADER STANDBY_AT("0")
             STANDBY_AT("600000000"),
         0, 2, ""},
        {HEADER STANDBY_AT("0") "{\"at\":5,\"dev", 0, 1, "*incomplete*"},
        {HEADER "{\"at\":0,\"device\":\"a\",\"interface\":\"org.tdad.Later\",\"kind\":\"added\","
                "\"values\":{}}\n" STANDBY_AT("0"),
         0, 1, "*later release*: 1\n"},
        {HEADER STANDBY_AT("0") "nonsense\n", 2, 0, "*played:3: *"},
        {HEADER STANDBY_AT("-1"), 2, 0, "*played:2: \"at\" must*"},
        {HEADER STANDBY_AT("0") HEADER, 2, 0, "*played:3: a second recording*"},
        {"{\"format\":\"tdad-recording\",\"version\":2}\n", 5, 0, "*version 2*"},
        {"[Device hdmi0]\n", 2, 0, "*played:1: *not the header*"},
        {"", 2, 0, "*not the header*"},
    };
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestTdactl) run = replay(daemon, "", cases[i].text);

        test_assert_match(run->err->str, cases[i].complaint);
        g_assert_cmpint(run->status, ==, cases[i].status);
        g_assert_cmpuint(test_count_events(daemon, "*Received <0f:36>*"), ==, cases[i].played);
        test_forget_events(daemon);
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/monitor/messages-are-decoded-and-escaped", test_monitor);
    g_test_add_func("/monitor/ends-on-time-or-with-the-daemon", test_monitor_ends);
    g_test_add_func("/monitor/ends-when-its-reader-leaves", test_reader_leaves);
    g_test_add_func("/wait/can-start-before-the-daemon", test_wait_for_daemon);
    g_test_add_func("/wait/ends-with-its-event-value-or-timeout", test_wait);
    g_test_add_func("/record/keys-show-only-when-asked-for", test_masking);
    g_test_add_func("/replay/causes-come-again-at-the-new-address", test_round_trip);
    g_test_add_func("/replay/simulated-tv-answers-only-if-the-room-is-kept", test_keep_room);
    g_test_add_func("/replay/file-is-checked-before-anything-plays", test_files);
    return test_run();
}
