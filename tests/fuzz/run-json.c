/* Fuzz target for the JSON reader of tdad-run's library. Jansson is the reference. */
#include <jansson.h>

#include "run/json.h"
#include "target.h"

/* The reader compares names as they are written, so the comparison needs text without escapes. */
static void compare(const char *value, json_t *expected)
{
    const char *name;
    json_t *child;
    size_t index;
    uint64_t number;

    g_assert_nonnull(value);
    json_object_foreach(expected, name, child) compare(run_json_member(value, name), child);
    json_array_foreach(expected, index, child) compare(run_json_element(value, index), child);
    g_assert_null(run_json_element(value, json_array_size(expected)));
    g_assert_cmpint(run_json_is_true(value), ==, json_is_true(expected));
    if (json_is_string(expected))
        g_assert_true(run_json_is(value, json_string_value(expected)));
    if (json_is_integer(expected) && json_integer_value(expected) > 0) {
        g_assert_true(run_json_number(value, UINT64_MAX, &number));
        g_assert_cmpuint(number, ==, json_integer_value(expected));
    }
}

static void read_anything(const char *value)
{
    char text[16];
    uint64_t number = 0;

    run_json_text(value, text, sizeof text);
    fuzz_check_text(text);
    run_json_number(value, UINT8_MAX, &number);
    g_assert_cmpuint(number, <=, UINT8_MAX);
}

bool fuzz_run_json(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup(size ? (const char *)data : "", size);
    json_t *expected = json_loads(text, JSON_REJECT_DUPLICATES, NULL);
    const char *parameters = run_json_member(text, "parameters");
    char quoted[32];

    read_anything(text);
    read_anything(run_json_member(parameters, "message"));
    read_anything(run_json_element(run_json_member(parameters, "message"), 1));
    if (expected && !strchr(text, '\\'))
        compare(text, expected);
    json_decref(expected);

    run_json_quote(text, quoted, sizeof quoted);
    expected = json_loads(quoted, JSON_DECODE_ANY, NULL);
    g_assert_true(json_is_string(expected));
    json_decref(expected);
    return parameters != NULL;
}
