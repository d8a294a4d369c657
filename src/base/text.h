/* Text as people write it, and text that is safe to show them. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/*
 * Converts UTF-8, UTF-16 or UTF-32 text, with or without a byte-order mark, to UTF-8 with "\n" line
 * ends. Any other byte is an error that names `origin` and the line.
 */
char *tdad_text_decode(const uint8_t *bytes, size_t length, const char *origin, GError **error);

/*
 * Like tdad_text_decode(), for a file that a person has edited. Trailing Ctrl-Z and NUL bytes and
 * Markdown code fences are dropped. Bytes of a legacy code page are kept, because they do no harm
 * in a comment. The result may therefore be invalid UTF-8, and the caller must check what it uses.
 */
char *tdad_text_decode_edited(const uint8_t *bytes, size_t length, const char *origin,
                              GError **error);

/* Reads a file of at most `limit` bytes, and decodes it with tdad_text_decode_edited(). */
char *tdad_text_read_file(const char *path, size_t limit, GError **error);

/* Returns a sentence with the first invalid byte and the remedy, or NULL if `text` is UTF-8. */
char *tdad_text_explain_invalid(const char *text);

/* Valid UTF-8 for a log or terminal: control characters and stray bytes become \xNN or \uNNNN. */
char *tdad_text_escape(const char *text);

/* Whether two names are the same but for letter case, spaces, hyphens and underscores. */
bool tdad_text_same_name(const char *a, const char *b);

/* The candidate (of a NULL-terminated list) that is fewest edits from `word`; NULL for none. */
const char *tdad_text_nearest(const char *word, const char *const *candidates);

/* A whole number: 52, -3, 0x34 or 34h. A leading zero (034) is refused: it could be octal. */
bool tdad_text_parse_number(const char *text, int64_t *number, GError **error);

/* Bytes in hex: "40:04", "40 04", "40-04", "4004", "0x40, 0x04" or "40h 04h". */
GByteArray *tdad_text_parse_hex(const char *text, GError **error);

/* "40:04". */
char *tdad_text_format_hex(const uint8_t *bytes, size_t length);
