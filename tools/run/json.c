/*
 * A minimal JSON reader. The library is loaded into other people's programs, where a JSON library's
 * symbols could clash with the program's own.
 */
#include "json.h"

#include <stdio.h>
#include <string.h>

static const char *skip_space(const char *at)
{
    return at + strspn(at, " \t\r\n");
}

/* Returns the end of the string that starts at `at`, or NULL if it has no end. */
static const char *skip_string(const char *at)
{
    for (at++; *at != '"'; at++) {
        if (*at == '\\')
            at++;
        if (!*at)
            return NULL;
    }
    return at + 1;
}

/* Returns what follows the next comma at this depth, or NULL at the end of the object or array. */
static const char *next_item(const char *at)
{
    size_t depth = 0;

    while (at && *at) {
        if (*at == '"') {
            at = skip_string(at);
            continue;
        }
        if (*at == ',' && depth == 0)
            return skip_space(at + 1);
        if (*at == '{' || *at == '[')
            depth++;
        else if ((*at == '}' || *at == ']') && depth-- == 0)
            break;
        at++;
    }
    return NULL;
}

static const char *first_item(const char *value, char bracket)
{
    if (!value || *(value = skip_space(value)) != bracket)
        return NULL;
    value = skip_space(value + 1);
    return *value == '}' || *value == ']' ? NULL : value;
}

bool run_json_is(const char *value, const char *text)
{
    const size_t length = strlen(text);

    return value && *value == '"' && strncmp(value + 1, text, length) == 0 &&
           value[length + 1] == '"';
}

const char *run_json_member(const char *object, const char *name)
{
    for (const char *key = first_item(object, '{'); key; key = next_item(key)) {
        if (run_json_is(key, name)) {
            const char *colon = skip_space(key + strlen(name) + 2);

            return *colon == ':' ? skip_space(colon + 1) : NULL;
        }
    }
    return NULL;
}

const char *run_json_element(const char *array, size_t index)
{
    const char *element = first_item(array, '[');

    while (element && index-- > 0)
        element = next_item(element);
    return element;
}

bool run_json_number(const char *value, uint64_t maximum, uint64_t *number)
{
    const size_t digits = value ? strspn(value, "0123456789") : 0;
    uint64_t sum = 0;

    /* A number of up to 19 digits fits in uint64_t. */
    if (digits == 0 || digits > 19 || !strchr(",]} \t\r\n", value[digits]))
        return false;
    for (size_t i = 0; i < digits; i++)
        sum = sum * 10 + (uint64_t)(value[i] - '0');
    if (sum <= maximum)
        *number = sum;
    return sum <= maximum;
}

bool run_json_is_true(const char *value)
{
    return value && strncmp(value, "true", 4) == 0;
}

void run_json_text(const char *value, char *text, size_t size)
{
    const char *end = value && *value == '"' ? skip_string(value) : NULL;
    size_t length = 0;

    for (const char *at = end ? value + 1 : NULL; at && at < end - 1 && length + 1 < size; at++) {
        char character = *at;

        if (character == '\\') {
            at++;
            character = (char)(strchr("\"\\/", *at) ? *at : '?');
            at += *at == 'u' && end - at > 4 ? 4 : 0;
        }
        text[length++] = (char)(character >= ' ' && character <= '~' ? character : '?');
    }
    text[length] = '\0';
}

void run_json_quote(const char *text, char *quoted, size_t size)
{
    size_t length = 0;

    quoted[length++] = '"';
    for (const unsigned char *at = (const unsigned char *)text;
         *at && length + sizeof "\\u0000\"" <= size; at++) {
        if (*at < ' ' || *at > '~' || *at == '"' || *at == '\\')
            length += (size_t)snprintf(quoted + length, size - length, "\\u%04x", *at);
        else
            quoted[length++] = (char)*at;
    }
    quoted[length++] = '"';
    quoted[length] = '\0';
}
