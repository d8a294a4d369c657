/* Tests the infrared receiver and the panel keys through the running daemon. */
#include <glib/gstdio.h>
#include <signal.h>
#include <unistd.h>

#include "support/daemon.h"
#include "support/loop.h"

#define KEYMAP(name) "[[protocols]]\nprotocol = 'rc6'\n[protocols.scancodes]\n0xffff = '" name "'\n"

static void write_keymap(TestDaemon *daemon, const char *text)
{
    g_autofree char *path = g_build_filename(daemon->folder, "my remote.toml", NULL);

    g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

static void test_remote(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "Keymaps=rc5-tv, rc6-tv");

    test_do(daemon, "Simulator1.SendInfrared", "'rc5', 31, 127, true");
    test_expect(daemon, "Infrared1.Received 'rc5', 31, 127, true, *");
    test_do(daemon, "Simulator1.SendInfrared", "'rc6', 0, 88, false");
    test_expect(daemon, "Infrared1.Received 'rc6', 0, 88, false, *");
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_UP', 'pressed', *");

    test_do(daemon, "Simulator1.PressInfrared", "'rc5', 0, 87, 2000");
    test_advance(daemon, 3 * TDAD_SEC);
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_UP', 'released', *");
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_OK', 'pressed', *");
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_OK', 'repeated', *");
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_OK', 'released', *");
    g_assert_cmpuint(test_counter(daemon, "infraredUnmapped"), ==, 1);
}

static void test_repeat_delays(void)
{
    g_autoptr(TestDaemon) daemon =
        test_daemon_start("tda9951", "Keymaps=rc5-tv\nInfraredRepeatDelayMsec=10000\n"
                                     "PanelKey1=KEY_MENU\nPanelRepeatDelayMsec=0");

    test_do(daemon, "Simulator1.PressInfrared", "'rc5', 0, 87, 3000");
    test_do(daemon, "Simulator1.PressPanelKey", "1, 3000");
    test_advance(daemon, 4 * TDAD_SEC);
    g_assert_cmpuint(test_count_events(daemon, "Input1.Key 'infrared', 'KEY_OK', 'pressed', *"), >,
                     0);
    g_assert_cmpuint(test_count_events(daemon, "Input1.Key 'panel', 'KEY_MENU', 'pressed', *"), ==,
                     1);
    g_assert_cmpuint(test_count_events(daemon, "Input1.Key *'repeated'*"), ==, 0);
}

static void test_protocols(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "InfraredProtocols=RC-5");

    test_wait_property(daemon, "Infrared1.Protocols", "['rc5']");
    test_do(daemon, "Simulator1.SendInfrared", "'rc6', 1, 1, false");
    test_do(daemon, "Simulator1.SendInfrared", "'rc5', 1, 64, false");
    test_do(daemon, "Simulator1.SendInfrared", "'rc5', 1, 63, false");
    test_advance(daemon, TDAD_SEC);
    g_assert_cmpuint(test_count_events(daemon, "Infrared1.Received *"), ==, 1);

    test_fails(daemon, "Infrared1.SetProtocols", "['rc6', 'nec']", TDAD_ERROR_INVALID_ARGUMENT,
               "cannot decode 'nec'");
    test_do(daemon, "Infrared1.SetProtocols", "['rc6', 'rc5-extended']");
    test_expect(daemon, "Infrared1.Protocols=['rc5-extended', 'rc6']");
    test_do(daemon, "Simulator1.SendInfrared", "'rc6', 1, 1, false");
    test_expect(daemon, "Infrared1.Received 'rc6', 1, 1, false, *");
}

static void test_keymap_reload(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_new("tda9951", "Keymaps=\"my remote.toml\"");

    write_keymap(daemon, KEYMAP("KEY_RED"));
    test_daemon_launch(daemon);
    test_daemon_wait_ready(daemon);
    test_returns(daemon, "Infrared1.GetKeymap", "",
                 "[{'protocol': 'rc6', 'address': 255, 'command': 255, 'name': 'KEY_RED'}]");

    write_keymap(daemon, "[[protocols]]\nprotocol = 'nec'\n");
    g_subprocess_send_signal(daemon->process, SIGHUP);
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "my remote.toml:2: the TDA9951 cannot decode"));
    test_do(daemon, "Simulator1.PressInfrared", "'rc6', 255, 255, 0");
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_RED', 'pressed', *");

    /*
     * The reload also restores the protocols, which shows the test when it has finished.
     */
    test_do(daemon, "Infrared1.SetProtocols", "['none']");
    write_keymap(daemon, KEYMAP("KEY_BLUE"));
    g_subprocess_send_signal(daemon->process, SIGHUP);
    test_wait_property(daemon, "Infrared1.Protocols", "*'rc6'*");
    test_do(daemon, "Simulator1.PressInfrared", "'rc6', 255, 255, 0");
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_BLUE', 'pressed', *");
}

static bool was_on_bus(TestDaemon *daemon, const char *frame)
{
    g_autoptr(GVariant) log = test_call(daemon, "Simulator1.GetI2cLog", "");
    g_autofree char *text = test_print(log);

    return strstr(text, frame) != NULL;
}

static void test_every_panel_key(void)
{
    /* Table 25: keys 1 to 8 in the first byte, 9 and 10 in the second. */
    static const char *const states[] = {"01:00", "02:00", "04:00", "08:00", "10:00",
                                         "20:00", "40:00", "80:00", "00:01", "00:02"};
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);

    test_returns(daemon, "Panel1.GetPressedKeys", "", "<>");
    g_assert_true(was_on_bus(daemon, "'write 07:02:08'"));
    for (unsigned key = 1; key <= G_N_ELEMENTS(states); key++) {
        g_autofree char *down = g_strdup_printf("Panel1.KeyChanged %u, true, *", key);
        g_autofree char *up = g_strdup_printf("Panel1.KeyChanged %u, false, *", key);
        g_autofree char *keys = g_strdup_printf("<%02x>", key);
        g_autofree char *frame = g_strdup_printf("read 04:09:%s", states[key - 1]);

        test_do(daemon, "Simulator1.SetPanelKey", "%u, true", key);
        test_expect(daemon, down);
        test_returns(daemon, "Panel1.GetPressedKeys", "", keys);
        g_assert_true(was_on_bus(daemon, frame));
        test_do(daemon, "Simulator1.SetPanelKey", "%u, false", key);
        g_assert_cmpuint(test_count_events(daemon, "Input1.*"), ==, 0);
        test_expect(daemon, up);
    }
}

static void test_named_panel_key(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "PanelKey10=volume up");

    test_wait_property(daemon, "Panel1.KeyNames", "['', *, '', 'KEY_VOLUMEUP']");
    test_do(daemon, "Simulator1.SetPanelKey", "10, true");
    test_advance(daemon, TDAD_SEC);
    test_expect(daemon, "Input1.Key 'panel', 'KEY_VOLUMEUP', 'pressed', *");
    test_expect(daemon, "Input1.Key 'panel', 'KEY_VOLUMEUP', 'repeated', *");

    test_sim_set(daemon, "chip.standby", "yes");
    test_advance(daemon, 2 * TDAD_SEC);
    test_expect(daemon, "Panel1.KeyChanged 10, false, *");
    test_expect(daemon, "Input1.Key 'panel', 'KEY_VOLUMEUP', 'released', *");
}

static void test_panel_off(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", "PanelKeys=no");

    test_fails(daemon, "Panel1.GetPressedKeys", "", TDAD_ERROR_NOT_CONFIGURED, "PanelKeys=yes");
}

static void test_tda9950(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(GVariant) devices = tdad_client_list_devices(daemon->client, NULL);
    g_autofree char *text = test_print(devices);

    g_assert_nonnull(strstr(text, "Input1"));
    g_assert_false(g_regex_match_simple("Infrared1|Panel1|Display1", text, 0, 0));
}

/* This covers only the failure; tests/vm covers a working uinput keyboard. */
static void test_no_uinput(void)
{
    g_autoptr(TestDaemon) daemon = NULL;

    if (g_access("/dev/uinput", W_OK) == 0) {
        g_test_skip("/dev/uinput works here, and the keys would reach this machine");
        return;
    }
    daemon = test_daemon_start("tda9951", "Uinput=yes\nUinputSources=infrared\nKeymaps=rc5-tv\n"
                                          "PanelKey1=KEY_UP");
    TEST_WAIT_UNTIL(test_daemon_has_logged(daemon, "no virtual keyboard: /dev/uinput"));
    test_do(daemon, "Simulator1.PressPanelKey", "1, 0");
    test_expect(daemon, "Input1.Key 'panel', 'KEY_UP', 'released', *");
    test_do(daemon, "Simulator1.PressInfrared", "'rc5', 0, 1, 0");
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_NUMERIC_1', 'released', *");
    g_assert_cmpuint(test_counter(daemon, "uinputKeysLost"), ==, 2);
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/keys/remote-gives-raw-frames-and-named-keys", test_remote);
    g_test_add_func("/keys/protocols-follow-configuration-and-clients", test_protocols);
    g_test_add_func("/keys/reload-takes-a-good-keymap-and-not-a-bad-one", test_keymap_reload);
    g_test_add_func("/keys/every-panel-key-is-reported-and-can-be-queried", test_every_panel_key);
    g_test_add_func("/keys/named-panel-key-repeats-until-standby", test_named_panel_key);
    g_test_add_func("/keys/panel-that-is-off-says-so", test_panel_off);
    g_test_add_func("/keys/tda9950-has-input-alone", test_tda9950);
    g_test_add_func("/keys/missing-uinput-is-reported-and-counted", test_no_uinput);
    g_test_add_func("/keys/repeat-delays-come-from-the-configuration", test_repeat_delays);
    return test_run();
}
