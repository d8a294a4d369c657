/* Reads and parses text that people have written, and escapes text so that it is safe to show. */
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

/*
 * Returns an error message that names the first invalid byte and says how to fix the text, or NULL
 * if `text` is valid UTF-8.
 */
char *tdad_text_explain_invalid(const char *text);

/*
 * Returns a copy of `text` that is safe for a log or a terminal. Control characters and invalid
 * bytes become \xNN or \uNNNN.
 */
char *tdad_text_escape(const char *text);

/*
 * True if two names are equal, ignoring ASCII letter case, spaces, hyphens, underscores and the
 * typographic forms of those characters.
 */
bool tdad_text_same_name(const char *a, const char *b);

/*
 * Returns the entry of the NULL-terminated `candidates` that is most similar to `word`, or NULL if
 * the list is empty.
 */
const char *tdad_text_nearest(const char *word, const char *const *candidates);

/*
 * Parses a whole number such as 52, -3, 0x34 or 34h. A number such as 034 is refused, because its
 * leading zero could mean octal.
 */
bool tdad_text_parse_number(const char *text, int64_t *number, GError **error);

/* Parses hex bytes: "40:04", "40 04", "40-04", "4004", "0x40, 0x04" or "40h 04h". */
GByteArray *tdad_text_parse_hex(const char *text, GError **error);

/* Formats bytes in the form "40:04". */
char *tdad_text_format_hex(const uint8_t *bytes, size_t length);
