/* Converts between the values of CEC operands and their names, and checks text operands. */
#include "cec/protocol/operand.h"

#include "base/error.h"
#include "base/text.h"

/*
 * With more valid names than this, an error suggests the most similar one instead of listing all.
 */
#define LISTED_MAX 16

const char *tdad_cec_value_name(const TdadCecValueName *value_names, uint8_t value)
{
    for (const TdadCecValueName *entry = value_names; entry->name; entry++)
        if (entry->value == value)
            return entry->name;
    return NULL;
}

bool tdad_cec_value_parse(const TdadCecValueName *value_names, const char *what, const char *text,
                          uint8_t *value, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (const TdadCecValueName *entry = value_names; entry->name; entry++) {
        if (tdad_text_same_name(entry->name, text)) {
            *value = entry->value;
            return true;
        }
        g_strv_builder_add(builder, entry->name);
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);
    g_autofree char *shown = tdad_text_escape(text);
    g_autofree char *list = g_strjoinv(", ", names);

    if (g_strv_length(names) > LISTED_MAX)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "'%s' is not a known %s; the nearest is %s", shown, what,
                    tdad_text_nearest(text, (const char *const *)names));
    else
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "'%s' is not a known %s; use one of %s", shown, what, list);
    return false;
}

bool tdad_cec_text_check(const char *text, size_t limit, GError **error)
{
    for (const char *c = text; *c; c++) {
        if (!g_ascii_isprint(*c)) {
            g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                        "character %td is not printable ASCII, and CEC carries nothing else; "
                        "replace it with an ASCII character",
                        c - text + 1);
            return false;
        }
    }
    if (strlen(text) <= limit)
        return true;
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                "the text has %zu characters, and CEC carries at most %zu", strlen(text), limit);
    return false;
}

char *tdad_cec_text_decode(const uint8_t *bytes, size_t length)
{
    g_autoptr(GString) text = g_string_new(NULL);

    while (length > 0 && bytes[length - 1] == 0)
        length--;
    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == 0)
            g_string_append(text, "\\x00");
        else
            g_string_append_c(text, (char)bytes[i]);
    }
    return tdad_text_escape(text->str);
}
