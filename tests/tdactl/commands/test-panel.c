/* Tests tdactl's infrared, learn, panel and display commands. */
#include <signal.h>

#include "support/tdactl.h"

#define SETTINGS "Keymaps=rc5-tv\nPanelKey3=KEY_OK\nDisplayLayout=7-segment"

static void test_infrared(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", SETTINGS);
    g_autoptr(TestTdactl) watch = test_tdactl_start(daemon, "infrared watch");

    test_tdactl_wait_for(watch, "Point a remote");
    test_tdactl_prints(daemon, "infrared press up", "");
    test_tdactl_wait_for(watch, "rc5 0x0050 toggle");
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_UP', 'pressed', *");
    test_do(daemon, "Simulator1.SendInfrared", "'rc6', 1, 2, true");
    test_tdactl_wait_for(watch, "rc6 0x0102 toggle 1 (not in the keymap)");
    g_assert_cmpint(test_tdactl_end(watch, SIGINT), ==, 130);

    test_tdactl_prints(daemon, "infrared protocols rc5, rc6", "");
    test_tdactl_prints(daemon, "infrared", "*rc5*rc6*0x000c*KEY_POWER*");
    test_wait_property(daemon, "Infrared1.Protocols", "['rc5', 'rc6']");
    test_tdactl_fails(daemon, "infrared press KEY_F1", 5, "no keymap has KEY_F1");
    test_tdactl_prints(NULL, "infrared check rc6-tv", "*rc6*0x0058*KEY_UP*");
}

static void press_when_asked(TestDaemon *daemon, TestTdactl *learn, const char *prompt,
                             const char *frame)
{
    test_tdactl_wait_for(learn, prompt);
    test_do(daemon, "Simulator1.SendInfrared", "%s", frame);
}

static void test_learn(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);
    g_autofree char *path = g_build_filename(daemon->folder, "sofa.toml", NULL);
    g_autofree char *line = g_strdup_printf("learn --timeout 1h %s up KEY_OK KEY_RED", path);
    g_autofree char *add = g_strdup_printf("learn --add --timeout 1h %s KEY_BLUE", path);
    g_autoptr(TestTdactl) first = test_tdactl_start(daemon, line);
    g_autoptr(TestTdactl) second = NULL;
    g_autofree char *text = NULL;

    press_when_asked(daemon, first, "Press KEY_UP", "'rc5', 30, 20, false");
    press_when_asked(daemon, first, "Press KEY_OK", "'rc5', 30, 20, true");
    press_when_asked(daemon, first, "that button is KEY_UP", "'rc5', 30, 100, false");
    test_tdactl_wait_for(first, "Press KEY_RED");
    g_assert_cmpint(test_tdactl_end(first, SIGINT), ==, 0);

    test_tdactl_fails(daemon, line, 2, "--add");
    second = test_tdactl_start(daemon, add);
    press_when_asked(daemon, second, "Press KEY_BLUE", "'rc6', 255, 0, false");
    g_assert_cmpint(test_tdactl_end(second, 0), ==, 0);
    g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
    g_assert_cmpstr(text, ==,
                    "[[protocols]]\nname = \"sofa\"\nprotocol = \"rc5\"\nvariant = \"rc5\"\n"
                    "[protocols.scancodes]\n0x1e14 = \"KEY_UP\"\n0x1e64 = \"KEY_OK\"\n\n"
                    "[[protocols]]\nname = \"sofa\"\nprotocol = \"rc6\"\nvariant = \"rc6_0\"\n"
                    "[protocols.scancodes]\n0xff00 = \"KEY_BLUE\"\n");

    test_daemon_stop(daemon, SIGTERM);
    test_daemon_configure(daemon, "Keymaps=sofa.toml");
    test_daemon_launch(daemon);
    test_daemon_wait_ready(daemon);
    test_do(daemon, "Simulator1.PressInfrared", "'rc5', 30, 100, 0");
    test_expect(daemon, "Input1.Key 'infrared', 'KEY_OK', 'pressed', *");
}

static void test_learn_nothing(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", NULL);
    g_autofree char *path = g_build_filename(daemon->folder, "sofa.toml", NULL);
    g_autofree char *silent = g_strdup_printf("learn --timeout 1ms %s", path);
    g_autofree char *nowhere = g_strdup_printf("learn %s/sofa.toml", path);

    test_tdactl_fails(daemon, silent, 8, "no button was received");
    g_assert_false(g_file_test(path, G_FILE_TEST_EXISTS));
    test_tdactl_fails(daemon, nowhere, 1, "cannot write in");
}

static void test_panel(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", SETTINGS);

    test_tdactl_prints(daemon, "panel press ok --hold 1h", "");
    test_expect(daemon, "Panel1.KeyChanged 3, true, *");
    test_tdactl_prints(daemon, "--json panel",
                       "*{\"key\":2,\"name\":null,\"pressed\":false},"
                       "{\"key\":3,\"name\":\"KEY_OK\",\"pressed\":true}*");
    test_tdactl_fails(daemon, "panel press 11", 2, "10");
    test_tdactl_fails(daemon, "panel press up", 5, "no panel key is named KEY_UP");
}

static void test_display(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", SETTINGS);
    g_autoptr(TestTdactl) watch = test_tdactl_start(daemon, "display watch");

    test_tdactl_wait_for(watch, "[ ] record");
    test_tdactl_prints(daemon, "display text 12:3.4", "");
    test_tdactl_prints(daemon, "display indicator record on", "");
    test_tdactl_wait_for(watch, "+=============================+\n"
                                "|         ---    ---          |\n"
                                "|     |      |      |  |   |  |\n"
                                "|         --- :  ---    ---   |\n"
                                "|     |  |          |      |  |\n"
                                "|         ---    --- .        |\n"
                                "+=============================+\n"
                                "  [ ] power  [*] record\n");
    g_assert_cmpint(test_tdactl_end(watch, SIGINT), ==, 130);

    test_tdactl_prints(daemon, "display segments 0 7f 00", "");
    test_tdactl_prints(daemon, "display", "+==*7f:00:5b:01:cf:00:66:01*");
    test_tdactl_prints(daemon, "display", "*Text:*Characters:*Grids:*Segments per grid:*");
    test_tdactl_prints(daemon, "display clear", "");
    test_tdactl_prints(daemon, "--json display",
                       "{\"segments\":[0,0,0,0,0,0,0,0],"
                       "\"indicators\":{\"power\":false,\"record\":false},*");
    test_tdactl_fails(daemon, "display indicator play on", 5, "power, record");
}

static void test_preview(void)
{
    test_tdactl_prints(NULL, "display preview 14-segment M",
                       "+=*\n|   *\n| |\\ /|  *\n|   *\n| |   |  *36:05:00*");
    test_tdactl_prints(NULL, "display preview leds", "  [*] power  [*] standby*");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/tdactl/infrared/shows-switches-watches-and-presses", test_infrared);
    g_test_add_func("/tdactl/learn/writes-a-keymap-that-the-daemon-uses", test_learn);
    g_test_add_func("/tdactl/learn/writes-nothing-without-a-button", test_learn_nothing);
    g_test_add_func("/tdactl/panel/lists-and-presses-keys", test_panel);
    g_test_add_func("/tdactl/display/changes-are-drawn-live", test_display);
    g_test_add_func("/tdactl/display/preview-needs-no-daemon", test_preview);
    return test_run();
}
