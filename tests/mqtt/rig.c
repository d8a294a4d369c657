/* Starts the programs of an MQTT test, and reads what the watcher has printed. */
#include "rig.h"

#include <signal.h>

#include "support/child.h"
#include "support/files.h"
#include "support/loop.h"
#include "support/match.h"

char *rig_find_program(const char *name)
{
    g_autofree char *unpacked =
        g_build_filename(g_get_user_cache_dir(), "tdad/mosquitto", name, NULL);

    return g_find_program_in_path(unpacked) ?: g_find_program_in_path(name);
}

static void skip(void)
{
    g_test_skip("mosquitto or its clients are missing; tools/need-mosquitto fetches them");
}

void rig_add(const char *path, GTestFunc test)
{
    g_autofree char *broker = rig_find_program("mosquitto");
    g_autofree char *client = g_find_program_in_path("mosquitto_pub");

    g_test_add_func(path, broker && client ? test : skip);
}

static char *find_free_port(void)
{
    g_autoptr(GSocket) socket = g_socket_new(G_SOCKET_FAMILY_IPV4, G_SOCKET_TYPE_STREAM, 0, NULL);
    g_autoptr(GSocketAddress) any = g_inet_socket_address_new_from_string("127.0.0.1", 0);
    g_autoptr(GSocketAddress) bound = NULL;

    g_assert_true(g_socket_bind(socket, any, FALSE, NULL));
    bound = g_socket_get_local_address(socket, NULL);
    return g_strdup_printf("%u", g_inet_socket_address_get_port(G_INET_SOCKET_ADDRESS(bound)));
}

Rig *rig_new(const char *model, const char *settings)
{
    Rig *rig = g_new0(Rig, 1);

    rig->daemon = test_daemon_start(model, settings);
    rig->port = find_free_port();
    rig->login = "-h 127.0.0.1";
    return rig;
}

G_GNUC_PRINTF(2, 0) static TestTool *spawn(Rig *rig, const char *format, va_list arguments)
{
    g_autofree char *line = g_strdup_vprintf(format, arguments);
    g_autofree char *program = test_program("tools/mqtt/tdad-mqtt");
    g_autofree char *script = g_strconcat("BRIDGE=$1 PORT=$2; ", line, NULL);

    return TEST_TOOL(rig->daemon, "sh", "-ec", script, "sh", program, rig->port);
}

TestTool *rig_spawn(Rig *rig, const char *format, ...)
{
    TestTool *tool;
    va_list arguments;

    va_start(arguments, format);
    tool = spawn(rig, format, arguments);
    va_end(arguments);
    return tool;
}

void rig_run(Rig *rig, const char *format, ...)
{
    g_autoptr(TestTool) tool = NULL;
    va_list arguments;

    va_start(arguments, format);
    tool = spawn(rig, format, arguments);
    va_end(arguments);
    if (test_tool_end(tool, 0) != 0)
        g_error("%s has failed: %s", format, test_tool_output(tool));
}

void rig_start_broker(Rig *rig, const char *settings)
{
    g_autofree char *program = rig_find_program("mosquitto");
    g_autofree char *config =
        g_strdup_printf("user %s\nset_tcp_nodelay true\nlistener %s 127.0.0.1\n%s\n",
                        g_get_user_name(), rig->port, settings ?: "allow_anonymous true");

    test_file_write(rig->daemon->folder, "mosquitto.conf", config);
    rig->broker = TEST_TOOL(rig->daemon, program, "-c", "mosquitto.conf");
    test_tool_expect(rig->broker, "mosquitto version .* running");
    rig->watcher = rig_spawn(rig,
                             "exec mosquitto_sub -p $PORT %s -V 5 --retain-as-published -t '#' "
                             "-F '%%r %%t %%p'",
                             rig->login);
    rig_catch_up(rig);
}

void rig_stop_broker(Rig *rig)
{
    g_clear_pointer(&rig->broker, test_tool_free);
    g_clear_pointer(&rig->watcher, test_tool_free);
}

TestTool *rig_start_bridge(Rig *rig, const char *name, const char *settings)
{
    g_autofree char *file = g_strconcat(name, ".conf", NULL);
    g_autofree char *broker = g_strdup_printf("Broker=127.0.0.1:%s\n", rig->port);
    g_autofree char *config =
        g_strconcat("[MQTT]\nReconnectMinMsec=20\nReconnectMaxSec=1\n",
                    settings && strstr(settings, "Broker=") ? "" : broker, settings, NULL);

    test_file_write(rig->daemon->folder, file, config);
    return rig_spawn(rig, "CREDENTIALS_DIRECTORY=$PWD/%s exec \"$BRIDGE\" --config %s --name %s",
                     name, file, name);
}

Rig *rig_start(const char *model, const char *settings, const char *bridge_settings)
{
    Rig *rig = rig_new(model, settings);

    rig_start_broker(rig, NULL);
    rig->bridge = rig_start_bridge(rig, "den", bridge_settings);
    rig_expect(rig, "tdad/den/availability", "online");
    rig_expect(rig, DEN "tv/power", "O*");
    return rig;
}

void rig_free(Rig *rig)
{
    if (rig->bridge) {
        g_assert_cmpint(test_tool_end(rig->bridge, SIGTERM), ==, 0);
        test_tool_free(rig->bridge);
    }
    rig_stop_broker(rig);
    test_daemon_free(rig->daemon);
    g_free(rig->port);
    g_free(rig);
}

void rig_publish(Rig *rig, const char *topic, const char *payload, const char *options)
{
    g_autofree char *quoted = g_shell_quote(payload);

    rig_run(rig, "exec mosquitto_pub -p $PORT %s -V 5 -q 1 --nodelay -t '%s' -m %s %s", rig->login,
            topic, quoted, options);
}

GStrv rig_history(Rig *rig, const char *topic)
{
    g_autofree char *output = test_tool_output(rig->watcher);
    g_autoptr(GStrvBuilder) payloads = g_strv_builder_new();
    const size_t length = strlen(topic);

    for (char *line = output, *end; (end = strchr(line, '\n')); line = end + 1) {
        *end = '\0';
        if (end - line > 2 && strncmp(line + 2, topic, length) == 0 && line[2 + length] == ' ')
            g_strv_builder_add(payloads, line + 3 + length);
    }
    return g_strv_builder_end(payloads);
}

unsigned rig_count(Rig *rig, const char *topic)
{
    g_auto(GStrv) payloads = rig_history(rig, topic);

    return g_strv_length(payloads);
}

static char *latest(Rig *rig, const char *topic)
{
    g_auto(GStrv) payloads = rig_history(rig, topic);

    return payloads[0] ? g_strdup(payloads[g_strv_length(payloads) - 1]) : NULL;
}

void rig_expect(Rig *rig, const char *topic, const char *pattern)
{
    for (const int64_t began = g_get_monotonic_time();;) {
        g_autofree char *payload = latest(rig, topic);
        g_autofree char *log = rig->bridge ? test_tool_output(rig->bridge) : g_strdup("");
        g_autofree char *what = g_strdup_printf("%s is %s, not %s; the bridge has logged:\n%s",
                                                topic, payload ?: "absent", pattern, log);

        if (payload && g_pattern_match_simple(pattern, payload))
            return;
        test_iterate(began, what);
    }
}

json_t *rig_latest_json(Rig *rig, const char *topic)
{
    g_autofree char *payload = latest(rig, topic);
    json_t *value = json_loads(payload ?: "", JSON_REJECT_DUPLICATES, NULL);

    g_assert_nonnull(value);
    return value;
}

void rig_command(Rig *rig, const char *name, const char *payload, const char *result)
{
    g_autofree char *topic = g_strconcat(DEN, name, "/set", NULL);
    const unsigned before = rig_count(rig, DEN "result");
    g_autofree char *answer = NULL;

    rig_publish(rig, topic, payload, "");
    TEST_WAIT_UNTIL(rig_count(rig, DEN "result") > before);
    answer = latest(rig, DEN "result");
    test_assert_match(answer, result);
}

void rig_catch_up(Rig *rig)
{
    g_autofree char *mark = g_strdup_printf("%u", ++rig->marks);

    rig_publish(rig, "tdad/mark", mark, "-r");
    rig_expect(rig, "tdad/mark", mark);
}

void rig_assert_sim(Rig *rig, const char *name, const char *value)
{
    g_autofree char *actual = test_sim_get(rig->daemon, name);

    g_assert_cmpstr(actual, ==, value);
}
