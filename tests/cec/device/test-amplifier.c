/* Tests the box as an amplifier: its answers, its volume, and the Audio Return Channel. */
#include "support/cec.h"

static TestFixture *start(const char *settings)
{
    g_autofree char *all = g_strconcat("DeviceTypes=audio\n", settings, NULL);
    TestFixture *fixture = test_cec_new(all);

    test_set(fixture, "amp.present=no tv.power=on");
    test_pass(fixture, 5 * TDAD_SEC);
    test_forget(fixture);
    return fixture;
}

static void test_tv_gets_an_amplifiers_answers(void)
{
    g_autoptr(TestFixture) fixture = start("");

    test_cec_answers(fixture, "05:7d", "50:7e:00");
    test_cec_answers(fixture, "05:70:40:00", "5f:72:01");
    test_cec_answers(fixture, "05:7d", "50:7e:01");
    test_cec_answers(fixture, "05:71", "50:7a:14");
    test_cec_answers(fixture, "05:c3", "50:00:c3:00");
    test_cec_assert_property(fixture, "SystemAudio", "'on'");
    test_cec_answers(fixture, "05:70", "5f:72:00");
    test_cec_assert_property(fixture, "SystemAudio", "'off'");
}

static void test_player_is_no_amplifier(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("Arc=yes");

    test_cec_answers(fixture, "04:70:40:00", "40:00:70:00");
    test_cec_answers(fixture, "04:c3", "40:00:c3:00");
    test_cec_call(fixture, "SetAudioStatus(10, false)", "NotConfigured: *DeviceTypes*");
}

static void test_keys_request_a_volume(void)
{
    g_autoptr(TestFixture) fixture = start("");

    test_cec_call(fixture, "SetAudioStatus(40, false)", "()");
    test_assert_events(fixture, "");
    test_cec_answers(fixture, "05:44:41 05:44:41 05:45", "50:7a:2c");
    test_assert_events(fixture, "AudioRequested(*2a, false)*AudioRequested(*2c, false)*");
    test_cec_answers(fixture, "05:44:43 05:44:43 05:45", "50:7a:ac 50:7a:ac");
    test_cec_answers(fixture, "05:44:42", "50:7a:aa");
    test_cec_answers(fixture, "05:44:66 05:45", "50:7a:2a 50:7a:2a");
    test_cec_answers(fixture, "05:44:65 05:45", "50:7a:aa 50:7a:aa");
    test_cec_answers(fixture, "05:44:01 05:45", "");
    test_cec_call(fixture, "SetAudioStatus(99, true)", "()");
    test_cec_answers(fixture, "05:44:41 05:45", "50:7a:64");
    test_cec_assert_property(fixture, "BoxVolume", "0x64");
}

static void test_doubled_key_is_one_step(void)
{
    g_autoptr(TestFixture) fixture = start("DoubleKeyFilterMsec=500\nVolumeStep=5");

    test_hear(fixture, "05:44:41 05:45 05:44:41 05:45");
    test_cec_assert_property(fixture, "BoxVolume", "0x19");
}

static void test_client_sets_the_reported_volume(void)
{
    g_autoptr(TestFixture) fixture = start("");

    test_cec_answers(fixture, "05:70:00:00", "5f:72:01");
    test_cec_call(fixture, "SetAudioStatus(55, true)", "()");
    test_cec_call(fixture, "SetAudioStatus(55, true)", "()");
    test_cec_call(fixture, "SetAudioStatus(101, true)", "InvalidArgument: *0 to 100*");
    test_cec_answers(fixture, "", "50:7a:b7");
}

static void test_bad_operands_change_nothing(void)
{
    g_autoptr(TestFixture) fixture = start("");

    test_cec_answers(fixture, "05:73:7f 05:73 05:70:40 0f:70:40:00 0f:73:50", "");
    test_cec_answers(fixture, "05:73:65", "50:00:73:03");
    test_cec_answers(fixture, "05:73:99", "50:00:73:03");
    test_cec_answers(fixture, "05:70:ff:ff", "50:00:70:03");
    test_cec_answers(fixture, "f5:71 f5:7d", "");
    test_assert_events(fixture, "");
    test_cec_answers(fixture, "05:73:19", "50:7a:19");
    test_assert_events(fixture, "AudioRequested(*19, false)*");
}

static void test_standby_gives_the_sound_back(void)
{
    g_autoptr(TestFixture) fixture = start("Arc=yes");

    test_hear(fixture, "05:70:00:00 05:c3 05:c1");
    test_forget(fixture);
    test_cec_answers(fixture, "05:36", "5f:72:00 50:c5");
    test_cec_answers(fixture, "05:70:00:00", "5f:72:01");
    test_cec_assert_property(fixture, "PowerStatus", "'on'");
}

static void test_arc_is_started_and_ended(void)
{
    g_autoptr(TestFixture) fixture = start("Arc=yes");
    g_autoptr(TestFixture) distant = start("Arc=yes\nPhysicalAddress=1.2.0.0");

    test_cec_answers(fixture, "05:c3", "50:c0");
    test_cec_assert_property(fixture, "ArcActive", "false");
    test_cec_answers(fixture, "05:c1", "");
    test_cec_assert_property(fixture, "ArcActive", "true");
    test_cec_answers(fixture, "05:c4", "50:c5");
    test_cec_answers(fixture, "05:c2", "");
    test_cec_assert_property(fixture, "ArcActive", "false");
    test_cec_call(fixture, "SetSystemAudio(true)", "()");
    test_cec_answers(fixture, "", "5f:72:01 50:c0");
    test_cec_answers(distant, "05:c3", "50:00:c3:01");
}

static void test_own_actions_reach_the_box(void)
{
    g_autoptr(TestFixture) fixture = start("");

    test_cec_call(fixture, "ChangeVolume(1)", "({'address': <byte 0x00>},)");
    test_cec_call(fixture, "SetSystemAudio(true)", "()");
    test_cec_call(fixture, "SetVolume(30)", "*<byte 0x05>, 'volume': <byte 0x1e>*");
    test_cec_call(fixture, "ChangeVolume(-3)", "*'volume': <byte 0x18>*");
    test_cec_call(fixture, "SetMute(true)", "*'muted': <true>*");
    test_assert_events(fixture, "*AudioRequested(*18, true)*");
    test_cec_answers(fixture, "", "* 5f:72:01 50:7a:98");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/amplifier/tv-gets-an-amplifiers-answers",
                    test_tv_gets_an_amplifiers_answers);
    g_test_add_func("/cec/amplifier/player-is-no-amplifier", test_player_is_no_amplifier);
    g_test_add_func("/cec/amplifier/keys-request-a-volume", test_keys_request_a_volume);
    g_test_add_func("/cec/amplifier/doubled-key-is-one-step", test_doubled_key_is_one_step);
    g_test_add_func("/cec/amplifier/client-sets-the-reported-volume",
                    test_client_sets_the_reported_volume);
    g_test_add_func("/cec/amplifier/bad-operands-change-nothing", test_bad_operands_change_nothing);
    g_test_add_func("/cec/amplifier/standby-gives-the-sound-back",
                    test_standby_gives_the_sound_back);
    g_test_add_func("/cec/amplifier/arc-is-started-and-ended", test_arc_is_started_and_ended);
    g_test_add_func("/cec/amplifier/own-actions-reach-the-box", test_own_actions_reach_the_box);
    return g_test_run();
}
