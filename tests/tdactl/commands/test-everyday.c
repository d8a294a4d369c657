/*
 * Tests that tdactl takes the words that people try first: key names, shortcuts and $TDAD_DEVICE.
 */
#include "support/tdactl.h"

static void test_keys_are_sent(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "Simulate=tv.power=on");

    test_tdactl_prints(daemon, "key ok home exit", "");
    test_expect(daemon, "Cec1.MessageSent <40:44:00>, 'ok', *");
    test_expect(daemon, "Cec1.MessageSent <40:44:09>, 'ok', *");
    test_expect(daemon, "Cec1.MessageSent <40:44:0d>, 'ok', *");
    test_tdactl_prints(daemon, "send user-control-pressed KEY_RED", "*[40:44:72]\n");
    test_tdactl_prints(NULL, "key --list", "*0x00  select *KEY_OK *ok\n*");
    test_tdactl_fails(NULL, "key", 2, "KEY is missing");
    test_tdactl_fails(NULL, "key hoem", 2, "home");
}

static void test_simulated_keys_make_gestures(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start(
        "tda9951", "Simulate=tv.power=on\nKeymaps=rc6-tv\nPanelKey3=guide\nGestureDoubleMsec=0");

    test_tdactl_prints(daemon, "input take", "*");
    test_tdactl_prints(daemon, "sim remote KEY_RED --hold 1h", "");
    test_expect(daemon, "Input1.Gesture 'cec', 'KEY_RED', 'hold', *");
    test_tdactl_prints(daemon, "infrared press select", "");
    test_expect(daemon, "Input1.Gesture 'infrared', 'KEY_OK', *");
    test_tdactl_prints(daemon, "sim panel epg", "");
    test_expect(daemon, "Input1.Gesture 'panel', 'KEY_EPG', *");
    test_do(daemon, "Standby1.SetTriggers", "['panel:guide', 'infrared:play'], []");
    test_tdactl_prints(daemon, "call WakeTriggers", "*panel:KEY_EPG*infrared:KEY_PLAY*");
}

static void test_shortcuts(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "Simulate=tv.wake-time=0");

    test_tdactl_prints(daemon, "on", "");
    test_tdactl_prints(daemon, "power status", "on\n");
    test_tdactl_prints(daemon, "power toggle", "");
    test_tdactl_prints(daemon, "power", "*standby\n");
    test_tdactl_prints(daemon, "power toggle tv", "");
    test_tdactl_prints(daemon, "power", "on\n");
    test_tdactl_prints(daemon, "mute", "*Muted*yes*");
    test_tdactl_prints(daemon, "unmute", "*Muted*no*");
    test_tdactl_prints(daemon, "off all", "");
    test_expect(daemon, "Cec1.MessageSent <4f:36>, 'ok', *");
    test_tdactl_prints(daemon, "list", "*Playback 1*");
    test_tdactl_prints(daemon, "alarm list", "No alarm is set.\n");
    test_tdactl_prints(NULL, "--help", "*unmute (mute off)*");
}

static void test_device_from_the_environment(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", "[Device other]\nBus=2");

    test_tdactl_fails(daemon, "poll tv", 5, "several devices");
    g_setenv("TDAD_DEVICE", "other", TRUE);
    test_tdactl_prints(daemon, "call Device1.Bus", "*i2c-2*");
    test_tdactl_prints(daemon, "call --device hdmi0 Device1.Bus", "*i2c-1*");
    g_setenv("TDAD_DEVICE", "gone", TRUE);
    test_tdactl_fails(daemon, "poll tv", 5, "no device 'gone'");
    g_unsetenv("TDAD_DEVICE");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/everyday/keys-are-sent-by-any-name", test_keys_are_sent);
    g_test_add_func("/everyday/simulated-keys-make-gestures", test_simulated_keys_make_gestures);
    g_test_add_func("/everyday/shortcuts-stand-for-commands", test_shortcuts);
    g_test_add_func("/everyday/device-comes-from-the-environment",
                    test_device_from_the_environment);
    return test_run();
}
