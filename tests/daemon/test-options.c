/* Tests the daemon's command line and exit statuses. */
#include "build-config.h"
#include "support/files.h"
#include "support/tdad.h"

#define CHECK "--check-config --config tdad.conf"
#define STRICT CHECK " --strict"
#define NODES "--list-nodes --config tdad.conf"
#define ONE_DEVICE "[Device hdmi0]\nBus=/nonexistent/i2c-1\n"

typedef struct {
    const char *name;
    const char *line;
    const char *config;
    int status;
    const char *out;
    const char *err;
} Case;

static const Case cases[] = {
    {"version-is-printed", "--version", NULL, 0, "tdad " TDAD_VERSION "\n", ""},
    {"unknown-option-is-refused", "--verbose", NULL, 64, "", "tdad: *--verbose; see tdad --help\n"},
    {"argument-is-refused", "tdad.conf", NULL, 64, "", "*with --config*"},
    {"missing-value-is-refused", "--config", NULL, 64, "", "*--config*"},
    {"unknown-model-is-refused", "--simulate=tda9952", NULL, 64, "", "*tda9950 or tda9951*"},
    {"control-characters-are-escaped", "'--\x1b[2J'", NULL, 64, "", "*--\\x1b[2J*"},
    {"check-names-the-devices", CHECK, ONE_DEVICE "[Device b]\nBus=/nonexistent/i2c-2", 0,
     "The configuration is valid. Devices: hdmi0, b\n", ""},
    {"check-warns-of-an-unknown-key", CHECK, ONE_DEVICE "Adress=0x35", 0, "*valid*",
     "*tdad.conf:3: unknown key Adress*Address*"},
    {"strict-check-passes-a-clean-file", STRICT, ONE_DEVICE "Keymaps=rc5-tv", 0, "*valid*", ""},
    {"strict-check-refuses-an-unknown-key", STRICT, ONE_DEVICE "StandbyCutPower=yes", 78, "",
     "*tdad.conf:3: unknown key StandbyCutPower*StandbyCutsPower*--strict*"},
    {"strict-check-refuses-an-unknown-group", STRICT, ONE_DEVICE "[Devise b]", 78, "",
     "*tdad.conf:3: *unknown group*--strict*"},
    {"strict-check-with-no-device-refuses-an-unknown-group", STRICT " --allow-empty", "[Devise b]",
     78, "", "*unknown group*--strict*"},
    {"strict-needs-check-config", "--strict", NULL, 64, "", "*--strict goes with --check-config*"},
    {"check-names-a-wrong-line", CHECK, ONE_DEVICE "Retries=6", 78, "",
     "tdad: tdad.conf:3: Retries=6: allowed values are 0 to 5\n"},
    {"check-refuses-one-chip-twice", CHECK, ONE_DEVICE "[Device b]\nBus=/nonexistent/i2c-1", 78, "",
     "*same chip as hdmi0*"},
    {"check-refuses-one-adapter-twice", CHECK,
     "[Device a]\nAdapter=/nonexistent/cec0\n[Device b]\nAdapter=/nonexistent/cec0", 78, "",
     "*same chip as a*"},
    {"check-refuses-an-adapter-with-a-bus", CHECK, ONE_DEVICE "Adapter=/nonexistent/cec0", 78, "",
     "*either an Adapter or a Bus*"},
    {"check-refuses-no-device", CHECK, "# nothing", 78, "", "*no device is configured*"},
    {"check-can-allow-no-device", CHECK " --allow-empty", "", 0, "*Devices: (none)\n", ""},
    {"simulation-needs-no-file", "--simulate --check-config", NULL, 0, "*Devices: hdmi0\n", ""},
    {"simulation-can-set-the-rtc-to-now", CHECK " --simulate", ONE_DEVICE "Simulate=rtc.time=now",
     0, "*Devices: hdmi0\n", ""},
    {"simulation-takes-an-empty-adapter-for-none", CHECK " --simulate", ONE_DEVICE "Adapter=", 0,
     "*Devices: hdmi0\n", ""},
    {"missing-file-ends-it", "--config tdad.conf", NULL, 78, "", "*tdad.conf*No such file*"},
    {"no-device-ends-it", "--config tdad.conf", "", 78, "", "*no device is configured*"},
    {"allow-empty-does-not-allow-mistakes", "--allow-empty --config tdad.conf", "[Device a]", 78,
     "", "*Bus*required*"},
    {"unusable-socket-ends-it", "--simulate --socket out/socket", NULL, 1, "", "*tdad: cannot*"},
    {"nodes-are-sorted-and-each-once", NODES,
     "[Device a]\nBus=3\nInterruptLine=gpiochip1:4\nStandbyLine=1:5\nUinput=yes\n"
     "[Device b]\nBus=3\nAddress=0x35\nDdcBus=i2c-2\nHotplugLine=/dev/gpiochip0:1\n"
     "CtHpdLine=2:0\nLsOeLine=3:0\nBufferEnableLine=4:0",
     0,
     "/dev/gpiochip0\n/dev/gpiochip1\n/dev/gpiochip2\n/dev/gpiochip3\n/dev/gpiochip4\n"
     "/dev/i2c-2\n/dev/i2c-3\n/dev/uinput\n",
     ""},
    {"nodes-are-only-the-configured-ones", NODES, "[Device a]\nBus=3", 0, "/dev/i2c-3\n", ""},
    {"nodes-include-the-reset-line", NODES, "[Device a]\nBus=3\nResetLine=gpiochip5:2", 0,
     "/dev/gpiochip5\n/dev/i2c-3\n", ""},
    {"nodes-include-a-kernel-adapter", NODES, "[Device a]\nAdapter=/dev/cec1", 0, "/dev/cec1\n",
     ""},
    {"nodes-warn-of-a-missing-line", NODES, ONE_DEVICE "InterruptLine=NO_SUCH_LINE", 0,
     "/nonexistent/i2c-1\n", "*hdmi0: no GPIO chip*NO_SUCH_LINE*"},
    {"nodes-need-a-valid-file", NODES, ONE_DEVICE "Retries=6", 78, "", "*Retries=6*"},
    {"chips-are-listed-with-their-addresses", "--list-chips --config tdad.conf",
     "[Device a]\nBus=3\nAddress=35h\nDdcBus=2\n[Device b]\nBus=3\n[Device c]\nAdapter=/dev/cec1",
     0, "/dev/i2c-3 0x34\n/dev/i2c-3 0x35\n", ""},
    {"simulation-has-no-nodes", "--simulate --list-nodes", NULL, 64, "", "*leave --simulate out*"},
};

static void test_case(gconstpointer data)
{
    const Case *expected = data;
    g_autoptr(TestTdad) run = test_tdad_start(expected->line, expected->config);
    const int status = test_tdad_end(run, 0);

    test_tdad_assert_output(run, "err", expected->err);
    test_tdad_assert_output(run, "out", expected->out);
    g_assert_cmpint(status, ==, expected->status);
}

#define KEYMAP "[[protocols]]\nprotocol='rc5'\n"
#define SCANCODES "[protocols.scancodes]\n1='KEY_1'\n"

static void test_strict_checks_named_files(void)
{
    static const struct {
        const char *key;
        const char *text;
        int plain_status;
        const char *err;
    } files[] = {
        {"Keymaps", KEYMAP SCANCODES "0x2001='KEY_2'", 0, "*file:5: no RC5 remote can send*"},
        {"Keymaps", KEYMAP "2='KEY_2'\n" SCANCODES, 0, "*file:3: unknown key 2*"},
        {"DisplayLayout", "[Display]\nGrids=1\nSegmentsPerGrid=8\nMux=1", 78,
         "*file:4: unknown key Mux; the nearest*"},
        {"QuirksFile", "[Vendor A]\nId=0x123456\nReport=yes", 78, "*file:3: unknown key Report; *"},
    };
    g_autofree char *folder = test_folder_new();

    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *config = g_strdup_printf(ONE_DEVICE "%s=%s/file", files[i].key, folder);

        test_file_write(folder, "file", files[i].text);
        test_case(&(Case){"", CHECK, config, files[i].plain_status, "*", files[i].err});
        test_case(&(Case){"", STRICT, config, 78, "", files[i].err});
    }
    test_folder_remove(folder);
}

static void test_manual(void)
{
    g_autoptr(TestTdad) run = test_tdad_start("--help", NULL);
    g_autofree char *path = g_test_build_filename(G_TEST_DIST, "data/man/tdad.8.in", NULL);
    g_autoptr(GRegex) option = g_regex_new("--[a-z-]+", 0, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    g_autofree char *help = NULL;
    g_autofree char *manual = NULL;

    g_assert_cmpint(test_tdad_end(run, 0), ==, 0);
    help = test_tdad_output(run, "out");
    g_assert_true(g_file_get_contents(path, &manual, NULL, NULL));
    g_assert_true(g_regex_match(option, help, 0, &match));
    for (; g_match_info_matches(match); g_match_info_next(match, NULL)) {
        g_autofree char *name = g_match_info_fetch(match, 0);
        g_autoptr(GString) in_roff = g_string_new(name);

        g_string_replace(in_roff, "-", "\\-", 0);
        if (!strstr(manual, in_roff->str))
            g_test_fail_printf("tdad(8) lacks %s", name);
    }
}

static void test_second_daemon(void)
{
    g_autoptr(TestTdad) first = test_tdad_start("--simulate", NULL);
    g_autoptr(TestTdad) second = NULL;

    test_tdad_expect(first, "*READY=1*");
    second = test_tdad_start("--simulate", NULL);
    g_assert_cmpint(test_tdad_end(second, 0), ==, 1);
    test_tdad_assert_output(second, "err", "*another tdad is on the session bus*");
    g_assert_null(strstr(second->notifications->str, "READY"));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *path = g_strconcat("/tdad/", cases[i].name, NULL);

        g_test_add_data_func(path, &cases[i], test_case);
    }
    g_test_add_func("/tdad/strict-check-covers-the-named-files", test_strict_checks_named_files);
    g_test_add_func("/tdad/manual-has-every-option", test_manual);
    g_test_add_func("/tdad/second-daemon-exits", test_second_daemon);
    return test_run();
}
