/* Converts the values in one group of a key file to strings, paths, lists and numbers. */
#include "base/keyfile-private.h"

#include <string.h>

#include "base/error.h"
#include "base/text.h"

const char *tdad_section_kind(const TdadSection *section)
{
    return section->kind;
}

const char *tdad_section_name(const TdadSection *section)
{
    return section->name;
}

const char **tdad_section_keys(const TdadSection *section)
{
    const char **keys = g_new0(const char *, section->entries->len + 1);

    for (guint i = 0; i < section->entries->len; i++)
        keys[i] = ((const TdadEntry *)section->entries->pdata[i])->key;
    return keys;
}

/* Finds a key's entry, and marks the key as known so that it causes no "unknown key" warning. */
static const TdadEntry *ask(TdadSection *section, const char *key)
{
    TdadEntry *entry = tdad_section_find(section, key);

    if (!g_ptr_array_find_with_equal_func(section->asked, key, g_str_equal, NULL))
        g_ptr_array_add(section->asked, g_strdup(key));
    if (!entry)
        return NULL;
    entry->asked = true;
    g_string_append_printf(section->digest, "%s=%s\n", key, entry->value);
    return entry;
}

const char *tdad_section_get_string(TdadSection *section, const char *key)
{
    const TdadEntry *entry = ask(section, key);

    if (!entry)
        return NULL;
    if (!g_str_equal(entry->value, entry->folded) && g_path_is_absolute(entry->value) &&
        g_file_test(entry->value, G_FILE_TEST_EXISTS))
        return entry->value;
    return entry->folded;
}

static const char *get_non_empty(TdadSection *section, const char *key)
{
    const char *text = tdad_section_get_string(section, key);

    return text && *text ? text : NULL;
}

char *tdad_section_resolve_path(const TdadSection *section, const char *path)
{
    g_autofree char *folder = g_path_get_dirname(section->origin);

    return g_path_is_absolute(path) ? g_strdup(path) : g_build_filename(folder, path, NULL);
}

char *tdad_section_get_path(TdadSection *section, const char *key)
{
    const TdadEntry *entry = ask(section, key);

    return entry && *entry->value ? tdad_section_resolve_path(section, entry->value) : NULL;
}

static GStrv split_list(const char *text)
{
    g_autoptr(GStrvBuilder) items = g_strv_builder_new();
    g_auto(GStrv) pieces = NULL;

    pieces = g_strsplit_set(text, strpbrk(text, ",;") ? ",;" : " \t", -1);
    for (char **piece = pieces; *piece; piece++) {
        g_autofree char *item = tdad_key_file_unquote(*piece);

        if (*item)
            g_strv_builder_add(items, item);
    }
    return g_strv_builder_end(items);
}

GStrv tdad_section_get_list(TdadSection *section, const char *key)
{
    const char *text = tdad_section_get_string(section, key);
    g_autoptr(GRegex) gaps = NULL;
    g_autofree char *joined = NULL;

    if (!text)
        return NULL;
    /* Remove the spaces in values such as "1 - 4" and "2: 8", so that each stays one list item. */
    gaps = g_regex_new("(?<=[0-9])[ \t]*([-:])[ \t]*(?=[0-9])", 0, 0, NULL);
    joined = g_regex_replace(gaps, text, -1, 0, "\\1", 0, NULL);
    return split_list(joined ? joined : text);
}

GStrv tdad_section_get_file_list(TdadSection *section, const char *key)
{
    const TdadEntry *entry = ask(section, key);
    g_autofree char *whole = entry ? tdad_section_resolve_path(section, entry->value) : NULL;

    if (!entry)
        return NULL;
    if (g_file_test(whole, G_FILE_TEST_IS_REGULAR))
        return g_strdupv((char *[]){entry->value, NULL});
    return split_list(entry->value);
}

/*
 * Returns a copy of a value that should be a keyword such as "yes", without any trailing full stop.
 */
static char *get_word(TdadSection *section, const char *key)
{
    const char *text = get_non_empty(section, key);
    const size_t length = text ? strlen(text) : 0;

    return g_strndup(text, length > 1 && text[length - 1] == '.' ? length - 1 : length);
}

bool tdad_section_get_bool(TdadSection *section, const char *key, bool *value, GError **error)
{
    static const char *const words[] = {"no", "yes", "false", "true", "off", "on", "0", "1"};
    g_autofree char *text = get_word(section, key);

    if (!text)
        return true;
    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strcasecmp(text, words[i]) == 0) {
            *value = i % 2;
            return true;
        }
    }
    return tdad_section_fail(section, key, error, "allowed values are yes and no");
}

bool tdad_section_get_int(TdadSection *section, const char *key, int32_t min, int32_t max,
                          int32_t *value, GError **error)
{
    const char *text = get_non_empty(section, key);
    g_autoptr(GError) cause = NULL;
    int64_t number;

    if (!text)
        return true;
    if (!tdad_text_parse_number(text, &number, &cause))
        return tdad_section_fail(section, key, error, "%s; allowed values are %d to %d",
                                 cause->message, min, max);
    if (number < min || number > max)
        return tdad_section_fail(section, key, error, "allowed values are %d to %d", min, max);
    *value = (int32_t)number;
    return true;
}

bool tdad_section_get_choice(TdadSection *section, const char *key, const char *const *choices,
                             int32_t *value, GError **error)
{
    g_autofree char *text = get_word(section, key);
    g_autofree char *allowed = NULL;

    if (!text)
        return true;
    for (int32_t i = 0; choices[i]; i++) {
        if (tdad_text_same_name(text, choices[i])) {
            *value = i;
            return true;
        }
    }
    allowed = g_strjoinv(", ", (char **)choices);
    return tdad_section_fail(section, key, error, "allowed values are %s", allowed);
}

bool tdad_section_fail(const TdadSection *section, const char *key, GError **error,
                       const char *format, ...)
{
    const TdadEntry *entry = key ? tdad_section_find(section, key) : NULL;
    g_autoptr(GString) text = g_string_new(NULL);
    g_autofree char *safe = NULL;
    va_list arguments;

    g_string_printf(text, "%s:%u: ", section->origin, entry ? entry->line : section->line);
    if (entry)
        g_string_append_printf(text, "%s=%.200s: ", key, entry->value);
    else
        g_string_append_printf(text, "[%s%s%s]: %s%s", section->kind, *section->name ? " " : "",
                               section->name, key ? key : "", key ? ": " : "");
    va_start(arguments, format);
    g_string_append_vprintf(text, format, arguments);
    va_end(arguments);
    safe = tdad_text_escape(text->str);
    g_set_error_literal(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION, safe);
    return false;
}

static char *describe_unknown_key(const TdadSection *section, const TdadEntry *entry,
                                  const char *consequence)
{
    g_autofree char *safe = tdad_text_escape(entry->key);
    GString *text = g_string_new(NULL);

    g_string_printf(text, "%s:%u: unknown key %s%s", section->origin, entry->line, safe,
                    consequence);
    if (section->asked->len > 0)
        g_string_append_printf(
            text, "; the nearest known one is %s",
            tdad_text_nearest(entry->key, (const char *const *)section->asked->pdata));
    return g_string_free(text, FALSE);
}

GStrv tdad_section_unknown_keys(const TdadSection *section)
{
    g_autoptr(GStrvBuilder) warnings = g_strv_builder_new();

    for (guint i = 0; i < section->entries->len; i++) {
        const TdadEntry *entry = section->entries->pdata[i];

        if (!entry->asked) {
            g_autofree char *warning = describe_unknown_key(section, entry, " is ignored");

            g_strv_builder_add(warnings, warning);
        }
    }
    return g_strv_builder_end(warnings);
}

bool tdad_section_check_keys(const TdadSection *section, GError **error)
{
    for (guint i = 0; i < section->entries->len; i++) {
        const TdadEntry *entry = section->entries->pdata[i];

        if (!entry->asked) {
            g_autofree char *message = describe_unknown_key(section, entry, "");

            g_set_error_literal(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION, message);
            return false;
        }
    }
    return true;
}

char *tdad_section_take_digest(TdadSection *section)
{
    char *digest = g_strdup(section->digest->str);

    g_string_truncate(section->digest, 0);
    return digest;
}
