/*
 * Reads the daemon's JSON in place. A value is a pointer to its first character in a NUL-terminated
 * text. Every function is safe to call with NULL for a missing value, and on text that is not valid
 * JSON.
 */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* These return an object's member or an array's element, or NULL if it does not exist. */
const char *run_json_member(const char *object, const char *name);
const char *run_json_element(const char *array, size_t index);

/* Parses a number. Fails unless the value is a whole number from 0 to `maximum`. */
bool run_json_number(const char *value, uint64_t maximum, uint64_t *number);
bool run_json_is_true(const char *value);

/* True if the value is the string `text`, written without escapes. */
bool run_json_is(const char *value, const char *text);

/* Copies a string for display, cut to fit. Anything but printable ASCII becomes '?'. */
void run_json_text(const char *value, char *text, size_t size);

/* Writes `text` as a JSON string, cut to fit. `size` must be at least 3. */
void run_json_quote(const char *text, char *quoted, size_t size);
