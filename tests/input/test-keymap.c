/* Tests key names, and keymap files as ir-keytable and people write them. */
#include <linux/input-event-codes.h>

#include "base/error.h"
#include "input/key-names.h"
#include "input/keymap-file.h"
#include "support/match.h"

#define RC5 "[[protocols]]\nprotocol = \"rc5\"\n[protocols.scancodes]\n"
#define RC6 "[[protocols]]\nprotocol = \"rc6\"\n[protocols.scancodes]\n"
#define DEBIAN_KEYMAPS "/lib/udev/rc_keymaps"

static uint16_t lookup(const TdadKeymap *keymap, bool rc6, uint8_t address, uint8_t command)
{
    return tdad_keymap_lookup(keymap, (TdadScancode){rc6, address, command});
}

static TdadKeymap *parse(const char *text)
{
    TdadKeymap *keymap = tdad_keymap_new();
    g_autoptr(GError) error = NULL;

    tdad_keymap_parse(keymap, text, "k.toml", NULL, &error);
    g_assert_no_error(error);
    return keymap;
}

static void test_key_spellings(void)
{
    static const struct {
        const char *text;
        uint16_t code;
    } cases[] = {
        {"KEY_VOLUMEUP", KEY_VOLUMEUP},
        {"volume-up", KEY_VOLUMEUP},
        {"Key_Volume_Up", KEY_VOLUMEUP},
        {"btn_left", BTN_LEFT},
        {"left", KEY_LEFT},
        {"KEY_ZOOM", KEY_FULL_SCREEN},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        uint16_t code = 0;

        g_assert_true(tdad_key_parse(cases[i].text, &code, NULL));
        g_assert_cmpuint(code, ==, cases[i].code);
    }
}

static void test_unknown_key(void)
{
    static const char *const others[] = {"", "KEY_RESERVED", "KEY_MAX", "REL_X", "\xff"};
    g_autoptr(GError) error = NULL;
    uint16_t code;

    g_assert_false(tdad_key_parse("volumup", &code, &error));
    g_assert_nonnull(strstr(error->message, "KEY_VOLUMEUP"));
    for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
        g_assert_false(tdad_key_parse(others[i], &code, NULL));
}

static void test_toml_forms(void)
{
    static const char *const texts[] = {
        RC5 "0x1e3b = \"KEY_UP\"",
        RC5 "'0x1E3B'='KEY_UP' # a comment\n\n",
        RC5 "7739 = \"KEY_\\u0055P\"\n",
        RC5 "017073 = \"\"\"\nKEY_\\\n   UP\"\"\"\n",
        RC5 "0x1e3b = \"103\"\n",
        RC5 "0x1e3b = KEY_UP\n",
        RC5 "0x1e3b = “KEY_UP”\n",
        "[[ protocols ]]\nprotocol = 'RC-5'\nvariant = 'rc-5'\nscancodes = { 0x1e3b = 'KEY_UP' }\n",
        "[[protocols]]\nprotocol = 'rc5'\nlist = [1,\n [true], ]\nscancodes.0x1e3b = 'KEY_UP'\n",
        "protocols = [{protocol = 'rc5', scancodes = {0x1e3b = 'KEY_UP'}}]",
    };

    for (size_t i = 0; i < G_N_ELEMENTS(texts); i++) {
        g_autoptr(TdadKeymap) keymap = parse(texts[i]);

        g_assert_cmpuint(lookup(keymap, false, 0x1e, 0x3b), ==, KEY_UP);
        g_assert_cmpuint(lookup(keymap, true, 0x1e, 0x3b), ==, KEY_RESERVED);
    }
}

static void test_refusals(void)
{
    static const char *const cases[][2] = {
        {"", "k.toml:1: a keymap starts with [[protocols]]*"},
        {RC5 "0x01 KEY_1\n", "k.toml:4: TOML needs '='*"},
        {RC5, "k.toml:1: there are no scancodes*"},
        {RC5 "0x01 = \"KEY_UP\n", "k.toml:4: the string is never closed*"},
        {RC5 "0x01 = ['KEY_UP']\n", "k.toml:4: 0x01 needs a key name in quotes*"},
        {RC5 "0x01 = “KEY_UP\n", "k.toml:4: the string is never closed*"},
        {RC5 "0x01 = 'KEY_UPP'\n", "k.toml:4: 'KEY_UPP' is not a Linux key name*KEY_UP"},
        {RC5 "0x01 = '9999'\n", "k.toml:4: no key has the code 9999*"},
        {RC5 "0x01 = 'KEY_UP' 'KEY_1'\n", "k.toml:4: TOML needs the end of the line*"},
        {RC5 "0x01 = \"\\q\"\n", "k.toml:4: a backslash starts no escape*"},
        {RC5 "0x01 = \"\\u0000\"\n", "k.toml:4: the \\u escape is no character*"},
        {RC5 "1e3b = 'KEY_UP'\n", "k.toml:4: '1e3b' is no scancode*"},
        {RC5 "0x01 = 'KEY_1'\n0x01 = 'KEY_2'\n", "k.toml:5: 0x01 is already on line 4*"},
        {RC5 "0x01 = 'KEY_1'\n0x0001 = 'KEY_2'\n", "k.toml:5: 0x0001 is already KEY_1*"},
        {RC5 "0x2001 = 'KEY_1'\n", "k.toml:4: none of the scancodes is RC5*"},
        {RC5 "1 = 'KEY_1'\n[protocol.scancodes]\n2 = 'KEY_2'", "k.toml:5: 'protocol' is no part*"},
        {RC5 "1 = 'KEY_1'\n[protocols.scancode]\n2 = 'KEY_2'", "k.toml:5: 'scancode' is no part*"},
        {RC5 "0x1e3b01 = 'KEY_1'\n", "k.toml:4: *cannot decode the protocol 'rc5x_20'*"},
        {RC6 "0x800f0400 = 'KEY_1'\n", "k.toml:4: *cannot decode the protocol 'rc6 mode 6A'*"},
        {"[[protocols]]\nprotocol = 'nec'\n", "k.toml:2: *cannot decode the protocol 'nec'*"},
        {"[[protocols]]\nprotocol = \"\\u001b[2J\"\n", "k.toml:2: *the protocol '\\x1b[2J'*"},
        {"[[protocols]]\nprotocol = 'rc6'\nvariant = 'rc6_mce'\n", "k.toml:3: *'rc6_mce'*"},
        {"[[protocols]]\nname = 'x'\n", "k.toml:1: [[protocols]] needs protocol =*"},
        {"[[protocols]]\nprotocol = 'rc5'\n", "k.toml:1: *needs a [protocols.scancodes]*"},
        {"[[protocols]]\n[protocols]\n", "k.toml:2: protocols is another kind of value on line 1"},
        {"a = 1\n[a.b]\n", "k.toml:2: a was given a value on line 1*"},
        {"a = [[[[[[[[[[[[[[[[[[[[", "k.toml:1: values are nested more than 16 deep"},
        {"a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a.a = 1", "k.toml:1: tables are nested more than 16 deep"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
        g_autoptr(GError) error = NULL;

        g_assert_false(tdad_keymap_parse(keymap, cases[i][0], "k.toml", NULL, &error));
        test_assert_match(error->message, cases[i][1]);
        g_assert_cmpuint(lookup(keymap, false, 0, 1), ==, KEY_RESERVED);
    }
}

static void test_later_file_wins(void)
{
    g_autoptr(TdadKeymap) keymap = parse(RC5 "1 = 'KEY_1'\n2 = 'KEY_2'\n" RC6 "0xffff = 'KEY_3'");
    g_autoptr(GArray) found = NULL;

    g_assert_true(tdad_keymap_parse(keymap, RC5 "2 = 'KEY_3'", "later.toml", NULL, NULL));
    g_assert_cmpuint(lookup(keymap, false, 0, 1), ==, KEY_1);
    found = tdad_keymap_find(keymap, KEY_3);
    g_assert_cmpuint(found->len, ==, 2);
    g_assert_cmpuint(g_array_index(found, TdadScancode, 0).command, ==, 2);
    g_assert_cmpuint(g_array_index(found, TdadScancode, 1).address, ==, 0xff);
}

static void test_later_file_takes_a_button_out(void)
{
    g_autoptr(TdadKeymap) keymap = parse(RC5 "1 = 'KEY_1'\n12 = 'KEY_POWER'");
    g_autoptr(TdadKeymap) later = parse(RC5 "12 = 'KEY_RESERVED'");
    g_autofree char *rewritten = tdad_keymap_format(later, "later");
    g_autoptr(GArray) buttons = NULL;

    g_assert_true(tdad_keymap_parse(keymap, rewritten, "later.toml", NULL, NULL));
    g_assert_cmpuint(lookup(keymap, false, 0, 12), ==, KEY_RESERVED);
    g_assert_cmpuint(lookup(keymap, false, 0, 1), ==, KEY_1);
    buttons = tdad_keymap_list(keymap);
    g_assert_cmpuint(buttons->len, ==, 1);
}

static void test_round_trip(void)
{
    g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
    g_autoptr(TdadKeymap) again = NULL;
    g_autofree char *text = NULL;

    for (unsigned key = 1; key < KEY_MAX; key++) {
        if (tdad_key_name((uint16_t)key))
            tdad_keymap_set(keymap, (TdadScancode){key % 2, (uint8_t)(key / 128), key % 128},
                            (uint16_t)key);
    }
    text = tdad_keymap_format(keymap, "a \"name\"\\\n\xff");
    again = parse(text);
    for (unsigned key = 1; key < KEY_MAX; key++)
        g_assert_cmpuint(lookup(again, key % 2, (uint8_t)(key / 128), key % 128), ==,
                         tdad_key_name((uint16_t)key) ? key : KEY_RESERVED);
}

static void test_built_in(void)
{
    g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
    g_autoptr(GError) error = NULL;

    g_assert_true(tdad_keymap_load_named(keymap, "rc5-tv", NULL, NULL));
    g_assert_true(tdad_keymap_load_named(keymap, "rc6-tv", NULL, NULL));
    g_assert_cmpuint(lookup(keymap, false, 0, 12), ==, KEY_POWER);
    g_assert_cmpuint(lookup(keymap, true, 0, 0x58), ==, KEY_UP);
    g_assert_false(tdad_keymap_load_named(keymap, "no-such-remote", NULL, &error));
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND);
}

/* Parses the file independently with a regular expression, and compares every button. */
static void check_buttons(const TdadKeymap *keymap, const char *text, const GPtrArray *notes)
{
    g_autoptr(GRegex) line = g_regex_new("^(0x\\w+) = \"(\\w+)\"", G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;
    bool impossible = false;

    for (g_regex_match(line, text, 0, &match); g_match_info_matches(match);
         g_match_info_next(match, NULL)) {
        g_autofree char *number = g_match_info_fetch(match, 1);
        g_autofree char *name = g_match_info_fetch(match, 2);
        const uint64_t scancode = g_ascii_strtoull(number, NULL, 16);
        uint16_t key = KEY_RESERVED;

        if (scancode & ~0x1f7fU)
            impossible = true;
        else
            tdad_key_parse(name, &key, NULL);
        g_assert_cmpuint(lookup(keymap, false, (uint8_t)(scancode >> 8), (uint8_t)scancode), ==,
                         key);
    }
    g_assert_cmpuint(notes->len, ==, impossible);
}

static void test_debian_keymaps(void)
{
    g_autoptr(GDir) folder = g_dir_open(DEBIAN_KEYMAPS, 0, NULL);
    unsigned loaded = 0;
    unsigned refused = 0;

    for (const char *name; folder && (name = g_dir_read_name(folder));) {
        g_autofree char *path = g_build_filename(DEBIAN_KEYMAPS, name, NULL);
        g_autoptr(GPtrArray) notes = g_ptr_array_new_with_free_func(g_free);
        g_autoptr(TdadKeymap) keymap = tdad_keymap_new();
        g_autoptr(GError) error = NULL;
        g_autofree char *text = NULL;

        if (!g_str_has_suffix(name, ".toml"))
            continue;
        g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
        tdad_keymap_load(keymap, path, notes, &error);
        if (strstr(text, "protocol = \"rc5\"")) {
            g_assert_no_error(error);
            check_buttons(keymap, text, notes);
            loaded++;
        } else {
            g_assert_error(error, TDAD_ERROR, TDAD_ERROR_NOT_SUPPORTED);
            refused++;
        }
    }
    if (loaded + refused == 0) {
        g_test_skip("needs the keymaps of the ir-keytable package");
        return;
    }
    g_test_message("%u loaded, %u refused for their protocol", loaded, refused);
    g_assert_cmpuint(loaded, >=, 10);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/key-names/are-found-however-spelt", test_key_spellings);
    g_test_add_func("/key-names/unknown-one-gets-a-suggestion", test_unknown_key);
    g_test_add_func("/keymap/every-toml-form-reads-alike", test_toml_forms);
    g_test_add_func("/keymap/refusal-names-line-and-cause", test_refusals);
    g_test_add_func("/keymap/later-file-wins", test_later_file_wins);
    g_test_add_func("/keymap/later-file-takes-a-button-out", test_later_file_takes_a_button_out);
    g_test_add_func("/keymap/what-is-written-reads-back", test_round_trip);
    g_test_add_func("/keymap/built-in-ones-need-no-file", test_built_in);
    g_test_add_func("/keymap/debian-files-load-or-are-refused-for-their-protocol",
                    test_debian_keymaps);
    return g_test_run();
}
