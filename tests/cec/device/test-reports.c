/* Tests for faults reported against libCEC and other CEC programs. Each test names its report. */
#include "support/cec.h"

/* github.com/Pulse-Eight/libcec/issues/104: with no CEC in the TV, the receiver's keys are lost. */
static void test_receiver_without_a_tv_selects_and_sends_keys(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("PhysicalAddress=3.1.0.0");

    test_set(fixture, "tv.present=no");
    test_hear(fixture, "5f:86:31:00");
    test_cec_assert_property(fixture, "IsActiveSource", "true");
    test_hear(fixture, "54:44:01 54:45");
    test_assert_events(fixture, "+KEY_UP -KEY_UP");
}

/*
 * github.com/Pulse-Eight/libcec/issues/281: the input is changed to a device without CEC while the
 * host sleeps, and the host then answers Request Active Source.
 */
static void test_input_is_not_claimed_from_memory_after_a_suspend(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    tdad_cec_device_set_listening(fixture->device, false);
    tdad_clock_suspend(fixture->clock, 3600 * TDAD_SEC);
    tdad_cec_device_set_listening(fixture->device, true);
    test_hear(fixture, "0f:85");
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:82:*"), ==, 0);

    /* A key from the TV shows that the box is still the one on the screen. */
    test_hear(fixture, "04:44:01 04:45 0f:85");
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:82:*"), ==, 1);
}

/* github.com/Pulse-Eight/libcec/issues/76: the TV routes to a device that has no CEC. */
static void test_route_to_a_silent_device_ends_the_active_source(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_hear(fixture, "0f:80:10:00:20:00");
    test_pass(fixture, 30 * TDAD_SEC);
    test_hear(fixture, "0f:85");
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:82:*"), ==, 0);
    test_cec_assert_property(fixture, "IsActiveSource", "false");
}

/*
 * github.com/Pulse-Eight/libcec/issues/165: a power toggle, sent because of an outdated power
 * status, turns the receiver off.
 */
static void test_old_power_status_never_causes_a_toggle(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_cec_call(fixture, "Standby(5)", "()");
    test_set(fixture, "amp.power=on");
    test_cec_call(fixture, "Wake(5)", "()");
    g_assert_cmpuint(test_cec_count_sent(fixture, "45:44:40"), ==, 0);
    test_assert_settings(fixture, "amp.power=on");
}

/* github.com/Pulse-Eight/libcec/issues/241: choosing the box on the TV starts the receiver. */
static void test_being_chosen_sends_the_receiver_nothing(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "amp.power=standby tv.power=on tv.input=1.0.0.0");
    test_pass(fixture, 10 * TDAD_SEC);
    test_cec_assert_property(fixture, "IsActiveSource", "true");
    g_assert_cmpuint(test_cec_count_sent(fixture, "45*"), ==, 0);
}

/* github.com/Pulse-Eight/libcec/issues/239: another player starts, and the box takes the input. */
static void test_starting_player_keeps_the_input(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    /* The TV is slow to answer, and the other player announces itself in the meantime. */
    test_set(fixture, "tv.reply-delay=400");
    test_hear(fixture, "8f:85 8f:82:20:00");
    test_pass(fixture, 10 * TDAD_SEC);
    g_assert_cmpuint(test_cec_count_sent(fixture, "4f:82:*"), ==, 0);
    test_assert_settings(fixture, "tv.input=2.0.0.0");
}

/*
 * github.com/Pulse-Eight/libcec/issues/124: a Philips TV repeats a held key and never releases it.
 */
static void test_key_that_is_never_released_repeats_and_ends(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    for (unsigned i = 0; i < 3; i++) {
        test_inject(fixture, "04:44:02");
        test_pass(fixture, 400 * TDAD_MSEC);
    }
    test_pass(fixture, TDAD_SEC);
    test_assert_events(fixture, "+KEY_DOWN =KEY_DOWN =KEY_DOWN -KEY_DOWN");
}

/* github.com/Pulse-Eight/libcec/issues/723: a release comes twice, or after the time limit. */
static void test_key_is_released_once(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    test_hear(fixture, "04:44:00 04:45 04:8b:00 04:44:00");
    test_hear(fixture, "04:45");
    test_assert_events(fixture, "+KEY_OK -KEY_OK +KEY_OK -KEY_OK");
}

/* github.com/Rafostar/cec-controller/issues/2: the TV's status stays "to-on" for ever. */
static void test_starting_tv_is_followed_until_it_is_on(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("");

    test_set(fixture, "tv.greets=yes tv.wake-time=8000");
    tdad_cec_device_send(fixture->device, &TDAD_CEC_MESSAGE(4, 0, CEC_MSG_IMAGE_VIEW_ON));
    test_pass(fixture, 12 * TDAD_SEC);
    test_assert_events(fixture, "TvTurnedOn()");

    /* The daemon eventually stops asking a TV that never finishes starting. */
    test_set(fixture, "tv.power=standby tv.wake-time=600000");
    tdad_cec_device_send(fixture->device, &TDAD_CEC_MESSAGE(4, 0, CEC_MSG_IMAGE_VIEW_ON));
    test_pass(fixture, 120 * TDAD_SEC);
    test_forget(fixture);
    test_pass(fixture, 120 * TDAD_SEC);
    test_assert_sent(fixture, "");
}

/* github.com/jbree/homebridge-cec-accessory/issues/11: a sleeping TV answers no question. */
static void test_tv_that_is_silent_in_standby_has_a_status(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("TvSilentInStandby=yes\nTvPollSec=5");

    test_set(fixture, "tv.silent-in-standby=yes");
    test_cec_call(fixture, "QueryPower(0)", "('standby',)");
    test_cec_call(fixture, "Wake(0)", "()");
    test_set(fixture, "tv.power=standby");
    test_pass(fixture, 15 * TDAD_SEC);
    test_assert_events(fixture, "TvTurnedOn() TvTurnedOff(false,)");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/report/receiver-without-a-tv-selects-and-sends-keys",
                    test_receiver_without_a_tv_selects_and_sends_keys);
    g_test_add_func("/cec/report/input-is-not-claimed-from-memory-after-a-suspend",
                    test_input_is_not_claimed_from_memory_after_a_suspend);
    g_test_add_func("/cec/report/route-to-a-silent-device-ends-the-active-source",
                    test_route_to_a_silent_device_ends_the_active_source);
    g_test_add_func("/cec/report/old-power-status-never-causes-a-toggle",
                    test_old_power_status_never_causes_a_toggle);
    g_test_add_func("/cec/report/being-chosen-sends-the-receiver-nothing",
                    test_being_chosen_sends_the_receiver_nothing);
    g_test_add_func("/cec/report/starting-player-keeps-the-input",
                    test_starting_player_keeps_the_input);
    g_test_add_func("/cec/report/key-that-is-never-released-repeats-and-ends",
                    test_key_that_is_never_released_repeats_and_ends);
    g_test_add_func("/cec/report/key-is-released-once", test_key_is_released_once);
    g_test_add_func("/cec/report/starting-tv-is-followed-until-it-is-on",
                    test_starting_tv_is_followed_until_it_is_on);
    g_test_add_func("/cec/report/tv-that-is-silent-in-standby-has-a-status",
                    test_tv_that_is_silent_in_standby_has_a_status);
    return g_test_run();
}
