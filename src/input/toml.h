/* Parses the subset of TOML that keymaps need: tables, arrays and strings, with line numbers. */
#pragma once

#include "base/error.h"

typedef enum {
    TDAD_TOML_TABLE,
    TDAD_TOML_ARRAY,
    TDAD_TOML_STRING,
    TDAD_TOML_WORD, /* an unquoted value such as a number, kept as text */
} TdadTomlKind;

typedef struct {
    TdadTomlKind kind;
    unsigned line;
    char *key;          /* the value's name in its table; NULL for the root and for array items */
    char *text;         /* the text of a string or word; otherwise NULL */
    GPtrArray *members; /* TdadToml, in the file's order */
    GHashTable *by_key;
} TdadToml;

/*
 * Parses `text`, which has "\n" line ends. Errors start with "ORIGIN:LINE: ". Strings and keys
 * in the result are not checked to be UTF-8.
 */
TdadToml *tdad_toml_parse(const char *text, const char *origin, GError **error);
void tdad_toml_free(TdadToml *value);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadToml, tdad_toml_free)

/* Finds `key` in any letter case. Returns NULL if it is absent or `table` is not a table. */
const TdadToml *tdad_toml_get(const TdadToml *table, const char *key);

/*
 * Sets `error` to "ORIGIN:LINE: " followed by the formatted reason. The reason is escaped, because
 * it may quote the file.
 */
void tdad_toml_set_error(GError **error, TdadError code, const char *origin, unsigned line,
                         const char *format, va_list arguments) G_GNUC_PRINTF(5, 0);
