/* Tests volume, mute and system audio against amplifiers that behave as real ones are said to. */
#include "support/cec.h"

#define ON_AMPLIFIER "({'address': <byte 0x05>*"
#define ON_TV "({'address': <byte 0x00>},)"

/* Starts the box beside a TV that shows it, and an amplifier with these simulator settings. */
static TestFixture *start(const char *simulation)
{
    TestFixture *fixture = test_cec_start_shown("");

    test_set(fixture, simulation);
    test_pass(fixture, TDAD_SEC);
    test_forget(fixture);
    return fixture;
}

static void test_volume_goes_to_the_tv_while_the_amplifier_sleeps(void)
{
    g_autoptr(TestFixture) fixture = start("amp.power=standby");

    test_cec_assert_property(fixture, "SystemAudio", "'off'");
    test_cec_call(fixture, "ChangeVolume(1)", ON_TV);
    test_assert_settings(fixture, "tv.last-key=0x41");
    test_cec_call(fixture, "ToggleMute()", ON_TV);
    g_assert_cmpuint(test_cec_count_sent(fixture, "45*"), ==, 0);
}

static void test_volume_follows_the_mode(void)
{
    g_autoptr(TestFixture) fixture = start("amp.system-audio=no");

    test_cec_call(fixture, "ChangeVolume(1)", ON_TV);
    test_set(fixture, "amp.system-audio=yes");
    test_pass(fixture, TDAD_SEC);
    test_cec_call(fixture, "ChangeVolume(1)", ON_AMPLIFIER);
    test_set(fixture, "amp.system-audio=no tv.present=no");
    test_pass(fixture, TDAD_SEC);
    test_cec_call(fixture, "ChangeVolume(1)", ON_AMPLIFIER);
    test_assert_settings(fixture, "amp.volume=32");
    test_set(fixture, "amp.present=no");
    test_cec_call(fixture, "ChangeVolume(1)", "NotAcknowledged: *");
}

static void test_amplifier_plays_while_only_it_is_on(void)
{
    g_autoptr(TestFixture) fixture = start("amp.system-audio=no tv.power=standby");

    test_cec_call(fixture, "Scan()", "()");
    test_cec_call(fixture, "ChangeVolume(1)", ON_AMPLIFIER);
    test_set(fixture, "tv.power=on");
    test_cec_call(fixture, "ChangeVolume(1)", ON_TV);
}

static void test_amplifier_that_leaves_in_silence_is_noticed(void)
{
    static const char *const calls[] = {"ChangeVolume(1)", "ChangeVolume(10)", "SetMute(true)"};
    static const char *const changes[] = {"amp.power=standby", "amp.present=no"};

    for (size_t i = 0; i < G_N_ELEMENTS(calls) * G_N_ELEMENTS(changes); i++) {
        g_autoptr(TestFixture) fixture = start("amp.sleeps-quietly=yes");

        test_cec_call(fixture, "QueryAudio()", ON_AMPLIFIER);
        test_set(fixture, changes[i % 2]);
        test_cec_call(fixture, calls[i / 2], ON_TV);
    }
}

static void test_amplifier_without_a_mode_plays_while_it_is_on(void)
{
    g_autoptr(TestFixture) fixture = start("amp.mode-status=ignored amp.sleeps-quietly=yes");

    test_cec_call(fixture, "QuerySystemAudio()", "('unknown',)");
    test_cec_call(fixture, "ChangeVolume(1)", ON_AMPLIFIER);
    test_set(fixture, "amp.power=standby");
    test_cec_call(fixture, "ChangeVolume(1)", ON_TV);
    test_cec_assert_property(fixture, "SystemAudio", "'off'");
}

static void test_system_audio_is_switched(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start("PhysicalAddress=3.1.0.0");

    test_cec_assert_property(fixture, "SystemAudio", "'unknown'");
    test_cec_call(fixture, "QuerySystemAudio()", "('on',)");
    test_cec_call(fixture, "SetSystemAudio(false)", "()");
    test_cec_assert_property(fixture, "SystemAudio", "'off'");
    test_set(fixture, "amp.power=standby");
    test_cec_call(fixture, "SetSystemAudio(true)", "()");
    test_assert_sent(fixture, "45:7d 45:70 45:70:31:00");
    test_assert_settings(fixture, "amp.system-audio=yes amp.power=on tv.wakes=0");
    test_cec_assert_property(fixture, "SystemAudio", "'on'");
}

static void test_system_audio_leaves_the_input_with_another_source(void)
{
    g_autoptr(TestFixture) fixture = start("amp.system-audio=no");

    test_hear(fixture, "8f:82:32:00");
    test_forget(fixture);
    test_cec_call(fixture, "SetSystemAudio(true)", "()");
    test_assert_sent(fixture, "45:70:32:00");
}

static void test_system_audio_is_judged_by_the_mode(void)
{
    static const char *const cases[][2] = {
        {"amp.miss-mode-request=2", "()"},
        {"amp.reply-delay=1500", "()"},
        {"amp.mode-request=refused amp.system-audio=yes", "()"},
        {"amp.mode-request=refused", "FeatureAborted: *"},
        {"amp.mode-request=ignored", "NoEffect: *"},
        {"amp.mode-request=ignored amp.mode-status=ignored", "Timeout: *"},
        {"amp.present=no", "NotAcknowledged: *"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestFixture) fixture = start("amp.system-audio=no");

        test_set(fixture, cases[i][0]);
        test_cec_call(fixture, "SetSystemAudio(true)", cases[i][1]);
    }
}

static void test_bad_reports_are_not_measurements(void)
{
    g_autoptr(TestFixture) fixture = start("amp.unknown-volume=yes");

    test_hear(fixture, "5f:72:02 5f:72 0f:72:01 54:7a");
    test_cec_assert_property(fixture, "SystemAudio", "'unknown'");
    test_cec_call(fixture, "ChangeVolume(2)", "({'address': <byte 0x05>, 'muted': <false>},)");
    test_cec_call(fixture, "SetVolume(90)", "NotSupported: *");
    test_cec_call(fixture, "SetMute(true)", "*'muted': <true>*");
    test_assert_settings(fixture, "amp.volume=32");
    test_forget(fixture);
    test_cec_call(fixture, "SetVolume(101)", "InvalidArgument: *0 to 100*");
    test_assert_sent(fixture, "");
}

static void test_level_is_set_with_one_message(void)
{
    g_autoptr(TestFixture) fixture = start("amp.absolute-volume=yes");

    test_cec_call(fixture, "SetVolume(25)", "*'volume': <byte 0x19>*");
    test_assert_sent(fixture, "45:7d 45:71 45:73:19 45:71");
    test_set(fixture, "amp.system-audio=no");
    test_pass(fixture, TDAD_SEC);
    test_cec_call(fixture, "SetVolume(25)", "NotSupported: TV *");
}

static void test_level_is_reached_in_steps(void)
{
    static const char *const cases[][3] = {
        {"amp.absolute-volume=refused", "SetVolume(25)", "amp.volume=25"},
        {"amp.absolute-volume=ignored", "SetVolume(60)", "amp.volume=60"},
        {"amp.step-tenths=5", "SetVolume(40)", "amp.volume=40"},
        {"amp.step-tenths=40", "SetVolume(45)", "amp.volume=42"},
        {"amp.step-tenths=40", "SetVolume(0)", "amp.volume=0"},
        {"amp.unknown-volume=3", "SetVolume(35)", "amp.volume=35"},
        {"amp.status-lag=700", "SetVolume(40)", "amp.volume=40"},
        {"amp.status-lag=2000 amp.step-tenths=50 amp.reports=never", "SetVolume(44)",
         "amp.volume=40"},
        {"amp.status-lag=2000 amp.absolute-volume=yes", "SetVolume(40)", "amp.volume=40"},
        {"amp.key-gap=1000", "SetVolume(25)", "amp.volume=25"},
        {"amp.refuse-keys=1", "SetVolume(25)", "amp.volume=25"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestFixture) fixture = start(cases[i][0]);

        test_cec_call(fixture, cases[i][1], ON_AMPLIFIER);
        test_assert_settings(fixture, cases[i][2]);
    }
}

static void test_steps_are_counted_whatever_a_held_key_does(void)
{
    static const char *const cases[][2] = {
        {"amp.repeat-steps=0", "amp.volume=40"},
        {"amp.repeat-steps=2", "amp.volume=40"},
        {"amp.repeat-steps=5", "amp.volume=40"},
        {"amp.repeat-steps=3 amp.step-tenths=5", "amp.volume=35"},
        {"amp.repeat-steps=3 amp.audio-status=ignored", "amp.volume=40"},
        {"amp.repeat-steps=3 amp.report-delay=250", "amp.volume=40"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestFixture) fixture = start(cases[i][0]);

        test_cec_call(fixture, "ChangeVolume(10)", ON_AMPLIFIER);
        test_assert_settings(fixture, cases[i][1]);
    }
}

static void test_held_key_that_reaches_a_limit_is_taken_back(void)
{
    static const char *const cases[][3] = {
        {"amp.repeat-steps=3 amp.volume=10", "ChangeVolume(-6)", "amp.volume=4"},
        {"amp.repeat-steps=3 amp.volume=90", "ChangeVolume(6)", "amp.volume=96"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestFixture) fixture = start(cases[i][0]);

        test_cec_call(fixture, cases[i][1], ON_AMPLIFIER);
        test_assert_settings(fixture, cases[i][2]);
    }
}

static void test_key_that_speeds_up_is_held_only_once(void)
{
    g_autoptr(TestFixture) fixture = start("amp.repeat-steps=3");

    test_cec_call(fixture, "ChangeVolume(6)", ON_AMPLIFIER);
    test_forget(fixture);
    test_cec_call(fixture, "ChangeVolume(6)", ON_AMPLIFIER);
    g_assert_cmpuint(test_cec_count_sent(fixture, "45:44:42"), ==, 0);
    test_assert_settings(fixture, "amp.volume=42");
}

static void test_half_steps_are_not_taken_for_failure(void)
{
    g_autoptr(TestFixture) fixture = start("amp.step-tenths=5");

    for (unsigned i = 0; i < 5; i++)
        test_cec_call(fixture, "ChangeVolume(1)", ON_AMPLIFIER);
    test_assert_settings(fixture, "amp.exact-volume=32.5");
}

static void test_volume_changed_by_another_remote_is_respected(void)
{
    g_autoptr(TestFixture) fixture = start("amp.absolute-volume=yes");

    test_cec_call(fixture, "QueryAudio()", "*'volume': <byte 0x1e>*");
    test_set(fixture, "amp.volume=29");
    test_cec_call(fixture, "ChangeVolume(1)", "*'volume': <byte 0x1e>*");
    test_set(fixture, "amp.volume=5");
    test_cec_call(fixture, "ChangeVolume(10)", "*'volume': <byte 0x0f>*");
    test_set(fixture, "amp.volume=50");
    test_cec_call(fixture, "QueryAudio()", "*'volume': <byte 0x32>*");
}

static void test_refusal_and_lack_of_effect_are_reported(void)
{
    static const char *const calls[] = {"ChangeVolume(1)", "ChangeVolume(3)", "ChangeVolume(10)",
                                        "SetVolume(50)"};

    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++) {
        g_autoptr(TestFixture) fixture = start("amp.max-volume=30");

        test_cec_call(fixture, "QueryAudio()", ON_AMPLIFIER);
        test_cec_call(fixture, calls[i], "NoEffect: *volume 30*");
        test_set(fixture, "amp.max-volume=100 amp.refuse-keys=yes");
        test_cec_call(fixture, calls[i], "FeatureAborted: *");
    }
}

static void test_silent_tv_is_asked_for_its_volume_only_once(void)
{
    g_autoptr(TestFixture) fixture = start("amp.system-audio=no tv.silent=yes");

    test_cec_call(fixture, "ChangeVolume(1)", ON_TV);
    test_cec_call(fixture, "ChangeVolume(1)", ON_TV);
    test_assert_sent(fixture, "40:71 40:44:41 40:45 40:44:41 40:45");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/cec/sound/volume-goes-to-the-tv-while-the-amplifier-sleeps",
                    test_volume_goes_to_the_tv_while_the_amplifier_sleeps);
    g_test_add_func("/cec/sound/volume-follows-the-mode", test_volume_follows_the_mode);
    g_test_add_func("/cec/sound/amplifier-that-leaves-in-silence-is-noticed",
                    test_amplifier_that_leaves_in_silence_is_noticed);
    g_test_add_func("/cec/sound/amplifier-without-a-mode-plays-while-it-is-on",
                    test_amplifier_without_a_mode_plays_while_it_is_on);
    g_test_add_func("/cec/sound/system-audio-is-switched", test_system_audio_is_switched);
    g_test_add_func("/cec/sound/system-audio-leaves-the-input-with-another-source",
                    test_system_audio_leaves_the_input_with_another_source);
    g_test_add_func("/cec/sound/system-audio-is-judged-by-the-mode",
                    test_system_audio_is_judged_by_the_mode);
    g_test_add_func("/cec/sound/bad-reports-are-not-measurements",
                    test_bad_reports_are_not_measurements);
    g_test_add_func("/cec/sound/level-is-set-with-one-message", test_level_is_set_with_one_message);
    g_test_add_func("/cec/sound/level-is-reached-in-steps", test_level_is_reached_in_steps);
    g_test_add_func("/cec/sound/steps-are-counted-whatever-a-held-key-does",
                    test_steps_are_counted_whatever_a_held_key_does);
    g_test_add_func("/cec/sound/held-key-that-reaches-a-limit-is-taken-back",
                    test_held_key_that_reaches_a_limit_is_taken_back);
    g_test_add_func("/cec/sound/key-that-speeds-up-is-held-only-once",
                    test_key_that_speeds_up_is_held_only_once);
    g_test_add_func("/cec/sound/half-steps-are-not-taken-for-failure",
                    test_half_steps_are_not_taken_for_failure);
    g_test_add_func("/cec/sound/volume-changed-by-another-remote-is-respected",
                    test_volume_changed_by_another_remote_is_respected);
    g_test_add_func("/cec/sound/refusal-and-lack-of-effect-are-reported",
                    test_refusal_and_lack_of_effect_are_reported);
    g_test_add_func("/cec/sound/silent-tv-is-asked-for-its-volume-only-once",
                    test_silent_tv_is_asked_for_its_volume_only_once);
    g_test_add_func("/cec/sound/amplifier-plays-while-only-it-is-on",
                    test_amplifier_plays_while_only_it_is_on);
    return g_test_run();
}
