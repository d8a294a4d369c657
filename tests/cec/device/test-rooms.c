/* Tests the box in rooms with no TV or with many players, and what it learns of the TV's state. */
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

static void test_greeting_tv_is_asked_once(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.greets=yes tv.power=on");
    test_pass(fixture, 60 * TDAD_SEC);
    test_assert_sent(fixture, "40:8f");
    test_assert_events(fixture, "TvTurnedOn()");
    test_cec_assert_property(fixture, "Devices",
                             "*'powerStatus': <'on'>}, {'address': <byte 0x04*");

    /* The TV is switched off without sending any message, and then on again. */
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

    /* A menu that a client has deactivated stays inactive when the TV selects the box again. */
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

    /* The daemon also logs a warning that every address is taken, which must not be fatal here. */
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
