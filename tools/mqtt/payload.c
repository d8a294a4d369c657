/* Reads a command's payload, which is plain text or a JSON object, and the values in it. */
#include "payload.h"

#include "base/text.h"

enum {
    ID_MAX = 128
};

bool mqtt_payload_fail(GError **error, TdadError code, const char *format, ...)
{
    g_autofree char *text = NULL;
    g_autofree char *safe = NULL;
    va_list arguments;

    va_start(arguments, format);
    text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    safe = tdad_text_escape(text);
    g_set_error_literal(error, TDAD_ERROR, (int)code, safe);
    return false;
}

static bool read_members(json_t **members, const uint8_t *payload, size_t length, GError **error)
{
    g_autofree char *text = NULL;
    json_error_t problem;
    const json_t *id;

    if (length > MQTT_PAYLOAD_MAX)
        return mqtt_payload_fail(error, TDAD_ERROR_LIMIT_EXCEEDED,
                                 "the payload has %zu bytes; the limit is %d", length,
                                 MQTT_PAYLOAD_MAX);
    if (length > 0 && !g_utf8_validate_len((const char *)payload, length, NULL))
        return MQTT_REFUSE(error, "the payload is not UTF-8 text");
    text = length > 0 ? g_strndup((const char *)payload, length) : g_strdup("");
    *members = text[strspn(text, " \t\r\n")] == '{'
                   ? json_loads(text, JSON_REJECT_DUPLICATES, &problem)
                   : json_pack("{ss}", "value", text);
    if (!*members)
        return MQTT_REFUSE(error, "the payload starts with { but is not valid JSON: %s",
                           problem.text);
    id = json_object_get(*members, "id");
    if (id && !json_is_number(id) && !(json_is_string(id) && json_string_length(id) <= ID_MAX))
        return MQTT_REFUSE(error, "id must be a number, or a string of up to %d bytes", ID_MAX);
    return true;
}

json_t *mqtt_payload_parse(const uint8_t *payload, size_t length, GError **error)
{
    g_autoptr(json_t) members = NULL;

    return read_members(&members, payload, length, error) ? g_steal_pointer(&members) : NULL;
}

bool mqtt_payload_check_members(json_t *members, const char *command, const char *alias,
                                const char *const *options, GError **error)
{
    static const char *const common[] = {"value", "id", "spread", NULL};
    const char *name;
    json_t *value;

    json_object_foreach(members, name, value)
    {
        if (!g_strv_contains(common, name) && !g_strv_contains(options, name) &&
            g_strcmp0(name, alias) != 0) {
            g_autofree char *list = g_strjoinv(", ", (char **)options);

            return MQTT_REFUSE(error, "%s has no member \"%.40s\"; it takes value, id, spread%s%s",
                               command, name, *list ? ", " : "", list);
        }
        if (json_is_object(value) || json_is_array(value) || json_is_null(value))
            return MQTT_REFUSE(error, "%s must be a string, a number or a boolean", name);
    }
    return true;
}

char *mqtt_payload_get_text(const json_t *members, const char *name, const char *fallback)
{
    const json_t *value = json_object_get(members, name);

    if (!value)
        return g_strdup(fallback);
    if (json_is_string(value))
        return g_strdup(json_string_value(value));
    if (json_is_boolean(value))
        return g_strdup(json_is_true(value) ? "ON" : "OFF");
    return json_dumps(value, JSON_ENCODE_ANY);
}

bool mqtt_payload_get_number(const json_t *members, const char *name, int min, int max,
                             double *number, GError **error)
{
    g_autofree char *text = mqtt_payload_get_text(members, name, NULL);

    return !text || mqtt_payload_parse_number(text, name, min, max, number, error);
}

/*
 * A fraction is allowed, because Home Assistant sends values such as 30.0 and 30.5. Callers that
 * need a whole number drop it.
 */
bool mqtt_payload_parse_number(const char *text, const char *what, int min, int max, double *number,
                               GError **error)
{
    char *end = NULL;

    if (g_ascii_isdigit(*text) && !strpbrk(text, "xX"))
        *number = g_ascii_strtod(text, &end);
    return (end && !*end && *number >= min && *number <= max) ||
           MQTT_REFUSE(error, "%s must be a number from %d to %d, not \"%.40s\"", what, min, max,
                       text);
}

/* There is no toggle, because MQTT may deliver a command twice. */
bool mqtt_payload_parse_switch(const char *text, const char *what, bool *on, GError **error)
{
    static const char *const on_words[] = {"on", "true", "1", NULL};
    static const char *const off_words[] = {"off", "false", "0", NULL};
    g_autofree char *word = g_ascii_strdown(text, -1);

    *on = g_strv_contains(on_words, word);
    return *on || g_strv_contains(off_words, word) ||
           MQTT_REFUSE(error, "%s must be ON or OFF, not \"%.40s\"", what, text);
}
