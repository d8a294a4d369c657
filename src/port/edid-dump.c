/*
 * Parses a hex dump of an EDID. The line that holds the EDID's fixed header is found first, and its
 * layout is then applied to the following lines.
 */
#include "port/edid-dump.h"

#include <string.h>

#include "base/error.h"
#include "port/edid.h"

typedef struct {
    size_t lead;  /* the number of words before the bytes: an offset, a label or a log prefix */
    bool offsets; /* the first word is an offset, and a text column may follow the bytes */
    bool swapped; /* 16-bit words with the low byte first, as from a bare hexdump */
    size_t width; /* bytes in the first row */
} Layout;

typedef struct {
    Layout layout;
    GByteArray *bytes;
    unsigned radix; /* the base of the offsets; 0 until the second row has shown it */
    bool repeating; /* the last line was "*", which stands for repeats of the row before it */
} Dump;

static GPtrArray *split_words(const char *line)
{
    g_autofree char **pieces = g_strsplit_set(line, " \t\r,;:-=\\\"'`{}<>", -1);
    GPtrArray *words = g_ptr_array_new_with_free_func(g_free);

    for (char **piece = pieces; *piece; piece++) {
        if (**piece)
            g_ptr_array_add(words, *piece);
        else
            g_free(*piece);
    }
    return words;
}

/*
 * Appends the bytes of one word, and returns false if it is not hex. Accepts "00ff", "0x00", "0x0",
 * "x00" (what splitting leaves of \x00) and "00h".
 */
static bool append_word(GByteArray *row, const char *word, bool swapped)
{
    const size_t mark = g_ascii_strncasecmp(word, "0x", 2) == 0 ? 2 : word[0] == 'x';
    const char *digits = word + mark;
    const size_t count = strspn(digits, "0123456789abcdefABCDEF");
    const bool ends = digits[count] == '\0' || g_ascii_strcasecmp(digits + count, "h") == 0;

    if (ends && count == 1 && mark > 0) {
        g_byte_array_append(row, &(uint8_t){(uint8_t)g_ascii_xdigit_value(digits[0])}, 1);
        return true;
    }
    if (!ends || count == 0 || count % 2 != 0)
        return false;
    for (size_t i = 0; i < count; i += 2) {
        const char *pair = digits + (swapped ? count - 2 - i : i);
        const int value = g_ascii_xdigit_value(pair[0]) * 16 + g_ascii_xdigit_value(pair[1]);

        g_byte_array_append(row, &(uint8_t){(uint8_t)value}, 1);
    }
    return true;
}

/* Returns the bytes from word `first` on. Stops at a word that is not hex, or at `enough` bytes. */
static GByteArray *read_row(const GPtrArray *words, size_t first, bool swapped, size_t enough)
{
    GByteArray *row = g_byte_array_new();

    for (size_t i = first; i < words->len && row->len < enough; i++)
        if (!append_word(row, words->pdata[i], swapped))
            break;
    return row;
}

static bool is_zero(const char *word)
{
    return word[0] == '0' && word[strspn(word, "0xXhH")] == '\0';
}

static bool find_layout(const GPtrArray *words, Layout *layout)
{
    for (size_t i = 0; i < 2 * (size_t)words->len; i++) {
        const size_t lead = i / 2;
        const bool swapped = i % 2 != 0;
        g_autoptr(GByteArray) start = read_row(words, lead, swapped, TDAD_EDID_HEADER_LENGTH);

        if (!tdad_edid_has_header(start->data, start->len))
            continue;

        g_autoptr(GByteArray) row = read_row(words, lead, swapped, TDAD_EDID_MAX);

        *layout = (Layout){lead, lead == 1 && is_zero(words->pdata[0]), swapped, row->len};
        return true;
    }
    return false;
}

static void follow_offset(Dump *dump, const char *word)
{
    static const unsigned radixes[] = {16, 8, 10};
    const size_t width = dump->layout.width;
    GByteArray *bytes = dump->bytes;

    for (size_t i = 0; i < G_N_ELEMENTS(radixes) && !dump->radix && bytes->len > 0; i++)
        if (g_ascii_strtoull(word, NULL, radixes[i]) == bytes->len)
            dump->radix = radixes[i];
    if (!dump->repeating || !dump->radix || bytes->len < width)
        return;

    const uint64_t offset = MIN(g_ascii_strtoull(word, NULL, dump->radix), TDAD_EDID_MAX);
    g_autofree uint8_t *last = g_memdup2(bytes->data + bytes->len - width, width);

    while (bytes->len < offset)
        g_byte_array_append(bytes, last, (guint)width);
    dump->repeating = false;
}

/* Adds a line's bytes to the dump. Returns false if the line is not a row of the dump. */
static bool add_line(Dump *dump, const GPtrArray *words)
{
    const Layout *layout = &dump->layout;
    g_autoptr(GByteArray) row = NULL;

    if (layout->offsets && strcmp(words->pdata[0], "*") == 0) {
        dump->repeating = true;
        return true;
    }
    if (layout->offsets) {
        follow_offset(dump, words->pdata[0]);
        row = read_row(words, 1, layout->swapped, layout->width);
    } else {
        /* A log prefix is on every line, but a label only on the first, so both forms are tried. */
        g_autoptr(GByteArray) bare = read_row(words, 0, layout->swapped, TDAD_EDID_MAX);

        row = read_row(words, layout->lead, layout->swapped, TDAD_EDID_MAX);
        if (dump->bytes->len > 0 && bare->len > row->len)
            g_byte_array_append(g_byte_array_set_size(row, 0), bare->data, bare->len);
    }
    g_byte_array_append(dump->bytes, row->data, row->len);
    return row->len > 0;
}

static bool lacks_bytes(const GByteArray *bytes)
{
    return bytes->len < tdad_edid_required_length(bytes->data, bytes->len);
}

/*
 * Reads the EDID that starts at line *next, and moves *next past it. Titles and empty lines may
 * come between its rows.
 */
static GBytes *read_dump(char **lines, size_t *next, const Layout *layout, GError **error)
{
    g_autoptr(GByteArray) bytes = g_byte_array_new();
    Dump dump = {.layout = *layout, .bytes = bytes};

    for (; lines[*next]; ++*next) {
        g_autoptr(GPtrArray) words = split_words(lines[*next]);
        const size_t before = bytes->len;

        if (before >= tdad_edid_full_length(bytes->data, before))
            break;
        if (words->len == 0 || add_line(&dump, words))
            continue;
        if (!lacks_bytes(bytes))
            break;
        if (bytes->len % TDAD_EDID_BLOCK != 0) {
            g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_EDID,
                        "the EDID is truncated or mistyped: line %zu is not hex, and only %u bytes "
                        "come before it",
                        *next + 1, bytes->len);
            return NULL;
        }
    }
    if (bytes->len > 0)
        return g_bytes_new(bytes->data, bytes->len);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_EDID,
                "this is neither an EDID nor a hex dump of one, which would start with "
                "00 ff ff ff ff ff ff 00");
    return NULL;
}

static GStrv split_lines(const char *text)
{
    g_autoptr(GString) plain = g_string_new(NULL);

    for (const char *at = text; *at; at++) {
        const size_t colour = strncmp(at, "\x1b[", 2) == 0 ? 2 + strspn(at + 2, "0123456789;") : 0;

        if (colour > 0 && at[colour] != '\0')
            at += colour;
        else
            g_string_append_c(plain, *at);
    }
    /* Web pages and mail turn the spaces of a dump into no-break spaces. */
    g_strdelimit(plain->str, "\xc2\xa0", ' ');
    return g_strsplit_set(plain->str, "\n", -1);
}

GBytes *tdad_edid_dump_parse(const char *text, GError **error)
{
    g_auto(GStrv) lines = split_lines(text);
    g_autoptr(GBytes) found = NULL;
    size_t found_at = 0;

    for (size_t i = 0, next = 0; lines[i]; i = next = MAX(next, i + 1)) {
        g_autoptr(GPtrArray) words = split_words(lines[i]);
        g_autoptr(GBytes) bytes = NULL;
        Layout layout;

        if (!find_layout(words, &layout))
            continue;
        if (!(bytes = read_dump(lines, &next, &layout, error)))
            return NULL;
        if (!found) {
            found = g_steal_pointer(&bytes);
            found_at = i;
        } else if (!g_bytes_equal(found, bytes)) {
            g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_EDID,
                        "there are different EDIDs at lines %zu and %zu; keep only that of the "
                        "HDMI port",
                        found_at + 1, i + 1);
            return NULL;
        }
    }
    /* No single line holds the header. The text may still be plain hex in very short lines. */
    return found ? g_steal_pointer(&found) : read_dump(lines, &(size_t){0}, &(Layout){0}, error);
}
