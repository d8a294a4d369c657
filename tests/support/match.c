/* Asserts that text matches a glob pattern. */
#include "support/match.h"

void test_assert_match(const char *text, const char *pattern)
{
    if (!text || !g_pattern_match_simple(pattern, text))
        g_error("expected\n%s\nbut got\n%s", pattern, text ? text : "nothing");
}

void test_take_match(GString *record, const char *pattern)
{
    test_assert_match(record->str, pattern);
    g_string_truncate(record, 0);
}
