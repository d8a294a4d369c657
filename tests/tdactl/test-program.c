/*
 * Runs the tdactl program to test how it finds the daemon, its errors, status, call and completion.
 */
#include "api/json.h"
#include "build-config.h"
#include "support/files.h"
#include "support/loop.h"
#include "support/match.h"
#include "support/tdactl.h"

static const char *text_at(json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static void test_no_daemon(void)
{
    g_autoptr(TestTdactl) run = test_tdactl_run(NULL, "status --json");
    g_autoptr(json_t) json = json_loads(run->out->str, 0, NULL);

    g_assert_cmpint(run->status, ==, 3);
    g_assert_cmpstr(run->err->str, ==, "");
    g_assert_cmpstr(text_at(json, "error"), ==, "NoDaemon");
    g_assert_nonnull(strstr(text_at(json, "errorMessage"), "no-such-socket"));
    test_tdactl_fails(NULL, "--session status", 3, "start it with 'tdad --session'");
    test_tdactl_fails(NULL, "stat\033us", 2, "'stat\\x1bus'; did you mean 'status'?");
    test_tdactl_prints(NULL, "help call", "Usage: tdactl call*Examples:*");
    test_tdactl_prints(NULL, "call cec", "*Cec1.Poll *present:b*address:y\n*");
}

static void test_status(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);
    g_autofree char *line = g_strdup_printf("status --socket '%s'", daemon->socket);
    g_autofree char *by_socket = test_tdactl(NULL, line);
    g_autoptr(json_t) json = test_tdactl_json(daemon, "status --counters");
    json_t *device = json_array_get(json_object_get(json, "devices"), 0);

    test_tdactl_prints(daemon, "--session status", "hdmi0\n*TDA9951*");
    test_tdactl_prints(daemon, "status",
                       "hdmi0\n  Model: *TDA9951\n*ready\n*0x34\n*CEC\n*1.0.0.0*Panel\n*");
    g_assert_nonnull(strstr(by_socket, "4 (Playback 1)"));
    g_assert_null(strstr(by_socket, "roblem"));
    g_assert_null(strchr(by_socket, '\033'));
    g_assert_cmpstr(text_at(device, "name"), ==, "hdmi0");
    g_assert_cmpstr(text_at(device, "model"), ==, "TDA9951");
    g_assert_cmpint(
        json_integer_value(json_object_get(json_object_get(device, "cec"), "physicalAddress")), ==,
        0x1000);
    g_assert_cmpint(
        json_integer_value(json_object_get(json_object_get(device, "counters"), "framesRead")), >,
        0);
}

static void test_call_members(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_tdactl_prints(daemon, "call Cec1.Poll 0", "Present:  yes\n");
    test_tdactl_prints(daemon, "call --json poll address=0x03", "{\"present\":false}\n");
    test_tdactl_prints(daemon, "call Request timeoutMsec=30000 40:8f 0x90", "Reply:  04:90:0?\n");
    test_tdactl_prints(daemon, "call --json Transmit '[64, 4]'", "{}\n");
    test_sim_wait(daemon, "tv.power", "on");
    test_tdactl_prints(daemon, "call PhysicalAddress", "Physical address:  1.0.0.0\n");
    test_tdactl_fails(daemon, "call Poll", 2, "address is missing: Cec1.Poll takes address:y");
    test_tdactl_fails(daemon, "call Poll 1 2", 2, "'2' is one argument too many");
    test_tdactl_fails(daemon, "call Poll 256", 2, "255");
    test_tdactl_fails(daemon, "call Transmit 4g", 2, "message: ");
    test_tdactl_fails(daemon, "call Trasmit", 2, "did you mean 'Transmit'?");
    test_tdactl_fails(daemon, "call Problem", 2, "write the whole name");
}

static void test_exit_statuses(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_tdactl_fails(daemon, "status --device hdmi1", 5, "no device 'hdmi1'; use hdmi0");
    test_tdactl_fails(daemon, "call GetTime", 5, "hdmi0 has no clock; only a TDA9951");
    test_tdactl_fails(daemon, "call Transmit 43:8f", 7, "");
    test_tdactl_fails(daemon, "call Request 40:8f 0x47 1", 8, "");
    test_tdactl_fails(daemon, "call Request 40:ff 0x47 30000", 9, "");
    test_tdactl_fails(daemon, "call Transmit 80:04", 11, "");
    test_sim_set(daemon, "chip.present", "no");
    test_advance(daemon, 10 * TDAD_SEC);
    test_wait_property(daemon, "Device1.State", "'unreachable'");
    test_tdactl_fails(daemon, "call Transmit 40:04", 6, "nothing answers");
    test_tdactl_prints(daemon, "status", "*unreachable\n  Problem: *nothing answers*");
}

static void test_other_encoding(void)
{
    static const char *const lines[] = {
        "alarm set caf\xe9 +1h",   "alarm cancel caf\xe9", "sleep triggers --wake \xe9",
        "infrared protocols \xe9", "sim get \xe9",         "sim set tv.name T\xe9l\xe9",
        "display text caf\xe9",    "box name caf\xe9",     "call SetOsdName caf\xe9",
    };
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(lines); i++)
        test_tdactl_fails(daemon, lines[i], 2, "is not UTF-8");
    /* A file's name may be any bytes. */
    test_tdactl_fails(NULL, "edid caf\xe9", 5, "No such file");
    test_tdactl_fails(NULL, "status --socket caf\xe9", 3, "not running");
}

static void test_several_devices(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "[Device second]\nBus=/dev/i2c-2");

    test_tdactl_prints(daemon, "status", "hdmi0\n*\n\nsecond\n*");
    test_tdactl_prints(daemon, "status -d second", "second\n*");
    test_tdactl_fails(daemon, "call Poll 0", 5, "(hdmi0, second); choose one with --device");
    test_tdactl_prints(daemon, "call Poll 0 --device hdmi0", "*yes\n");
}

static void test_doctor_asks_daemon(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);

    test_tdactl_prints(daemon, "doctor",
                       "hdmi0, as the running daemon*TDA9951*No problems found.\n");
    test_do(daemon, "Standby1.Enter", "%s", "");
    test_tdactl_prints(daemon, "doctor", "*warning *in Standby*-> run 'tdactl sleep leave'*");
    test_tdactl_prints(daemon, "sleep leave", "*");
    test_sim_set(daemon, "fault.error", "3");
    test_expect(daemon, "Device1.ChipError 'overrun'");
    test_tdactl_prints(daemon, "doctor", "*warning *overruns is 1*see the warnings.\n");
    test_sim_set(daemon, "chip.present", "no");
    test_advance(daemon, 10 * TDAD_SEC);
    test_wait_property(daemon, "Device1.State", "'unreachable'");

    g_autoptr(TestTdactl) run = test_tdactl_run(daemon, "doctor --json");

    g_assert_cmpint(run->status, ==, 12);
    g_assert_true(g_pattern_match_simple(
        "*\"verdict\":\"problem\",\"message\":\"nothing answers*\"remedy\":\"check*ProblemsFound*",
        run->out->str));
}

/*
 * A connection would make systemd start the daemon, so the test listens on a plain socket to see
 * whether the doctor connects. It names a device so that the doctor examines none that is
 * configured on this machine.
 */
static void test_doctor_direct(void)
{
    g_autofree char *folder = test_folder_new();
    g_autofree char *path = g_build_filename(folder, "socket", NULL);
    g_autofree char *plain = g_strdup_printf("--socket '%s' doctor --device no-such", path);
    g_autofree char *direct = g_strconcat(plain, " --direct", NULL);
    g_autoptr(GSocketAddress) address = g_unix_socket_address_new(path);
    g_autoptr(GSocket) unit = g_socket_new(G_SOCKET_FAMILY_UNIX, G_SOCKET_TYPE_STREAM, 0, NULL);

    g_assert_true(g_socket_bind(unit, address, FALSE, NULL) && g_socket_listen(unit, NULL));

    g_autoptr(TestTdactl) alone = test_tdactl_run(NULL, direct);
    g_autofree char *said = g_strconcat(alone->out->str, alone->err->str, NULL);

    g_assert_false(g_socket_condition_check(unit, G_IO_IN));
    test_assert_match(said, "*" TDAD_CONFIG_FILE "*");

    TestTdactl *asking = test_tdactl_start(NULL, plain);

    TEST_WAIT_UNTIL(g_socket_condition_check(unit, G_IO_IN));
    test_tdactl_free(asking);
    test_folder_remove(folder);
}

static void test_doctor_alone(void)
{
    g_autoptr(TestDaemon) files = test_daemon_new("tda9950", "Address=34");
    g_autofree char *config = g_strdup_printf("doctor --config '%s/tdad.conf'", files->folder);
    g_autofree char *absent = g_strdup_printf("doctor --bus '%s/i2c-9'", files->folder);
    g_autofree char *plain = g_strdup_printf("doctor --bus '%s/tdad.conf'", files->folder);
    g_autofree char *eight_bit = g_strconcat(absent, " --address 0x68", NULL);
    const char *const cases[][2] = {
        {config, "*problem  config *tdad.conf:*Address=34*-> write 0x34*"},
        {absent, "*problem  bus *i2c-9 does not exist*"},
        {plain, "*problem  adapter *is not an I2C bus*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestTdactl) run = test_tdactl_run(NULL, cases[i][0]);

        g_test_message("%s", run->out->str);
        g_assert_cmpint(run->status, ==, 12);
        g_assert_true(g_pattern_match_simple(cases[i][1], run->out->str));
    }
    test_tdactl_fails(NULL, eight_bit, 2, "tdactl: Address=0x68: that looks like the 8-bit form");
}

/* `words` is the command line as Bash splits it. The last word is the one to complete. */
static void check_completion(TestDaemon *daemon, const char *words, const char *expected)
{
    g_autofree char *program = g_test_build_filename(G_TEST_BUILT, "tools/tdactl/tdactl", NULL);
    g_autofree char *source = g_test_build_filename(G_TEST_DIST, "tools/tdactl/tdactl.bash", NULL);
    g_autofree char *script =
        g_strdup_printf("export TDAD_SOCKET=$3; . \"$1\"; compopt() { echo -n files; }; "
                        "COMP_WORDS=(\"$2\" %s); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _tdactl; "
                        "echo -n \"${COMPREPLY[*]}\"",
                        words);
    g_autoptr(GSubprocess) bash =
        g_subprocess_new(G_SUBPROCESS_FLAGS_STDOUT_PIPE, NULL, "bash", "-c", script, "-", source,
                         program, daemon->socket, NULL);
    g_autofree char *out = NULL;

    g_assert_true(g_subprocess_communicate_utf8(bash, NULL, NULL, &out, NULL, NULL));
    g_assert_cmpstr(out, ==, expected);
}

static void test_completion(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    check_completion(daemon, "--json mon", "monitor");
    check_completion(daemon, "status --cou", "--counters");
    check_completion(daemon, "status --device ''", "hdmi0");
    check_completion(daemon, "status --device = h", "hdmi0");
    check_completion(daemon, "doctor --interrupt-active =", "low high");
    check_completion(daemon, "wait from = tv MessageR", "MessageReceived");
    check_completion(daemon, "call Cec1.Tr", "Cec1.Transmit Cec1.TransmitJoined");
    check_completion(daemon, "replay ''", "files");
    check_completion(daemon, "status ''", "");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/tdactl/without-a-daemon-it-says-what-to-do", test_no_daemon);
    g_test_add_func("/tdactl/status-shows-every-interface", test_status);
    g_test_add_func("/tdactl/call-reaches-any-member", test_call_members);
    g_test_add_func("/tdactl/exit-statuses-tell-causes-apart", test_exit_statuses);
    g_test_add_func("/tdactl/text-must-be-utf-8-but-not-file-names", test_other_encoding);
    g_test_add_func("/tdactl/one-of-several-devices-must-be-named", test_several_devices);
    g_test_add_func("/tdactl/doctor-asks-a-running-daemon", test_doctor_asks_daemon);
    g_test_add_func("/tdactl/doctor-direct-does-not-start-the-daemon", test_doctor_direct);
    g_test_add_func("/tdactl/doctor-names-a-wrong-bus-or-configuration", test_doctor_alone);
    g_test_add_func("/tdactl/bash-completes-from-the-declarations", test_completion);
    return test_run();
}
