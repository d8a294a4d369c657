/* Tests what the box does after a CEC message that it never saw has woken the chip. */
#include "support/logind.h"
#include "support/loop.h"

#define ANNOUNCED "Cec1.MessageSent <4f:82:10:00>, 'ok', *"
#define ASKED "Cec1.MessageSent <4f:85>, 'ok', *"
#define WIRED "StandbyLine=gpiochip0:18\n"
#define RETURNING WIRED "WakeTriggers=cec:routing-change\nReturnToStandbySec=10\n"

static void sleep_and_hear(TestDaemon *daemon, const char *frame)
{
    test_returns(daemon, "Standby1.Enter", "", "");
    test_expect(daemon, "Standby1.Changed true, *");
    test_do(daemon, "Simulator1.Send", "%s", frame);
    test_expect(daemon, "Standby1.Changed false, *");
}

static TestDaemon *start(const char *settings)
{
    TestDaemon *daemon = test_daemon_start("tda9951", settings);

    test_sim_set(daemon, "tv.power", "on");
    return daemon;
}

static void assert_input_left_alone(TestDaemon *daemon, const char *input)
{
    test_advance(daemon, 30 * TDAD_SEC);
    g_assert_cmpuint(test_count_events(daemon, ANNOUNCED), ==, 0);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.MessageSent <40:04>*"), ==, 0);
    test_sim_wait(daemon, "tv.input", input);
}

static void test_chosen_box_announces_itself(void)
{
    g_autoptr(TestDaemon) daemon = start(WIRED);

    sleep_and_hear(daemon, "<0f:86:10:00>");
    test_advance(daemon, 30 * TDAD_SEC);
    g_assert_cmpuint(test_count_events(daemon, ANNOUNCED), ==, 1);
    test_sim_wait(daemon, "tv.input", "1.0.0.0");
    test_wait_property(daemon, "Cec1.IsActiveSource", "true");
}

static void test_other_inputs_are_left_alone(void)
{
    g_autoptr(TestDaemon) daemon = start(WIRED);

    /* The box was the active source when it went to sleep, and the new source sends nothing. */
    test_returns(daemon, "Cec1.TakeInput", "", "");
    test_expect(daemon, "Cec1.MessageSent <40:8e:00>*");
    sleep_and_hear(daemon, "<0f:86:20:00>");
    assert_input_left_alone(daemon, "2.0.0.0");
    test_wait_property(daemon, "Cec1.IsActiveSource", "false");
    test_wait_property(daemon, "Standby1.Active", "false");

    sleep_and_hear(daemon, "<0f:86:00:00>");
    assert_input_left_alone(daemon, "0.0.0.0");

    test_sim_set(daemon, "tv.power", "standby");
    sleep_and_hear(daemon, "<0f:86:10:00>");
    assert_input_left_alone(daemon, "1.0.0.0");
    g_assert_cmpuint(test_count_events(daemon, ASKED), ==, 0);
}

static void test_silence_counts_as_chosen_on_request(void)
{
    g_autoptr(TestDaemon) daemon = start(WIRED "AssumeChosenOnWake=yes");

    test_sim_set(daemon, "tv.ignore-inactive-source", "yes");
    sleep_and_hear(daemon, "<0f:86:00:00>");
    assert_input_left_alone(daemon, "0.0.0.0");
    sleep_and_hear(daemon, "<0f:86:10:00>");
    test_advance(daemon, 5 * TDAD_SEC);
    test_expect(daemon, ANNOUNCED);
}

static void test_boot_by_the_chip_is_a_wake(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start(
        "tda9951", "StandbyCutsPower=yes\nSimulate=tv.input=1.0.0.0, tv.power=on");

    test_advance(daemon, 5 * TDAD_SEC);
    test_wait_property(daemon, "Cec1.IsActiveSource", "true");
}

static void test_wake_for_another_input_ends_on_request(void)
{
    g_autoptr(TestDaemon) daemon = start(RETURNING);

    sleep_and_hear(daemon, "<0f:80:00:00:20:00>");
    test_advance(daemon, 30 * TDAD_SEC);
    test_expect(daemon, "Standby1.Changed true, *");
    test_do(daemon, "Simulator1.Send", "<0f:80:20:00:10:00>");
    test_expect(daemon, "Standby1.Changed false, *");
    test_advance(daemon, 30 * TDAD_SEC);
    test_expect(daemon, ANNOUNCED);
    test_wait_property(daemon, "Standby1.Active", "false");
}

static void test_key_keeps_the_box_awake(void)
{
    g_autoptr(TestDaemon) daemon = start(RETURNING);

    sleep_and_hear(daemon, "<0f:80:00:00:20:00>");
    test_do(daemon, "Simulator1.Send", "<04:44:01>");
    test_advance(daemon, 60 * TDAD_SEC);
    g_assert_cmpuint(test_count_events(daemon, ASKED), >, 0);
    g_assert_cmpuint(test_count_events(daemon, "Standby1.Changed *"), ==, 0);
}

static void test_being_chosen_keeps_the_box_awake(void)
{
    g_autoptr(TestDaemon) daemon =
        start(WIRED "WakeTriggers=cec:routing-change\nReturnToStandbySec=60\n");

    sleep_and_hear(daemon, "<0f:80:00:00:20:00>");
    test_advance(daemon, 20 * TDAD_SEC);
    test_do(daemon, "Simulator1.Send", "<0f:86:10:00>");
    test_wait_property(daemon, "Cec1.IsActiveSource", "true");
    test_advance(daemon, 5 * TDAD_SEC);
    test_do(daemon, "Simulator1.Send", "<0f:86:20:00>");
    test_wait_property(daemon, "Cec1.IsActiveSource", "false");
    test_advance(daemon, 90 * TDAD_SEC);
    g_assert_cmpuint(test_count_events(daemon, "Standby1.Changed *"), ==, 0);
}

static void test_host_suspends_again(TestHost *host)
{
    test_sim_set(host->daemon, "tv.power", "on");
    test_logind_sleep(host->logind);
    test_do(host->daemon, "Simulator1.Send", "<0f:80:00:00:20:00>");
    test_expect(host->daemon, "Standby1.Changed false, *");
    test_logind_resume(host->logind);
    test_advance(host->daemon, 30 * TDAD_SEC);
    TEST_WAIT_UNTIL(test_logind_count_calls(host->logind, "Suspend") == 1);
}

int main(int argc, char **argv)
{
    static const TestHostCase cases[] = {
        {"host-suspends-again", "tda9951", RETURNING "ChipStandbyOnSuspend=yes",
         test_host_suspends_again},
    };

    test_init(&argc, &argv);
    g_test_add_func("/after-wake/chosen-box-announces-itself", test_chosen_box_announces_itself);
    g_test_add_func("/after-wake/other-inputs-are-left-alone", test_other_inputs_are_left_alone);
    g_test_add_func("/after-wake/silence-counts-as-chosen-on-request",
                    test_silence_counts_as_chosen_on_request);
    g_test_add_func("/after-wake/boot-by-the-chip-is-a-wake", test_boot_by_the_chip_is_a_wake);
    g_test_add_func("/after-wake/wake-for-another-input-ends-on-request",
                    test_wake_for_another_input_ends_on_request);
    g_test_add_func("/after-wake/key-keeps-the-box-awake", test_key_keeps_the_box_awake);
    g_test_add_func("/after-wake/being-chosen-keeps-the-box-awake",
                    test_being_chosen_keeps_the_box_awake);
    test_add_host_cases("after-wake", cases, G_N_ELEMENTS(cases));
    return test_run();
}
