/* Builds a result, and converts it to JSON. */
#include "tdactl/result-private.h"

#include "api/json.h"
#include "base/text.h"
#include "tdactl/times.h"
#include "tdactl/values.h"

CtlRecord *ctl_record_new(void)
{
    CtlRecord *record = g_new0(CtlRecord, 1);

    record->kind = CTL_NODE_OBJECT;
    record->children = g_ptr_array_new_with_free_func((GDestroyNotify)ctl_record_free);
    return record;
}

void ctl_record_free(CtlRecord *record)
{
    g_ptr_array_unref(record->children);
    json_decref(record->json);
    g_free(record->key);
    g_free(record->text);
    g_free(record);
}

static CtlRecord *add(CtlRecord *parent, CtlNodeKind kind, const char *key, const char *text)
{
    CtlRecord *node = ctl_record_new();

    node->kind = kind;
    node->key = g_strdup(key);
    node->text = text ? tdad_text_escape(text) : NULL;
    g_ptr_array_add(parent->children, node);
    return node;
}

void ctl_put(CtlRecord *record, const char *key, json_t *json, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    add(record, CTL_NODE_FIELD, key, *text ? text : "-")->json = json ? json : json_null();
}

void ctl_put_json(CtlRecord *record, const char *key, json_t *json)
{
    add(record, CTL_NODE_FIELD, key, NULL)->json = json ? json : json_null();
}

void ctl_put_line(CtlRecord *record, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);
    add(record, CTL_NODE_LINE, NULL, text);
}

void ctl_put_string(CtlRecord *record, const char *key, const char *value)
{
    g_autofree char *valid = value ? g_utf8_make_valid(value, -1) : NULL;

    ctl_put(record, key, json_string(valid), "%s", value ? value : "");
}

void ctl_put_int(CtlRecord *record, const char *key, int64_t value)
{
    ctl_put(record, key, json_integer(value), "%" G_GINT64_FORMAT, value);
}

void ctl_put_bool(CtlRecord *record, const char *key, bool value)
{
    ctl_put(record, key, json_boolean(value), "%s", value ? "yes" : "no");
}

void ctl_put_time(CtlRecord *record, const char *key, int64_t time)
{
    g_autofree char *text = ctl_format_time(time);

    ctl_put(record, key, json_integer(time), "%s", text);
}

static bool is_empty_problem(const char *key, GVariant *value)
{
    const bool boxed = g_variant_is_of_type(value, G_VARIANT_TYPE_VARIANT);
    g_autoptr(GVariant) inner = boxed ? g_variant_get_variant(value) : g_variant_ref(value);

    return (g_str_equal(key, "problem") || g_str_has_suffix(key, "Problem")) &&
           g_variant_is_of_type(inner, G_VARIANT_TYPE_STRING) &&
           !*g_variant_get_string(inner, NULL);
}

/*
 * Adds each entry of `map` except `left_out`. If `properties` is true, each key's first letter is
 * put in lower case. Other keys stay unchanged, since they may be data, such as an indicator's
 * name.
 */
static void put_entries(CtlRecord *record, GVariant *map, bool properties, const char *left_out)
{
    for (size_t i = 0; i < g_variant_n_children(map); i++) {
        g_autofree char *key = NULL;
        g_autoptr(GVariant) value = NULL;

        g_variant_get_child(map, i, "{s*}", &key, &value);
        if (g_strcmp0(key, left_out) == 0)
            continue;
        if (properties)
            key[0] = g_ascii_tolower(key[0]);
        if (properties && is_empty_problem(key, value))
            ctl_put_json(record, key, json_string(""));
        else
            ctl_put_variant(record, key, value);
    }
}

void ctl_put_variant(CtlRecord *record, const char *key, GVariant *value)
{
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_VARIANT)) {
        g_autoptr(GVariant) inner = g_variant_get_variant(value);

        ctl_put_variant(record, key, inner);
    } else if (g_variant_is_of_type(value, G_VARIANT_TYPE("a{s*}"))) {
        put_entries(ctl_section(record, key), value, false, NULL);
    } else if (g_variant_is_of_type(value, G_VARIANT_TYPE("aa{s*}"))) {
        CtlRecord *table = ctl_table(record, key, NULL);

        for (size_t i = 0; i < g_variant_n_children(value); i++) {
            g_autoptr(GVariant) row = g_variant_get_child_value(value, i);

            put_entries(ctl_row(table), row, false, NULL);
        }
    } else {
        g_autofree char *text = ctl_format_value(key, value);

        ctl_put(record, key, tdad_json_from_variant(value), "%s", text);
    }
}

void ctl_put_all(CtlRecord *record, GVariant *map)
{
    put_entries(record, map, true, NULL);
}

void ctl_put_all_but(CtlRecord *record, GVariant *map, const char *name)
{
    put_entries(record, map, true, name);
}

void ctl_style(CtlRecord *record, CtlStyle style)
{
    CtlRecord *last = record->children->pdata[record->children->len - 1];

    last->style = style;
}

CtlRecord *ctl_section(CtlRecord *record, const char *key)
{
    return add(record, CTL_NODE_OBJECT, key, NULL);
}

CtlRecord *ctl_table(CtlRecord *record, const char *key, const char *empty)
{
    return add(record, CTL_NODE_TABLE, key, empty);
}

CtlRecord *ctl_row(CtlRecord *table)
{
    return add(table, CTL_NODE_OBJECT, NULL, NULL);
}

CtlRecord *ctl_list(CtlRecord *record, const char *key, const char *empty)
{
    return add(record, CTL_NODE_LIST, key, empty);
}

CtlRecord *ctl_item(CtlRecord *list, const char *title)
{
    return add(list, CTL_NODE_OBJECT, NULL, title);
}

bool ctl_record_is_empty(const CtlRecord *record)
{
    return record->children->len == 0;
}

json_t *ctl_record_to_json(const CtlRecord *record)
{
    if (record->kind == CTL_NODE_FIELD)
        return json_incref(record->json);

    json_t *json = record->kind == CTL_NODE_OBJECT ? json_object() : json_array();

    for (unsigned i = 0; i < record->children->len; i++) {
        const CtlRecord *node = record->children->pdata[i];

        if (node->kind == CTL_NODE_LINE)
            continue;
        if (json_is_object(json))
            json_object_set_new(json, node->key, ctl_record_to_json(node));
        else
            json_array_append_new(json, ctl_record_to_json(node));
    }
    return json;
}
