/* Converts values between GVariant and JSON. */
#include "api/json.h"

#include <inttypes.h>

#include "base/error.h"

static json_t *from_container(GVariant *value)
{
    const bool is_map = g_variant_is_of_type(value, G_VARIANT_TYPE("a{s*}"));
    json_t *json = is_map ? json_object() : json_array();

    for (size_t i = 0, count = g_variant_n_children(value); i < count; i++) {
        g_autoptr(GVariant) child = g_variant_get_child_value(value, i);

        if (is_map) {
            g_autoptr(GVariant) member = NULL;
            const char *key;

            g_variant_get(child, "{&s*}", &key, &member);
            json_object_set_new(json, key, tdad_json_from_variant(member));
        } else {
            json_array_append_new(json, tdad_json_from_variant(child));
        }
    }
    return json;
}

/*
 * Converts a byte array. This is a special case because every CEC event contains a byte array, and
 * the generic code would allocate a GVariant for each byte.
 */
static json_t *from_bytes(GVariant *value)
{
    size_t count;
    const uint8_t *bytes = g_variant_get_fixed_array(value, &count, 1);
    json_t *json = json_array();

    for (size_t i = 0; i < count; i++)
        json_array_append_new(json, json_integer(bytes[i]));
    return json;
}

json_t *tdad_json_from_variant(GVariant *value)
{
    switch (g_variant_classify(value)) {
    case G_VARIANT_CLASS_BOOLEAN:
        return json_boolean(g_variant_get_boolean(value));
    case G_VARIANT_CLASS_BYTE:
        return json_integer(g_variant_get_byte(value));
    case G_VARIANT_CLASS_INT16:
        return json_integer(g_variant_get_int16(value));
    case G_VARIANT_CLASS_UINT16:
        return json_integer(g_variant_get_uint16(value));
    case G_VARIANT_CLASS_INT32:
        return json_integer(g_variant_get_int32(value));
    case G_VARIANT_CLASS_HANDLE:
        return json_integer(g_variant_get_handle(value));
    case G_VARIANT_CLASS_UINT32:
        return json_integer(g_variant_get_uint32(value));
    case G_VARIANT_CLASS_INT64:
        return json_integer(g_variant_get_int64(value));
    case G_VARIANT_CLASS_UINT64:
        return json_integer((json_int_t)MIN(g_variant_get_uint64(value), INT64_MAX));
    case G_VARIANT_CLASS_DOUBLE:
        /* JSON has no infinity and no NaN; json_real() returns NULL for them. */
        return json_real(g_variant_get_double(value)) ?: json_null();
    case G_VARIANT_CLASS_STRING:
    case G_VARIANT_CLASS_OBJECT_PATH:
    case G_VARIANT_CLASS_SIGNATURE:
        return json_string_nocheck(g_variant_get_string(value, NULL));
    case G_VARIANT_CLASS_VARIANT: {
        g_autoptr(GVariant) inner = g_variant_get_variant(value);

        return tdad_json_from_variant(inner);
    }
    default:
        return g_variant_is_of_type(value, G_VARIANT_TYPE_BYTESTRING) ? from_bytes(value)
                                                                      : from_container(value);
    }
}

json_t *tdad_json_from_arguments(GDBusArgInfo *const *arguments, GVariant *tuple)
{
    json_t *object = json_object();

    for (size_t i = 0; arguments && arguments[i]; i++) {
        g_autoptr(GVariant) value = g_variant_get_child_value(tuple, i);

        json_object_set_new(object, arguments[i]->name, tdad_json_from_variant(value));
    }
    return object;
}

/* The state of one conversion from JSON. */
typedef struct {
    GString *path;      /* names the current value in errors, as in "message[2]" */
    const char *fields; /* the TDAD_JSON_FIELDS annotation, or NULL */
    GError **error;
} Reader;

/*
 * The read functions return floating values, or NULL on error. `key` is the value's name in the
 * enclosing object, or NULL.
 */
static GVariant *read_value(Reader *reader, json_t *json, const GVariantType *type,
                            const char *key);

static GVariant *fail_type_mismatch(Reader *reader, json_t *json, const char *wanted)
{
    static const char *const kinds[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "an array",
        [JSON_STRING] = "a string",  [JSON_REAL] = "a number with a point or an exponent",
        [JSON_TRUE] = "true",        [JSON_FALSE] = "false",
        [JSON_NULL] = "null",
    };

    if (!json)
        g_set_error(reader->error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "%s is missing; give %s", reader->path->str, wanted);
    else if (json_is_integer(json))
        g_set_error(reader->error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "%s must be %s, not %" JSON_INTEGER_FORMAT, reader->path->str, wanted,
                    json_integer_value(json));
    else
        g_set_error(reader->error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT, "%s must be %s, not %s",
                    reader->path->str, wanted, kinds[json_typeof(json)]);
    return NULL;
}

typedef struct {
    const char *signature;
    int64_t minimum;
    int64_t maximum;
} IntegerType;

static const IntegerType *find_integer_type(const GVariantType *type)
{
    static const IntegerType types[] = {
        {"y", 0, UINT8_MAX},         {"n", INT16_MIN, INT16_MAX}, {"q", 0, UINT16_MAX},
        {"i", INT32_MIN, INT32_MAX}, {"u", 0, UINT32_MAX},        {"x", INT64_MIN, INT64_MAX},
        {"t", 0, INT64_MAX},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
        if (*types[i].signature == *g_variant_type_peek_string(type))
            return &types[i];
    return NULL;
}

static GVariant *read_integer(Reader *reader, json_t *json, const IntegerType *type)
{
    const int64_t number = json_integer_value(json);

    if (!json_is_integer(json) || number < type->minimum || number > type->maximum) {
        g_autofree char *wanted = g_strdup_printf("a whole number from %" PRId64 " to %" PRId64,
                                                  type->minimum, type->maximum);

        return fail_type_mismatch(reader, json, wanted);
    }
    return type->maximum == INT64_MAX ? g_variant_new(type->signature, number)
                                      : g_variant_new(type->signature, (uint32_t)number);
}

static GVariant *read_array(Reader *reader, json_t *json, const GVariantType *type)
{
    g_auto(GVariantBuilder) builder = G_VARIANT_BUILDER_INIT(type);
    const size_t length = reader->path->len;

    if (!json_is_array(json))
        return fail_type_mismatch(reader, json, "an array");
    for (size_t i = 0; i < json_array_size(json); i++) {
        g_string_append_printf(reader->path, "[%zu]", i);
        GVariant *element =
            read_value(reader, json_array_get(json, i), g_variant_type_element(type), NULL);

        if (!element)
            return NULL;
        g_variant_builder_add_value(&builder, element);
        g_string_truncate(reader->path, length);
    }
    return g_variant_builder_end(&builder);
}

static GVariant *read_map(Reader *reader, json_t *json, const GVariantType *type)
{
    g_auto(GVariantBuilder) builder = G_VARIANT_BUILDER_INIT(type);
    const GVariantType *member_type = g_variant_type_value(g_variant_type_element(type));
    const size_t length = reader->path->len;
    const char *key;
    json_t *member;

    if (!json_is_object(json))
        return fail_type_mismatch(reader, json, "an object");
    json_object_foreach(json, key, member)
    {
        g_string_append_printf(reader->path, ".%s", key);
        GVariant *value = read_value(reader, member, member_type, key);

        if (!value)
            return NULL;
        g_variant_builder_add(&builder, "{s*}", key, value);
        g_string_truncate(reader->path, length);
    }
    return g_variant_builder_end(&builder);
}

static char *declared_signature(const char *fields, const char *key)
{
    g_auto(GStrv) words = g_strsplit_set(fields, " \t\n", -1);
    g_autofree char *prefix = g_strconcat(key, ":", NULL);

    for (size_t i = 0; words[i]; i++)
        if (g_str_has_prefix(words[i], prefix))
            return g_strdup(strrchr(words[i], ':') + 1);
    return NULL;
}

static const char *guess_signature(json_t *json)
{
    static const char *const signatures[] = {
        [JSON_OBJECT] = "a{sv}", [JSON_ARRAY] = "av", [JSON_STRING] = "s", [JSON_INTEGER] = "x",
        [JSON_REAL] = "d",       [JSON_TRUE] = "b",   [JSON_FALSE] = "b",  [JSON_NULL] = NULL,
    };

    return json ? signatures[json_typeof(json)] : NULL;
}

static GVariant *read_variant(Reader *reader, json_t *json, const char *key)
{
    g_autofree char *declared =
        reader->fields && key ? declared_signature(reader->fields, key) : NULL;
    const char *signature = declared ?: guess_signature(json);

    if (!signature)
        return fail_type_mismatch(reader, json, "a value");

    GVariant *value = read_value(reader, json, G_VARIANT_TYPE(signature), NULL);

    return value ? g_variant_new_variant(value) : NULL;
}

static GVariant *read_value(Reader *reader, json_t *json, const GVariantType *type, const char *key)
{
    const IntegerType *integer = find_integer_type(type);

    if (integer)
        return read_integer(reader, json, integer);
    if (g_variant_type_equal(type, G_VARIANT_TYPE_BOOLEAN))
        return json_is_boolean(json) ? g_variant_new_boolean(json_is_true(json))
                                     : fail_type_mismatch(reader, json, "true or false");
    if (g_variant_type_equal(type, G_VARIANT_TYPE_DOUBLE))
        return json_is_number(json) ? g_variant_new_double(json_number_value(json))
                                    : fail_type_mismatch(reader, json, "a number");
    if (g_variant_type_equal(type, G_VARIANT_TYPE_STRING))
        return json_is_string(json) ? g_variant_new_string(json_string_value(json))
                                    : fail_type_mismatch(reader, json, "a string");
    if (g_variant_type_equal(type, G_VARIANT_TYPE_VARIANT))
        return read_variant(reader, json, key);
    if (g_variant_type_is_subtype_of(type, G_VARIANT_TYPE("a{s*}")))
        return read_map(reader, json, type);
    if (g_variant_type_is_array(type))
        return read_array(reader, json, type);
    return fail_type_mismatch(reader, json, "of a type that JSON cannot carry");
}

GVariant *tdad_json_to_variant(json_t *json, const char *name, const char *signature,
                               GDBusAnnotationInfo **annotations, GError **error)
{
    g_autoptr(GString) path = g_string_new(name);
    Reader reader = {path, g_dbus_annotation_info_lookup(annotations, TDAD_JSON_FIELDS), error};
    GVariant *value = read_value(&reader, json, G_VARIANT_TYPE(signature), NULL);

    return value ? g_variant_ref_sink(value) : NULL;
}

/* Returns a new reference to the argument's value or else its default, or NULL for neither. */
static json_t *get_argument(json_t *object, const GDBusArgInfo *argument)
{
    const char *text = g_dbus_annotation_info_lookup(argument->annotations, TDAD_JSON_DEFAULT);
    json_t *given = json_object_get(object, argument->name);

    if (!text || (given && !json_is_null(given)))
        return json_incref(given);
    return g_str_equal(argument->signature, "s") ? json_string(text)
                                                 : json_loads(text, JSON_DECODE_ANY, NULL);
}

GVariant *tdad_json_to_arguments(json_t *object, GDBusArgInfo *const *arguments,
                                 const char **bad_parameter, GError **error)
{
    g_auto(GVariantBuilder) tuple = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_TUPLE);

    for (; arguments && *arguments; arguments++) {
        const GDBusArgInfo *argument = *arguments;
        g_autoptr(json_t) json = get_argument(object, argument);
        g_autoptr(GVariant) value = tdad_json_to_variant(json, argument->name, argument->signature,
                                                         argument->annotations, error);

        if (!value) {
            if (bad_parameter)
                *bad_parameter = argument->name;
            return NULL;
        }
        g_variant_builder_add_value(&tuple, value);
    }
    return g_variant_ref_sink(g_variant_builder_end(&tuple));
}

GVariant *tdad_json_to_properties(json_t *object, GDBusInterfaceInfo *interface, GError **error)
{
    g_auto(GVariantBuilder) properties = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE_VARDICT);
    const char *name;
    json_t *json;

    json_object_foreach(object, name, json)
    {
        const GDBusPropertyInfo *property = g_dbus_interface_info_lookup_property(interface, name);

        if (!property)
            continue;

        g_autoptr(GVariant) value =
            tdad_json_to_variant(json, name, property->signature, property->annotations, error);

        if (!value)
            return NULL;
        g_variant_builder_add(&properties, "{sv}", name, value);
    }
    return g_variant_ref_sink(g_variant_builder_end(&properties));
}
