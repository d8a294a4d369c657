/* Tests tdactl's sim command. */
#include "support/tdactl.h"

enum {
    USAGE = 2
};

static void test_settings(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    json_t *result;

    test_tdactl_prints(daemon, "sim set amp.volume 55", "");
    test_tdactl_prints(daemon, "sim get amp.volume", "55\n");
    test_tdactl_prints(daemon, "sim set amp.volume=56", "");
    test_tdactl_prints(daemon, "sim", "*amp.volume *56\n*tv.power *standby\n*");
    test_tdactl_prints(daemon, "sim list amp.vol", "*amp.volume *56 *0..100 *Its volume\n");
    result = test_tdactl_json(daemon, "sim get amp.volume");
    g_assert_cmpstr(json_string_value(json_object_get(result, "value")), ==, "56");
    json_decref(result);
    test_tdactl_fails(daemon, "sim set amp.volume", USAGE, "a name and a value");
    test_tdactl_fails(daemon, "sim set amp.volume 101", USAGE, "0..100");
}

static void test_send(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_tdactl_prints(daemon, "sim send 0x05 0x36", "");
    test_tdactl_prints(daemon, "sim log wire", "*05:36 ok\n*");
    test_tdactl_prints(daemon, "sim log i2c", "write *");
    test_advance(daemon, 10 * TDAD_SEC);
    test_tdactl_prints(daemon, "sim clear", "");
    test_tdactl_prints(daemon, "sim log wire", "");
}

static void test_keys(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "Simulate=tv.power=on");

    test_do(daemon, "Cec1.Transmit", "<4f:82:10:00>");
    test_tdactl_prints(daemon, "sim remote up --hold 1h", "");
    test_expect(daemon, "Cec1.MessageReceived <04:44:01>, *");
    test_expect(daemon, "Cec1.MessageReceived <04:44:01>, *");
    test_tdactl_prints(daemon, "sim infrared rc6 0 0x0c", "");
    test_expect(daemon, "Infrared1.Received 'rc6', 0, 12, *");
    test_tdactl_prints(daemon, "sim panel 3 --hold 1h", "");
    test_expect(daemon, "Panel1.KeyChanged 3, true, *");
    test_tdactl_prints(daemon, "sim advance 2h --jump", "");
    test_expect(daemon, "Panel1.KeyChanged 3, false, *");
    test_tdactl_fails(daemon, "sim panel 3 --hold 2h", USAGE, "an hour");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/tdactl/sim/gets-sets-and-lists", test_settings);
    g_test_add_func("/tdactl/sim/sends-and-shows-the-logs", test_send);
    g_test_add_func("/tdactl/sim/presses-keys", test_keys);
    return test_run();
}
