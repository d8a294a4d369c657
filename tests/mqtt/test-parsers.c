/* Tests the bridge's configuration, password file, commands and back-off, without a broker. */
#include "base/clock.h"
#include "mqtt/backoff.h"
#include "mqtt/command.h"
#include "mqtt/password.h"
#include "support/files.h"
#include "support/match.h"

static char *describe_config(const char *lines)
{
    g_autoptr(MqttConfig) config = mqtt_config_new();
    g_autofree char *text = g_strconcat("[MQTT]\n", lines, NULL);
    g_autoptr(GError) error = NULL;

    g_assert_true(mqtt_config_set_name(config, "den", NULL));
    if (mqtt_config_parse(config, text, "f", &error))
        mqtt_config_complete(config, NULL, &error);
    if (error)
        return g_strdup(error->message);
    return g_strdup_printf("%s %d %s", config->host, config->port, config->tls ? "tls" : "plain");
}

static void settings_are_checked_and_no_error_shows_a_password(void)
{
    static const char *const cases[][2] = {
        {"Broker=a", "a 1883 plain"},
        {"Broker=a:8883", "a 8883 tls"},
        {"Broker=a:8883\nTls=no", "a 8883 plain"},
        {"Broker=mqtts://a/", "a 8883 tls"},
        {"Broker=[::1]:5", "::1 5 plain"},
        {"", "no broker is named*"},
        {"Broker=a:70000", "*HOST:PORT*"},
        {"Broker=a:0", "*HOST:PORT*"},
        {"Broker=ws://a", "*HOST:PORT*"},
        {"Broker=a\nTsl=yes", "f:3: unknown key Tsl; *Tls"},
        {"Broker=a\nName=a/b", "f:3: Name=a/b: *"},
        {"Broker=a\nName=group", "*reserved*"},
        {"Broker=a\nGroups=x, +", "*group's name*"},
        {"Broker=a\nGroups=x, x", "*twice"},
        {"Broker=a\nTopicPrefix=a/+", "*a prefix has*"},
        {"Broker=a\nCertificateFile=c", "*needs CertificateFile, and its key*"},
        {"Broker=a\nCaFile=/nonexistent", "CaFile: cannot read*"},
        {"Broker=a\nCaFile=c\nTls=no", "*contradicts*"},
        {"Broker=a\n[Other]", "*one group*"},
        {"Broker=a\nPassword=hunter2", "f:3: *PasswordFile*"},
        {"Broker=a\npassword: hunter2#1", "f:3: *PasswordFile*"},
        {"Broker=a\nPassword hunter2file", "f:3: *PasswordFile*"},
        {"Broker=me:hunter2@a", "f:2: *PasswordFile*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *outcome = describe_config(cases[i][0]);

        test_assert_match(outcome, cases[i][1]);
        g_assert_null(strstr(outcome, "hunter2"));
    }
}

static void the_sample_states_the_defaults(void)
{
    g_autofree char *sample = test_file_read(g_test_get_dir(G_TEST_DIST), "tools/mqtt/mqtt.conf");
    g_autoptr(GRegex) disabled = g_regex_new("^#(?=\\w+=)", G_REGEX_MULTILINE, 0, NULL);
    g_autofree char *text = g_regex_replace(disabled, sample, -1, 0, "", 0, NULL);
    g_autoptr(MqttConfig) defaults = mqtt_config_new();
    g_autoptr(MqttConfig) config = mqtt_config_new();
    const size_t flags = offsetof(MqttConfig, publish_keys);
    g_autoptr(GError) error = NULL;

    mqtt_config_parse(config, text, "sample", &error);
    g_assert_no_error(error);
    g_assert_cmpstr(config->prefix, ==, defaults->prefix);
    g_assert_true(
        memcmp((char *)config + flags, (char *)defaults + flags, sizeof *config - flags) == 0);
}

static void a_password_is_one_line_in_any_encoding(void)
{
    static const struct {
        const char *bytes;
        size_t length;
        const char *password;
    } cases[] = {
#define CASE(bytes, password) {bytes, sizeof(bytes) - 1, password}
        CASE("a #\"b", "a #\"b"),
        CASE("\xef\xbb\xbfpw\r\n\r\n", "pw"),
        CASE("\xff\xfep\0w\0\r\0\n\0", "pw"),
        CASE("\n", NULL),
        CASE("qq\nqq\n", NULL),
        CASE("qq\xe4qq", NULL),
    };
    g_autofree char *folder = test_folder_new();
    g_autofree char *path = g_build_filename(folder, "password", NULL);

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autofree char *password = NULL;

        g_assert_true(g_file_set_contents(path, cases[i].bytes, (gssize)cases[i].length, NULL));
        password = mqtt_password_read(path, &error);
        g_assert_cmpstr(password, ==, cases[i].password);
        g_assert_true(password || !strstr(error->message + strlen(path), "qq"));
    }
    test_folder_remove(folder);
}

static char *describe_command(const char *name, const char *payload)
{
    g_autoptr(MqttConfig) config = mqtt_config_new();
    MqttDevice *device = mqtt_device_new("hdmi0");
    g_auto(MqttCommand) command = {0};
    g_autoptr(GError) error = NULL;
    g_autofree char *arguments = NULL;
    MqttCall call = {0};

    if (mqtt_command_parse(&command, name, (const uint8_t *)payload, strlen(payload), &error))
        mqtt_command_translate(&command, config, device, 1930000000, &call, &error);
    mqtt_device_free(device);
    if (error)
        return g_strdup(error->message);
    if (call.arguments) {
        arguments = g_variant_print(call.arguments, FALSE);
        g_variant_unref(call.arguments);
    }
    return g_strconcat(call.member, arguments, NULL);
}

static void commands_become_calls_or_refusals(void)
{
    static const char *const cases[][3] = {
        {"tv/power", " on\n", "Cec1.Wake(0x00,)"},
        {"tv/power", "{\"value\":0}", "Cec1.Standby(0x00,)"},
        {"tv/power", "TOGGLE", "*ON or OFF*"},
        {"tv/power", "", "*ON or OFF*"},
        {"tv/power", "\xff", "*not UTF-8*"},
        {"tv/power", "{}", "*\"value\" is missing"},
        {"tv/power", "{\"value\":[1]}", "value must be a string*"},
        {"tv/power", "{\"value\":1,\"value\":0}", "*not valid JSON*"},
        {"tv/power", "{\"value\":1,\"sprad\":5}", "*no member \"sprad\"*spread*"},
        {"tv/power", "{\"value\":1,\"spread\":-1}", "spread must be*"},
        {"tv/power", "{\"value\":1,\"spread\":1e9}", "spread must be*"},
        {"volume", "30.5", "Cec1.SetVolume(0x1e,)"},
        {"volume", "down", "Cec1.ChangeVolume(-1,)"},
        {"volume", "101", "*0 to 100*"},
        {"volume", "-5", "*0 to 100*"},
        {"volume", "nan", "*0 to 100*"},
        {"input", "hdmi2", "Cec1.SwitchInput(8192,)"},
        {"input", "3.1.0.0", "Cec1.SwitchInput(12544,)"},
        {"input", "2", "*not an input*"},
        {"key", "{\"key\":1,\"to\":\"amp\",\"holdMsec\":500}", "Cec1.SendKey(0x05, '1', 500)"},
        {"tv/text", "{\"text\":\"{\",\"keep\":true}", "Cec1.ShowOsdString('{', true)"},
        {"alarm", "+10min", "Clock1.SetAlarm('mqtt', 1930000600, 'wake')"},
        {"alarm", "{\"time\":1930000001}", "Clock1.SetAlarm('mqtt', 1930000001, 'wake')"},
        {"alarm", "{\"time\":\"now\",\"action\":\"Standby\"}", "action must be*"},
        {"alarm", "{\"time\":\"7:30\",\"repeat\":\"daily\",\"action\":\"standby\"}",
         "*AllowStandby*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *outcome = describe_command(cases[i][0], cases[i][1]);

        test_assert_match(outcome, cases[i][2]);
    }
}

static void delays_double_up_to_a_limit_and_differ(void)
{
    MqttBackoff backoff = {TDAD_SEC, 60 * TDAD_SEC};
    int64_t last = 0;
    unsigned repeats = 0;

    for (int attempt = 0; attempt < 100; attempt++) {
        const int64_t limit = attempt < 6 ? TDAD_SEC << attempt : 60 * TDAD_SEC;
        const int64_t delay = mqtt_backoff_next(&backoff);

        g_assert_cmpint(delay, >=, limit / 2);
        g_assert_cmpint(delay, <=, limit);
        repeats += delay == last;
        last = delay;
    }
    g_assert_cmpuint(repeats, <, 5);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/mqtt/settings-are-checked-and-no-error-shows-a-password",
                    settings_are_checked_and_no_error_shows_a_password);
    g_test_add_func("/mqtt/the-sample-states-the-defaults", the_sample_states_the_defaults);
    g_test_add_func("/mqtt/a-password-is-one-line-in-any-encoding",
                    a_password_is_one_line_in_any_encoding);
    g_test_add_func("/mqtt/commands-become-calls-or-refusals", commands_become_calls_or_refusals);
    g_test_add_func("/mqtt/delays-double-up-to-a-limit-and-differ",
                    delays_double_up_to_a_limit_and_differ);
    return g_test_run();
}
