/* Tests groups, the list of boxes, the documented access rules, logins and TLS. */
#include "rig.h"

#include <signal.h>

#include "support/files.h"
#include "support/loop.h"

#define GROUP_POWER "tdad/group/floor/tv/power/set"
#define TLS_BROKER                                                                                 \
    "allow_anonymous true\ncafile ca.crt\ncertfile localhost.crt\nkeyfile localhost.key\n"         \
    "require_certificate true"

/*
 * A box delays a group command by a part of "spread" that comes from a hash of its name: 89% for
 * "den" and 62% for "bar".
 */
static void a_group_obeys_once_and_in_turn(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", NULL, "Groups=floor, all");
    g_autoptr(TestTool) bar = rig_start_bridge(rig, "bar", "Groups=floor");
    g_autoptr(TestTool) gym = rig_start_bridge(rig, "gym", "Groups=all");
    int64_t began;

    rig_expect(rig, "tdad/bar/availability", "online");
    rig_expect(rig, "tdad/gym/availability", "online");
    began = g_get_monotonic_time();
    rig_publish(rig, GROUP_POWER, "{\"value\":\"ON\",\"spread\":1,\"id\":\"a\"}", "");
    rig_expect(rig, DEN "result", OK "\"group\":\"floor\",\"id\":\"a\"}");
    g_assert_cmpint(g_get_monotonic_time() - began, >=, 890 * TDAD_MSEC);
    rig_expect(rig, "tdad/bar/hdmi0/result", OK);
    g_assert_cmpint(g_get_monotonic_time() - began, >=, 620 * TDAD_MSEC);

    /* A command that is still waiting for its turn must not undo a later one. */
    rig_publish(rig, GROUP_POWER, "{\"value\":\"ON\",\"spread\":3600}", "");
    rig_publish(rig, GROUP_POWER, "OFF", "");
    TEST_WAIT_UNTIL(rig_count(rig, DEN "result") == 3);
    g_assert_cmpuint(test_tool_count(rig->watcher, DEN "result .*Cancelled"), ==, 1);
    rig_assert_sim(rig, "tv.power", "standby");
    g_assert_cmpuint(rig_count(rig, "tdad/gym/hdmi0/result"), ==, 0);

    /* A bridge that stops reports the command that it was holding. */
    rig_publish(rig, "tdad/group/all/mute/set", "{\"value\":\"ON\",\"spread\":3600}", "");
    rig_publish(rig, "tdad/group/all/input/box/set", "OFF", "");
    rig_expect(rig, "tdad/gym/hdmi0/result", OK);
    g_assert_cmpint(test_tool_end(gym, SIGTERM), ==, 0);
    rig_expect(rig, "tdad/gym/hdmi0/result", REFUSED("Cancelled") "*stopping*");
    g_assert_cmpint(test_tool_end(bar, SIGTERM), ==, 0);
}

static void the_list_shows_boxes_and_their_problems(void)
{
    g_autoptr(Rig) rig = rig_start("tda9950", NULL, "Groups=floor");
    g_autoptr(TestTool) gone = rig_start_bridge(rig, "gone", NULL);
    g_autoptr(TestTool) all = NULL;
    g_autoptr(TestTool) group = NULL;

    rig_expect(rig, "tdad/gone/hdmi0/tv/power", "OFF");
    test_tool_end(gone, SIGKILL);
    rig_expect(rig, "tdad/gone/availability", "offline");
    rig_publish(rig, "tdad/odd/health", "{\"problems\":[\"a\\u001b[2J\",5],\"groups\":7}", "-r");
    all = rig_spawn(rig, "exec \"$BRIDGE\" --broker 127.0.0.1:$PORT --list");
    group = rig_spawn(rig, "exec \"$BRIDGE\" --config den.conf --list --group floor --json");
    g_assert_cmpint(test_tool_end(all, 0), ==, 1);
    test_tool_expect(all, "^den +online +floor +-\ngone +offline +- +the box is not connected.*\n"
                          "odd +offline .*a\\\\x1b.*\n3 boxes, 2 with problems$");
    g_assert_cmpint(test_tool_end(group, 0), ==, 0);
    g_assert_cmpuint(test_tool_count(group, "\"name\": \"den\""), ==, 1);
    g_assert_cmpuint(test_tool_count(group, "\"name\""), ==, 1);
}

static void start_guarded_broker(Rig *rig)
{
    g_autofree char *passwd = rig_find_program("mosquitto_passwd");
    g_autofree char *rules =
        test_file_read(g_test_get_dir(G_TEST_DIST), "docs/examples/mosquitto.acl");

    test_file_write(rig->daemon->folder, "acl", rules);
    test_file_write(rig->daemon->folder, "users",
                    "homeassistant:h\noperator:o\nden:den secret\nlobby:lobby-secret\n");
    rig_run(rig, "chmod 600 acl users; '%s' -U users", passwd);
    rig->login = "-h 127.0.0.1 -u homeassistant -P h";
    rig_start_broker(rig, "password_file users\nacl_file acl");
}

static void the_documented_rules_keep_boxes_apart(void)
{
    static const char *const forbidden[] = {DEN "tv/power/set", GROUP_POWER, DEN "tv/power",
                                            "homeassistant/device/tdad-den-hdmi0-tv/config"};
    g_autoptr(Rig) rig = rig_new("tda9950", NULL);
    g_autoptr(TestTool) lobby = NULL;

    start_guarded_broker(rig);
    rig_run(rig, "printf 'den secret\\r\\n' >password; mkdir lobby; "
                 "echo lobby-secret >lobby/tdad-mqtt.password");
    rig->bridge = rig_start_bridge(rig, "den", "PasswordFile=password\nGroups=floor\nDiscovery=no");
    lobby = rig_start_bridge(rig, "lobby", NULL);
    rig_expect(rig, DEN "tv/power", "OFF");
    rig_expect(rig, "homeassistant/device/tdad-lobby-hdmi0-amp/config", "{*}");
    for (size_t i = 0; i < G_N_ELEMENTS(forbidden); i++)
        rig_publish(rig, forbidden[i], "ON", "-u lobby -P lobby-secret");
    rig_command(rig, "mute", "OFF", OK);
    g_assert_cmpuint(rig_count(rig, DEN "result"), ==, 1);
    g_assert_cmpuint(test_tool_count(rig->watcher, "^. (\\S*den\\S*|\\S*/set) ON$"), ==,
                     test_tool_count(rig->watcher, DEN "amp/\\S* ON$"));
    rig_publish(rig, GROUP_POWER, "ON", "-u operator -P o");
    rig_expect(rig, DEN "tv/power", "ON");
    g_assert_cmpuint(test_tool_count(lobby, "refused|secret"), ==, 0);
    g_assert_cmpuint(test_tool_count(rig->bridge, "refused|secret"), ==, 0);
}

static void a_refused_login_or_topic_is_logged_without_the_password(void)
{
    g_autoptr(Rig) rig = rig_new("tda9950", NULL);
    g_autoptr(TestTool) wrong = NULL;

    start_guarded_broker(rig);
    rig_run(rig, "echo wrong-secret >wrong; echo den secret >right");
    wrong = rig_start_bridge(rig, "lobby", "PasswordFile=wrong");
    rig->bridge = rig_start_bridge(rig, "den", "PasswordFile=right");
    test_tool_expect(wrong, "refused the login");
    test_tool_expect(rig->bridge, "refused a message \\(Not authorized\\)");
    g_assert_cmpuint(test_tool_count(wrong, "secret"), ==, 0);
}

/* `host` and `settings` must not give a connection, and `reason` must be logged. */
static void check_tls_fails(Rig *rig, const char *host, const char *settings, const char *reason)
{
    g_autofree char *all = g_strdup_printf("Broker=%s:%s\n%s", host, rig->port, settings);
    g_autoptr(TestTool) bridge = rig_start_bridge(rig, "refused", all);

    test_tool_expect(bridge, reason);
    g_assert_cmpuint(test_tool_count(bridge, "connected to the broker"), ==, 0);
}

static void tls_checks_both_ends(void)
{
    g_autoptr(Rig) rig = rig_new("tda9950", NULL);
    g_autofree char *good = g_strdup_printf(
        "Broker=localhost:%s\nCaFile=ca.crt\nCertificateFile=client.crt", rig->port);

    rig_run(rig, "new() { name=$1; shift; openssl req -x509 -newkey ec -nodes -subj /CN=$name "
                 "-pkeyopt ec_paramgen_curve:P-256 -keyout $name.key -out $name.crt \"$@\"; }; "
                 "new ca; new stranger; new client -CA ca.crt -CAkey ca.key; "
                 "new localhost -CA ca.crt -CAkey ca.key -addext subjectAltName=DNS:localhost; "
                 "mkdir den; cp client.key den/tdad-mqtt.key");
    rig->login = "-h localhost --cafile ca.crt --cert client.crt --key client.key";
    rig_start_broker(rig, TLS_BROKER);
    rig->bridge = rig_start_bridge(rig, "den", good);
    rig_expect(rig, DEN "tv/power", "OFF");
    rig_command(rig, "tv/power", "ON", OK);
    rig_assert_sim(rig, "tv.power", "on");

#define CLIENT "\nCertificateFile=client.crt\nKeyFile=client.key"
    check_tls_fails(rig, "127.0.0.1", "CaFile=ca.crt" CLIENT, "host name verification failed");
    check_tls_fails(rig, "localhost", "CaFile=stranger.crt" CLIENT, "certificate verify failed");
    check_tls_fails(rig, "localhost", "Tls=yes" CLIENT, "certificate verify failed");
    check_tls_fails(rig, "localhost", "CaFile=ca.crt", "cannot connect.*certificate");
    check_tls_fails(rig, "localhost", "", "does it need TLS");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    rig_add("/mqtt/a-group-obeys-once-and-in-turn", a_group_obeys_once_and_in_turn);
    rig_add("/mqtt/the-list-shows-boxes-and-their-problems",
            the_list_shows_boxes_and_their_problems);
    rig_add("/mqtt/the-documented-rules-keep-boxes-apart", the_documented_rules_keep_boxes_apart);
    rig_add("/mqtt/a-refused-login-or-topic-is-logged-without-the-password",
            a_refused_login_or_topic_is_logged_without_the_password);
    rig_add("/mqtt/tls-checks-both-ends", tls_checks_both_ends);
    return test_run();
}
