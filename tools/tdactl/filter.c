/* Matches events against names and FIELD=VALUE conditions. */
#include "tdactl/filter-private.h"

#include "api/schema.h"
#include "base/text.h"
#include "cec/protocol/compose.h"
#include "cec/protocol/describe.h"
#include "tdactl/events.h"
#include "tdactl/members.h"
#include "tdactl/values.h"

/* A type of event: one signal or, if `signal` is NULL, a change of the interface's properties. */
typedef struct {
    GDBusInterfaceInfo *interface;
    GDBusSignalInfo *signal;
} EventType;

static void free_condition(gpointer data)
{
    Condition *condition = data;

    g_free(condition->field);
    g_free(condition->value);
    g_free(condition);
}

void ctl_filter_free(CtlFilter *filter)
{
    g_ptr_array_unref(filter->names);
    g_ptr_array_unref(filter->conditions);
    g_free(filter);
}

static GArray *list_event_types(void)
{
    GArray *types = g_array_new(FALSE, FALSE, sizeof(EventType));

    for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++) {
        g_array_append_vals(types, &(EventType){*each, NULL}, 1);
        for (unsigned i = 0; i < CTL_COUNT((*each)->signals); i++)
            g_array_append_vals(types, &(EventType){*each, (*each)->signals[i]}, 1);
    }
    return types;
}

static bool carries_message(const EventType *type)
{
    return type->signal && CTL_COUNT(type->signal->args) > 0 &&
           g_str_equal(type->signal->args[0]->name, "message");
}

static const TdadCecOpcode *opcode_named(const char *word)
{
    for (const TdadCecOpcode *opcode = tdad_cec_opcodes; opcode->name; opcode++)
        if (tdad_text_same_name(word, opcode->name))
            return opcode;
    return NULL;
}

/*
 * Returns true if the EVENT word matches `event`. If `event` is NULL, returns true if the word
 * could match some event of that type.
 */
static bool name_matches(const char *word, const EventType *type, const TdadEvent *event)
{
    const TdadCecOpcode *opcode = carries_message(type) ? opcode_named(word) : NULL;
    TdadCecMessage message;

    if (ctl_names_interface(word, type->interface))
        return true;
    if (opcode)
        return !event ||
               (ctl_event_message(event, &message) && tdad_cec_has_opcode(&message, opcode->code));
    if (type->signal)
        return ctl_names_member(word, type->interface, type->signal->name);
    for (unsigned i = 0; i < CTL_COUNT(type->interface->properties); i++) {
        const char *name = type->interface->properties[i]->name;
        g_autoptr(GVariant) value = event ? ctl_event_value(event, name) : NULL;

        if ((value || !event) && ctl_names_member(word, type->interface, name))
            return true;
    }
    return false;
}

static bool any_name_matches(const CtlFilter *filter, const EventType *type, const TdadEvent *event)
{
    for (unsigned i = 0; i < filter->names->len; i++)
        if (name_matches(filter->names->pdata[i], type, event))
            return true;
    return filter->names->len == 0;
}

static void add_fields(const EventType *type, GStrvBuilder *fields)
{
    for (unsigned i = 0; !type->signal && i < CTL_COUNT(type->interface->properties); i++)
        g_strv_builder_add(fields, type->interface->properties[i]->name);
    for (unsigned i = 0; type->signal && i < CTL_COUNT(type->signal->args); i++)
        g_strv_builder_add(fields, type->signal->args[i]->name);
    if (!carries_message(type))
        return;
    g_strv_builder_add_many(fields, "from", "to", "opcode", NULL);
    for (const TdadCecOpcode *opcode = tdad_cec_opcodes; opcode->name; opcode++)
        for (size_t i = 0; opcode->operands[i]; i++)
            g_strv_builder_add(fields, opcode->operands[i]->name);
}

/* Returns the entry of `fields` that the typed word refers to, or NULL if there is none. */
static const char *find_field(const char *word, const EventType *type, GStrv fields)
{
    for (; *fields; fields++)
        if (ctl_names_member(word, type->interface, *fields))
            return *fields;
    return NULL;
}

static GStrv fields_of(const EventType *type)
{
    g_autoptr(GStrvBuilder) fields = g_strv_builder_new();

    add_fields(type, fields);
    return g_strv_builder_end(fields);
}

static bool could_match(const CtlFilter *filter, const EventType *type)
{
    g_auto(GStrv) fields = fields_of(type);

    for (unsigned i = 0; i < filter->conditions->len; i++)
        if (!find_field(((Condition *)filter->conditions->pdata[i])->field, type, fields))
            return false;
    return any_name_matches(filter, type, NULL);
}

static void add_names(GStrvBuilder *names)
{
    g_autoptr(GArray) types = list_event_types();

    for (unsigned i = 0; i < types->len; i++) {
        const EventType *type = &g_array_index(types, EventType, i);
        const char *name = tdad_schema_short_name(type->interface);
        g_autofree char *plain = g_ascii_strdown(name, (gssize)strlen(name) - 1);

        g_strv_builder_add(names, type->signal ? type->signal->name : plain);
        if (!type->signal)
            add_fields(type, names);
    }
    ctl_add_message_names(names);
}

void ctl_filter_complete(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    add_names(words);
}

static bool add_name(CtlFilter *filter, const char *word, GError **error)
{
    g_autoptr(GArray) types = list_event_types();
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    g_ptr_array_add(filter->names, g_strdup(word));
    for (unsigned i = 0; i < types->len; i++)
        if (name_matches(word, &g_array_index(types, EventType, i), NULL))
            return true;
    add_names(builder);

    g_auto(GStrv) names = g_strv_builder_end(builder);

    return ctl_fail_unknown(error, "event", word, (const char *const *)names);
}

static bool check_field(const CtlFilter *filter, const Condition *condition, GError **error)
{
    g_autoptr(GArray) types = list_event_types();
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();

    for (unsigned i = 0; i < types->len; i++) {
        const EventType *type = &g_array_index(types, EventType, i);
        g_auto(GStrv) own = fields_of(type);

        if (!any_name_matches(filter, type, NULL))
            continue;
        if (find_field(condition->field, type, own))
            return true;
        g_strv_builder_addv(builder, (const char **)own);
    }

    g_auto(GStrv) fields = g_strv_builder_end(builder);

    return ctl_fail_unknown(error, "field", condition->field, (const char *const *)fields);
}

/*
 * Replaces the name of an address or opcode with its number, because events are compared by number.
 */
static bool normalise_value(Condition *condition, GError **error)
{
    const TdadCecOpcode *opcode = NULL;
    int64_t code;
    uint8_t number;

    if (tdad_text_same_name(condition->field, "from") ||
        tdad_text_same_name(condition->field, "to")) {
        if (!tdad_cec_address_parse(condition->value, &number, error))
            return false;
    } else if (!tdad_text_same_name(condition->field, "opcode")) {
        return true;
    } else if (tdad_text_parse_number(condition->value, &code, NULL)) {
        return ctl_parse_int("opcode", condition->value, 0, UINT8_MAX, &code, error);
    } else if ((opcode = tdad_cec_opcode_parse(condition->value, error))) {
        number = opcode->code;
    } else {
        return false;
    }
    g_free(condition->value);
    condition->value = g_strdup_printf("%u", number);
    return true;
}

static bool add_condition(CtlFilter *filter, const char *word, GError **error)
{
    const size_t length = strcspn(word, "=");
    const bool negated = length > 0 && word[length - 1] == '!';
    Condition *condition = g_new(Condition, 1);

    *condition =
        (Condition){g_strndup(word, length - negated), g_strdup(word + length + 1), negated};
    g_ptr_array_add(filter->conditions, condition);
    return check_field(filter, condition, error) && normalise_value(condition, error);
}

CtlFilter *ctl_filter_new(const char *const *words, GError **error)
{
    g_autoptr(CtlFilter) filter = g_new(CtlFilter, 1);
    g_autoptr(GArray) types = list_event_types();

    *filter = (CtlFilter){g_ptr_array_new_with_free_func(g_free),
                          g_ptr_array_new_with_free_func(free_condition)};
    for (size_t i = 0; words[i]; i++)
        if (!strchr(words[i], '=') && !add_name(filter, words[i], error))
            return NULL;
    for (size_t i = 0; words[i]; i++)
        if (strchr(words[i], '=') && !add_condition(filter, words[i], error))
            return NULL;
    for (unsigned i = 0; i < types->len; i++)
        if (could_match(filter, &g_array_index(types, EventType, i)))
            return g_steal_pointer(&filter);
    ctl_fail_usage(error, "no single event has all of those fields");
    return NULL;
}

void ctl_filter_list_types(const CtlFilter *filter, CtlEventTypeFunc add, gpointer data)
{
    g_autoptr(GArray) types = list_event_types();

    for (unsigned i = 0; i < types->len; i++) {
        const EventType *type = &g_array_index(types, EventType, i);

        if (filter->names->len == 0)
            add(type->interface, type->signal, CTL_ANY_OPCODE, data);
        for (unsigned j = 0; j < filter->names->len; j++) {
            const char *word = filter->names->pdata[j];
            const TdadCecOpcode *opcode = carries_message(type) ? opcode_named(word) : NULL;

            if (name_matches(word, type, NULL))
                add(type->interface, type->signal, opcode ? opcode->code : CTL_ANY_OPCODE, data);
        }
    }
}

bool ctl_filter_tests_properties(const CtlFilter *filter, GDBusInterfaceInfo *interface)
{
    return filter->conditions->len > 0 && could_match(filter, &(EventType){interface, NULL});
}

static bool value_matches(const char *field, GVariant *value, const char *wanted)
{
    g_autofree char *shown = ctl_format_value(field, value);
    g_autofree char *text = g_ascii_strdown(shown, -1);
    g_autofree char *pattern = g_ascii_strdown(wanted, -1);
    g_autofree char *plain = ctl_format_value("", value);
    int64_t numbers[2];
    bool truth;

    if (g_variant_is_of_type(value, G_VARIANT_TYPE_BOOLEAN) &&
        ctl_parse_bool(field, wanted, &truth, NULL))
        return truth == g_variant_get_boolean(value);
    if (tdad_text_parse_number(plain, &numbers[0], NULL) &&
        tdad_text_parse_number(wanted, &numbers[1], NULL))
        return numbers[0] == numbers[1];
    return tdad_text_same_name(text, pattern) || g_pattern_match_simple(pattern, text);
}

static bool condition_holds(const Condition *condition, const TdadEvent *event, GVariant *values)
{
    for (size_t i = 0; i < g_variant_n_children(values); i++) {
        const char *name;
        g_autoptr(GVariant) value = NULL;

        g_variant_get_child(values, i, "{&sv}", &name, &value);
        if (ctl_names_member(condition->field, event->interface, name))
            return value_matches(name, value, condition->value) != condition->negated;
    }
    return false;
}

/* Returns true if the condition holds, or if another FIELD=VALUE for the same field does. */
static bool condition_or_alternative_holds(const CtlFilter *filter, const Condition *condition,
                                           const TdadEvent *event, GVariant *values)
{
    if (condition->negated)
        return condition_holds(condition, event, values);
    for (unsigned i = 0; i < filter->conditions->len; i++) {
        const Condition *other = filter->conditions->pdata[i];

        if (!other->negated && tdad_text_same_name(other->field, condition->field) &&
            condition_holds(other, event, values))
            return true;
    }
    return false;
}

bool ctl_filter_accepts(const CtlFilter *filter, const TdadEvent *event)
{
    if (!any_name_matches(filter, &(EventType){event->interface, event->signal}, event))
        return false;

    g_autoptr(GVariant) values = filter->conditions->len > 0 ? ctl_event_fields(event) : NULL;

    for (unsigned i = 0; i < filter->conditions->len; i++)
        if (!condition_or_alternative_holds(filter, filter->conditions->pdata[i], event, values))
            return false;
    return true;
}
