/* Tests that a key can be given by its CEC name, its Linux name and its everyday name. */
#include <linux/input-event-codes.h>

#include "cec/protocol/key-codes.h"
#include "cec/protocol/key-words.h"
#include "cec/protocol/operand.h"
#include "input/key-names.h"

static uint8_t cec_code(const char *text)
{
    g_autoptr(GError) error = NULL;
    uint8_t code = 0;

    tdad_cec_key_parse(text, &code, &error);
    g_assert_no_error(error);
    return code;
}

static void test_cec_codes(void)
{
    static const struct {
        const char *text;
        uint8_t code;
    } cases[] = {
        {"ok", 0x00},       {"OK", 0x00},        {"KEY_SELECT", 0x00}, {"enter", 0x2b},
        {"home", 0x09},     {"KEY_HOME", 0x09},  {"exit", 0x0d},       {"back", 0x0d},
        {"esc", 0x0d},      {"KEY_BACK", 0x4c},  {"previous", 0x4c},   {"KEY_PREVIOUS", 0x32},
        {"KEY_PLAY", 0x44}, {"playpause", 0x61}, {"vol+", 0x41},       {"vol-", 0x42},
        {"KEY_5", 0x25},    {"5", 0x25},         {"key_red", 0x72},    {"0x41", 0x41},
    };
    static const char *const refused[][2] = {
        {"vol", "not a known CEC key"}, {"hoem", "home"},    {"KEY_A", "no key for KEY_A"},
        {"KEY_REDD", "KEY_RED"},        {"", "not a known"}, {"\xff", "\\xff"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
        g_assert_cmphex(cec_code(cases[i].text), ==, cases[i].code);
    for (size_t i = 0; i < G_N_ELEMENTS(refused); i++) {
        g_autoptr(GError) error = NULL;

        g_assert_false(tdad_cec_key_parse(refused[i][0], &(uint8_t){0}, &error));
        if (!strstr(error->message, refused[i][1]))
            g_assert_cmpstr(error->message, ==, refused[i][1]);
    }
}

static void test_every_name(void)
{
    for (const TdadCecValueName *key = tdad_cec_keys; key->name; key++) {
        const uint16_t linux_key = tdad_cec_key_to_linux(key->value);
        g_autofree char *all = g_strjoin(" ", key->name, tdad_key_everyday_names(key->value), NULL);
        g_auto(GStrv) names = g_strsplit(g_strstrip(all), " ", -1);

        for (char **name = names; *name; name++) {
            TdadKeyMeanings meanings;

            g_assert_cmphex(cec_code(*name), ==, key->value);
            g_assert_cmpint(tdad_key_meanings_parse(*name, &meanings, NULL), ==, linux_key != 0);
            g_assert_cmpint(tdad_key_meanings_include(&meanings, linux_key, true), ==,
                            linux_key != 0);
        }
        if (linux_key)
            g_assert_cmpuint(tdad_cec_key_to_linux(cec_code(tdad_key_name(linux_key))), ==,
                             linux_key);
    }
}

static void test_linux_name_comes_first(void)
{
    for (uint16_t code = 1; code < KEY_MAX; code++) {
        const char *name = tdad_key_name(code);
        uint16_t expected;
        uint16_t found;

        if (!name || !g_str_has_prefix(name, "KEY_"))
            continue;
        g_assert_true(tdad_key_parse(name + strlen("KEY_"), &expected, NULL));
        g_assert_true(tdad_key_parse_any(name + strlen("KEY_"), &found, NULL));
        g_assert_cmpuint(found, ==, expected);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/key-words/names-give-cec-codes", test_cec_codes);
    g_test_add_func("/key-words/every-name-means-its-button", test_every_name);
    g_test_add_func("/key-words/linux-name-keeps-its-meaning", test_linux_name_comes_first);
    return g_test_run();
}
