/*
 * A recursive-descent parser for TOML. Beyond the standard, it accepts common results of editing a
 * file by hand: typographic quotes and spaces, ";" comments, any letter case in headings, a
 * repeated line, and bytes of a legacy code page in comments and strings.
 */
#include "input/toml.h"

#include <stdbool.h>
#include <string.h>

#include "base/error.h"
#include "base/punctuation.h"
#include "base/text.h"

enum {
    DEPTH_MAX = 16
};

typedef struct {
    const char *at;
    unsigned line;
    const char *origin;
    GError **error;
} Reader;

static bool read_value(Reader *reader, TdadToml *value, unsigned depth);

void tdad_toml_set_error(GError **error, TdadError code, const char *origin, unsigned line,
                         const char *format, va_list arguments)
{
    g_autofree char *reason = g_strdup_vprintf(format, arguments);
    g_autofree char *shown = tdad_text_escape(reason);

    g_set_error(error, TDAD_ERROR, code, "%s:%u: %s", origin, line, shown);
}

G_GNUC_PRINTF(2, 3) static bool fail(Reader *reader, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    tdad_toml_set_error(reader->error, TDAD_ERROR_INVALID_CONFIGURATION, reader->origin,
                        reader->line, format, arguments);
    va_end(arguments);
    return false;
}

static bool fail_expecting(Reader *reader, const char *what)
{
    g_autofree char *rest = g_strndup(reader->at, strcspn(reader->at, "\n"));
    g_autofree char *bad_encoding = (uint8_t)*rest < 0x80 ? NULL : tdad_text_explain_invalid(rest);

    if (!*rest)
        return fail(reader, "the line ends where TOML needs %s", what);
    if (bad_encoding)
        return fail(reader, "%.40s: %s", rest, bad_encoding);
    return fail(reader, "TOML needs %s, not '%.40s'", what, rest);
}

static TdadToml *new_value(unsigned line)
{
    TdadToml *value = g_new0(TdadToml, 1);

    value->line = line;
    value->members = g_ptr_array_new_with_free_func((GDestroyNotify)tdad_toml_free);
    return value;
}

void tdad_toml_free(TdadToml *value)
{
    g_clear_pointer(&value->by_key, g_hash_table_unref);
    g_ptr_array_unref(value->members);
    g_free(value->key);
    g_free(value->text);
    g_free(value);
}

static TdadToml *find(const TdadToml *table, const char *key)
{
    return table->by_key ? g_hash_table_lookup(table->by_key, key) : NULL;
}

const TdadToml *tdad_toml_get(const TdadToml *table, const char *key)
{
    const TdadToml *found = find(table, key);

    for (unsigned i = 0; !found && table->by_key && i < table->members->len; i++) {
        const TdadToml *member = g_ptr_array_index(table->members, i);

        if (member->key && g_ascii_strcasecmp(member->key, key) == 0)
            found = member;
    }
    return found;
}

/* Adds a member to a table or array. The member starts as an empty table. */
static TdadToml *add(Reader *reader, TdadToml *parent, const char *key)
{
    TdadToml *member = new_value(reader->line);

    g_ptr_array_add(parent->members, member);
    if (key) {
        member->key = g_strdup(key);
        if (!parent->by_key)
            parent->by_key = g_hash_table_new(g_str_hash, g_str_equal);
        g_hash_table_insert(parent->by_key, member->key, member);
    }
    return member;
}

/* Skips `token` and returns true, if it is the next thing in the text. */
static bool take(Reader *reader, const char *token)
{
    const size_t length = strlen(token);

    if (strncmp(reader->at, token, length) != 0)
        return false;
    reader->at += length;
    reader->line += *token == '\n';
    return true;
}

/* Skips spaces and a comment, but not the end of the line. */
static void skip_spaces(Reader *reader)
{
    while (*reader->at != '\n' && tdad_punctuation_is_blank(reader->at))
        reader->at = g_utf8_next_char(reader->at);
    if (*reader->at == '#' || *reader->at == ';')
        reader->at += strcspn(reader->at, "\n");
}

static void skip_lines(Reader *reader)
{
    do
        skip_spaces(reader);
    while (take(reader, "\n"));
}

static bool read_code_point(Reader *reader, unsigned digits, GString *text)
{
    gunichar character = 0;

    for (; digits > 0 && g_ascii_isxdigit(*reader->at); digits--)
        character = character << 4 | g_ascii_xdigit_value(*reader->at++);
    if (digits > 0 || character == 0 || !g_unichar_validate(character))
        return fail(reader, "the \\u escape is no character; write the character itself");
    g_string_append_unichar(text, character);
    return true;
}

static bool read_escape(Reader *reader, bool multiline, GString *text)
{
    static const char letters[] = "btnfr\"\\";
    static const char meanings[] = "\b\t\n\f\r\"\\";
    const char *letter = *reader->at ? strchr(letters, *reader->at) : NULL;

    if (letter) {
        g_string_append_c(text, meanings[letter - letters]);
        reader->at++;
        return true;
    }
    if (take(reader, "u"))
        return read_code_point(reader, 4, text);
    if (take(reader, "U"))
        return read_code_point(reader, 8, text);
    if (!multiline || reader->at[strspn(reader->at, " \t")] != '\n')
        return fail(reader, "a backslash starts no escape here; write \\\\ for a backslash");
    while (take(reader, "\n") || take(reader, " ") || take(reader, "\t"))
        continue;
    return true;
}

/*
 * In Shift JIS and GBK, the second byte of a character can have the code of a backslash. Returns
 * true if `text` is not UTF-8 and ends in a byte that could be the first of such a character.
 * `*valid` is the length that earlier calls have found to be UTF-8.
 */
static bool ends_in_legacy_byte(const GString *text, size_t *valid)
{
    const char *end;

    if (g_utf8_validate(text->str + *valid, (gssize)(text->len - *valid), &end)) {
        *valid = text->len;
        return false;
    }
    *valid = (size_t)(end - text->str);
    return (uint8_t)text->str[text->len - 1] >= 0x80;
}

/* Reads a string in standard TOML quotes. */
static char *read_standard_string(Reader *reader)
{
    const bool escapes = *reader->at == '"';
    const char *triple = escapes ? "\"\"\"" : "'''";
    const bool multiline = take(reader, triple);
    const char *quote = multiline ? triple : triple + 2;
    const unsigned first_line = reader->line;
    g_autoptr(GString) text = g_string_new(NULL);
    size_t valid = 0;

    take(reader, multiline ? "\n" : quote);
    while (!take(reader, quote)) {
        if (!*reader->at || (*reader->at == '\n' && !multiline)) {
            reader->line = first_line;
            fail(reader, "the string is never closed; end it with %s", quote);
            return NULL;
        }
        if (escapes && *reader->at == '\\' && !ends_in_legacy_byte(text, &valid)) {
            reader->at++;
            if (!read_escape(reader, multiline, text))
                return NULL;
        } else {
            reader->line += *reader->at == '\n';
            g_string_append_c(text, *reader->at++);
        }
    }
    return g_string_free(g_steal_pointer(&text), FALSE);
}

static char *read_string(Reader *reader)
{
    const char *inside = g_utf8_next_char(reader->at);
    const bool straight = inside == reader->at + 1;
    const char *close = tdad_punctuation_find_closing_quote(reader->at);

    /* A string with a typographic quote at either end has no escapes and stays on one line. */
    if (close && (!straight || *close != *reader->at)) {
        reader->at = g_utf8_next_char(close);
        return g_strndup(inside, (size_t)(close - inside));
    }
    if (straight)
        return read_standard_string(reader);
    fail(reader, "the string is never closed; put straight quotes (\") around it");
    return NULL;
}

static bool at_string(const Reader *reader)
{
    return tdad_punctuation_is_quote(reader->at);
}

/* Table names are stored in lower case, so that [[Protocols]] and [protocols.x] are one table. */
static const char *to_table_name(char *key)
{
    for (char *each = key; *each; each++)
        *each = g_ascii_tolower(*each);
    return key;
}

static char *read_bare(Reader *reader, const char *punctuation, const char *what)
{
    const char *start = reader->at;

    while (g_ascii_isalnum(*reader->at) || (*reader->at && strchr(punctuation, *reader->at)))
        reader->at++;
    if (reader->at == start) {
        fail_expecting(reader, what);
        return NULL;
    }
    return g_strndup(start, reader->at - start);
}

/*
 * Returns the subtable `key` of `table`, and creates it if needed. For an array of tables, returns
 * the last one.
 */
static TdadToml *enter(Reader *reader, TdadToml *table, const char *key)
{
    TdadToml *member = find(table, key);

    if (!member)
        return add(reader, table, key);
    if (member->kind == TDAD_TOML_ARRAY && member->members->len > 0)
        member = g_ptr_array_index(member->members, member->members->len - 1);
    if (member->kind == TDAD_TOML_TABLE)
        return member;
    fail(reader, "%.40s was given a value on line %u, so it cannot be a table", key, member->line);
    return NULL;
}

/* Reads a dotted key. For a.b.c, it sets *table to the table a.b and returns "c". */
static char *read_key(Reader *reader, TdadToml **table, unsigned *depth)
{
    while (++*depth <= DEPTH_MAX) {
        g_autofree char *key = NULL;

        skip_spaces(reader);
        key = at_string(reader) ? read_string(reader) : read_bare(reader, "_-", "a key");
        if (!key)
            return NULL;
        skip_spaces(reader);
        if (!take(reader, "."))
            return g_steal_pointer(&key);
        *table = enter(reader, *table, to_table_name(key));
        if (!*table)
            return NULL;
    }
    fail(reader, "tables are nested more than %d deep", DEPTH_MAX);
    return NULL;
}

/* Reads the value of a key that the table already has. It must be the same value again. */
static bool read_repeated(Reader *reader, const TdadToml *earlier, unsigned depth)
{
    g_autoptr(TdadToml) value = new_value(reader->line);

    if (!read_value(reader, value, depth))
        return false;
    return (value->text && value->kind == earlier->kind &&
            g_str_equal(value->text, earlier->text)) ||
           fail(reader, "%.40s is already on line %u; remove one of them", earlier->key,
                earlier->line);
}

static bool read_pair(Reader *reader, TdadToml *table, unsigned depth)
{
    g_autofree char *key = read_key(reader, &table, &depth);

    if (!key)
        return false;
    if (!take(reader, "=") && !take(reader, "＝"))
        return fail_expecting(reader, "'=' after the key");
    skip_spaces(reader);
    if (find(table, key))
        return read_repeated(reader, find(table, key), depth);
    return read_value(reader, add(reader, table, key), depth);
}

/* Reads an array [a, b] or an inline table {a = 1, b = 2}, after its opening bracket. */
static bool read_members(Reader *reader, TdadToml *value, unsigned depth)
{
    const bool array = value->kind == TDAD_TOML_ARRAY;
    const char *end = array ? "]" : "}";

    if (depth >= DEPTH_MAX)
        return fail(reader, "values are nested more than %d deep", DEPTH_MAX);
    do {
        skip_lines(reader);
        if (take(reader, end))
            return true;
        if (array ? !read_value(reader, add(reader, value, NULL), depth + 1)
                  : !read_pair(reader, value, depth))
            return false;
        skip_lines(reader);
    } while (take(reader, ","));
    return take(reader, end) || fail_expecting(reader, array ? "',' or ']'" : "',' or '}'");
}

static bool read_value(Reader *reader, TdadToml *value, unsigned depth)
{
    if (take(reader, "{"))
        return read_members(reader, value, depth);
    if (take(reader, "[")) {
        value->kind = TDAD_TOML_ARRAY;
        return read_members(reader, value, depth);
    }
    value->kind = at_string(reader) ? TDAD_TOML_STRING : TDAD_TOML_WORD;
    value->text =
        at_string(reader) ? read_string(reader) : read_bare(reader, "_-+.:", "a value in quotes");
    return value->text != NULL;
}

/*
 * Reads a heading [a.b] or [[a.b]], after its first bracket. Returns the table to which the
 * following lines belong.
 */
static TdadToml *read_header(Reader *reader, TdadToml *table)
{
    const bool array = take(reader, "[");
    unsigned depth = 0;
    g_autofree char *key = read_key(reader, &table, &depth);
    TdadToml *member;

    if (!key)
        return NULL;
    if (!take(reader, array ? "]]" : "]")) {
        fail_expecting(reader, array ? "']]'" : "']'");
        return NULL;
    }
    member = find(table, to_table_name(key));
    if (!member) {
        member = add(reader, table, key);
        member->kind = array ? TDAD_TOML_ARRAY : TDAD_TOML_TABLE;
    } else if (member->kind != (array ? TDAD_TOML_ARRAY : TDAD_TOML_TABLE)) {
        fail(reader, "%.40s is another kind of value on line %u", key, member->line);
        return NULL;
    }
    return array ? add(reader, member, NULL) : member;
}

TdadToml *tdad_toml_parse(const char *text, const char *origin, GError **error)
{
    Reader reader = {.at = text, .line = 1, .origin = origin, .error = error};
    g_autoptr(TdadToml) root = new_value(1);
    TdadToml *table = root;

    for (skip_lines(&reader); *reader.at; skip_lines(&reader)) {
        if (take(&reader, "["))
            table = read_header(&reader, root);
        else if (!read_pair(&reader, table, 0))
            return NULL;
        if (!table)
            return NULL;
        skip_spaces(&reader);
        if (*reader.at && *reader.at != '\n') {
            fail_expecting(&reader, "the end of the line");
            return NULL;
        }
    }
    return g_steal_pointer(&root);
}
