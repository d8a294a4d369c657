/* Tests tdactl's CEC commands. */
#include <signal.h>

#include "api/json.h"
#include "support/tdactl.h"

static TestDaemon *start(const char *settings)
{
    return test_daemon_start("tda9950", settings);
}

static void test_send_takes_hex_and_names(void)
{
    static const char *const forms[] = {"40:04",         "40 04",
                                        "0x40 0x04",     "image-view-on",
                                        "Image View On", "--to tv --from 4 ImageViewOn"};
    g_autoptr(TestDaemon) daemon = start(NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++) {
        g_autofree char *line = g_strconcat("send ", forms[i], NULL);

        test_tdactl_prints(daemon, line, "*Playback 1 -> TV: Image View On  [40:04]\n");
        test_expect(daemon, "Cec1.MessageSent <40:04>, 'ok', *");
    }
    test_tdactl_prints(daemon, "send active-source", "*[4f:82:10:00]\n");
    test_tdactl_prints(daemon, "send set osd string until-cleared 'a b'", "*[40:64:40:61:20:62]\n");
}

static void test_send_waits_for_a_reply_or_refusal(void)
{
    g_autoptr(TestDaemon) daemon = start(NULL);
    g_autoptr(json_t) json = test_tdactl_json(daemon, "send --to amp --timeout 30s give-osd-name");
    const char *name = NULL;

    json_unpack(json, "{s{s{ss}}}", "reply", "operands", "name", &name);
    g_assert_cmpstr(name, ==, "Amplifier");
    test_tdactl_prints(daemon, "send -w 40:8f", "*status=standby  [04:90:01]\n");
    test_tdactl_prints(daemon, "send --reply report-audio-status 45:44:41", "*volume=31*");
    test_tdactl_prints(daemon, "send --timeout 50ms 40:04", "*none, and no refusal\n");
    test_tdactl_fails(daemon, "send --timeout 30s abort", 9, "reason=refused");
    test_tdactl_fails(daemon, "send --timeout 50ms --reply 89 40:04", 8, "did not reply");
}

static void test_commands_wait_for_the_first_address(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9951", "Simulate=chip.standby=yes");

    /* The chip takes a second or two to leave Standby. */
    test_daemon_launch(daemon);

    g_autoptr(TestTdactl) send = test_tdactl_start(daemon, "send active-source");
    g_autoptr(TestTdactl) scan = test_tdactl_start(daemon, "devices --scan");
    g_autoptr(TestTdactl) input = test_tdactl_start(daemon, "input switch playback-1");

    test_tdactl_wait_for(send, "[4f:82:10:00]");
    test_tdactl_wait_for(scan, "Amplifier");
    g_assert_cmpint(test_tdactl_end(send, 0) + test_tdactl_end(scan, 0) + test_tdactl_end(input, 0),
                    ==, 0);
}

static void test_mistakes_are_named(void)
{
    static const char *const cases[][2] = {
        {"send 40:0g", "0g"},
        {"send imge-view-on", "Image View On"},
        {"send --to amp 40:04", "--to"},
        {"send --to amp active-source", "must go to all"},
        {"send menu-status open", "activated, deactivated"},
        {"send --wait 40", "tdactl poll"},
        {"power on fridge", "tdactl devices"},
        {"input switch 2", "hdmi2"},
        {"input switch 1.0.1.0", "only zeros"},
        {"key up dwn", "down"},
        {"volume up 0", "steps"},
        {"volume 50", "volume set"},
        {"volume set 101", "100"},
        {"audio loud", "on or off"},
        {"box volume 101", "100"},
        {"power of", "on, off"},
        {"mute perhaps", "on, off or toggle"},
        {"osd", "--clear"},
        {"box name far too long a name", "at most 14"},
    };
    g_autoptr(TestDaemon) daemon = start(NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        test_tdactl_fails(daemon, cases[i][0], 2, cases[i][1]);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.MessageSent <40*"), ==, 0);
}

static void test_poll_tells_by_its_exit_status(void)
{
    g_autoptr(TestDaemon) daemon = start(NULL);

    test_tdactl_prints(daemon, "poll amp", "Audio System is there.\n");
    test_tdactl_fails(daemon, "poll 8", 7, "no device has address 8");
}

static void test_devices_are_drawn_as_a_tree(void)
{
    g_autoptr(TestDaemon) daemon = start("PhysicalAddress=3.1.0.0\nSimulate=amp.name=Amp%1b");

    test_tdactl_prints(daemon, "devices --scan", "0.0.0.0  TV *");
    test_do(daemon, "Simulator1.Send", "<8f:84:12:00:04>");
    test_do(daemon, "Simulator1.Send", "<3f:84:32:00:03>");
    test_do(daemon, "Simulator1.Send", "<bf:82:32:00>");
    test_expect(daemon, "Cec1.MessageReceived <bf:82:*");
    test_tdactl_prints(
        daemon, "devices",
        "0.0.0.0  TV  [0: TV]  standby  CEC 1.4  vendor 0x000c03\n"
        "├─ 1.0.0.0\n"
        "│  └─ 1.2.0.0  [8: Playback 2]\n"
        "└─ 3.0.0.0  Amp\\x1b  [5: Audio System]  on  CEC 1.4  vendor 0x000c03\n"
        "   ├─ 3.1.0.0  Media Box  [4: Playback 1]  on  CEC 1.4  vendor 0x000c03  (this box)\n"
        "   └─ 3.2.0.0  [3: Tuner 1]  (active source)\n"
        "?.?.?.?  [11: Playback 3]\n");

    g_autoptr(json_t) json = test_tdactl_json(daemon, "devices");

    g_assert_cmpuint(json_array_size(json_object_get(json, "devices")), ==, 6);
}

static void test_power_and_input_are_switched(void)
{
    g_autoptr(TestDaemon) daemon = start(NULL);
    g_autoptr(TestTdactl) run = NULL;

    test_tdactl_prints(daemon, "power", "standby\n");
    test_tdactl_prints(daemon, "power on", "");
    test_tdactl_prints(daemon, "input take", "");
    test_tdactl_prints(daemon, "input", "Active source*1.0.0.0\nIs active source*yes\n");
    test_tdactl_prints(daemon, "input release", "");
    test_sim_wait(daemon, "tv.input", "0.0.0.0");
    test_tdactl_prints(daemon, "input switch hdmi1", "*1.0.0.0\nConfirmed*yes\n");

    run = test_tdactl_start(daemon, "input switch amp");
    test_expect(daemon, "Cec1.MessageSent <4f:86:30:00>, *");
    test_advance(daemon, 5 * TDAD_SEC);
    g_assert_cmpint(test_tdactl_end(run, 0), ==, 0);
    test_sim_wait(daemon, "tv.input", "3.0.0.0");

    test_do(daemon, "Simulator1.Send", "<54:47:48:69:46:69>");
    test_expect(daemon, "Cec1.MessageReceived <54:47:*");
    test_tdactl_prints(daemon, "power off hifi", "");
    test_tdactl_prints(daemon, "power amp", "standby\n");
    test_sim_set(daemon, "tv.refuse-standby", "1");
    test_tdactl_fails(daemon, "power off", 9, "Feature Abort");
}

static void test_sound_keys_and_text_are_sent(void)
{
    g_autoptr(TestDaemon) daemon = start("Simulate=tv.power=on");

    test_tdactl_prints(daemon, "volume up 3", "*Audio System*Volume*33\nMuted*no\n");
    test_tdactl_prints(daemon, "volume down", "*32\n*");
    test_tdactl_prints(daemon, "mute", "*Muted*yes\n");
    test_tdactl_prints(daemon, "mute toggle", "*Muted*no\n");
    test_sim_set(daemon, "amp.present", "no");
    test_tdactl_prints(daemon, "volume", "*(TV)*not reported*");
    test_tdactl_prints(daemon, "key 1 KEY_OK", "");
    test_expect(daemon, "Cec1.MessageSent <40:44:21>, *");
    test_expect(daemon, "Cec1.MessageSent <40:44:00>, *");
    test_tdactl_prints(daemon, "osd --keep Tea is ready", "");
    test_sim_wait(daemon, "tv.osd-string", "Tea is ready");
}

static void test_box_is_set_and_shown(void)
{
    g_autoptr(TestDaemon) daemon = start(NULL);

    test_tdactl_prints(daemon, "box name Living Room", "");
    test_tdactl_prints(daemon, "box power standby", "");
    test_tdactl_prints(daemon, "box deck still", "");
    test_tdactl_prints(daemon, "box menu off", "");
    test_tdactl_prints(daemon, "box",
                       "OSD name*Living Room\nPower*standby\nDeck*still\nMenu active*no\n*");
}

static void test_claim_prints_what_the_daemon_leaves(void)
{
    g_autoptr(TestDaemon) daemon = start(NULL);
    g_autoptr(TestTdactl) run = test_tdactl_start(daemon, "claim vendor-command");

    test_expect(daemon, "Cec1.ClaimedOpcodes=*89*");
    test_do(daemon, "Simulator1.Send", "<04:89:01>");
    test_tdactl_wait_for(run, "Vendor Command: data=01");
    g_assert_cmpint(test_tdactl_end(run, SIGINT), ==, 0);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.MessageSent <40:00:*"), ==, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/tdactl/cec/send-takes-hex-and-names", test_send_takes_hex_and_names);
    g_test_add_func("/tdactl/cec/send-waits-for-a-reply-or-refusal",
                    test_send_waits_for_a_reply_or_refusal);
    g_test_add_func("/tdactl/cec/commands-wait-for-the-first-address",
                    test_commands_wait_for_the_first_address);
    g_test_add_func("/tdactl/cec/mistakes-are-named", test_mistakes_are_named);
    g_test_add_func("/tdactl/cec/poll-tells-by-its-exit-status",
                    test_poll_tells_by_its_exit_status);
    g_test_add_func("/tdactl/cec/devices-are-drawn-as-a-tree", test_devices_are_drawn_as_a_tree);
    g_test_add_func("/tdactl/cec/power-and-input-are-switched", test_power_and_input_are_switched);
    g_test_add_func("/tdactl/cec/sound-keys-and-text-are-sent", test_sound_keys_and_text_are_sent);
    g_test_add_func("/tdactl/cec/box-is-set-and-shown", test_box_is_set_and_shown);
    g_test_add_func("/tdactl/cec/claim-prints-what-the-daemon-leaves",
                    test_claim_prints_what_the_daemon_leaves);
    return test_run();
}
