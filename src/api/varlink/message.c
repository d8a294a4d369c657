/* Encodes Varlink replies, and checks the top-level fields of Varlink calls. */
#include "api/varlink/message.h"

#define ERROR_PREFIX "org.tdad.Error."

static const struct {
    const char *name;
    const char *subject;
    TdadError code; /* the code that src/client reports for this fault */
} faults[] = {
    [TDAD_VARLINK_MALFORMED_MESSAGE] = {"org.tdad.Server.MalformedMessage", NULL,
                                        TDAD_ERROR_INVALID_ARGUMENT},
    [TDAD_VARLINK_INTERFACE_NOT_FOUND] = {"org.varlink.service.InterfaceNotFound", "interface",
                                          TDAD_ERROR_NOT_SUPPORTED},
    [TDAD_VARLINK_METHOD_NOT_FOUND] = {"org.varlink.service.MethodNotFound", "method",
                                       TDAD_ERROR_NOT_SUPPORTED},
    [TDAD_VARLINK_INVALID_PARAMETER] = {"org.varlink.service.InvalidParameter", "parameter",
                                        TDAD_ERROR_INVALID_ARGUMENT},
    [TDAD_VARLINK_EXPECTED_MORE] = {"org.varlink.service.ExpectedMore", NULL,
                                    TDAD_ERROR_INVALID_ARGUMENT},
};

GBytes *tdad_varlink_encode(json_t *message)
{
    char *text = json_dumps(message, JSON_COMPACT);

    json_decref(message);
    if (!text)
        g_error("out of memory while encoding a message");
    return g_bytes_new_with_free_func(text, strlen(text) + 1, free, text);
}

GBytes *tdad_varlink_reply(json_t *parameters)
{
    return tdad_varlink_encode(json_pack("{so}", "parameters", parameters));
}

GBytes *tdad_varlink_reply_continues(json_t *parameters)
{
    return tdad_varlink_encode(json_pack("{so sb}", "parameters", parameters, "continues", true));
}

/* An error message may quote a client's input or a file name, which may not be valid UTF-8. */
static json_t *valid_string(const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);

    return json_string_nocheck(valid);
}

G_GNUC_PRINTF(3, 0)
static GBytes *error_reply(const char *name, json_t *parameters, const char *format, va_list values)
{
    g_autofree char *message = g_strdup_vprintf(format, values);

    json_object_set_new(parameters, "message", valid_string(message));
    return tdad_varlink_encode(json_pack("{ss so}", "error", name, "parameters", parameters));
}

GBytes *tdad_varlink_failure(TdadError code, const char *format, ...)
{
    g_autofree char *name = g_strconcat(ERROR_PREFIX, tdad_error_code_name(code), NULL);
    va_list values;

    va_start(values, format);
    GBytes *reply = error_reply(name, json_object(), format, values);
    va_end(values);
    return reply;
}

GBytes *tdad_varlink_failure_from(const GError *error)
{
    return tdad_varlink_failure(tdad_error_code(error), "%s", error->message);
}

GBytes *tdad_varlink_fault(TdadVarlinkFault fault, const char *subject, const char *format, ...)
{
    json_t *parameters = json_object();
    va_list values;

    if (subject)
        json_object_set_new(parameters, faults[fault].subject, valid_string(subject));
    va_start(values, format);
    GBytes *reply = error_reply(faults[fault].name, parameters, format, values);
    va_end(values);
    return reply;
}

GError *tdad_varlink_reply_get_error(json_t *reply)
{
    const char *name = json_string_value(json_object_get(reply, "error"));
    json_t *message = json_object_get(json_object_get(reply, "parameters"), "message");
    TdadError code = TDAD_ERROR_FAILED;

    if (!name)
        return NULL;
    if (g_str_has_prefix(name, ERROR_PREFIX))
        code = tdad_error_code_from_name(name + strlen(ERROR_PREFIX));
    for (size_t i = 0; i < G_N_ELEMENTS(faults); i++)
        if (g_str_equal(faults[i].name, name))
            code = faults[i].code;
    return g_error_new_literal(TDAD_ERROR, (int)code, json_string_value(message) ?: name);
}

/* The result of a quick scan of JSON text, which does not parse it. */
typedef struct {
    int depth;             /* the deepest nesting */
    const char *parameter; /* the last key at depth 2; it ends at a quote, not a NUL */
} Scan;

static Scan scan_text(const char *text, size_t length)
{
    Scan result = {0};
    const char *string = NULL;
    bool quoted = false;
    int depth = 0;

    for (size_t i = 0; i < length; i++) {
        if (quoted) {
            quoted = text[i] != '"';
            i += text[i] == '\\';
        } else if (text[i] == '"') {
            quoted = true;
            string = text + i + 1;
        } else if (text[i] == '{' || text[i] == '[') {
            depth++;
            result.depth = MAX(result.depth, depth);
        } else if (text[i] == '}' || text[i] == ']') {
            depth--;
        } else if (text[i] == ':' && depth <= 2) {
            result.parameter = depth == 2 ? string : NULL;
        }
    }
    return result;
}

static GBytes *parse_error_reply(const char *text, const json_error_t *error)
{
    const enum json_error_code code = json_error_code(error);
    const char *key = scan_text(text, (size_t)error->position).parameter;

    /*
     * A number that is too large for jansson is still valid JSON, so report it like any other
     * parameter that is out of range.
     */
    if (code == json_error_numeric_overflow && key) {
        g_autofree char *name = g_strndup(key, strcspn(key, "\""));

        return tdad_varlink_fault(TDAD_VARLINK_INVALID_PARAMETER, name,
                                  "%s holds a number that does not fit in 64 bits", name);
    }
    if (code == json_error_invalid_utf8)
        return tdad_varlink_fault(TDAD_VARLINK_MALFORMED_MESSAGE, NULL,
                                  "the message is not valid UTF-8 after byte %d; convert it",
                                  error->position);
    if (code == json_error_null_character || code == json_error_null_byte_in_key)
        return tdad_varlink_fault(TDAD_VARLINK_MALFORMED_MESSAGE, NULL,
                                  "a string that ends at byte %d holds \\u0000; leave that out",
                                  error->position);
    return tdad_varlink_fault(TDAD_VARLINK_MALFORMED_MESSAGE, NULL,
                              "the message is not valid JSON at byte %d: %s", error->position,
                              error->text);
}

/* Returns what is wrong with a top-level field of a call, or NULL if nothing is. */
static const char *check_field(const char *key, json_t *value)
{
    if (g_str_equal(key, "method"))
        return json_is_string(value) ? NULL : "must be a string";
    /* Varlink allows vendor extensions, whose keys are in reverse-domain form. */
    if (json_is_null(value) || strchr(key, '.'))
        return NULL;
    if (g_str_equal(key, "parameters"))
        return json_is_object(value) ? NULL : "must be an object";
    if (g_str_equal(key, "oneway") || g_str_equal(key, "more"))
        return json_is_boolean(value) ? NULL : "must be true or false";
    if (g_str_equal(key, "upgrade"))
        return json_is_false(value)
                   ? NULL
                   : "must be false, because no method switches to another protocol";
    return "is not part of a call; arguments go in \"parameters\"";
}

GBytes *tdad_varlink_request_parse(TdadVarlinkRequest *request, const char *text)
{
    const size_t length = strlen(text);
    json_error_t error;
    const char *key;
    json_t *value;

    *request = (TdadVarlinkRequest){0};
    if (scan_text(text, length).depth > TDAD_VARLINK_MAX_DEPTH)
        return tdad_varlink_failure(TDAD_ERROR_LIMIT_EXCEEDED,
                                    "the message is nested more than %d levels deep",
                                    TDAD_VARLINK_MAX_DEPTH);
    request->json = json_loadb(text, length, JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &error);
    if (!request->json)
        return parse_error_reply(text, &error);

    request->method = json_string_value(json_object_get(request->json, "method"));
    request->oneway = json_is_true(json_object_get(request->json, "oneway"));
    request->more = json_is_true(json_object_get(request->json, "more"));
    json_object_foreach(request->json, key, value)
    {
        const char *problem = check_field(key, value);

        if (problem)
            return tdad_varlink_fault(TDAD_VARLINK_MALFORMED_MESSAGE, NULL, "\"%s\" %s", key,
                                      problem);
        if (g_str_equal(key, "parameters") && json_is_object(value))
            request->parameters = value;
    }
    if (!request->method)
        return tdad_varlink_fault(TDAD_VARLINK_MALFORMED_MESSAGE, NULL,
                                  "a call is an object with a \"method\", such as "
                                  "{\"method\":\"org.varlink.service.GetInfo\"}");
    return NULL;
}

void tdad_varlink_request_clear(TdadVarlinkRequest *request)
{
    json_decref(request->json);
    *request = (TdadVarlinkRequest){0};
}

json_t *tdad_varlink_request_get(const TdadVarlinkRequest *request, const char *name)
{
    json_t *value = json_object_get(request->parameters, name);

    return json_is_null(value) ? NULL : value;
}
