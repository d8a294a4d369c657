/* Relates the CEC, Linux and everyday names of keys. */
#include "cec/protocol/key-words.h"

#include <linux/cec.h>
#include <linux/input-event-codes.h>

#include "base/error.h"
#include "base/text.h"
#include "cec/protocol/key-codes.h"
#include "cec/protocol/operand.h"
#include "input/key-names.h"

/* A button, its everyday names, and the Linux keys that other remotes use for it. */
typedef struct {
    uint8_t cec_code;
    const char *names;
    uint16_t other_keys[4];
} Button;

#define DIGIT(digit)                                                                               \
    {                                                                                              \
        CEC_OP_UI_CMD_NUMBER_0_OR_NUMBER_10 + (digit), #digit,                                     \
        {                                                                                          \
            KEY_##digit                                                                            \
        }                                                                                          \
    }

static const Button buttons[] = {
    {CEC_OP_UI_CMD_SELECT, "ok", {KEY_SELECT, KEY_ENTER}},
    {CEC_OP_UI_CMD_DEVICE_ROOT_MENU, "home", {KEY_HOME, KEY_HOMEPAGE}},
    {CEC_OP_UI_CMD_DEVICE_SETUP_MENU, "setup settings"},
    {CEC_OP_UI_CMD_CONTENTS_MENU, "menu"},
    {CEC_OP_UI_CMD_FAVORITE_MENU, "favorites favourites"},
    {CEC_OP_UI_CMD_BACK, "exit return escape cancel", {KEY_ESC, KEY_CANCEL}},
    {CEC_OP_UI_CMD_MEDIA_CONTEXT_SENSITIVE_MENU, "options", {KEY_OPTION}},
    DIGIT(0),
    DIGIT(1),
    DIGIT(2),
    DIGIT(3),
    DIGIT(4),
    DIGIT(5),
    DIGIT(6),
    DIGIT(7),
    DIGIT(8),
    DIGIT(9),
    {CEC_OP_UI_CMD_CHANNEL_UP, "ch-up ch+ channel+"},
    {CEC_OP_UI_CMD_CHANNEL_DOWN, "ch-down ch- channel-"},
    {CEC_OP_UI_CMD_PREVIOUS_CHANNEL, "last last-channel", {KEY_LAST}},
    {CEC_OP_UI_CMD_SOUND_SELECT, "audio", {KEY_AUDIO}},
    {CEC_OP_UI_CMD_INPUT_SELECT, "input source", {KEY_VIDEO_NEXT}},
    {CEC_OP_UI_CMD_VOLUME_UP, "vol-up vol+ volume+ louder"},
    {CEC_OP_UI_CMD_VOLUME_DOWN, "vol-down vol- volume- quieter"},
    {CEC_OP_UI_CMD_PLAY, "", {KEY_PLAY}},
    {CEC_OP_UI_CMD_STOP, "", {KEY_STOP}},
    {CEC_OP_UI_CMD_PAUSE, "", {KEY_PAUSE}},
    {CEC_OP_UI_CMD_RECORD, "rec"},
    {CEC_OP_UI_CMD_REWIND, "rew"},
    {CEC_OP_UI_CMD_FAST_FORWARD, "ff ffwd"},
    {CEC_OP_UI_CMD_EJECT, "", {KEY_EJECTCLOSECD}},
    {CEC_OP_UI_CMD_SKIP_FORWARD, "next", {KEY_NEXT, KEY_NEXTSONG}},
    {CEC_OP_UI_CMD_SKIP_BACKWARD, "previous prev", {KEY_PREVIOUS, KEY_PREVIOUSSONG}},
    {CEC_OP_UI_CMD_SUB_PICTURE, "subtitles subtitle", {KEY_SUBTITLE}},
    {CEC_OP_UI_CMD_ELECTRONIC_PROGRAM_GUIDE, "epg", {KEY_PROGRAM}},
    {CEC_OP_UI_CMD_PAUSE_PLAY_FUNCTION, "play-pause play/pause"},
    {CEC_OP_UI_CMD_RESTORE_VOLUME_FUNCTION, "unmute"},
    {CEC_OP_UI_CMD_POWER_TOGGLE_FUNCTION, "power-toggle"},
    {CEC_OP_UI_CMD_POWER_OFF_FUNCTION, "off power-off standby"},
    {CEC_OP_UI_CMD_POWER_ON_FUNCTION, "on power-on"},
    {CEC_OP_UI_CMD_DATA, "teletext", {KEY_TEXT}},
};

static const Button *button_with_code(uint8_t cec_code)
{
    for (size_t i = 0; i < G_N_ELEMENTS(buttons); i++)
        if (buttons[i].cec_code == cec_code)
            return &buttons[i];
    return NULL;
}

static bool has_key(const uint16_t *keys, uint16_t key)
{
    for (; *keys; keys++)
        if (*keys == key)
            return true;
    return false;
}

static bool find_by_everyday_name(const char *text, uint8_t *code)
{
    for (size_t i = 0; i < G_N_ELEMENTS(buttons); i++) {
        g_auto(GStrv) names = g_strsplit(buttons[i].names, " ", -1);

        *code = buttons[i].cec_code;
        /* The comparison ignores hyphens, so a trailing one is checked too: "vol" is not "vol-". */
        for (char **name = names; *name; name++)
            if (tdad_text_same_name(text, *name) &&
                g_str_has_suffix(text, "-") == g_str_has_suffix(*name, "-"))
                return true;
    }
    return false;
}

/* Finds the first user control code that maps to the Linux key code `key`. */
static bool find_by_own_key(uint16_t key, uint8_t *code)
{
    for (unsigned each = 0; each <= UINT8_MAX; each++) {
        *code = (uint8_t)each;
        if (tdad_cec_key_to_linux(*code) == key)
            return true;
    }
    return false;
}

static bool find_by_other_key(uint16_t key, uint8_t *code)
{
    for (size_t i = 0; i < G_N_ELEMENTS(buttons); i++) {
        *code = buttons[i].cec_code;
        if (has_key(buttons[i].other_keys, key))
            return true;
    }
    return false;
}

static bool is_linux_form(const char *text)
{
    return g_ascii_strncasecmp(text, "KEY_", 4) == 0 || g_ascii_strncasecmp(text, "BTN_", 4) == 0;
}

static bool find_cec_code(const char *text, uint8_t *code)
{
    uint16_t key;

    if (!is_linux_form(text) && (tdad_cec_value_parse(tdad_cec_keys, "key", text, code, NULL) ||
                                 find_by_everyday_name(text, code)))
        return true;
    return tdad_key_parse(text, &key, NULL) &&
           (find_by_own_key(key, code) || find_by_other_key(key, code));
}

/* Returns the CEC name or everyday name that is most like `text`. */
static char *nearest_name(const char *text)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (const TdadCecValueName *key = tdad_cec_keys; key->name; key++) {
        g_auto(GStrv) everyday = g_strsplit(tdad_key_everyday_names(key->value), " ", -1);

        g_strv_builder_add(builder, key->name);
        g_strv_builder_addv(builder, (const char **)everyday);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);

    return g_strdup(tdad_text_nearest(text, (const char *const *)names));
}

static void add_meaning(TdadKeyMeanings *meanings, uint16_t key)
{
    size_t count = 0;

    while (meanings->keys[count] && meanings->keys[count] != key)
        count++;
    meanings->keys[count] = key;
}

bool tdad_key_meanings_parse(const char *text, TdadKeyMeanings *meanings, GError **error)
{
    *meanings = (TdadKeyMeanings){0};
    if (is_linux_form(text))
        return tdad_key_parse(text, &meanings->keys[0], error);
    tdad_key_parse(text, &meanings->keys[0], NULL);
    meanings->has_cec_code = find_cec_code(text, &meanings->cec_code);
    if (meanings->has_cec_code) {
        const Button *button = button_with_code(meanings->cec_code);

        add_meaning(meanings, tdad_cec_key_to_linux(meanings->cec_code));
        for (size_t i = 0; button && button->other_keys[i]; i++)
            add_meaning(meanings, button->other_keys[i]);
    }
    if (meanings->keys[0])
        return true;

    g_autofree char *start = g_strndup(text, 64);
    g_autofree char *shown = tdad_text_escape(start);
    g_autofree char *nearest = nearest_name(start);

    if (meanings->has_cec_code)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "the CEC key '%s' has no Linux key, so it can only be sent over CEC", shown);
    else
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "'%s' is not a known key; the nearest is %s, and 'tdactl key --list' has more",
                    shown, nearest);
    return false;
}

bool tdad_key_parse_any(const char *text, uint16_t *key, GError **error)
{
    TdadKeyMeanings meanings;

    if (!tdad_key_meanings_parse(text, &meanings, error))
        return false;
    *key = meanings.keys[0];
    return true;
}

bool tdad_key_meanings_include(const TdadKeyMeanings *meanings, uint16_t key, bool from_cec)
{
    uint8_t other_button;

    if (!has_key(meanings->keys, key))
        return false;
    return !from_cec || !meanings->has_cec_code ||
           key == tdad_cec_key_to_linux(meanings->cec_code) || !find_by_own_key(key, &other_button);
}

const char *tdad_key_everyday_names(uint8_t cec_code)
{
    const Button *button = button_with_code(cec_code);

    return button ? button->names : "";
}

static void refuse_name(const char *text, GError **error)
{
    g_autofree char *start = g_strndup(text, 64);
    g_autofree char *shown = tdad_text_escape(start);
    g_autofree char *nearest = nearest_name(start);
    const bool linux_form = g_ascii_strncasecmp(text, "KEY_", 4) == 0;
    uint16_t key;

    if (!linux_form)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "'%s' is not a known CEC key; the nearest is %s", shown, nearest);
    else if (tdad_key_parse(text, &key, error))
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT, "CEC has no key for %s",
                    tdad_key_name(key));
}

bool tdad_cec_key_parse(const char *text, uint8_t *code, GError **error)
{
    int64_t number;

    if (g_ascii_strncasecmp(text, "0x", 2) == 0 && tdad_text_parse_number(text, &number, NULL) &&
        number <= UINT8_MAX) {
        *code = (uint8_t)number;
        return true;
    }
    if (find_cec_code(text, code))
        return true;
    refuse_name(text, error);
    return false;
}
