/* Tests CecKeys=, which renames the keys of the TV's remote. */
#include "cec/device/key-renames.h"
#include "support/cec.h"
#include "support/match.h"

static void test_renaming(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_shown(
        "CecKeys=select:KEY_ENTER, KEY_RED = f1, up:none, 0x57:KEY_AUDIO, play:KEY_SPACE");

    test_hear(fixture, "04:44:00 04:44:00 04:45 04:44:72 04:45 04:44:01 04:45 04:44:02 04:45");
    test_assert_events(fixture,
                       "+KEY_ENTER =KEY_ENTER -KEY_ENTER +KEY_F1 -KEY_F1 +KEY_DOWN -KEY_DOWN");
    test_cec_answers(fixture, "04:44:57 04:45", "");
    test_assert_events(fixture, "+KEY_AUDIO -KEY_AUDIO");
    test_hear(fixture, "04:41:24");
    test_assert_events(fixture, "+KEY_SPACE -KEY_SPACE");
    test_cec_assert_property(fixture, "DeckStatus", "'play'");
}

static void test_meaning_is_kept(void)
{
    g_autoptr(TestFixture) fixture =
        test_cec_start_shown("CecKeys=KEY_SLEEP:KEY_STOP, KEY_RED:KEY_SLEEP");

    test_hear(fixture, "04:44:72 04:45");
    test_assert_events(fixture, "+KEY_SLEEP -KEY_SLEEP");
    test_hear(fixture, "04:44:6c 04:45");
    test_assert_events(fixture, "+KEY_STOP *PowerRequested*");
}

static void test_values(void)
{
    static const char *const cases[][2] = {
        {"volume up : page up", NULL},
        {"select:enter back:esc", NULL},
        {"select", "*like select:KEY_ENTER*"},
        {"selekt:KEY_ENTER", "*selekt*select*"},
        {"select:KEY_ENTR", "*KEY_ENTR*KEY_ENTER*"},
        {"select:", "*is not a Linux key name*"},
        {"select:KEY_A, KEY_OK:KEY_B", "*item 2 renames*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autofree char *text = g_strconcat("[Device a]\nCecKeys=", cases[i][0], NULL);
        g_autoptr(TdadKeyFile) file = tdad_key_file_parse(text, "tdad.conf", NULL);
        g_autoptr(GError) error = NULL;
        TdadCecKeyRenames renames;

        tdad_cec_key_renames_read(&renames, tdad_key_file_sections(file)->pdata[0], &error);
        test_assert_match(error ? error->message : "accepted",
                          cases[i][1] ? cases[i][1] : "accepted");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/key-renames/keys-and-deck-commands-get-their-new-names", test_renaming);
    g_test_add_func("/key-renames/power-requests-follow-the-cec-key", test_meaning_is_kept);
    g_test_add_func("/key-renames/mistakes-are-named", test_values);
    return g_test_run();
}
