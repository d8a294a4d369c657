/* Tests the state, commands and events of one box, driven with mosquitto_pub. */
#include "rig.h"

#include "support/loop.h"

#define PANEL "DisplayLayout=14-segment\nSimulate=rtc.time=1930000000\n"

static void power_and_input_are_commanded_and_published(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", "AutoScan=no", NULL);

    rig_expect(rig, DEN "tv/power", "OFF");
    rig_expect(rig, DEN "input", "unknown");
    rig_expect(rig, DEN "health", "{\"state\":\"ready\",\"model\":\"TDA9950\",\"problems\":[]}");
    rig_command(rig, "tv/power", "ON", OK);
    rig_assert_sim(rig, "tv.power", "on");
    rig_expect(rig, DEN "tv/power", "ON");
    rig_command(rig, "input", "box", OK);
    rig_expect(rig, DEN "input", "hdmi1");
    rig_expect(rig, DEN "input/box", "ON");
    test_sim_set(rig->daemon, "tv.input", "2.0.0.0");
    rig_expect(rig, DEN "input", "hdmi2");
    rig_expect(rig, DEN "input/box", "OFF");
    rig_command(rig, "input", "HDMI 1", OK);
    test_sim_wait(rig->daemon, "tv.input", "1.0.0.0");
    rig_command(rig, "key", "{\"value\":\"up\",\"id\":7}", "{\"ok\":true,*\"id\":7}");
    test_expect(rig->daemon, "Cec1.MessageSent <40:44:01>*");
    rig_command(rig, "tv/text", "Hi", OK);
    test_expect(rig->daemon, "Cec1.MessageSent <40:64:00:48:69>*");
    rig_command(rig, "amp/power", "off\n", OK);
    rig_expect(rig, DEN "amp/power", "OFF");
    rig_command(rig, "tv/power", "{\"value\":false}", OK);
    rig_assert_sim(rig, "tv.power", "standby");
    rig_expect(rig, DEN "tv/power", "OFF");

    /* State is retained, results are not, and a TDA9950 has no Standby. */
    g_assert_cmpuint(test_tool_count(rig->watcher, "^0 " DEN "(tv/power|input|health) "), ==, 0);
    g_assert_cmpuint(test_tool_count(rig->watcher, "^1 " DEN "result"), ==, 0);
    g_assert_cmpuint(test_tool_count(rig->watcher, DEN "standby O"), ==, 0);
}

static void sound_is_commanded_and_follows_other_clients(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", "Simulate=tv.power=on", NULL);

    rig_expect(rig, DEN "volume", "30");
    rig_expect(rig, DEN "mute", "OFF");
    rig_command(rig, "volume", "{\"value\":\"up\",\"steps\":2}", OK);
    rig_expect(rig, DEN "volume", "32");
    rig_command(rig, "volume", "27.0", OK);
    rig_assert_sim(rig, "amp.volume", "27");
    rig_expect(rig, DEN "volume", "27");
    rig_command(rig, "amp/system-audio", "OFF", OK);
    rig_expect(rig, DEN "amp/system-audio", "OFF");
    rig_expect(rig, DEN "volume", "unknown");
    rig_command(rig, "amp/system-audio", "ON", OK);
    rig_expect(rig, DEN "volume", "27");
    rig_command(rig, "mute", "ON", OK);
    rig_assert_sim(rig, "amp.mute", "yes");
    rig_expect(rig, DEN "mute", "ON");
    test_do(rig->daemon, "Cec1.SetMute", "false");
    rig_expect(rig, DEN "mute", "OFF");
    test_sim_set(rig->daemon, "amp.volume", "40");
    rig_command(rig, "refresh", "PRESS", OK);
    rig_expect(rig, DEN "volume", "40");
    test_sim_set(rig->daemon, "amp.present", "no");
    rig_command(rig, "refresh", "PRESS", OK);
    rig_expect(rig, DEN "amp/power", "unknown");
    rig_expect(rig, DEN "volume", "unknown");
}

static void the_box_can_be_the_amplifier(void)
{
    g_autoptr(Rig) rig =
        rig_start("tda9950", "DeviceTypes=audio\nSimulate=tv.power=on, amp.present=no", NULL);

    rig_command(rig, "amp/system-audio", "ON", OK);
    test_do(rig->daemon, "Cec1.SetAudioStatus", "44, true");
    rig_expect(rig, DEN "volume", "44");
    rig_expect(rig, DEN "mute", "ON");
}

static void alarms_display_and_standby_work_on_a_tda9951(void)
{
    g_autoptr(Rig) rig = rig_start("tda9951", PANEL, "AllowStandby=yes\nAllowRawFrames=yes");

    rig_expect(rig, DEN "alarm/next", "none");
    rig_command(rig, "display/text", "HELLO", OK);
    test_wait_property(rig->daemon, "Display1.Text", "'HELLO'");
    rig_command(rig, "frame", "40:8f", OK);
    rig_command(rig, "alarm", "{\"name\":\"late\",\"time\":\"2040-01-02T03:04:05Z\"}", OK);
    rig_expect(rig, DEN "alarm/next", "2040-01-02T03:04:05Z");
    /* A relative time counts from the RTC, which is years ahead of the system's clock. */
    rig_command(rig, "alarm", "{\"name\":\"tea\",\"time\":\"+1h\"}", OK);
    rig_expect(rig, DEN "alarm/next", "2031-02-28T00:0*");
    test_advance(rig->daemon, 3610 * TDAD_SEC);
    rig_expect(rig, DEN "event/alarm", "{\"name\":\"tea\",*\"event_type\":\"alarm\"}");
    rig_command(rig, "alarm/cancel", "late", OK);
    rig_expect(rig, DEN "alarm/next", "none");
    rig_command(rig, "alarm/cancel", "late", REFUSED("NotFound"));
    rig_command(rig, "alarm", "{\"time\":\"07:30\",\"repeat\":\"daily\",\"zone\":\"UTC\"}", OK);
    rig_expect(rig, DEN "alarm/next", "2031-02-28T07:30:00Z");
    rig_command(rig, "standby", "ON", OK);
    rig_expect(rig, DEN "standby", "ON");
    rig_expect(rig, DEN "tv/power", "unknown");
    g_assert_cmpuint(test_tool_count(rig->watcher, "^1 " DEN "event/"), ==, 0);
}

static void keys_are_published_only_on_request(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", "Simulate=tv.power=on", NULL);
    g_autoptr(TestTool) other = rig_start_bridge(rig, "keys", "PublishKeys=yes");

    rig_expect(rig, "tdad/keys/availability", "online");
    rig_command(rig, "input/box", "ON", OK);
    test_do(rig->daemon, "Simulator1.PressTvKey", "1, 0");
    rig_expect(rig, "tdad/keys/hdmi0/event/gesture", "*\"KEY_UP\"*\"event_type\":\"tap\"}");
    rig_expect(rig, "tdad/keys/hdmi0/event/key", "*\"KEY_UP\"*\"event_type\":\"released\"}");
    rig_command(rig, "tv/power", "ON", OK);
    g_assert_cmpuint(test_tool_count(rig->watcher, "^. tdad/den/.*KEY_"), ==, 0);
    g_assert_cmpuint(test_tool_count(rig->watcher, "^1 tdad/keys/hdmi0/event/"), ==, 0);
    g_assert_cmpuint(test_tool_count(other, "KEY_"), ==, 0);
}

static void bad_commands_get_a_clear_refusal(void)
{
    g_autoptr(Rig) rig = rig_start("tda9951", PANEL, NULL);

    rig_command(rig, "tv/power", "maybe", REFUSED("InvalidArgument") "ON or OFF*");
    rig_command(rig, "tv/power", "{\"value\":", REFUSED("InvalidArgument") "not valid JSON*");
    rig_command(rig, "tv/colour", "red", REFUSED("NotFound") "tv/power*");
    rig_command(rig, "key", "no-such-key", REFUSED("InvalidArgument"));
    rig_command(rig, "key", "{\"key\":\"up\",\"to\":\"tuner-1\"}", REFUSED("NotAcknowledged"));
    rig_command(rig, "frame", "40:04", REFUSED("NotConfigured") "AllowRawFrames*");
    rig_command(rig, "standby", "ON", REFUSED("NotConfigured") "AllowStandby*");
    rig_command(rig, "alarm", "{\"time\":\"+1s\",\"action\":\"standby\"}",
                REFUSED("NotConfigured"));
    rig_publish(rig, "tdad/den/hdmi9/tv/power/set", "ON", "");
    rig_expect(rig, "tdad/den/hdmi9/result", REFUSED("NoSuchDevice"));
    rig_run(rig, "head -c 2000000 /dev/zero | tr '\\0' x | "
                 "mosquitto_pub -h 127.0.0.1 -p $PORT -q 1 -t " DEN "tv/text/set -s");
    rig_expect(rig, DEN "result", REFUSED("LimitExceeded") "2000000 bytes*");
    rig_assert_sim(rig, "tv.power", "standby");
}

static void a_flood_is_answered_but_not_obeyed(void)
{
    g_autoptr(Rig) rig = rig_start("tda9951", PANEL, "CommandsPerSec=1");
    const int64_t began = g_get_monotonic_time();
    unsigned obeyed;

    rig_publish(rig, DEN "display/text/set", "A", "--repeat 200");
    TEST_WAIT_UNTIL(rig_count(rig, DEN "result") == 200);
    obeyed = test_tool_count(rig->watcher, "\"ok\":true");
    g_assert_cmpuint(obeyed, >=, 3);
    g_assert_cmpuint(obeyed, <=, 4 + (g_get_monotonic_time() - began) / TDAD_SEC);
    g_assert_cmpuint(test_tool_count(rig->watcher, "LimitExceeded.*too often"), ==, 200 - obeyed);
}

static void a_response_topic_gets_the_result_unless_it_is_a_command(void)
{
    static const char *const unsafe[] = {"tdad/other/hdmi0/tv/power/set", DEN "tv/power",
                                         DEN "event/key", "homeassistant/status"};
    g_autoptr(Rig) rig = rig_start("tda9950", NULL, NULL);
    g_autoptr(TestTool) asker = NULL;

    for (unsigned i = 0; i < G_N_ELEMENTS(unsafe); i++) {
        g_autofree char *option = g_strconcat("-D publish response-topic ", unsafe[i], NULL);

        rig_publish(rig, DEN "tv/power/set", "ON", option);
        TEST_WAIT_UNTIL(test_tool_count(rig->watcher, "InvalidArgument.*response topic") == i + 1);
    }
    rig_assert_sim(rig, "tv.power", "standby");
    asker = rig_spawn(rig, "exec mosquitto_rr -h 127.0.0.1 -p $PORT -t " DEN "tv/power/set -m ON "
                           "-e replies/1 -D publish correlation-data abc -F '%%D %%p'");
    test_tool_expect(asker, "^abc {\"ok\":true,\"command\":\"tv/power\"");
}

static void a_name_from_the_line_stays_text(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", "Simulate=tv.name=%22}/%23+%5c%0a%ff{{", NULL);
    g_autoptr(json_t) list = NULL;

    rig_command(rig, "refresh", "", OK);
    rig_expect(rig, DEN "devices", "*\"osdName\":\"\\\"}/#+*");
    list = rig_latest_json(rig, DEN "devices");
    g_assert_cmpuint(json_array_size(json_object_get(list, "devices")), ==, 3);
    json_decref(rig_latest_json(rig, "homeassistant/device/tdad-den-hdmi0-tv/config"));
    g_assert_cmpuint(test_tool_count(rig->watcher, "^[01] [a-z0-9/-]+ "), ==,
                     test_tool_count(rig->watcher, "^."));
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    rig_add("/mqtt/power-and-input-are-commanded-and-published",
            power_and_input_are_commanded_and_published);
    rig_add("/mqtt/sound-is-commanded-and-follows-other-clients",
            sound_is_commanded_and_follows_other_clients);
    rig_add("/mqtt/alarms-display-and-standby-work-on-a-tda9951",
            alarms_display_and_standby_work_on_a_tda9951);
    rig_add("/mqtt/the-box-can-be-the-amplifier", the_box_can_be_the_amplifier);
    rig_add("/mqtt/keys-are-published-only-on-request", keys_are_published_only_on_request);
    rig_add("/mqtt/bad-commands-get-a-clear-refusal", bad_commands_get_a_clear_refusal);
    rig_add("/mqtt/a-flood-is-answered-but-not-obeyed", a_flood_is_answered_but_not_obeyed);
    rig_add("/mqtt/a-response-topic-gets-the-result-unless-it-is-a-command",
            a_response_topic_gets_the_result_unless_it_is_a_command);
    rig_add("/mqtt/a-name-from-the-line-stays-text", a_name_from_the_line_stays_text);
    return test_run();
}
