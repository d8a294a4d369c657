/* Tests which keys reach the virtual keyboard, with a fake of libevdev's uinput functions. */
#include <libevdev/libevdev-uinput.h>

#include "cec/protocol/key-codes.h"
#include "cec/protocol/key-words.h"
#include "input/desktop-keys.h"
#include "input/key-names.h"
#include "input/uinput.h"

#define XKB "/usr/share/X11/xkb/"
#define X11_CODE_MAX 247

static GString *written;
static bool offers_power_key;

int libevdev_uinput_create_from_device(const struct libevdev *dev, int uinput_fd,
                                       struct libevdev_uinput **uinput_dev)
{
    offers_power_key = libevdev_has_event_code(dev, EV_KEY, KEY_POWER);
    *uinput_dev = g_malloc(1);
    return 0;
}

void libevdev_uinput_destroy(struct libevdev_uinput *uinput_dev)
{
    g_free(uinput_dev);
}

const char *libevdev_uinput_get_devnode(struct libevdev_uinput *uinput_dev)
{
    return NULL;
}

int libevdev_uinput_write_event(const struct libevdev_uinput *uinput_dev, unsigned int type,
                                unsigned int code, int value)
{
    if (type == EV_KEY)
        g_string_append_printf(written, "%c%s ", "-+="[value], tdad_key_name((uint16_t)code));
    return 0;
}

/* Taps each key of a list that ends with 0, and compares what the kernel is given. */
static void assert_typed(TdadUinputConfig config, const uint16_t *keys, const char *expected)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);
    g_auto(TdadContext) context = tdad_context_new("hdmi0", clock);
    g_autoptr(TdadInput) input = tdad_input_new();
    g_autoptr(GString) text = g_string_new(NULL);

    written = text;
    config.sources = 1U << TDAD_KEY_SOURCE_CEC;

    TdadUinput *keyboard = tdad_uinput_new(&context, input, &config);

    for (; *keys; keys++) {
        tdad_input_emit(input, &(TdadKeyEvent){TDAD_KEY_SOURCE_CEC, *keys, TDAD_KEY_PRESSED});
        tdad_input_emit(input, &(TdadKeyEvent){TDAD_KEY_SOURCE_CEC, *keys, TDAD_KEY_RELEASED});
    }
    g_assert_cmpstr(text->str, ==, expected);
    g_object_unref(keyboard);
}

static void test_names(void)
{
    static const uint16_t keys[] = {KEY_OK, KEY_RED, KEY_UP, 0};

    assert_typed((TdadUinputConfig){0}, keys, "+KEY_OK -KEY_OK +KEY_RED -KEY_RED +KEY_UP -KEY_UP ");
    assert_typed((TdadUinputConfig){.desktop_names = true}, keys,
                 "+KEY_ENTER -KEY_ENTER +KEY_F1 -KEY_F1 +KEY_UP -KEY_UP ");
}

static void test_power_keys(void)
{
    static const uint16_t all[] = {KEY_POWER,   KEY_POWER2, KEY_SLEEP, KEY_SUSPEND,
                                   KEY_RESTART, KEY_UP,     0};

    assert_typed((TdadUinputConfig){0}, (uint16_t[]){KEY_SLEEP, 0}, "+KEY_SLEEP -KEY_SLEEP ");
    g_assert_true(offers_power_key);
    assert_typed((TdadUinputConfig){.no_power_keys = true}, all, "+KEY_UP -KEY_UP ");
    g_assert_false(offers_power_key);
}

/* Looks a key up in xkb's files, in which a key's number is its Linux code plus 8. */
static bool has_symbol(const char *keycodes, const char *symbols, uint16_t code)
{
    g_autofree char *pattern = g_strdup_printf("^\\s*(<[^>]+>)\\s*=\\s*%u;", code + 8);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    if (!g_regex_match(regex, keycodes, 0, &match))
        return false;

    g_autofree char *name = g_match_info_fetch(match, 1);
    /* xkb lists the symbols of the context menu key under its alias, <MENU>. */
    g_autofree char *definition =
        g_strdup_printf("^\\s*key\\s+%s", g_str_equal(name, "<COMP>") ? "<MENU>" : name);

    return g_regex_match_simple(definition, symbols, G_REGEX_MULTILINE, 0);
}

static void test_against_xkb(void)
{
    static const char *const files[] = {XKB "symbols/pc", XKB "symbols/us",
                                        XKB "symbols/srvr_ctrl"};
    static const char *const common[] = {"select", "0x0d", "up",   "0",    "9",    "play", "pause",
                                         "stop",   "0x09", "0x0a", "0x0b", "0x11", "0x30", "0x35",
                                         "0x53",   "0x71", "0x72", "0x73", "0x74"};
    g_autofree char *keycodes = NULL;
    g_autofree char *inet = NULL;

    if (!g_file_get_contents(XKB "keycodes/evdev", &keycodes, NULL, NULL) ||
        !g_file_get_contents(XKB "symbols/inet", &inet, NULL, NULL)) {
        g_test_skip("needs the xkb-data package");
        return;
    }

    /* Of the sections in symbols/inet, only "evdev" applies on Linux. */
    const char *section = strstr(inet, "xkb_symbols \"evdev\"");
    g_autoptr(GString) symbols = g_string_new_len(section, strstr(section, "\n};") - section);

    for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
        g_autofree char *text = NULL;

        g_assert_true(g_file_get_contents(files[i], &text, NULL, NULL));
        g_string_append(symbols, text);
    }
    g_assert_false(has_symbol(keycodes, symbols->str, KEY_TV2));
    for (uint16_t code = 1; code < KEY_CNT; code++) {
        const uint16_t key = tdad_desktop_key(code);

        if (key != code && (key > X11_CODE_MAX || !has_symbol(keycodes, symbols->str, key)))
            g_error("xkb has no symbol for %s", tdad_key_name(key));
    }
    for (size_t i = 0; i < G_N_ELEMENTS(common); i++) {
        uint8_t code;

        g_assert_true(tdad_cec_key_parse(common[i], &code, NULL));

        const uint16_t key = tdad_desktop_key(tdad_cec_key_to_linux(code));

        if (key > X11_CODE_MAX || !has_symbol(keycodes, symbols->str, key))
            g_error("the CEC key %s is dead on a desktop", common[i]);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/uinput/desktop-names-replace-remote-control-keys", test_names);
    g_test_add_func("/uinput/power-keys-can-be-kept-off", test_power_keys);
    g_test_add_func("/uinput/xkb-knows-every-desktop-name", test_against_xkb);
    return g_test_run();
}
