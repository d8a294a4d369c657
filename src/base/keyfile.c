/*
 * Parses key files into groups and entries. GKeyFile is not used because it reports no line numbers
 * and treats a comment after a value as part of the value.
 */
#include "base/keyfile-private.h"

#include <string.h>

#include "base/error.h"
#include "base/punctuation.h"
#include "base/text.h"

/* g_utf8_make_valid() puts this character in place of each invalid byte. */
#define REPLACEMENT_CHAR "\ufffd"

enum {
    FILE_SIZE_MAX = 256 * 1024,
    ENTRIES_MAX = 2048, /* in one group */
};

struct TdadKeyFile {
    char *origin;
    GPtrArray *sections;
};

typedef struct {
    TdadKeyFile *file;
    unsigned line;
    const char *raw; /* the current line as it is in the file, which may be invalid UTF-8 */
    GError **error;
} Parser;

static char *trim(const char *start, const char *end)
{
    while (start < end && tdad_punctuation_is_blank(start))
        start = g_utf8_next_char(start);
    while (end > start && tdad_punctuation_is_blank(g_utf8_prev_char(end)))
        end = g_utf8_prev_char(end);
    return g_strndup(start, (size_t)(end - start));
}

char *tdad_key_file_unquote(const char *text)
{
    g_autofree char *bare = trim(text, strchr(text, '\0'));
    const char *close = tdad_punctuation_find_closing_quote(bare);

    if (close && !*g_utf8_next_char(close)) {
        const char *inside = g_utf8_next_char(bare);

        return g_strndup(inside, (size_t)(close - inside));
    }
    return g_steal_pointer(&bare);
}

static bool refuse(const Parser *parser, const char *line, const char *reason)
{
    g_autofree char *start = g_utf8_validate(line, -1, NULL)
                                 ? g_utf8_substring(line, 0, MIN(g_utf8_strlen(line, -1), 80))
                                 : g_strndup(line, 80);
    g_autofree char *safe = tdad_text_escape(start);

    g_set_error(parser->error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION, "%s:%u: %s: %s",
                parser->file->origin, parser->line, safe, reason);
    return false;
}

/*
 * Returns the position at which the value ends and a comment, if any, starts. If that is ambiguous,
 * returns NULL and sets *problem to the reason.
 */
static const char *find_comment(const char *value, const char **problem)
{
    const char *each = value;
    bool word_starts = true;

    while (*each) {
        const char *close = word_starts ? tdad_punctuation_find_closing_quote(each) : NULL;

        if (close) {
            each = g_utf8_next_char(close);
            continue;
        }
        if (each == value && tdad_punctuation_is_quote(each)) {
            *problem = "the quote is never closed";
            return NULL;
        }
        if (*each == '#' && (!word_starts || g_ascii_isdigit(each[1]))) {
            *problem =
                "the # could start a comment or belong to the value; put spaces around it for "
                "a comment, or the value in quotes";
            return NULL;
        }
        if (word_starts && (*each == '#' || (*each == ';' && each[-1] != '"')))
            break;
        word_starts = tdad_punctuation_is_blank(each);
        each = g_utf8_next_char(each);
    }
    return each;
}

static void entry_free(gpointer data)
{
    TdadEntry *entry = data;

    g_free(entry->key);
    g_free(entry->value);
    g_free(entry->folded);
    g_free(entry);
}

TdadEntry *tdad_section_find(const TdadSection *section, const char *key)
{
    for (guint i = 0; i < section->entries->len; i++) {
        TdadEntry *entry = section->entries->pdata[i];

        if (tdad_text_same_name(entry->key, key))
            return entry;
    }
    return NULL;
}

static bool add_entry(const Parser *parser, const char *line, const char *key, const char *value)
{
    const GPtrArray *sections = parser->file->sections;
    TdadSection *section = sections->len ? sections->pdata[sections->len - 1] : NULL;
    const TdadEntry *earlier = section ? tdad_section_find(section, key) : NULL;
    const TdadEntry entry = {.line = parser->line};
    TdadEntry *added;

    if (!section)
        return refuse(parser, line, "this comes before any group; put a [Group] line above it");
    if (earlier && !g_str_equal(earlier->value, value)) {
        g_autofree char *reason = g_strdup_printf(
            "line %u gives this key another value; remove one of them", earlier->line);

        return refuse(parser, line, reason);
    }
    if (earlier)
        return true;
    if (section->entries->len == ENTRIES_MAX)
        return refuse(parser, line, "a group can have 2048 keys at most");
    added = g_memdup2(&entry, sizeof entry);
    added->key = tdad_punctuation_fold(key);
    added->value = g_strdup(value);
    added->folded = tdad_punctuation_fold(value);
    g_ptr_array_add(section->entries, added);
    return true;
}

static bool parse_entry(const Parser *parser, const char *line)
{
    const char *equals = strchr(line, '=');
    const char *problem = NULL;
    g_autofree char *rest = NULL;
    g_autofree char *key = NULL;
    g_autofree char *value = NULL;
    g_autofree char *left = NULL;
    g_autofree char *bad_encoding = tdad_text_explain_invalid(parser->raw);
    const char *end;

    if (!equals && bad_encoding)
        return refuse(parser, parser->raw, bad_encoding);
    if (!equals || equals == line)
        return refuse(parser, line, "expected Key=value, a [Group] or a # comment");
    left = trim(line, equals);
    key = tdad_key_file_unquote(left);
    rest = trim(equals + 1, strchr(equals, '\0'));
    end = *rest == ';' ? rest : find_comment(rest, &problem);
    if (!end)
        return refuse(parser, line, problem);
    rest[end - rest] = '\0';
    value = tdad_key_file_unquote(rest);
    if (bad_encoding && (strstr(key, REPLACEMENT_CHAR) || strstr(value, REPLACEMENT_CHAR)))
        return refuse(parser, parser->raw, bad_encoding);
    return add_entry(parser, line, key, value);
}

static void section_free(gpointer data)
{
    TdadSection *section = data;

    g_free(section->kind);
    g_free(section->name);
    g_ptr_array_unref(section->entries);
    g_ptr_array_unref(section->asked);
    g_string_free(section->digest, TRUE);
    g_free(section);
}

static bool parse_group(const Parser *parser, const char *line)
{
    const char *close = strchr(line, ']');
    g_autofree char *after = close ? trim(close + 1, strchr(close, '\0')) : NULL;
    g_autofree char *title = close ? trim(line + 1, close) : NULL;
    const char *gap = title;
    TdadSection *section;

    if (!close || !*title || (*after && !strchr("#;", *after)))
        return refuse(parser, line, "a group is a name in brackets, alone on its line");
    while (*gap && !tdad_punctuation_is_blank(gap))
        gap = g_utf8_next_char(gap);
    section = g_new(TdadSection, 1);
    *section = (TdadSection){
        .origin = parser->file->origin,
        .kind = trim(title, gap),
        .name = tdad_key_file_unquote(gap),
        .line = parser->line,
        .entries = g_ptr_array_new_with_free_func(entry_free),
        .asked = g_ptr_array_new_null_terminated(0, g_free, TRUE),
        .digest = g_string_new(NULL),
    };
    g_ptr_array_add(parser->file->sections, section);
    return true;
}

/*
 * Returns the line as trimmed, valid UTF-8. If the line contains none of the ASCII characters of
 * the key file syntax, those characters may have been typed in their full-width forms, so those are
 * converted.
 */
static char *clean_line(const char *raw)
{
    g_autofree char *valid = g_utf8_make_valid(raw, -1);
    g_autofree char *line = trim(valid, strchr(valid, '\0'));

    if (g_str_has_prefix(line, "＃") || (*line != '[' && !strchr(line, '=')))
        return tdad_punctuation_fold(line);
    return g_steal_pointer(&line);
}

TdadKeyFile *tdad_key_file_parse(const char *text, const char *origin, GError **error)
{
    g_autoptr(TdadKeyFile) file = g_rc_box_new(TdadKeyFile);
    Parser parser = {.file = file, .error = error};

    file->origin = g_strdup(origin);
    file->sections = g_ptr_array_new_with_free_func(section_free);
    while (*text) {
        const char *end = strchrnul(text, '\n');
        g_autofree char *raw = g_strndup(text, (size_t)(end - text));
        g_autofree char *line = clean_line(raw);

        parser.line++;
        parser.raw = raw;
        text = *end ? end + 1 : end;
        if (!*line || strchr("#;", *line))
            continue;
        if (!(*line == '[' ? parse_group : parse_entry)(&parser, line))
            return NULL;
    }
    return g_steal_pointer(&file);
}

TdadKeyFile *tdad_key_file_load(const char *path, GError **error)
{
    g_autofree char *text = tdad_text_read_file(path, FILE_SIZE_MAX, error);

    return text ? tdad_key_file_parse(text, path, error) : NULL;
}

TdadKeyFile *tdad_key_file_ref(TdadKeyFile *file)
{
    return g_rc_box_acquire(file);
}

static void clear(gpointer data)
{
    TdadKeyFile *file = data;

    g_ptr_array_unref(file->sections);
    g_free(file->origin);
}

void tdad_key_file_unref(TdadKeyFile *file)
{
    g_rc_box_release_full(file, clear);
}

const GPtrArray *tdad_key_file_sections(const TdadKeyFile *file)
{
    return file->sections;
}
