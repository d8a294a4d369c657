/*
 * Recognises the spaces, dashes and quotes that word processors, web pages and East Asian input
 * methods put in place of the ASCII ones.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>

/*
 * True if `text` starts with white space or an invisible character, such as a zero-width space or
 * Ctrl-Z. False if it is empty or does not start with valid UTF-8.
 */
bool tdad_punctuation_is_blank(const char *text);

/*
 * Returns the ASCII character that a typographic space, dash or quote, or a full-width character,
 * stands for. Returns 0 for an invisible formatting character, and any other character unchanged.
 */
gunichar tdad_punctuation_fold_char(gunichar character);

/* Returns a copy of the valid UTF-8 `text` with tdad_punctuation_fold_char() applied throughout. */
char *tdad_punctuation_fold(const char *text);

/* True if `text` starts with a single or double quote, straight or typographic. */
bool tdad_punctuation_is_quote(const char *text);

/*
 * Finds the quote that closes the one at the start of `text`. Returns NULL if `text` does not start
 * with a quote, or if the quote is not closed on the same line.
 */
const char *tdad_punctuation_find_closing_quote(const char *text);
