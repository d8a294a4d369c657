/* Tests keymaps in ir-keytable's older form, which has a line of plain text for each button. */
#include <linux/input-event-codes.h>

#include "base/error.h"
#include "input/keymap-file.h"
#include "keys/infrared-config.h"
#include "support/files.h"
#include "support/match.h"

#define RC5 "# table sofa, type: RC5\n"

static void test_forms(void)
{
    static const char *const texts[] = {
        RC5 "0x0510 KEY_VOLUMEUP",
        RC5 "\n# a comment\n\t0x0510\tKEY_VOLUMEUP  # louder\n0x0510 KEY_VOLUMEUP\n",
        RC5 "scancode 0x0510 = KEY_VOLUMEUP (0x73)\nEnabled kernel protocols: lirc rc-5\n",
        RC5 "1296:115\n",
        RC5 "0x0510 = “KEY_VOLUMEUP”\n",
        "#table=sofa type=rc-5\n0x510=KEY_VOLUMEUP\n",
        "# table type, type: NEC, RC5\n0x0510 KEY_VOLUMEUP\n",
        "\n# The remote on the sofa\n# Type: rc5\n0X0510 key_volumeup\n",
    };

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
        g_autoptr(GError) error = NULL;

        tdad_keymap_parse(keymap, texts[i], "sofa", NULL, &error);
        g_assert_no_error(error);
        g_assert_cmpuint(tdad_keymap_lookup(keymap, (TdadScancode){false, 5, 0x10}), ==,
                         KEY_VOLUMEUP);
        g_assert_cmpuint(tdad_keymap_lookup(keymap, (TdadScancode){true, 5, 0x10}), ==, 0);
    }
}

static void test_both_protocols(void)
{
    g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
    g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);

    g_assert_true(tdad_keymap_parse(
        keymap, "# table tv, type: RC6,RC5\n0x000c KEY_POWER\n0x00c8 KEY_UP\n", "tv", notes, NULL));
    g_assert_cmpuint(tdad_keymap_lookup(keymap, (TdadScancode){false, 0, 0x0c}), ==, KEY_POWER);
    g_assert_cmpuint(tdad_keymap_lookup(keymap, (TdadScancode){true, 0, 0x0c}), ==, KEY_POWER);
    g_assert_cmpuint(tdad_keymap_lookup(keymap, (TdadScancode){true, 0, 0xc8}), ==, KEY_UP);
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"0x0510 KEY_UP\n", "sofa:1: *protocol*# table NAME, type: RC5*"},
        {"# table sofa\n0x0510 KEY_UP\n", "sofa:2: *protocol*"},
        {RC5, "sofa:1: there are no scancodes*"},
        {RC5 "0x0510\n", "sofa:2: 0x0510 needs a key name*"},
        {RC5 "0x0510 KEY_UPP\n", "sofa:2: 'KEY_UPP' is not a Linux key name*"},
        {RC5 "0x0510 volume up\n", "sofa:2: *"},
        {RC5 "0x0510 KEY_UP 0x0511 KEY_DOWN\n", "sofa:2: '0x0511' follows*"},
        {RC5 "0x01 KEY_1\nKEY_UP 0x0510\n", "sofa:3: 'KEY_UP' is no scancode*"},
        {RC5 "0x01 KEY_1\n\n0x0001 KEY_2\n", "sofa:4: 0x0001 is already KEY_1*"},
        {"# table sofa, type: NEC\n0x01 KEY_1\n", "sofa:1: *cannot decode the protocol 'NEC'*"},
        {"# table mce, type: RC6\n0x800f0400 KEY_1\n", "sofa:2: *'rc6 mode 6A'*"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
        g_autoptr(GError) error = NULL;

        g_assert_false(tdad_keymap_parse(keymap, cases[i][0], "sofa", NULL, &error));
        test_assert_match(error->message, cases[i][1]);
    }
}

/* Files in this form have no ".toml", so their names look like those of installed keymaps. */
static void test_beside_the_configuration(void)
{
    g_autofree char *folder = test_folder_new();
    g_autofree char *path = g_build_filename(folder, "my-sofa", NULL);
    g_autofree char *origin = g_build_filename(folder, "tdad.conf", NULL);
    g_autoptr(TdadKeyFile) file =
        tdad_key_file_parse("[Device a]\nKeymaps=my-sofa\n", origin, NULL);
    g_auto(TdadInfraredConfig) config = {0};
    g_autoptr(GError) error = NULL;

    g_assert_true(g_file_set_contents(path, RC5 "0x0510 KEY_UP\r\n", -1, NULL));
    tdad_infrared_config_read(&config, tdad_key_file_sections(file)->pdata[0], &error);
    g_assert_no_error(error);
    g_assert_cmpuint(tdad_keymap_lookup(config.keymap, (TdadScancode){false, 5, 0x10}), ==, KEY_UP);
    test_folder_remove(folder);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/plain-keymap/every-form-reads-alike", test_forms);
    g_test_add_func("/plain-keymap/scancodes-serve-each-listed-protocol", test_both_protocols);
    g_test_add_func("/plain-keymap/refusal-names-line-and-cause", test_refusals);
    g_test_add_func("/plain-keymap/is-found-beside-the-configuration",
                    test_beside_the_configuration);
    return g_test_run();
}
