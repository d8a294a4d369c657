/* Parses the list of CecKeys=, whose items are written like "select:KEY_ENTER". */
#include "cec/device/key-renames.h"

#include "base/error.h"
#include "base/text.h"
#include "cec/protocol/key-codes.h"
#include "cec/protocol/key-words.h"
#include "input/key-names.h"

/* Finds the index in TdadCecKeyRenames of a key that is given by its Linux or its CEC name. */
static bool parse_old_name(const char *text, uint16_t *key, GError **error)
{
    uint8_t code;

    /* Linux names are parsed directly, because some keys come only from deck messages or a vendor's
     * buttons, and have no CEC name. */
    if (g_ascii_strncasecmp(text, "KEY_", 4) == 0)
        return tdad_key_parse(text, key, error);
    if (!tdad_cec_key_parse(text, &code, error))
        return false;
    *key = tdad_cec_key_to_linux(code) ? tdad_cec_key_to_linux(code) : TDAD_CEC_UNNAMED_KEY(code);
    return true;
}

static bool parse_item(const char *item, uint16_t *from, uint16_t *to, GError **error)
{
    g_auto(GStrv) names = g_strsplit_set(item, ":=", 2);

    if (!names[0] || !names[1]) {
        g_set_error_literal(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                            "write each item like select:KEY_ENTER, with commas between them");
        return false;
    }
    *to = KEY_RESERVED;
    g_strstrip(names[1]);
    return parse_old_name(g_strstrip(names[0]), from, error) &&
           (tdad_text_same_name(names[1], "none") ||
            tdad_text_same_name(names[1], "KEY_RESERVED") || tdad_key_parse(names[1], to, error));
}

bool tdad_cec_key_renames_read(TdadCecKeyRenames *renames, TdadSection *section, GError **error)
{
    const char *value = tdad_section_get_string(section, "CecKeys");
    /* A single item, such as "select: KEY_ENTER", is not passed to tdad_section_get_list(), which
     * would split it at its spaces. */
    const bool single = value && strpbrk(value, ":=") && !strpbrk(value, ",;") &&
                        !strpbrk(strpbrk(value, ":=") + 1, ":=");
    g_auto(GStrv) items =
        single ? g_strsplit(value, ",", 1) : tdad_section_get_list(section, "CecKeys");
    bool listed[G_N_ELEMENTS(renames->codes)] = {false};

    for (size_t key = 0; key < G_N_ELEMENTS(renames->codes); key++)
        renames->codes[key] = key < KEY_CNT ? (uint16_t)key : KEY_RESERVED;
    for (char **item = items; item && *item; item++) {
        g_autoptr(GError) cause = NULL;
        uint16_t from;
        uint16_t to;

        if (!parse_item(*item, &from, &to, &cause))
            return tdad_section_fail(section, "CecKeys", error, "%s", cause->message);
        if (listed[from] && renames->codes[from] != to)
            return tdad_section_fail(section, "CecKeys", error,
                                     "item %td renames a key that an earlier item has renamed; "
                                     "remove one of them",
                                     item - items + 1);
        listed[from] = true;
        renames->codes[from] = to;
    }
    return true;
}
