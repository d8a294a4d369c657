/* Maps typographic spaces, dashes and quotes to their ASCII equivalents. */
#include "base/punctuation.h"

enum {
    CTRL_Z = 0x1a,
    PARTNER_SEARCH_MAX = 512, /* in bytes; it keeps a long line full of quotes quick to parse */
    MINUS_SIGN = 0x2212,
    FULL_WIDTH_FIRST = 0xff01, /* the full-width forms of '!' to '~', in ASCII order */
    FULL_WIDTH_LAST = 0xff5e,
};

static gunichar first_char(const char *text)
{
    return g_utf8_get_char_validated(text, -1);
}

bool tdad_punctuation_is_blank(const char *text)
{
    const gunichar character = first_char(text);

    return g_unichar_isspace(character) || character == '\v' || character == CTRL_Z ||
           g_unichar_type(character) == G_UNICODE_FORMAT;
}

gunichar tdad_punctuation_fold_char(gunichar character)
{
    if (character < 0x80 || !g_unichar_validate(character))
        return character;
    if (character >= FULL_WIDTH_FIRST && character <= FULL_WIDTH_LAST)
        return character - FULL_WIDTH_FIRST + '!';
    if (g_utf8_strchr("“”„‟«»", -1, character))
        return '"';
    if (g_utf8_strchr("‘’‚‛‹›", -1, character))
        return '\'';
    if (g_unichar_isspace(character))
        return ' ';
    if (character == MINUS_SIGN || g_unichar_type(character) == G_UNICODE_DASH_PUNCTUATION)
        return '-';
    return g_unichar_type(character) == G_UNICODE_FORMAT ? 0 : character;
}

char *tdad_punctuation_fold(const char *text)
{
    GString *folded = g_string_new(NULL);

    for (; *text; text = g_utf8_next_char(text)) {
        const gunichar character = tdad_punctuation_fold_char(g_utf8_get_char(text));

        if (character)
            g_string_append_unichar(folded, character);
    }
    return g_string_free(folded, FALSE);
}

bool tdad_punctuation_is_quote(const char *text)
{
    const gunichar character = tdad_punctuation_fold_char(first_char(text));

    return character == '"' || character == '\'';
}

const char *tdad_punctuation_find_closing_quote(const char *text)
{
    const gunichar opening = first_char(text);
    /* In Unicode, the English closing quotes directly follow the opening ones. */
    const gunichar partner = opening == U'“' || opening == U'‘' ? opening + 1 : opening;
    const char *similar = NULL;

    if (!tdad_punctuation_is_quote(text))
        return NULL;
    /*
     * If the matching closing quote is missing, the next quote of the same kind (single or double)
     * is used instead.
     */
    for (const char *each = g_utf8_next_char(text); *each && *each != '\n'; each++) {
        const gunichar character = first_char(each);

        if (character == partner)
            return each;
        if (similar && each - similar > PARTNER_SEARCH_MAX)
            break;
        if (!similar &&
            tdad_punctuation_fold_char(character) == tdad_punctuation_fold_char(opening))
            similar = each;
    }
    return similar;
}
