/* Key names, from libevdev's tables. */
#include "input/key-names.h"

#include <libevdev/libevdev.h>

#include "base/error.h"
#include "base/text.h"

static bool is_key(int code)
{
    return code > KEY_RESERVED && code < KEY_MAX;
}

const char *tdad_key_name(uint16_t code)
{
    return is_key(code) ? libevdev_event_code_get_name(EV_KEY, code) : NULL;
}

static int find_exactly(const char *prefix, const char *text)
{
    g_autofree char *joined = g_strconcat(prefix, text, NULL);
    g_autofree char *name = g_ascii_strup(joined, -1);

    return libevdev_event_code_from_name(EV_KEY, name);
}

static int find(const char *text)
{
    /* These two also find aliases, such as KEY_ZOOM, which no code gives as its name. */
    int code = find_exactly("", text);

    if (code < 0)
        code = find_exactly("KEY_", text);
    for (uint16_t other = 0; code < 0 && other < KEY_MAX; other++) {
        const char *name = tdad_key_name(other);

        if (name && (tdad_text_same_name(text, name) ||
                     (g_str_has_prefix(name, "KEY_") && tdad_text_same_name(text, name + 4))))
            code = other;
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
