/* Tests the actions that clients ask of other CEC devices, and that their results are accurate. */
#include "cec/actions/actions.h"
#include "support/cec.h"

static void test_take_input_wakes_checks_and_announces(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_call(fixture, "TakeInput()", "()");
    test_assert_sent(fixture, "40:04 40:8f 4f:82:10:00");
    test_cec_call(fixture, "ReleaseInput()", "()");
    test_cec_call(fixture, "ReleaseInput()", "()");
    test_assert_sent(fixture, "40:8e:00 40:9d:10:00");
    test_cec_assert_property(fixture, "IsActiveSource", "false");
}

static void test_slow_tv_is_waited_for(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.wake-time=15000");
    test_cec_call(fixture, "Wake(0)", "()");
    g_assert_cmpuint(test_cec_count_sent(fixture, "40:04"), ==, 1);
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:82:*"), ==, 0);
}

static void test_silent_or_absent_tv_is_reported(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.silent=yes");
    test_cec_call(fixture, "TakeInput()",
                  "Timeout: TV acknowledged the message but has not reported that it is on*");
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:82:*"), ==, 1);
    test_cec_call(fixture, "Standby(0)", "Timeout: *in standby*");
    test_cec_call(fixture, "QueryPower(0)", "Timeout: *");
    test_set(fixture, "tv.present=no");
    test_cec_call(fixture, "TakeInput()", "NotAcknowledged: *");
    test_cec_call(fixture, "Standby(0)", "NotAcknowledged: *");
}

static void test_later_standby_ends_the_retries(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");
    char *result = NULL;

    test_set(fixture, "tv.ignore-wake=1");
    test_cec_begin(fixture, "TakeInput()", &result);
    test_pass(fixture, TDAD_SEC);
    test_cec_call(fixture, "Standby(0)", "()");
    test_cec_await(fixture, &result, "Cancelled: a later Standby *");
    test_pass(fixture, 20 * TDAD_SEC);
    test_assert_settings(fixture, "tv.wakes=0");
}

static void test_other_devices_are_switched_too(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_call(fixture, "Standby(5)", "()");
    test_cec_call(fixture, "QueryPower(5)", "('standby',)");
    test_cec_assert_property(fixture, "IsActiveSource", "true");
    test_forget(fixture);
    test_cec_call(fixture, "Wake(5)", "()");
    test_assert_sent(fixture, "45:44:6d 45:45 45:8f");
    test_cec_call(fixture, "Standby(15)", "()");
    test_assert_settings(fixture, "tv.power=standby amp.power=standby");
    test_cec_assert_property(fixture, "IsActiveSource", "false");
}

static void test_bad_arguments_send_nothing(void)
{
    static const char *const calls[][2] = {
        {"Standby(16)", "*0 to 14, or 15*"},
        {"Wake(15)", "*0 to 14"},
        {"Standby(4)", "*this box*"},
        {"QueryPower(255)", "*0 to 14"},
        {"SwitchInput(0x1010)", "*1.0.1.0*"},
        {"SwitchInput(0xffff)", "*f.f.f.f*"},
        {"ChangeVolume(0)", "*1 to 100*"},
        {"ChangeVolume(-2147483648)", "*1 to 100*"},
        {"SendKey(0, 'selct', 0)", "*nearest is select"},
        {"SendKey(0, 'KEY_A', 0)", "*no key for KEY_A"},
        {"SendKey(0, '', 0)", "*not a known CEC key*"},
        {"SendKey(0, 'up', 4294967295)", "*60 s"},
        {"PressKey(200, 'up')", "*0 to 14"},
        {"ShowOsdString('12345678901234', false)", "*at most 13"},
    };
    g_autoptr(TestFixture) fixture = test_cec_start("");

    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++) {
        g_autofree char *pattern = g_strconcat("InvalidArgument: ", calls[i][1], NULL);

        test_cec_call(fixture, calls[i][0], pattern);
    }
    test_assert_sent(fixture, "");
}

static void test_switch_is_confirmed_by_the_device_there(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");
    char *result = NULL;

    test_cec_begin(fixture, "SwitchInput(0x2000)", &result);
    test_pass(fixture, TDAD_SEC);
    test_inject(fixture, "8f:82:20:00");
    test_cec_await(fixture, &result, "(true,)");
    test_assert_sent(fixture, "4f:86:20:00");
    test_cec_call(fixture, "SwitchInput(0x4000)", "(false,)");
    test_assert_sent(fixture, "4f:86:40:00 4f:82:40:00");
    test_assert_settings(fixture, "tv.input=4.0.0.0");
    test_cec_assert_property(fixture, "IsActiveSource", "false");
    test_cec_call(fixture, "SwitchInput(0x1000)", "(true,)");
    test_cec_assert_property(fixture, "IsActiveSource", "true");
}

static void test_volume_goes_to_the_amplifier(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_call(fixture, "QueryAudio()",
                  "({'address': <byte 0x05>, 'volume': <byte 0x1e>, 'muted': <false>},)");
    test_cec_call(fixture, "ChangeVolume(3)", "*'volume': <byte 0x21>*");
    test_cec_call(fixture, "ChangeVolume(-1)", "*'volume': <byte 0x20>*");
    test_set(fixture, "amp.volume=100");
    test_cec_call(fixture, "ChangeVolume(1)", "*'volume': <byte 0x64>*");
    test_set(fixture, "amp.key-gap=60000");
    test_cec_call(fixture, "ChangeVolume(-1)", "NoEffect: *still reports volume 100*");
    test_cec_call(fixture, "SetMute(true)", "NoEffect: *not muted*");
    test_assert_settings(fixture, "tv.last-key=none");
}

static void test_volume_goes_to_the_tv_without_one(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_set(fixture, "amp.present=no");
    test_cec_call(fixture, "ChangeVolume(-1)", "({'address': <byte 0x00>},)");
    test_assert_sent(fixture, "45:7d 40:71 40:44:42 40:45");
    test_cec_call(fixture, "SetMute(true)", "({'address': <byte 0x00>},)");
    test_assert_settings(fixture, "tv.last-key=0x65");
    test_set(fixture, "tv.refuse-keys=yes");
    test_cec_call(fixture, "ToggleMute()", "FeatureAborted: *");
    test_pass(fixture, TDAD_SEC);
    test_assert_sent(fixture, "* 40:44:43 40:45");
}

static void test_two_mutes_at_once_do_not_cancel_out(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");
    char *first = NULL;

    test_cec_begin(fixture, "SetMute(true)", &first);
    test_cec_call(fixture, "SetMute(true)", "*'muted': <true>*");
    test_cec_await(fixture, &first, "*'muted': <true>*");
    g_assert_cmpuint(test_cec_count_sent(fixture, "45:44:43"), ==, 1);
    test_cec_call(fixture, "ToggleMute()", "*'muted': <false>*");
}

static void test_keys_are_tapped_and_held(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_call(fixture, "SendKey(0, 'KEY_OK', 0)", "()");
    test_cec_call(fixture, "SendKey(0, '7', 0)", "()");
    test_assert_sent(fixture, "40:44:00 40:45 40:44:27 40:45");
    test_cec_call(fixture, "SendKey(0, '0x01', 1000)", "()");
    test_assert_sent(fixture, "40:44:01 40:44:01 40:44:01 40:44:01 40:45");
    test_cec_call(fixture, "PressKey(0, 'down')", "()");
    test_pass(fixture, 400 * TDAD_MSEC);
    test_cec_call(fixture, "ReleaseKey(0)", "()");
    test_pass(fixture, 5 * TDAD_SEC);
    test_assert_sent(fixture, "40:44:02 40:44:02 40:45");
    test_cec_call(fixture, "SendKey(8, 'up', 0)", "NotAcknowledged: *");
    test_set(fixture, "tv.refuse-keys=yes");
    test_cec_call(fixture, "SendKey(0, 'up', 0)", "FeatureAborted: *");
    test_forget(fixture);
    test_cec_call(fixture, "SendKey(0, 'up', 5000)", "FeatureAborted: *");
    test_pass(fixture, TDAD_SEC);
    test_assert_sent(fixture, "40:44:01 40:45");
}

static void test_keys_for_one_device_go_in_turn(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");
    char *results[3] = {0};

    test_cec_call(fixture, "PressKey(0, 'down')", "()");
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++)
        test_cec_begin(fixture, "SendKey(0, 'up', 0)", &results[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++)
        test_cec_await(fixture, &results[i], "()");
    test_assert_sent(fixture, "40:44:02 40:45 40:44:01 40:45 40:44:01 40:45 40:44:01 40:45");
}

static void test_forgotten_key_ends_after_a_minute(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_call(fixture, "PressKey(0, 'down')", "()");
    test_pass(fixture, 61 * TDAD_SEC);
    test_assert_sent(fixture, "* 40:44:02 40:45");
}

static void test_osd_string_is_shown_or_refused(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_call(fixture, "ShowOsdString('Hello', false)", "FeatureAborted: *incorrect-mode*");
    test_set(fixture, "tv.power=on");
    test_cec_call(fixture, "ShowOsdString('1234567890123', true)", "()");
    test_assert_settings(fixture, "tv.osd-string=1234567890123");
    test_cec_call(fixture, "ShowOsdString('', false)", "()");
    test_assert_sent(fixture, "40:64:00:48:* 40:64:40:31:* 40:64:80");
}

static void test_calls_wait_for_the_first_address(void)
{
    static const char *const calls[] = {"TakeInput()",
                                        "Wake(5)",
                                        "Standby(0)",
                                        "QueryPower(0)",
                                        "QueryAudio()",
                                        "ChangeVolume(1)",
                                        "SetMute(true)",
                                        "SendKey(0, 'up', 0)",
                                        "PressKey(0, 'up')",
                                        "SwitchInput(0x1000)",
                                        "ShowOsdString('a', false)",
                                        "Scan()"};

    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++) {
        g_autoptr(TestFixture) fixture = test_cec_new("");
        char *result = NULL;

        test_set(fixture, "tv.power=on");
        test_cec_begin(fixture, calls[i], &result);
        test_cec_await(fixture, &result, "(*)");
        g_assert_cmpuint(test_cec_count_sent(fixture, "f*"), ==, 0);
    }
}

static void test_too_many_are_refused(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");
    char *results[TDAD_CEC_QUEUE_MAX] = {0};

    for (size_t i = 0; i < G_N_ELEMENTS(results); i++)
        test_cec_begin(fixture, "SendKey(0, 'up', 0)", &results[i]);
    test_cec_call(fixture, "SendKey(0, 'up', 0)", "QueueFull: *");
    for (size_t i = 0; i < G_N_ELEMENTS(results); i++)
        test_cec_await(fixture, &results[i], "()");
}

static void test_every_call_ends_when_the_device_stops(void)
{
    static const char *const calls[] = {
        "TakeInput()",      "SendKey(0, 'up', 9000)", "SendKey(0, 'up', 0)", "Scan()",
        "ChangeVolume(90)", "SetMute(true)",          "SwitchInput(0x2000)"};

    for (int64_t age = 0; age < 3 * TDAD_SEC; age += 130 * TDAD_MSEC) {
        TestFixture *fixture = test_cec_start("");
        char *results[G_N_ELEMENTS(calls)] = {0};

        test_set(fixture, "tv.ignore-wake=yes");
        for (size_t i = 0; i < G_N_ELEMENTS(calls); i++)
            test_cec_begin(fixture, calls[i], &results[i]);
        test_pass(fixture, age);
        test_fixture_free(fixture);
        for (size_t i = 0; i < G_N_ELEMENTS(calls); i++) {
            g_assert_nonnull(results[i]);
            g_assert_true(g_str_has_prefix(results[i], "Cancelled") ||
                          g_str_has_prefix(results[i], "Unreachable"));
            g_free(results[i]);
        }
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/action/take-input-wakes-checks-and-announces",
                    test_take_input_wakes_checks_and_announces);
    g_test_add_func("/cec/action/slow-tv-is-waited-for", test_slow_tv_is_waited_for);
    g_test_add_func("/cec/action/silent-or-absent-tv-is-reported",
                    test_silent_or_absent_tv_is_reported);
    g_test_add_func("/cec/action/later-standby-ends-the-retries",
                    test_later_standby_ends_the_retries);
    g_test_add_func("/cec/action/other-devices-are-switched-too",
                    test_other_devices_are_switched_too);
    g_test_add_func("/cec/action/bad-arguments-send-nothing", test_bad_arguments_send_nothing);
    g_test_add_func("/cec/action/switch-is-confirmed-by-the-device-there",
                    test_switch_is_confirmed_by_the_device_there);
    g_test_add_func("/cec/action/volume-goes-to-the-amplifier", test_volume_goes_to_the_amplifier);
    g_test_add_func("/cec/action/volume-goes-to-the-tv-without-one",
                    test_volume_goes_to_the_tv_without_one);
    g_test_add_func("/cec/action/two-mutes-at-once-do-not-cancel-out",
                    test_two_mutes_at_once_do_not_cancel_out);
    g_test_add_func("/cec/action/keys-are-tapped-and-held", test_keys_are_tapped_and_held);
    g_test_add_func("/cec/action/keys-for-one-device-go-in-turn",
                    test_keys_for_one_device_go_in_turn);
    g_test_add_func("/cec/action/forgotten-key-ends-after-a-minute",
                    test_forgotten_key_ends_after_a_minute);
    g_test_add_func("/cec/action/osd-string-is-shown-or-refused",
                    test_osd_string_is_shown_or_refused);
    g_test_add_func("/cec/action/calls-wait-for-the-first-address",
                    test_calls_wait_for_the_first_address);
    g_test_add_func("/cec/action/too-many-are-refused", test_too_many_are_refused);
    g_test_add_func("/cec/action/every-call-ends-when-the-device-stops",
                    test_every_call_ends_when_the_device_stops);
    return g_test_run();
}
