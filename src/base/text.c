/* Escapes text for display, compares names, and parses numbers and hex bytes. */
#include "base/text.h"

#include <string.h>

#include "base/error.h"
#include "base/punctuation.h"

char *tdad_text_escape(const char *text)
{
    GString *safe = g_string_new(NULL);

    while (*text) {
        const gunichar character = g_utf8_get_char_validated(text, -1);

        if (!g_unichar_validate(character) || character < 0x20 || character == 0x7f) {
            g_string_append_printf(safe, "\\x%02x", (uint8_t)*text++);
            continue;
        }
        switch (g_unichar_type(character)) {
        case G_UNICODE_CONTROL:
        case G_UNICODE_FORMAT:
        case G_UNICODE_LINE_SEPARATOR:
        case G_UNICODE_PARAGRAPH_SEPARATOR:
            g_string_append_printf(safe, "\\u%04x", character);
            break;
        default:
            g_string_append_unichar(safe, character);
        }
        text = g_utf8_next_char(text);
    }
    return g_string_free(safe, FALSE);
}

/* Returns the next character that counts in a name, in lower case, or 0 at the end of the name. */
static gunichar next_name_char(const char **name)
{
    while (**name) {
        gunichar character = (uint8_t) * *name;

        if (character >= 0x80 && g_unichar_validate(g_utf8_get_char_validated(*name, -1))) {
            character = tdad_punctuation_fold_char(g_utf8_get_char(*name));
            *name = g_utf8_next_char(*name);
        } else {
            ++*name;
        }
        if (character >= 0x80)
            return character;
        if (character && character != ' ' && character != '\t' && character != '-' &&
            character != '_')
            return (gunichar)g_ascii_tolower((char)character);
    }
    return 0;
}

bool tdad_text_same_name(const char *a, const char *b)
{
    for (;;) {
        const gunichar character = next_name_char(&a);

        if (character != next_name_char(&b))
            return false;
        if (!character)
            return true;
    }
}

static bool same_letter(char a, char b)
{
    return g_ascii_tolower(a) == g_ascii_tolower(b);
}

/*
 * Returns how many letters must be added, removed, replaced or swapped with their neighbour to turn
 * one string into the other, ignoring letter case.
 */
static size_t count_edits(const char *a, const char *b)
{
    const size_t height = strlen(a) + 1;
    const size_t width = strlen(b) + 1;
    g_autofree size_t *table = g_new0(size_t, height * width);

    for (size_t i = 0; i < height; i++) {
        for (size_t j = 0; j < width; j++) {
            const size_t here = i * width + j;

            if (i == 0 || j == 0) {
                table[here] = i + j;
                continue;
            }
            table[here] = MIN(table[here - width - 1] + !same_letter(a[i - 1], b[j - 1]),
                              MIN(table[here - width], table[here - 1]) + 1);
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                table[here] = MIN(table[here], table[here - 2 * width - 2] + 1);
        }
    }
    return table[height * width - 1];
}

const char *tdad_text_nearest(const char *word, const char *const *candidates)
{
    g_autofree char *start = g_strndup(word, 64);
    const char *nearest = NULL;
    double best = G_MAXDOUBLE;

    for (; *candidates; candidates++) {
        /*
         * The edit distance is divided by the length of the longer string. Otherwise a short name
         * such as "Bus" would be suggested for long words that have nothing in common with it.
         */
        const size_t longer = MAX(MAX(strlen(start), strlen(*candidates)), 1);
        const double distance = (double)count_edits(start, *candidates) / (double)longer;

        if (distance < best) {
            best = distance;
            nearest = *candidates;
        }
    }
    return nearest;
}

/* Removes a "0x" prefix or an "h" suffix from a word. Returns true if it had one. */
static bool strip_hex_mark(const char **word, size_t *length)
{
    if (*length > 2 && g_ascii_strncasecmp(*word, "0x", 2) == 0) {
        *word += 2;
        *length -= 2;
        return true;
    }
    if (*length > 1 && g_ascii_tolower((*word)[*length - 1]) == 'h') {
        *length -= 1;
        return true;
    }
    return false;
}

bool tdad_text_parse_number(const char *text, int64_t *number, GError **error)
{
    const bool negative = *text == '-';
    const char *start = text + (negative || *text == '+');
    size_t length = strlen(start);
    const bool hex = strip_hex_mark(&start, &length);
    g_autofree char *digits = g_strndup(start, length);
    guint64 value;

    if (!g_ascii_string_to_unsigned(digits, hex ? 16 : 10, 0, G_MAXINT64, &value, NULL) ||
        strpbrk(digits, "xX")) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "that is not a whole number such as 52, 0x34 or 34h");
        return false;
    }
    if (!hex && digits[0] == '0' && value > 9) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "with its leading zero that could be decimal, octal or hex; leave the zero "
                    "out, or write 0x for hex");
        return false;
    }
    *number = negative ? -(int64_t)value : (int64_t)value;
    return true;
}

static bool append_hex_word(GByteArray *bytes, const char *word, GError **error)
{
    const char *digits = word;
    size_t length = strlen(word);

    strip_hex_mark(&digits, &length);
    if (strspn(digits, "0123456789abcdefABCDEF") < length || (length > 1 && length % 2)) {
        g_autofree char *safe = tdad_text_escape(word);

        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "\"%s\" is not hex with two digits to a byte; write bytes like 40:04", safe);
        return false;
    }
    for (size_t i = 0; i < length; i += 2) {
        const int first = g_ascii_xdigit_value(digits[i]);
        const uint8_t byte =
            (uint8_t)(length == 1 ? first : first * 16 + g_ascii_xdigit_value(digits[i + 1]));

        g_byte_array_append(bytes, &byte, 1);
    }
    return true;
}

GByteArray *tdad_text_parse_hex(const char *text, GError **error)
{
    g_auto(GStrv) words = g_strsplit_set(text, " \t\n:,-", -1);
    g_autoptr(GByteArray) bytes = g_byte_array_new();

    for (char **word = words; *word; word++)
        if (!append_hex_word(bytes, *word, error))
            return NULL;
    if (bytes->len == 0) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "there are no bytes; write them in hex, like 40:04");
        return NULL;
    }
    return g_steal_pointer(&bytes);
}

char *tdad_text_format_hex(const uint8_t *bytes, size_t length)
{
    GString *text = g_string_sized_new(3 * length);

    for (size_t i = 0; i < length; i++)
        g_string_append_printf(text, i ? ":%02x" : "%02x", bytes[i]);
    return g_string_free(text, FALSE);
}
