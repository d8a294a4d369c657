/*
 * Reads text files: detects their Unicode encoding and converts them to UTF-8 with "\n" line ends.
 */
#include "base/text.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "base/error.h"

#define UTF8_MARK "\xef\xbb\xbf"

enum {
    CTRL_Z = 0x1a,
    BYTE_ORDER_MARK = 0xfeff,
};

typedef struct {
    const char *name;
    size_t width; /* the bytes in one code unit */
    bool big_endian;
} Encoding;

static const Encoding utf8 = {"UTF-8", 1, false};

/* UTF-32LE comes before UTF-16LE, because its byte-order mark starts with that of UTF-16LE. */
static const Encoding wide_encodings[] = {
    {"UTF-32LE", 4, false},
    {"UTF-32BE", 4, true},
    {"UTF-16LE", 2, false},
    {"UTF-16BE", 2, true},
};

static uint32_t read_unit(const Encoding *encoding, const uint8_t *bytes)
{
    uint32_t unit = 0;

    for (size_t i = 0; i < encoding->width; i++)
        unit = unit << 8 | bytes[encoding->big_endian ? i : encoding->width - 1 - i];
    return unit;
}

/* Counts the bytes that belong to ASCII characters if the text is read in this encoding. */
static size_t count_ascii_bytes(const Encoding *encoding, const uint8_t *bytes, size_t length)
{
    size_t count = 0;

    for (size_t i = 0; i + encoding->width <= length; i += encoding->width) {
        const uint32_t unit = read_unit(encoding, bytes + i);

        count += unit > 0 && unit < 0x80 ? encoding->width : 0;
    }
    return count;
}

/*
 * Detects the encoding from the byte-order mark. If there is no mark, the encoding that yields the
 * most ASCII characters is chosen.
 */
static const Encoding *detect_encoding(const uint8_t *bytes, size_t length)
{
    const bool starts_wide = length >= 2 && (bytes[0] == 0 || bytes[1] == 0);
    const Encoding *best = &utf8;
    size_t best_count = starts_wide ? 0 : count_ascii_bytes(&utf8, bytes, length);

    for (size_t i = 0; i < G_N_ELEMENTS(wide_encodings); i++) {
        const Encoding *encoding = &wide_encodings[i];
        const size_t count = count_ascii_bytes(encoding, bytes, length);

        if (length >= encoding->width && read_unit(encoding, bytes) == BYTE_ORDER_MARK)
            return encoding;
        if (count > best_count) {
            best = encoding;
            best_count = count;
        }
    }
    return best;
}

/*
 * Converts the whole code units to UTF-8. A unit that is not a valid character becomes invalid
 * UTF-8. This does not use g_convert(), because small system images lack the iconv modules.
 */
static GString *to_utf8(const Encoding *encoding, const uint8_t *bytes, size_t length)
{
    GString *text;

    if (encoding == &utf8)
        return g_string_new_len((const char *)bytes, (gssize)length);
    text = g_string_sized_new(length);
    for (size_t i = 0; i + encoding->width <= length; i += encoding->width) {
        uint32_t unit = read_unit(encoding, bytes + i);
        const uint32_t next =
            encoding->width == 2 && i + 4 <= length ? read_unit(encoding, bytes + i + 2) : 0;

        if (unit >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10) { /* a surrogate pair */
            unit = 0x10000 + ((unit & 0x3ff) << 10 | (next & 0x3ff));
            i += 2;
        }
        g_string_append_unichar(text, MIN(unit, 0x110000));
    }
    return text;
}

/* Turns CR LF and a lone CR into LF. */
static void unify_line_ends(GString *text)
{
    size_t kept = 0;

    for (size_t i = 0; i < text->len; i++) {
        if (text->str[i] != '\r')
            text->str[kept++] = text->str[i];
        else if (text->str[i + 1] != '\n')
            text->str[kept++] = '\n';
    }
    g_string_truncate(text, kept);
}

static unsigned line_number(const char *text, const char *position)
{
    unsigned line = 1;

    for (; text < position; text++)
        line += *text == '\n';
    return line;
}

/* True for the bytes that DOS, serial transfers and shell commands add to the end of a file. */
static bool is_padding(uint8_t byte)
{
    return byte == '\0' || byte == CTRL_Z || byte == '\r' || byte == '\n';
}

/* Returns the text with "\n" line ends and without its byte-order mark. It may be invalid UTF-8. */
static GString *decode(const uint8_t *bytes, size_t length, const char *origin, GError **error)
{
    const Encoding *encoding = detect_encoding(bytes, length);
    g_autoptr(GString) text = to_utf8(encoding, bytes, length);

    unify_line_ends(text);
    if (g_str_has_prefix(text->str, UTF8_MARK))
        g_string_erase(text, 0, strlen(UTF8_MARK));
    for (size_t i = length - length % encoding->width; i < length; i++) {
        if (is_padding(bytes[i]))
            continue;
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION,
                    "%s:%u: this looks like %s text whose last character is cut short; check its "
                    "end, and save it as UTF-8",
                    origin, line_number(text->str, text->str + text->len), encoding->name);
        return NULL;
    }
    return g_steal_pointer(&text);
}

char *tdad_text_explain_invalid(const char *text)
{
    const char *invalid;

    if (g_utf8_validate(text, -1, &invalid))
        return NULL;
    return g_strdup_printf("byte 0x%02x is not UTF-8 text, and the file does not say which code "
                           "page it uses; save the file as UTF-8",
                           (uint8_t)*invalid);
}

static bool check_no_nul(const GString *text, const char *origin, GError **error)
{
    const char *nul = memchr(text->str, '\0', text->len);

    if (nul)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION,
                    "%s:%u: there is a NUL byte, so the file is damaged or mixes encodings; check "
                    "this line, and save the file as UTF-8",
                    origin, line_number(text->str, nul));
    return !nul;
}

char *tdad_text_decode(const uint8_t *bytes, size_t length, const char *origin, GError **error)
{
    g_autoptr(GString) text = decode(bytes, length, origin, error);
    g_autofree char *reason = NULL;
    const char *invalid;

    if (!text || !check_no_nul(text, origin, error))
        return NULL;
    if (g_utf8_validate(text->str, -1, &invalid))
        return g_string_free(g_steal_pointer(&text), FALSE);
    reason = tdad_text_explain_invalid(invalid);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION, "%s:%u: %s", origin,
                line_number(text->str, invalid), reason);
    return NULL;
}

/* Overwrites lines such as "```ini", which come along when text is copied from Markdown. */
static void blank_code_fences(char *text)
{
    while (*text) {
        char *end = strchrnul(text, '\n');
        const char *start = text + strspn(text, " \t");

        if (strncmp(start, "```", 3) == 0 &&
            start + strspn(start, "` \t" G_CSET_a_2_z G_CSET_A_2_Z) == end)
            memset(text, ' ', (size_t)(end - text));
        text = *end ? end + 1 : end;
    }
}

char *tdad_text_decode_edited(const uint8_t *bytes, size_t length, const char *origin,
                              GError **error)
{
    g_autoptr(GString) text = decode(bytes, length, origin, error);
    size_t end;

    if (!text)
        return NULL;
    for (end = text->len; end > 0 && is_padding((uint8_t)text->str[end - 1]);)
        end--;
    g_string_truncate(text, end + strspn(text->str + end, "\n"));
    if (!check_no_nul(text, origin, error))
        return NULL;
    blank_code_fences(text->str);
    return g_string_free(g_steal_pointer(&text), FALSE);
}

char *tdad_text_read_file(const char *path, size_t limit, GError **error)
{
    g_autofree uint8_t *bytes = g_malloc(limit + 1);
    FILE *file = fopen(path, "re");
    const size_t length = file ? fread(bytes, 1, limit + 1, file) : 0;
    const int cause = !file || ferror(file) ? errno : 0;

    if (file)
        fclose(file);
    if (cause) {
        g_set_error(error, G_IO_ERROR, g_io_error_from_errno(cause), "cannot read %s: %s", path,
                    g_strerror(cause));
        return NULL;
    }
    if (length > limit) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_LIMIT_EXCEEDED,
                    "%s is longer than the limit of %zu bytes; is it the right file?", path, limit);
        return NULL;
    }
    return tdad_text_decode_edited(bytes, length, path, error);
}
