/* Comparing text with a glob pattern, in which * and ? are wildcards. */
#pragma once

#include <glib.h>

/* A failure prints the text and the pattern. NULL text matches nothing. */
void test_assert_match(const char *text, const char *pattern);

/* The same for a record of what has happened, which is then emptied. */
void test_take_match(GString *record, const char *pattern);
