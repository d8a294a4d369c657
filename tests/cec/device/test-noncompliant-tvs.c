/* Tests the box with TVs that refuse, stay silent, or otherwise do not keep to CEC. */
#include "support/cec.h"

static void test_refused_wake_tries_the_next_way(void)
{
    static const char *const cases[][3] = {
        {"tv.refuse-wake=yes", "()", "40:04 *40:44:6d 40:45 40:8f"},
        {"tv.refuse-wake=yes tv.reply-delay=2500", "()", "40:04 *40:44:6d 40:45 *"},
        {"tv.refuse-wake=yes tv.power-keys=toggle", "()", "*40:44:6d *40:8f 40:44:40 40:45 40:8f"},
        {"tv.refuse-wake=yes tv.power-keys=none", "FeatureAborted: *", "*40:44:40 *"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestFixture) fixture = test_cec_start("");

        test_set(fixture, cases[i][0]);
        test_cec_call(fixture, "Wake(0)", cases[i][1]);
        g_assert_cmpuint(test_cec_count_sent(fixture, "40:44:40"), <=, 1);
        test_assert_sent(fixture, cases[i][2]);
    }
}

static void test_toggle_is_sent_only_to_a_tv_known_to_be_off(void)
{
    static const char *const cases[] = {"tv.power=on", "tv.ignore-power-query=yes",
                                        "tv.refuse-power-query=yes", "tv.obeys-after-refusal=2500"};

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestFixture) fixture = test_cec_start("");

        test_set(fixture, "tv.refuse-wake=yes tv.power-keys=toggle");
        test_set(fixture, cases[i]);
        test_cec_call(fixture, "Wake(0)", i == 1 || i == 2 ? "FeatureAborted: *" : "()");
        g_assert_cmpuint(test_cec_count_sent(fixture, "40:44:40"), ==, 0);
    }
}

static void test_refusal_followed_by_obedience_is_success(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.refuse-wake=yes tv.refuse-standby=yes tv.obeys-after-refusal=800");
    test_cec_call(fixture, "TakeInput()", "()");
    g_assert_cmpuint(test_cec_count_sent(fixture, "40:44:*"), ==, 0);
    test_set(fixture, "tv.obeys-after-refusal=4500 tv.routes-after-standby=yes "
                      "tv.wakes-with-source=yes");
    test_cec_call(fixture, "Standby(0)", "()");
    test_pass(fixture, 10 * TDAD_SEC);
    test_assert_settings(fixture, "tv.power=standby");
}

static void test_one_silence_or_refusal_is_not_the_verdict(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");
    char *result = NULL;

    test_set(fixture, "tv.ignore-power-query=1");
    test_cec_call(fixture, "QueryPower(0)", "('on',)");
    test_set(fixture, "tv.refuse-power-query=1");
    test_cec_call(fixture, "QueryPower(0)", "('on',)");
    test_set(fixture, "tv.refuse-power-query=1 tv.ignore-standby=1");
    test_cec_call(fixture, "Standby(0)", "NoEffect: *");
    test_set(fixture, "tv.power=standby tv.refuse-power-query=1 tv.ignore-wake=yes");
    test_cec_call(fixture, "Wake(0)", "NoEffect: *");

    test_set(fixture, "tv.ignore-wake=no tv.present=no");
    test_cec_begin(fixture, "Wake(0)", &result);
    test_pass(fixture, 500 * TDAD_MSEC);
    test_set(fixture, "tv.present=yes");
    test_cec_await(fixture, &result, "()");
}

static void test_reserved_power_status_is_asked_again(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");
    char *result = NULL;

    test_set(fixture, "tv.ignore-power-query=1");
    test_cec_begin(fixture, "QueryPower(0)", &result);
    test_pass(fixture, 200 * TDAD_MSEC);
    test_inject(fixture, "04:90:99");
    test_cec_await(fixture, &result, "('on',)");
}

static void test_silence_means_standby_on_request(void)
{
    g_autoptr(TestFixture) plain = test_cec_start_shown("");

    test_set(plain, "tv.silent-in-standby=yes");
    test_cec_call(plain, "Standby(0)", "Timeout: *TvSilentInStandby=yes*");
    g_clear_pointer(&plain, test_fixture_free);

    g_autoptr(TestFixture) fixture = test_cec_start_shown("TvSilentInStandby=yes");

    test_set(fixture, "tv.silent-in-standby=yes");
    test_cec_call(fixture, "Standby(0)", "()");
    test_assert_events(fixture, "TvTurnedOff(true,)");
    test_cec_call(fixture, "QueryPower(0)", "('standby',)");
    test_cec_call(fixture, "TakeInput()", "()");
    test_set(fixture, "tv.power=standby");
    test_pass(fixture, TDAD_SEC);
    test_forget(fixture);
    test_cec_answers(fixture, "8f:85", "40:8f");
    test_assert_events(fixture, "");
}

static void test_vendor_command_names_its_vendor(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_answers(fixture, "04:a0:00:00:f0:23", "40:a0:00:00:f0:24:00:80");
    test_hear(fixture, "04:8a:91 04:8b");
    test_assert_events(fixture, "+KEY_EXIT -KEY_EXIT");
    test_cec_answers(fixture, "54:a0:00:00:f0:23", "45:a0:00:00:f0:24:00:80");
    test_cec_answers(fixture, "04:a0:12:34:56:23", "40:00:a0:00");
}

static void test_vendor_is_asked_for_before_its_command_is_refused(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.vendor=0x00e091");
    test_cec_answers(fixture, "04:89:01", "40:8c *40:89:02:05*");
    g_clear_pointer(&fixture, test_fixture_free);
    fixture = test_cec_start("");
    test_cec_answers(fixture, "04:89:01", "40:8c 40:00:89:00");
    test_cec_answers(fixture, "04:89:01", "40:00:89:00");
}

static void test_long_press_is_allowed_on_request(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("KeyReleaseMsec=2000");

    test_inject(fixture, "04:44:00");
    test_pass(fixture, 1200 * TDAD_MSEC);
    test_assert_events(fixture, "+KEY_OK");
    test_inject(fixture, "04:45 04:44:01");
    test_pass(fixture, 300 * TDAD_MSEC);
    test_assert_events(fixture, "-KEY_OK +KEY_UP");
    test_pass(fixture, 2 * TDAD_SEC);
    test_assert_events(fixture, "-KEY_UP");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/room/refused-wake-tries-the-next-way",
                    test_refused_wake_tries_the_next_way);
    g_test_add_func("/cec/room/toggle-is-sent-only-to-a-tv-known-to-be-off",
                    test_toggle_is_sent_only_to_a_tv_known_to_be_off);
    g_test_add_func("/cec/room/refusal-followed-by-obedience-is-success",
                    test_refusal_followed_by_obedience_is_success);
    g_test_add_func("/cec/room/one-silence-or-refusal-is-not-the-verdict",
                    test_one_silence_or_refusal_is_not_the_verdict);
    g_test_add_func("/cec/room/reserved-power-status-is-asked-again",
                    test_reserved_power_status_is_asked_again);
    g_test_add_func("/cec/room/silence-means-standby-on-request",
                    test_silence_means_standby_on_request);
    g_test_add_func("/cec/room/vendor-command-names-its-vendor",
                    test_vendor_command_names_its_vendor);
    g_test_add_func("/cec/room/vendor-is-asked-for-before-its-command-is-refused",
                    test_vendor_is_asked_for_before_its_command_is_refused);
    g_test_add_func("/cec/room/long-press-is-allowed-on-request",
                    test_long_press_is_allowed_on_request);
    return g_test_run();
}
