/* Tests that `tdactl rules` bounds rules that hang or loop, and that --check needs no daemon. */
#include "tdactl/rules/harness.h"

/* Waits until a program has written its process ID to a file, and returns that ID. */
static pid_t await_pid(TestDaemon *daemon, const char *name)
{
    TEST_WAIT_UNTIL(rules_file_matches(daemon, name, "*\n"));

    g_autofree char *text = test_file_read(daemon->folder, name);

    return (pid_t)g_ascii_strtoll(text, NULL, 10);
}

/* An orphan can stay a zombie, if the first process of a container does not reap it. */
static bool has_ended(pid_t pid)
{
    g_autofree char *path = g_strdup_printf("/proc/%d/stat", pid);
    g_autofree char *text = NULL;

    return !g_file_get_contents(path, &text, NULL, NULL) || strstr(text, ") Z ");
}

static void test_hanging_program(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTdactl) run = rules_start(
        daemon, "",
        RULE_ON("UP") "Run=sh -c '(trap \"\" TERM; exec sleep 100) & echo $! >@/pid; wait'\n"
                      "Timeout=700ms\n" RULE_ON("DOWN") "Run=echo alive\n");

    rules_press(daemon, 1);

    const pid_t child = await_pid(daemon, "pid");

    rules_press(daemon, 2);
    test_tdactl_wait_for(run, "alive");
    test_tdactl_wait_for(run, "failed: it was stopped after 700ms");
    TEST_WAIT_UNTIL(has_ended(child));
}

static void test_lasting_program(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    static const char text[] = RULE_ON("UP") "Run=sh -c 'echo $$ >@/pid; exec sleep 100'\n"
                                             "Timeout=none\n" RULE_ON("DOWN") "Run=echo alive\n";
    g_autoptr(TestTdactl) run = rules_start(daemon, "--verbose", text);

    rules_press(daemon, 1);

    const pid_t program = await_pid(daemon, "pid");

    g_subprocess_send_signal(run->process, SIGHUP);
    test_tdactl_wait_for(run, "Reloaded");
    rules_press(daemon, 1);
    rules_press(daemon, 2);
    test_tdactl_wait_for(run, "\nalive");
    g_assert_false(has_ended(program));
    kill(program, SIGKILL);
    test_tdactl_wait_for(run, "ended by signal 9");
    g_assert_cmpint(test_tdactl_end(run, SIGTERM), ==, 0);
    g_assert_cmpuint(rules_count(run->out, "[Rule UP]"), ==, 1);
}

static void test_programs_end_with_their_rule(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTdactl) run = rules_start(
        daemon, "", "[Rule a]\nDuring=daily\nRun=sh -c 'echo $$ >@/a; exec sleep 100'\n");
    const pid_t first = await_pid(daemon, "a");

    rules_write(daemon, "[Rule b]\nDuring=daily\nRun=sh -c 'echo $$ >@/b; exec sleep 100'\n");
    g_subprocess_send_signal(run->process, SIGHUP);

    const pid_t second = await_pid(daemon, "b");

    TEST_WAIT_UNTIL(has_ended(first));
    g_assert_cmpint(test_tdactl_end(run, SIGTERM), ==, 0);
    g_assert_true(has_ended(second));
}

static void test_full_queue(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=wire.speed=1000");
    g_autoptr(TestTdactl) run =
        rules_start(daemon, "", "[Rule a]\nWhen=vendor-command-with-id\nRun=sleep 100\n");

    for (int i = 0; i < 258; i++) {
        test_do(daemon, "Simulator1.Send", "<0f:a0:00:00:01:00>");
        test_expect(daemon, "Cec1.MessageReceived <0f:a0*");
    }
    test_tdactl_wait_for(run, "256 events are waiting for Run=, so the oldest are dropped");
    g_assert_cmpint(test_tdactl_end(run, SIGTERM), ==, 0);
}

static void test_frozen_daemon(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestTdactl) run = rules_start(daemon, "", "");

    g_subprocess_send_signal(daemon->process, SIGSTOP);
    rules_write(daemon, "[Rule a]\nDuring=daily\nDo=mute\nTimeout=100ms\n");
    g_subprocess_send_signal(run->process, SIGHUP);
    test_tdactl_wait_for(run, "Do=mute failed: it was stopped after 100ms");
    g_assert_cmpint(test_tdactl_end(run, SIGTERM), ==, 0);

    g_autoptr(TestTdactl) late = rules_launch(daemon, "", "");

    test_tdactl_wait_for(late, "Loaded");
    g_assert_cmpint(test_tdactl_end(late, SIGTERM), ==, 0);
    g_subprocess_send_signal(daemon->process, SIGCONT);
}

static void check_loop(const char *rules, unsigned most)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=wire.speed=1000");
    g_autofree char *text = g_strconcat(rules, RULE_ON("UP") "Run=echo alive\n", NULL);
    g_autoptr(TestTdactl) run = rules_start(daemon, "--verbose", text);

    test_do(daemon, "Cec1.Transmit", "<4f:a0:00:00:01:01>");
    test_tdactl_wait_for(run, "seems to be in a loop: it has fired 100 times");
    rules_press(daemon, 1);
    test_tdactl_wait_for(run, "\nalive");
    g_assert_cmpint(test_tdactl_end(run, SIGTERM), ==, 0);
    g_assert_cmpuint(rules_count(run->out, " Do="), <=, most);
}

static void test_loop(void)
{
    check_loop("[Rule a]\nWhen=MessageSent message=4f:a0*\nDo=send 4f:a0:00:00:01:01\n", 100);
}

static void test_loop_of_two(void)
{
    check_loop("[Rule a]\nWhen=MessageSent message=4f:a0*01\nDo=send 4f:a0:00:00:01:02\n"
               "[Rule b]\nWhen=MessageSent message=4f:a0*02\nDo=send 4f:a0:00:00:01:01\n",
               200);
}

static void test_many_at_once(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=wire.speed=1000");
    g_autoptr(GString) text = g_string_new(NULL);

    for (int i = 0; i < 100; i++)
        g_string_append_printf(text, "[Rule %d]\nWhen=Key state=pressed\nDo=poll tv\n", i);

    g_autoptr(TestTdactl) run = rules_start(daemon, "", text->str);

    test_forget_events(daemon);
    rules_press(daemon, 1);
    for (int i = 0; i < 100; i++)
        test_expect(daemon, "Cec1.MessageSent <40>, 'ok'*");
    g_assert_null(strstr(run->err->str, "failed"));
}

static void test_check(void)
{
    g_autoptr(TestDaemon) absent = test_daemon_new("tda9950", NULL);
    g_autofree char *check = g_strdup_printf("rules --check '%s/rules.conf'", absent->folder);
    g_autofree char *start = g_strdup_printf("rules '%s/rules.conf'", absent->folder);

    test_tdactl_fails(NULL, check, 5, "cannot read");
    rules_write(absent, "[Rule a]\nDuring=daily\nDo=power off\nRun=touch @/ran\n");
    test_tdactl_prints(NULL, check, "The file is valid, and has 1 rule.\n");
    g_assert_false(rules_file_matches(absent, "ran", "*"));
    rules_write(absent, RULE_ON("UP") "Do=power of\n");
    test_tdactl_fails(NULL, check, 2, "rules.conf:3: ");
    test_tdactl_fails(NULL, start, 2, "rules.conf:3: ");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/rules/hanging-program-is-killed-with-its-children", test_hanging_program);
    g_test_add_func("/rules/lasting-program-is-started-once", test_lasting_program);
    g_test_add_func("/rules/programs-end-with-their-rule", test_programs_end_with_their_rule);
    g_test_add_func("/rules/queue-of-a-hanging-rule-is-bounded", test_full_queue);
    g_test_add_func("/rules/frozen-daemon-blocks-nothing", test_frozen_daemon);
    g_test_add_func("/rules/rule-that-sets-itself-off-is-stopped", test_loop);
    g_test_add_func("/rules/two-rules-that-set-each-other-off-are-stopped", test_loop_of_two);
    g_test_add_func("/rules/more-commands-than-threads-all-run", test_many_at_once);
    g_test_add_func("/rules/check-needs-no-daemon-and-runs-nothing", test_check);
    return test_run();
}
