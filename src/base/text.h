/* Text as people write it, and text that is safe to show them. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/*
 * A text file of at most `limit` bytes as UTF-8 with "\n" line ends. A byte-order mark (UTF-8,
 * UTF-16) is honoured and dropped. Any other encoding is an error that names the line.
 */
char *tdad_text_read_file(const char *path, size_t limit, GError **error);

/* The same for bytes in memory; `origin` names them in errors. */
char *tdad_text_decode(const uint8_t *bytes, size_t length, const char *origin, GError **error);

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
