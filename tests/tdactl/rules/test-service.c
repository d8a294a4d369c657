/* Tests `tdactl rules` against the real daemon. */
#include "tdactl/rules/harness.h"

#define OSD_A "Cec1.MessageSent <40:64:00:61>*"
#define OSD_B "Cec1.MessageSent <40:64:00:62>*"

static void test_command(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTdactl) run =
        rules_start(daemon, "", RULE_ON("UP") "Do=power on\n" RULE_ON("DOWN") "Do=power off\n");

    rules_press(daemon, 1);
    test_sim_wait(daemon, "tv.power", "on");
    rules_press(daemon, 2);
    test_sim_wait(daemon, "tv.power", "standby");
    g_assert_cmpint(test_tdactl_end(run, SIGTERM), ==, 0);
    g_assert_cmpstr(run->out->str, ==, "");
}

static void test_values_stay_text(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTdactl) run =
        rules_start(daemon, "",
                    "[Rule names]\nWhen=MessageReceived opcode=set-osd-name\n"
                    "Run=printenv TDAD_RULE TDAD_EVENT TDAD_DEVICE TDAD_FROM TDAD_NAME\n"
                    "[Rule words]\nWhen=TvTurnedOff\nRun=echo $TDAD_EVENT `id` *\n"
                    "[Rule truth]\nWhen=PowerRequested\nRun=printenv TDAD_STATUS\n");

    /* The TV's name is "$(id);'x". */
    test_do(daemon, "Simulator1.Send", "<04:47:24:28:69:64:29:3b:27:78>");
    test_tdactl_wait_for(run, "names\nCec1.MessageReceived\nhdmi0\n0\n$(id);'x\n");
    test_do(daemon, "Simulator1.Send", "<0f:36>");
    test_tdactl_wait_for(run, "$TDAD_EVENT `id` *\n");
    test_tdactl_wait_for(run, "standby\n");
}

static void test_failures(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=tv.power=on");
    g_autoptr(TestTdactl) run =
        rules_start(daemon, "",
                    "[Rule a]\nWhen=Key state=pressed\nDo=poll 9\nRun=false\n"
                    "[Rule b]\nWhen=Key state=pressed\nRun=/no/such/program\n"
                    "[Rule c]\nWhen=Key state=pressed\nDo=osd a\n");

    for (unsigned round = 1; round <= 2; round++) {
        rules_press(daemon, 1);
        test_expect(daemon, OSD_A);
        TEST_WAIT_UNTIL(rules_count(run->err, " failed: ") == 3 * round);
    }
    g_assert_nonnull(strstr(run->err->str, "[Rule a] Do=poll 9 failed: no device has address 9"));
    g_assert_nonnull(strstr(run->err->str, "Run=false failed: the program exited with status 1"));
    g_assert_nonnull(strstr(run->err->str, "[Rule b] Run=/no/such/program failed"));
}

static void test_slow_command(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=wire.strangers=8");
    g_autoptr(TestTdactl) run = rules_start(
        daemon, "",
        RULE_ON("UP") "Do=send 48:8f --timeout 50s\n" RULE_ON("DOWN") "Do=osd a\n" RULE_ON(
            "LEFT") "Do=send 48:04 --timeout 50s\nTimeout=300ms\n");

    rules_press(daemon, 1);
    test_expect(daemon, "Cec1.MessageSent <48:8f>*");
    rules_press(daemon, 2);
    test_expect(daemon, OSD_A);
    rules_press(daemon, 3);
    test_tdactl_wait_for(run, "[Rule LEFT] Do=send 48:04 --timeout 50s failed: it was stopped");
    g_assert_cmpint(test_tdactl_end(run, SIGTERM), ==, 0);
    g_assert_null(strstr(run->err->str, "[Rule UP]"));
}

static void test_reload(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTdactl) run = rules_start(daemon, "", RULE_ON("UP") "Do=osd a\n");

    rules_write(daemon, RULE_ON("UP") "Do=ods b\n");
    g_subprocess_send_signal(run->process, SIGHUP);
    test_tdactl_wait_for(run, "rules.conf:3: Do=ods b: there is no command 'ods'; did you mean "
                              "'osd'?; the old rules stay");
    rules_press(daemon, 1);
    test_expect(daemon, OSD_A);
    rules_write(daemon, RULE_ON("UP") "Do=osd b\n");
    g_subprocess_send_signal(run->process, SIGHUP);
    test_tdactl_wait_for(run, "Reloaded 1 rule");
    rules_press(daemon, 1);
    test_expect(daemon, OSD_B);
}

static void test_daemon_restarts(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9950", NULL);
    g_autoptr(TestTdactl) run = rules_launch(
        daemon, "", "[Rule always]\nDuring=daily\nDo=input take\n" RULE_ON("UP") "Do=osd a\n");

    test_tdactl_wait_for(run, "waiting for the daemon");
    for (int round = 0; round < 2; round++) {
        if (round > 0)
            test_daemon_stop(daemon, SIGKILL);
        test_daemon_launch(daemon);
        test_sim_wait(daemon, "tv.input", "1.0.0.0");
        rules_press(daemon, 1);
        test_expect(daemon, OSD_A);
    }
    g_assert_cmpint(test_tdactl_end(run, SIGINT), ==, 0);
}

static void test_no_address_yet(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_new("tda9950", "PhysicalAddress=auto\nSimulate=cable.plugged=no");

    test_daemon_launch(daemon);

    g_autoptr(TestTdactl) run = rules_start(daemon, "", "[Rule always]\nDuring=daily\nDo=osd a\n");

    test_tdactl_wait_for(run, "Do=osd a failed");
    test_sim_set(daemon, "cable.plugged", "yes");
    test_expect(daemon, OSD_A);
}

static void test_dry_run(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTdactl) run =
        rules_start(daemon, "--dry-run",
                    "[Rule always]\nDuring=daily\nDo=osd a\n" RULE_ON("UP") "Run=touch @/ran\n");

    rules_press(daemon, 1);
    test_tdactl_wait_for(run, "source=cec name=KEY_UP state=pressed");
    g_assert_cmpint(test_tdactl_end(run, SIGTERM), ==, 0);
    g_assert_true(g_pattern_match_simple("* [Rule always] Do=osd a  <- the window is open\n"
                                         "* [Rule UP] Run=touch *  <- hdmi0 Input1.Key *\n",
                                         run->out->str));
    g_assert_cmpuint(rules_count(run->out, "\n"), ==, 2);
    g_assert_cmpuint(test_count_events(daemon, OSD_A), ==, 0);
    g_assert_false(rules_file_matches(daemon, "ran", "*"));
}

/* Sums the context switches of all threads, or returns -1 unless they are all asleep. */
static int64_t count_switches(const TestTdactl *run)
{
    g_autofree char *tasks =
        g_strdup_printf("/proc/%s/task", g_subprocess_get_identifier(run->process));
    g_autoptr(GDir) threads = g_dir_open(tasks, 0, NULL);
    int64_t sum = 0;

    for (const char *thread; (thread = g_dir_read_name(threads));) {
        static const char label[] = "\nvoluntary_ctxt_switches:";
        g_autofree char *path = g_build_filename(tasks, thread, "status", NULL);
        g_autofree char *text = NULL;

        if (!g_file_get_contents(path, &text, NULL, NULL) || !strstr(text, "\nState:\tS"))
            return -1;
        sum += g_ascii_strtoll(strstr(text, label) + strlen(label), NULL, 10);
    }
    return sum;
}

/* Returns true once the count has stood still for a time. A periodic timer would prevent that. */
static bool has_rested(const TestTdactl *run, int64_t *count, int64_t *since)
{
    const int64_t switches = count_switches(run);

    if (switches < 0 || switches != *count)
        *since = g_get_monotonic_time();
    *count = switches;
    return g_get_monotonic_time() - *since > 1200 * TDAD_MSEC;
}

static void test_rest(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=tv.power=on");
    g_autoptr(TestTdactl) run = rules_start(
        daemon, "", "[Rule always]\nDuring=daily\nDo=osd b\n" RULE_ON("UP") "Do=osd a\nRun=true\n");
    int64_t count = -1;
    int64_t since = 0;

    rules_press(daemon, 1);
    test_expect(daemon, OSD_A);
    TEST_WAIT_UNTIL(has_rested(run, &count, &since));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/rules/key-runs-a-command", test_command);
    g_test_add_func("/rules/event-values-stay-text", test_values_stay_text);
    g_test_add_func("/rules/failure-is-logged-and-the-others-go-on", test_failures);
    g_test_add_func("/rules/slow-command-holds-up-no-other", test_slow_command);
    g_test_add_func("/rules/bad-file-leaves-the-old-rules", test_reload);
    g_test_add_func("/rules/daemon-may-start-late-and-restart", test_daemon_restarts);
    g_test_add_func("/rules/window-retries-until-there-is-an-address", test_no_address_yet);
    g_test_add_func("/rules/dry-run-shows-and-does-nothing", test_dry_run);
    g_test_add_func("/rules/no-thread-wakes-at-rest", test_rest);
    return test_run();
}
