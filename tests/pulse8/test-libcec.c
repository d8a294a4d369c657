/* Runs libCEC's own cec-client, unmodified, on virtual Pulse-Eight adapters. */
#include <signal.h>

#include "support/loop.h"
#include "support/tool.h"

/* This is not libCEC's default address, so the TV sees it only if tdad-pulse8 translates it. */
#define PLACE "PhysicalAddress=2.0.0.0\n"

static bool lacks(const char *name, const char *package)
{
    g_autofree char *path = g_find_program_in_path(name);

    if (!path)
        g_test_skip_printf("there is no %s; install %s", name, package);
    return path == NULL;
}

/* `type` is p for playback or r for recording. */
static TestTool *launch_client(const TestDaemon *daemon, const char *name, const char *type)
{
    g_autofree char *link = test_pulse8_link(daemon, name);

    return TEST_TOOL(daemon, "cec-client", "--type", type, "--osd-name", name, link);
}

static char address_of(const TestTool *client)
{
    g_autofree char *output = NULL;
    const char *place;

    test_tool_expect(client, "^waiting for input");
    output = test_tool_output(client);
    place = strstr(output, "logical address(es) = ");
    g_assert_nonnull(place);
    return strchr(strchr(place, '='), '(')[1];
}

static void assert_scan_shows(const TestTool *client, const char *other)
{
    g_autofree char *pattern = g_strdup_printf("^osd string: +%s$", other);

    test_tool_expect(client, "^currently active source");
    test_tool_expect(client, "^device #0: TV$");
    test_tool_expect(client, "^osd string: +Amplifier$");
    test_tool_expect(client, "^osd string: +Media Box$");
    test_tool_expect(client, pattern);
}

static void power_the_tv(TestDaemon *daemon, TestTool *client)
{
    test_tool_type(client, "on 0");
    test_sim_wait(daemon, "tv.power", "on");
    test_tool_type(client, "standby 0");
    test_sim_wait(daemon, "tv.power", "standby");
}

static void press(TestDaemon *daemon, char address, const char *code)
{
    test_do(daemon, "Simulator1.Send", "<0%c:44:%s>", address, code);
    test_do(daemon, "Simulator1.Send", "<0%c:45>", address);
}

static void run_script(TestDaemon *daemon)
{
    g_autoptr(TestTool) script = TEST_TOOL(
        daemon, "sh", "-ec",
        "on() { verb=$1; shift; busctl --address=\"$DBUS_SESSION_BUS_ADDRESS\" --timeout=60 $verb "
        "org.tdad /org/tdad/hdmi0 org.tdad.Cec1 \"$@\"; }\n"
        "on call Scan; on get-property Devices; on call Wake y 0; echo finished");

    test_tool_expect(script, "^finished");
    test_tool_expect(script, "\"osdName\" s \"first\"");
    test_tool_expect(script, "\"osdName\" s \"second\"");
    test_sim_wait(daemon, "tv.power", "on");
}

static void check_keys(TestDaemon *daemon, const TestTool *first, const TestTool *second)
{
    g_autofree char *bus = g_strconcat("--address=", g_getenv("DBUS_SESSION_BUS_ADDRESS"), NULL);
    g_autoptr(TestTool) watcher = TEST_TOOL(daemon, "busctl", bus, "--json=short", "monitor",
                                            "--match", "type=signal,interface=org.tdad.Input1");

    test_tool_expect(watcher, "^Monitoring");
    press(daemon, address_of(first), "01");
    press(daemon, address_of(second), "02");
    press(daemon, '4', "03");
    test_tool_expect(first, "key released: up");
    test_tool_expect(second, "key released: down");
    test_tool_expect(watcher, "\"KEY_LEFT\",\"released\"");
    g_assert_cmpuint(test_tool_count(first, ">> ..:44"), ==, 1);
    g_assert_cmpuint(test_tool_count(second, ">> ..:44"), ==, 1);
    g_assert_cmpuint(test_tool_count(watcher, "\"pressed\""), ==, 1);
}

static void test_sharing(void)
{
    if (lacks("cec-client", "cec-utils") || lacks("busctl", "systemd"))
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", PLACE);
    g_autoptr(TestTool) first_bridge = test_pulse8_start(daemon, "first");
    g_autoptr(TestTool) second_bridge = test_pulse8_start(daemon, "second");
    /* Both start at once, and both want address 1. */
    g_autoptr(TestTool) first = launch_client(daemon, "first", "r");
    g_autoptr(TestTool) second = launch_client(daemon, "second", "r");
    const char address = address_of(first);

    g_assert_cmpint(address_of(second), !=, address);
    test_wait_property(daemon, "Cec1.ClaimedAddresses", "<01:02>");
    test_tool_type(first, "scan");
    test_tool_type(second, "scan");
    assert_scan_shows(first, "second");
    assert_scan_shows(second, "first");
    power_the_tv(daemon, first);
    power_the_tv(daemon, second);
    run_script(daemon);
    check_keys(daemon, first, second);

    test_tool_end(first, SIGKILL);
    test_wait_property(daemon, "Cec1.ClaimedAddresses", address == '1' ? "<02>" : "<01>");

    g_autoptr(TestTool) third = launch_client(daemon, "first", "r");

    g_assert_cmpint(address_of(third), ==, address);
    press(daemon, address, "04");
    test_tool_expect(third, "key released: right");
    g_assert_cmpint(test_tool_end(first_bridge, SIGTERM), ==, 0);
    g_assert_cmpint(test_tool_end(second_bridge, SIGTERM), ==, 0);
}

static void test_alone(void)
{
    if (lacks("cec-client", "cec-utils"))
        return;

    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", PLACE "DeviceTypes=");
    g_autoptr(TestTool) bridge = test_pulse8_start(daemon, "player");
    g_autoptr(TestTool) client = launch_client(daemon, "player", "p");

    g_assert_cmpint(address_of(client), ==, '4');
    test_tool_type(client, "as");
    test_expect(daemon, "Cec1.MessageSent <4f:82:20:00>, 'ok', *");
    test_sim_wait(daemon, "tv.power", "on");
    test_sim_wait(daemon, "tv.input", "2.0.0.0");
    test_do(daemon, "Simulator1.PressTvKey", "1, 0");
    test_tool_expect(client, "key released: up");
    g_assert_cmpuint(test_count_events(daemon, "Input1.Key *"), ==, 0);
    test_wait_property(daemon, "Cec1.LogicalAddresses", "<>");
    test_tool_type(client, "q");
    g_assert_cmpint(test_tool_end(client, 0), ==, 0);
    test_wait_property(daemon, "Cec1.ClaimedAddresses", "<>");
    g_assert_cmpint(test_tool_end(bridge, SIGTERM), ==, 0);
}

/* Runs `echo COMMAND | cec-client -s` to its end. */
static TestTool *run_command(const TestDaemon *daemon, const char *name, const char *command)
{
    g_autofree char *link = test_pulse8_link(daemon, name);
    TestTool *script = TEST_TOOL(daemon, "cec-client", "--single-command", link);

    test_tool_type(script, command);
    return script;
}

static void test_no_free_address(void)
{
    if (lacks("cec-client", "cec-utils"))
        return;

    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9950", PLACE "Simulate=wire.strangers=1+2+8+9+11, tv.touchy=yes");
    g_autoptr(TestTool) player_bridge = test_pulse8_start(daemon, "player");
    g_autoptr(TestTool) first_bridge = test_pulse8_start(daemon, "first");
    g_autoptr(TestTool) second_bridge = test_pulse8_start(daemon, "second");
    g_autoptr(TestTool) player = launch_client(daemon, "player", "p");

    g_assert_cmpint(address_of(player), ==, 'B');
    test_tool_type(player, "as");
    test_sim_wait(daemon, "tv.input", "2.0.0.0");
    test_wait_property(daemon, "Cec1.IsActiveSource", "true");

    g_autoptr(TestTool) first = run_command(daemon, "first", "pow 0");
    g_autoptr(TestTool) second = run_command(daemon, "second", "tx 15:44:41");

    test_returns(daemon, "Cec1.QueryPower", "0", "'on'");
    g_assert_cmpint(test_tool_end(first, 0), ==, 0);
    g_assert_cmpint(test_tool_end(second, 0), ==, 0);
    test_tool_expect(first, "^power status: on");
    test_sim_wait(daemon, "amp.volume", "31");
    test_wait_property(daemon, "Cec1.JoinedClients", "1");

    test_do(daemon, "Simulator1.PressTvKey", "1, 0");
    test_tool_expect(player, "key released: up");
    g_assert_cmpuint(test_tool_count(player, "as inactive source|>> [4b].:"), ==, 0);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.MessageSent <??:82:*"), ==, 1);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.MessageSent <??:47:*"), ==, 0);
    test_wait_property(daemon, "Cec1.ClaimedAddresses", "<>");
    g_assert_cmpint(test_tool_end(player_bridge, SIGTERM), ==, 0);
    g_assert_cmpint(test_tool_end(first_bridge, SIGTERM), ==, 0);
    g_assert_cmpint(test_tool_end(second_bridge, SIGTERM), ==, 0);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/libcec/two-programs-and-a-script-share-one-chip", test_sharing);
    g_test_add_func("/libcec/without-device-types-the-program-is-the-box", test_alone);
    g_test_add_func("/libcec/programs-share-the-address-when-none-is-free", test_no_free_address);
    return test_run();
}
