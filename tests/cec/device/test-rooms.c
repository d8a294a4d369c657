/* Tests the box in rooms with no TV, with many players, and with TVs that do not keep to CEC. */
#include "support/cec.h"

/* The box is on the first input of a receiver, which feeds a projector that has no CEC. */
static TestFixture *start_without_tv(void)
{
    TestFixture *fixture = test_cec_start("PhysicalAddress=3.1.0.0");

    test_set(fixture, "tv.present=no");
    return fixture;
}

static void test_input_is_taken_from_a_receiver(void)
{
    g_autoptr(TestFixture) fixture = start_without_tv();

    test_cec_call(fixture, "TakeInput()", "()");
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:82:31:00"), ==, 1);
    test_cec_assert_property(fixture, "IsActiveSource", "true");
    test_cec_call(fixture, "ReleaseInput()", "()");
    test_cec_assert_property(fixture, "IsActiveSource", "false");
    test_cec_call(fixture, "SwitchInput(0x3200)", "(false,)");
    test_assert_sent(fixture, "* 4f:86:32:00 4f:82:32:00");
}

static void test_absent_tv_is_not_a_tv_that_is_off(void)
{
    g_autoptr(TestFixture) fixture = start_without_tv();

    test_cec_call(fixture, "QueryPower(0)", "NotAcknowledged: *");
    test_cec_call(fixture, "Wake(0)", "NotAcknowledged: *");
    test_cec_call(fixture, "Standby(0)", "NotAcknowledged: *");
    test_assert_events(fixture, "");
    test_cec_call(fixture, "Standby(15)", "()");
    test_assert_sent(fixture, "* 4f:36 40:8f 40:8f 45:8f");
}

static void test_receiver_chooses_the_box(void)
{
    static const char *const choices[] = {"5f:80:32:00:31:00", "5f:86:31:00", "ff:81:31:00"};

    for (size_t i = 0; i < G_N_ELEMENTS(choices); i++) {
        g_autoptr(TestFixture) fixture = start_without_tv();

        test_hear(fixture, choices[i]);
        test_pass(fixture, TDAD_SEC);
        test_assert_sent(fixture, "*4f:82:31:00");
        test_cec_answers(fixture, "5f:85", "*4f:82:31:00");
        test_cec_answers(fixture, "5f:80:31:00:32:00 5f:85", "");
    }
}

static void test_sleeping_receiver_is_not_started_for_another_player(void)
{
    g_autoptr(TestFixture) fixture = start_without_tv();

    test_cec_call(fixture, "TakeInput()", "()");
    test_forget(fixture);
    test_cec_answers(fixture, "8f:85", "40:8f 45:8f 4f:82:31:00");
    test_set(fixture, "amp.power=standby amp.wakes-with-source=yes");
    test_cec_answers(fixture, "8f:85", "40:8f 45:8f");
    test_assert_settings(fixture, "amp.power=standby");
}

static void test_receiver_may_be_in_the_tvs_place(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.present=no");
    test_cec_call(fixture, "TakeInput()", "NotAcknowledged: *");
    test_cec_assert_property(fixture, "IsActiveSource", "false");
    test_hear(fixture, "5f:84:00:00:05");
    test_cec_call(fixture, "TakeInput()", "()");
}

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

static void test_greeting_tv_is_asked_once(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.greets=yes tv.power=on");
    test_pass(fixture, 60 * TDAD_SEC);
    test_assert_sent(fixture, "40:8f");
    test_assert_events(fixture, "TvTurnedOn()");
    test_cec_assert_property(fixture, "Devices",
                             "*'powerStatus': <'on'>}, {'address': <byte 0x04*");

    /* It is switched off without a word, and on again. */
    test_set(fixture, "tv.power=standby tv.power=on");
    test_pass(fixture, 5 * TDAD_SEC);
    test_assert_events(fixture, "TvTurnedOn()");
    test_hear(fixture, "0f:84:00:00:00 0f:87:00:0c:03 0f:85");
    test_pass(fixture, 5 * TDAD_SEC);
    test_assert_events(fixture, "");
}

static void test_greeting_is_not_proof_that_the_tv_is_on(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_hear(fixture, "0f:84:00:00:00 0f:87:00:0c:03 0f:85");
    test_pass(fixture, 600 * TDAD_SEC);
    test_assert_events(fixture, "");
    test_assert_sent(fixture, "40:8f 40:8f");
    test_set(fixture, "tv.ignore-power-query=1 tv.greets=yes tv.power=on");
    test_pass(fixture, 10 * TDAD_SEC);
    test_assert_events(fixture, "TvTurnedOn()");
}

static void test_tv_that_was_on_all_along_has_not_turned_on(void)
{
    g_autoptr(TestFixture) fixture = test_cec_new("AutoScan=yes");

    test_set(fixture, "tv.power=on tv.language=deu");
    test_pass(fixture, 60 * TDAD_SEC);
    test_cec_call(fixture, "Scan()", "()");
    test_pass(fixture, 60 * TDAD_SEC);
    test_assert_events(fixture, "");
    test_cec_assert_property(fixture, "MenuLanguage", "'deu'");
}

static void test_polling_finds_silent_changes(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("TvPollSec=10");

    test_pass(fixture, 10 * TDAD_SEC);
    test_set(fixture, "tv.power=on");
    test_pass(fixture, 30 * TDAD_SEC);
    test_set(fixture, "tv.power=standby");
    test_pass(fixture, 20 * TDAD_SEC);
    test_assert_events(fixture, "TvTurnedOn() TvTurnedOff(false,)");
    test_assert_sent(fixture, "40:8f 40:8f 40:8f 40:8f 40:8f*");
    test_assert_settings(fixture, "tv.wakes=1");
}

static void test_menu_language_is_kept(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_assert_property(fixture, "MenuLanguage", "''");
    test_hear(fixture, "0f:32:70:6f:72");
    test_hear(fixture, "0f:32:1b:5b:ff 0f:32:64:65 8f:32:64:65:75 0f:32:75:6e:64");
    test_cec_assert_property(fixture, "MenuLanguage", "'por'");
    test_hear(fixture, "0f:32:46:52:45");
    test_cec_assert_property(fixture, "MenuLanguage", "'fre'");
}

static void test_menu_status_follows_active_source(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_set(fixture, "tv.needs-menu=yes");
    test_cec_answers(fixture, "04:8d:01 0f:86:20:00", "40:8e:01");
    test_cec_answers(fixture, "0f:86:10:00", "4f:82:10:00 40:8e:00");
    test_cec_press(fixture, CEC_OP_UI_CMD_UP, 0);
    test_cec_answers(fixture, "04:8d:01", "40:8e:01");
    test_cec_answers(fixture, "0f:86:10:00", "4f:82:10:00 40:8e:00");

    /* A client's own word stands. */
    test_hear(fixture, "0f:86:20:00");
    test_cec_call(fixture, "SetMenuActive(false)", "()");
    test_cec_answers(fixture, "0f:86:10:00", "4f:82:10:00 40:8e:01");
}

static void test_announcement_has_the_order_that_android_expects(void)
{
    g_autoptr(TestFixture) fixture = test_cec_new("CecVersion=2.0");

    test_pass(fixture, 3 * TDAD_SEC);
    test_assert_sent(fixture, "44 4f:a6:06:10:5f:10 4f:84:10:00:04 4f:87:00:0c:03");
    g_clear_pointer(&fixture, test_fixture_free);
    fixture = test_cec_new("VendorId=none");
    test_pass(fixture, 3 * TDAD_SEC);
    test_assert_sent(fixture, "44 4f:84:10:00:04");
}

static void test_power_toggle_function_always_toggles(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_hear(fixture, "0f:86:20:00 04:44:6b 04:44:6b 04:45");
    test_cec_assert_property(fixture, "PowerStatus", "'standby'");
    test_hear(fixture, "04:44:6b 04:45");
    test_cec_assert_property(fixture, "PowerStatus", "'on'");
}

static void test_invalid_paths_are_ignored(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_pass(fixture, 5 * TDAD_SEC);
    test_cec_answers(fixture, "8f:82:ff:ff 5f:81:ff:ff 5f:80:10:00:10:10 5f:86:ff:ff", "");
    test_cec_assert_property(fixture, "IsActiveSource", "true");
}

static void test_switch_waits_for_the_right_source(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");
    char *result = NULL;

    test_cec_begin(fixture, "SwitchInput(0x3000)", &result);
    test_pass(fixture, 500 * TDAD_MSEC);
    test_hear(fixture, "8f:82:20:00");
    test_inject(fixture, "bf:82:32:00");
    test_cec_await(fixture, &result, "(true,)");
    test_assert_sent(fixture, "4f:86:30:00");
}

static void test_active_source_is_asked_for_when_unknown(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_call(fixture, "QueryActiveSource()", "(65535,)");
    test_assert_sent(fixture, "40:8f");
    test_set(fixture, "tv.power=on");
    test_cec_call(fixture, "QueryActiveSource()", "(0,)");
    test_assert_sent(fixture, "40:8f 4f:85");
    test_cec_call(fixture, "QueryActiveSource()", "(0,)");
    test_assert_sent(fixture, "");
}

static TestFixture *start_among(const char *settings, const char *strangers)
{
    TestFixture *fixture = test_cec_new(settings);

    test_set_value(fixture, "wire.strangers", strangers);
    test_pass(fixture, 3 * TDAD_SEC);
    return fixture;
}

static void test_another_address_is_used_until_its_own_is_free(void)
{
    g_autoptr(TestFixture) fixture = start_among("", "4+8+11");

    test_assert_sent(fixture, "44 88 bb 11 1f:84:10:00:01 *");
    test_cec_assert_property(fixture, "AddressProblem", "*playback*taken*address 1*");
    test_cec_call(fixture, "TakeInput()", "()");
    test_pass(fixture, 100 * TDAD_SEC);
    g_assert_cmpuint(test_cec_count_sent(fixture, "?f:84:*"), ==, 0);
    test_set(fixture, "wire.strangers=4+11");
    test_pass(fixture, 35 * TDAD_SEC);
    test_assert_sent(fixture, "* 8f:84:10:00:04 * 8f:82:10:00*");
    test_cec_assert_property(fixture, "AddressProblem", "''");
    test_cec_press(fixture, CEC_OP_UI_CMD_UP, 0);
    test_assert_events(fixture, "+KEY_UP -KEY_UP");
    test_pass(fixture, 100 * TDAD_SEC);
    test_assert_sent(fixture, "");
}

static void test_fallback_address_suits_the_version_and_types(void)
{
    static const char *const cases[][3] = {
        {"CecVersion=2.0", "4+8+11", "*cf:84:10:00:04*"},
        {"DeviceTypes=tuner", "3+6+7+10", "*4f:84:10:00:04*"},
        {"DeviceTypes=playback,recording", "4+8+11", "*3f:84:10:00:03 1f:84:10:00:01*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestFixture) fixture = start_among(cases[i][0], cases[i][1]);

        test_assert_sent(fixture, cases[i][2]);
    }
}

static void test_errors_say_that_every_address_is_taken(void)
{
    static const char *const calls[] = {"TakeInput()",        "Wake(0)",      "Standby(0)",
                                        "QueryPower(0)",      "QueryAudio()", "Scan()",
                                        "SwitchInput(0x2000)"};

    /* The daemon warns of it, too. */
    const GLogLevelFlags fatal = g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL);
    g_autoptr(TestFixture) fixture = start_among("", "1+2+3+4+6+7+8+9+10+11");

    g_log_set_always_fatal(fatal);
    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++)
        test_cec_call(fixture, calls[i], "NoLogicalAddress: *is taken*");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/room/input-is-taken-from-a-receiver",
                    test_input_is_taken_from_a_receiver);
    g_test_add_func("/cec/room/absent-tv-is-not-a-tv-that-is-off",
                    test_absent_tv_is_not_a_tv_that_is_off);
    g_test_add_func("/cec/room/receiver-chooses-the-box", test_receiver_chooses_the_box);
    g_test_add_func("/cec/room/sleeping-receiver-is-not-started-for-another-player",
                    test_sleeping_receiver_is_not_started_for_another_player);
    g_test_add_func("/cec/room/receiver-may-be-in-the-tvs-place",
                    test_receiver_may_be_in_the_tvs_place);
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
    g_test_add_func("/cec/room/greeting-tv-is-asked-once", test_greeting_tv_is_asked_once);
    g_test_add_func("/cec/room/greeting-is-not-proof-that-the-tv-is-on",
                    test_greeting_is_not_proof_that_the_tv_is_on);
    g_test_add_func("/cec/room/tv-that-was-on-all-along-has-not-turned-on",
                    test_tv_that_was_on_all_along_has_not_turned_on);
    g_test_add_func("/cec/room/polling-finds-silent-changes", test_polling_finds_silent_changes);
    g_test_add_func("/cec/room/menu-language-is-kept", test_menu_language_is_kept);
    g_test_add_func("/cec/room/menu-status-follows-active-source",
                    test_menu_status_follows_active_source);
    g_test_add_func("/cec/room/announcement-has-the-order-that-android-expects",
                    test_announcement_has_the_order_that_android_expects);
    g_test_add_func("/cec/room/power-toggle-function-always-toggles",
                    test_power_toggle_function_always_toggles);
    g_test_add_func("/cec/room/invalid-paths-are-ignored", test_invalid_paths_are_ignored);
    g_test_add_func("/cec/room/switch-waits-for-the-right-source",
                    test_switch_waits_for_the_right_source);
    g_test_add_func("/cec/room/active-source-is-asked-for-when-unknown",
                    test_active_source_is_asked_for_when_unknown);
    g_test_add_func("/cec/room/another-address-is-used-until-its-own-is-free",
                    test_another_address_is_used_until_its_own_is_free);
    g_test_add_func("/cec/room/fallback-address-suits-the-version-and-types",
                    test_fallback_address_suits_the_version_and_types);
    g_test_add_func("/cec/room/errors-say-that-every-address-is-taken",
                    test_errors_say_that_every_address_is_taken);
    return g_test_run();
}
