/* Looks up key names in libevdev's tables. */
#include "input/key-names.h"

#include <libevdev/libevdev.h>

#include "base/error.h"
#include "base/text.h"

#define ALIAS(name)                                                                                \
    {                                                                                              \
#name, name                                                                                \
    }

/* Old key names that the kernel's header still defines and keymaps use, but libevdev lacks. */
static const struct {
    const char *name;
    int code;
} aliases[] = {
    ALIAS(KEY_BRIGHTNESS_TOGGLE), ALIAS(KEY_BRIGHTNESS_ZERO), ALIAS(KEY_DASHBOARD),
    ALIAS(KEY_DIRECTION),         ALIAS(KEY_HANGUEL),         ALIAS(KEY_SCREEN),
    ALIAS(KEY_SCREENLOCK),        ALIAS(KEY_WIMAX),           ALIAS(KEY_ZOOM),
};

static bool is_key(int code)
{
    return code > KEY_RESERVED && code < KEY_MAX;
}

const char *tdad_key_name(uint16_t code)
{
    return is_key(code) ? libevdev_event_code_get_name(EV_KEY, code) : NULL;
}

static bool matches_name(const char *name, const char *text)
{
    return name && (tdad_text_same_name(text, name) ||
                    (g_str_has_prefix(name, "KEY_") && tdad_text_same_name(text, name + 4)));
}

static int find(const char *text)
{
    int code = libevdev_event_code_from_name(EV_KEY, text);

    for (uint16_t other = 0; code < 0 && other < KEY_MAX; other++) {
        if (matches_name(tdad_key_name(other), text))
            code = other;
    }
    for (size_t i = 0; code < 0 && i < G_N_ELEMENTS(aliases); i++) {
        if (matches_name(aliases[i].name, text))
            code = aliases[i].code;
    }
    return code;
}

static const char *nearest(const char *text)
{
    const char *names[KEY_CNT] = {NULL};
    g_autofree char *upper = g_ascii_strup(text, -1);
    const bool prefixed = g_str_has_prefix(upper, "KEY") || g_str_has_prefix(upper, "BTN");
    g_autofree char *word = g_strconcat(prefixed ? "" : "KEY_", upper, NULL);
    size_t count = 0;

    for (uint16_t code = 0; code < KEY_MAX; code++) {
        if (tdad_key_name(code))
            names[count++] = tdad_key_name(code);
    }
    return tdad_text_nearest(word, names);
}

bool tdad_key_parse(const char *text, uint16_t *code, GError **error)
{
    const int found = find(text);

    if (!is_key(found)) {
        g_autofree char *start = g_strndup(text, 64);
        g_autofree char *shown = tdad_text_escape(start);
        const char *guess = nearest(start);

        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "'%s' is not a Linux key name; use one of <linux/input-event-codes.h>, such "
                    "as %s",
                    shown, guess ? guess : "KEY_UP");
        return false;
    }
    *code = (uint16_t)found;
    return true;
}
