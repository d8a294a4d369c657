/*
 * Tests for faults that users report of other CEC products. Each plays the TV or client that causes
 * one.
 */
#include "cec/actions/actions.h"
#include "sim/room/tv.h"
#include "support/cec.h"

static void test_boot_leaves_the_input_alone(void)
{
    g_autoptr(TestFixture) fixture = test_cec_new("AutoScan=yes");

    test_set(fixture, "tv.input=2.0.0.0 tv.power=on tv.wakes=0");
    test_pass(fixture, 60 * TDAD_SEC);
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:84:10:00:04"), ==, 1);
    g_assert_cmpuint(test_cec_count_sent(fixture, "?0:04") + test_cec_count_sent(fixture, "?0:0d") +
                         test_cec_count_sent(fixture, "?f:82:*"),
                     ==, 0);
    test_assert_settings(fixture, "tv.input=2.0.0.0");
}

static void test_tv_is_woken_without_an_address(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("PhysicalAddress=auto");
    char *result = NULL;

    test_cec_begin(fixture, "TakeInput()", &result);
    test_pass(fixture, 2 * TDAD_SEC);
    test_assert_sent(fixture, "f0:04");
    test_assert_settings(fixture, "tv.power=on");
    tdad_cec_addresses_offer_physical(fixture->addresses, 0x3100);
    test_cec_await(fixture, &result, "()");
    g_assert_cmpuint(test_cec_count_sent(fixture, "?f:82:*"), ==, 1);
    test_assert_settings(fixture, "tv.input=3.1.0.0");
}

static void test_active_source_follows_a_late_address(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("PhysicalAddress=auto");

    test_cec_call(fixture, "TakeInput()", "NoPhysicalAddress: *");
    test_assert_sent(fixture, "f0:04 f0:04 f0:04");
    tdad_cec_addresses_offer_physical(fixture->addresses, 0x1000);
    test_pass(fixture, 2 * TDAD_SEC);
    test_assert_sent(fixture, "*4f:84:10:00:04 4f:87:00:0c:03 4f:82:10:00 40:8e:00");
}

static void test_address_that_comes_much_later_takes_no_input(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("PhysicalAddress=auto");

    test_cec_call(fixture, "TakeInput()", "NoPhysicalAddress: *");
    test_pass(fixture, 60 * TDAD_SEC);
    tdad_cec_addresses_offer_physical(fixture->addresses, 0x1000);
    test_pass(fixture, 2 * TDAD_SEC);
    test_assert_sent(fixture, "*4f:84:10:00:04 4f:87:00:0c:03");
}

static void test_silent_on_request_active_source_while_tv_is_off(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_answers(fixture, "8f:85", "40:8f 4f:82:10:00");
    test_set(fixture, "amp.power=standby amp.wakes-with-source=yes");
    test_cec_answers(fixture, "0f:36", "");
    test_cec_answers(fixture, "8f:85", "");
    test_assert_settings(fixture, "amp.power=standby");
}

static void test_no_active_source_when_tv_went_off_without_a_word(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_set(fixture, "tv.power=standby amp.power=standby amp.wakes-with-source=yes");
    test_cec_answers(fixture, "8f:85", "40:8f");
    test_assert_events(fixture, "TvTurnedOff(true,)");
    test_cec_answers(fixture, "8f:85", "");
    test_cec_answers(fixture, "5f:80:30:00:10:00", "40:8f");
    test_assert_settings(fixture, "amp.power=standby");
}

static void test_routing_change_after_our_standby_wakes_nothing(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_set(fixture, "tv.routes-after-standby=yes tv.wakes-with-source=yes");
    test_cec_call(fixture, "Standby(0)", "()");
    test_assert_sent(fixture, "40:36 40:8f");
    test_pass(fixture, 10 * TDAD_SEC);
    test_cec_assert_property(fixture, "ActiveSource", "4096");
    test_assert_sent(fixture, "");
    test_assert_settings(fixture, "tv.power=standby");
    test_cec_answers(fixture, "0f:80:00:00:10:00", "4f:82:10:00 40:8e:00 40:8f");
}

static void test_routing_change_after_the_tvs_standby_wakes_nothing(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_hear(fixture, "0f:36");
    test_cec_answers(fixture, "0f:80:00:00:10:00", "");
    test_cec_assert_property(fixture, "PowerStatus", "'standby'");
    test_pass(fixture, 5 * TDAD_SEC);
    test_cec_answers(fixture, "0f:80:00:00:10:00", "4f:82:10:00 40:8e:00 40:8f");
}

static void test_silence_after_our_standby_ends_during_a_suspend(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_call(fixture, "Standby(0)", "()");
    test_forget(fixture);
    tdad_clock_suspend(fixture->clock, TDAD_SEC);
    test_cec_answers(fixture, "0f:86:10:00", "");
    tdad_clock_suspend(fixture->clock, 3600 * TDAD_SEC);
    test_cec_answers(fixture, "0f:86:10:00", "4f:82:10:00 40:8e:00 40:8f");
}

static void test_silence_after_the_tvs_standby_ends_during_a_suspend(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_hear(fixture, "0f:36");
    tdad_clock_suspend(fixture->clock, 3600 * TDAD_SEC);
    test_cec_answers(fixture, "0f:80:00:00:10:00", "4f:82:10:00 40:8e:00 40:8f");
}

static void test_address_that_comes_after_a_suspend_takes_no_input(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("PhysicalAddress=auto");

    test_cec_call(fixture, "TakeInput()", "NoPhysicalAddress: *");
    tdad_clock_suspend(fixture->clock, 3600 * TDAD_SEC);
    tdad_cec_addresses_offer_physical(fixture->addresses, 0x1000);
    test_pass(fixture, 2 * TDAD_SEC);
    test_assert_sent(fixture, "*4f:84:10:00:04 4f:87:00:0c:03");
}

static void test_tv_routes_to_us(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_answers(fixture, "0f:80:00:00:10:00", "4f:82:10:00 40:8e:00");
    test_cec_assert_property(fixture, "IsActiveSource", "true");
    test_cec_answers(fixture, "0f:80:10:00:20:00", "");
    test_cec_assert_property(fixture, "IsActiveSource", "false");
}

static void test_ignored_standby_is_reported(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_set(fixture, "tv.ignore-standby=yes");
    test_cec_call(fixture, "Standby(0)", "NoEffect: TV acknowledged Standby but is still on*");
    g_assert_cmpuint(test_cec_count_sent(fixture, "40:36"), ==, 1);
    test_cec_assert_property(fixture, "IsActiveSource", "true");
}

static void test_ignored_wake_is_retried_and_then_reported(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.ignore-wake=yes");
    test_cec_call(fixture, "TakeInput()", "NoEffect: TV was told to wake 3 times*");
    test_pass(fixture, 60 * TDAD_SEC);
    g_assert_cmpuint(test_cec_count_sent(fixture, "40:04"), ==, 3);
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:82:*"), ==, 0);
    test_set(fixture, "tv.ignore-wake=2");
    test_cec_call(fixture, "TakeInput()", "()");
    test_assert_settings(fixture, "tv.power=on tv.input=1.0.0.0");
}

static void test_refused_standby_is_reported_and_tried_afresh(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_set(fixture, "tv.refuse-standby=1");
    test_cec_call(fixture, "Standby(0)",
                  "FeatureAborted: TV answered Standby with Feature Abort (refused)*");
    test_cec_assert_property(fixture, "IsActiveSource", "true");
    test_forget(fixture);
    test_cec_answers(fixture, "0f:85", "4f:82:10:00");
    test_cec_call(fixture, "Standby(0)", "()");
    test_assert_settings(fixture, "tv.power=standby");
}

static void test_wakes_with_image_view_on_and_announces_once(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");
    char *result = NULL;

    test_set(fixture, "tv.touchy=yes tv.ignore-wake=1 tv.wake-time=6000");
    test_cec_begin(fixture, "TakeInput()", &result);
    test_pass(fixture, 5 * TDAD_SEC);
    test_inject(fixture, "0f:85");
    test_cec_await(fixture, &result, "()");
    g_assert_cmpuint(test_cec_count_sent(fixture, "40:04"), ==, 2);
    g_assert_cmpuint(test_cec_count_sent(fixture, "40:44:*"), ==, 0);
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:82:10:00"), ==, 1);
    test_cec_press(fixture, CEC_OP_UI_CMD_UP, 0);
    test_assert_events(fixture, "TvTurnedOn() +KEY_UP -KEY_UP");

    /* Check that the simulated TV does stop forwarding keys after a power key. */
    test_cec_call(fixture, "SendKey(0, 'power-on-function', 0)", "()");
    g_assert_false(sim_tv_press_key(sim_board_get_tv(fixture->board), 1, 0, NULL));
}

static void test_routing_change_and_stream_path_get_one_answer(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.touchy=yes tv.power=on tv.input=1.0.0.0");
    test_pass(fixture, TDAD_SEC);
    test_cec_answers(fixture, "5f:81:10:00", "4f:82:10:00 40:8e:00");
    test_cec_press(fixture, CEC_OP_UI_CMD_UP, 0);
}

static void test_power_toggle_means_off_only_for_the_active_source(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.toggles-source=yes tv.power=on tv.input=1.0.0.0");
    test_pass(fixture, 5 * TDAD_SEC);
    test_assert_events(fixture, "+KEY_WAKEUP -KEY_WAKEUP");
    test_cec_assert_property(fixture, "PowerStatus", "'on'");

    test_cec_press(fixture, CEC_OP_UI_CMD_POWER, TDAD_SEC);
    test_assert_events(
        fixture, "+KEY_POWER PowerRequested('standby', 0x00) =KEY_POWER =KEY_POWER -KEY_POWER");
    test_cec_assert_property(fixture, "PowerStatus", "'standby'");

    test_hear(fixture, "04:44:40 04:45");
    test_assert_events(fixture, "+KEY_WAKEUP PowerRequested('on', 0x00) -KEY_WAKEUP");
    test_hear(fixture, "04:44:40 04:45");
    test_assert_events(fixture, "+KEY_WAKEUP -KEY_WAKEUP");
    test_cec_assert_property(fixture, "PowerStatus", "'on'");
}

static void test_addresses_are_claimed_again_after_resume(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    /* Meanwhile the TV has turned off, and another player has taken address 4. */
    tdad_clock_jump(fixture->clock, 8 * 3600 * TDAD_SEC);
    test_set(fixture, "wire.strangers=4 tv.power=standby");
    tdad_cec_addresses_reallocate(fixture->addresses);
    tdad_cec_take_input(fixture->actions, (TdadCecCaller){0});
    test_pass(fixture, 3 * TDAD_SEC);
    test_assert_sent(
        fixture, "44 44 88 8f:84:10:00:04 8f:87:00:0c:03 80:8f 80:04 80:8f 8f:82:10:00 80:8e:00");
    test_cec_answers(fixture, "08:8f", "80:90:00");
    test_cec_press(fixture, CEC_OP_UI_CMD_SELECT, 0);
    test_assert_events(fixture, "TvTurnedOff(true,) TvTurnedOn() +KEY_OK -KEY_OK");
}

static void test_held_key_without_repeats_is_one_press(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_set(fixture, "tv.keys=unrepeated");
    test_cec_press(fixture, CEC_OP_UI_CMD_SELECT, 4 * TDAD_SEC);
    test_assert_events(fixture, "+KEY_OK -KEY_OK");
    test_assert_sent(fixture, "");
}

static void test_two_quick_taps_are_two_presses(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_hear(fixture, "04:44:01 04:45 04:44:01 04:45");
    test_assert_events(fixture, "+KEY_UP -KEY_UP +KEY_UP -KEY_UP");
}

static void test_doubled_keys_are_filtered_on_request(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("DoubleKeyFilterMsec=300");

    test_set(fixture, "tv.keys=doubled");
    test_cec_press(fixture, CEC_OP_UI_CMD_UP, 0);
    test_cec_press(fixture, CEC_OP_UI_CMD_UP, 0);
    test_assert_events(fixture, "+KEY_UP -KEY_UP +KEY_UP -KEY_UP");
    test_hear(fixture, "04:44:01 04:45 04:44:02 04:45");
    test_assert_events(fixture, "+KEY_UP -KEY_UP +KEY_DOWN -KEY_DOWN");
    test_cec_press(fixture, CEC_OP_UI_CMD_POWER, 0);
    test_assert_events(fixture, "+KEY_POWER PowerRequested('standby', 0x00) -KEY_POWER");
}

static void test_deck_messages_and_vendor_release_become_keys(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_answers(fixture, "04:41:24 04:42:03", "");
    test_assert_events(fixture, "+KEY_PLAYCD -KEY_PLAYCD +KEY_STOPCD -KEY_STOPCD");
    test_inject(fixture, "04:44:01 04:8b");
    test_pass(fixture, 200 * TDAD_MSEC);
    test_assert_events(fixture, "+KEY_UP -KEY_UP");
    test_set(fixture, "tv.keys=deck");
    test_cec_press(fixture, CEC_OP_UI_CMD_PLAY, 0);
    test_cec_press(fixture, CEC_OP_UI_CMD_STOP, 0);
    test_assert_events(fixture, "+KEY_PLAYCD -KEY_PLAYCD +KEY_STOPCD -KEY_STOPCD");
}

static void test_key_of_a_dead_client_is_released(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_cec_call(fixture, "PressKey(5, 'volume-up')", "()");
    test_cec_replace_peer(fixture);
    test_pass(fixture, 5 * TDAD_SEC);
    test_assert_sent(fixture, "45:44:41 45:45");

    /*
     * The same for a key sent as a raw message, whose client leaves while it is being transmitted.
     */
    tdad_cec_bus_transmit_async(fixture->bus, fixture->peer, TDAD_CEC_NORMAL,
                                &TDAD_CEC_MESSAGE(4, 0, 0x44, 0x01), NULL, NULL);
    test_pass(fixture, 40 * TDAD_MSEC);
    test_cec_replace_peer(fixture);
    test_pass(fixture, TDAD_SEC);
    test_assert_sent(fixture, "40:44:01 40:45");

    test_cec_call(fixture, "SendKey(0, 'up', 0)", "()");
    test_cec_replace_peer(fixture);
    test_pass(fixture, TDAD_SEC);
    test_assert_sent(fixture, "40:44:01 40:45");
}

static void test_name_of_14_bytes_survives(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("OsdName=ABCDEFGHIJKLMN");

    test_cec_answers(fixture, "04:46", "40:47:41:42:43:44:45:46:47:48:49:4a:4b:4c:4d:4e");
    test_cec_call(fixture, "SetOsdName('abcdefghijklmn')", "()");
    test_pass(fixture, TDAD_SEC);
    test_assert_sent(fixture, "40:47:61:62:63:64:65:66:67:68:69:6a:6b:6c:6d:6e");
    test_hear(fixture, "54:47:30:31:32:33:34:35:36:37:38:39:41:42:43:44");
    test_cec_assert_property(fixture, "Devices", "*'abcdefghijklmn'*'0123456789ABCD'*");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/scenario/boot-leaves-the-input-alone", test_boot_leaves_the_input_alone);
    g_test_add_func("/cec/scenario/tv-is-woken-without-an-address",
                    test_tv_is_woken_without_an_address);
    g_test_add_func("/cec/scenario/active-source-follows-a-late-address",
                    test_active_source_follows_a_late_address);
    g_test_add_func("/cec/scenario/address-that-comes-much-later-takes-no-input",
                    test_address_that_comes_much_later_takes_no_input);
    g_test_add_func("/cec/scenario/silent-on-request-active-source-while-tv-is-off",
                    test_silent_on_request_active_source_while_tv_is_off);
    g_test_add_func("/cec/scenario/no-active-source-when-tv-went-off-without-a-word",
                    test_no_active_source_when_tv_went_off_without_a_word);
    g_test_add_func("/cec/scenario/routing-change-after-our-standby-wakes-nothing",
                    test_routing_change_after_our_standby_wakes_nothing);
    g_test_add_func("/cec/scenario/routing-change-after-the-tvs-standby-wakes-nothing",
                    test_routing_change_after_the_tvs_standby_wakes_nothing);
    g_test_add_func("/cec/scenario/silence-after-our-standby-ends-during-a-suspend",
                    test_silence_after_our_standby_ends_during_a_suspend);
    g_test_add_func("/cec/scenario/silence-after-the-tvs-standby-ends-during-a-suspend",
                    test_silence_after_the_tvs_standby_ends_during_a_suspend);
    g_test_add_func("/cec/scenario/address-that-comes-after-a-suspend-takes-no-input",
                    test_address_that_comes_after_a_suspend_takes_no_input);
    g_test_add_func("/cec/scenario/tv-routes-to-us", test_tv_routes_to_us);
    g_test_add_func("/cec/scenario/ignored-standby-is-reported", test_ignored_standby_is_reported);
    g_test_add_func("/cec/scenario/ignored-wake-is-retried-and-then-reported",
                    test_ignored_wake_is_retried_and_then_reported);
    g_test_add_func("/cec/scenario/refused-standby-is-reported-and-tried-afresh",
                    test_refused_standby_is_reported_and_tried_afresh);
    g_test_add_func("/cec/scenario/wakes-with-image-view-on-and-announces-once",
                    test_wakes_with_image_view_on_and_announces_once);
    g_test_add_func("/cec/scenario/routing-change-and-stream-path-get-one-answer",
                    test_routing_change_and_stream_path_get_one_answer);
    g_test_add_func("/cec/scenario/power-toggle-means-off-only-for-the-active-source",
                    test_power_toggle_means_off_only_for_the_active_source);
    g_test_add_func("/cec/scenario/addresses-are-claimed-again-after-resume",
                    test_addresses_are_claimed_again_after_resume);
    g_test_add_func("/cec/scenario/held-key-without-repeats-is-one-press",
                    test_held_key_without_repeats_is_one_press);
    g_test_add_func("/cec/scenario/two-quick-taps-are-two-presses",
                    test_two_quick_taps_are_two_presses);
    g_test_add_func("/cec/scenario/doubled-keys-are-filtered-on-request",
                    test_doubled_keys_are_filtered_on_request);
    g_test_add_func("/cec/scenario/deck-messages-and-vendor-release-become-keys",
                    test_deck_messages_and_vendor_release_become_keys);
    g_test_add_func("/cec/scenario/key-of-a-dead-client-is-released",
                    test_key_of_a_dead_client_is_released);
    g_test_add_func("/cec/scenario/name-of-14-bytes-survives", test_name_of_14_bytes_survives);
    return g_test_run();
}
