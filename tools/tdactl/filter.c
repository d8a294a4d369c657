/* Matches events against names and FIELD=VALUE conditions. */
#include "tdactl/filter-private.h"

#include "api/schema.h"
#include "base/text.h"
#include "cec/protocol/compose.h"
#include "cec/protocol/describe.h"
#include "tdactl/events.h"
#include "tdactl/members.h"

/* A type of event: one signal or, if `signal` is NULL, a change of the interface's properties. */
typedef struct {
    GDBusInterfaceInfo *interface;
    GDBusSignalInfo *signal;
} EventType;

static void free_condition(gpointer data)
{
    Condition *condition = data;

    g_free(condition->field);
    g_free(condition->value.text);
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
        if (!tdad_cec_address_parse(condition->value.text, &number, error))
            return false;
    } else if (!tdad_text_same_name(condition->field, "opcode")) {
        return true;
    } else if (tdad_text_parse_number(condition->value.text, &code, NULL)) {
        return ctl_parse_int("opcode", condition->value.text, 0, UINT8_MAX, &code, error);
    } else if ((opcode = tdad_cec_opcode_parse(condition->value.text, error))) {
        number = opcode->code;
    } else {
        return false;
    }
    g_free(condition->value.text);
    condition->value.text = g_strdup_printf("%u", number);
    return true;
}

static bool add_condition(CtlFilter *filter, const char *word, GError **error)
{
    const size_t length = strcspn(word, "=");
    const bool negated = length > 0 && word[length - 1] == '!';
    Condition *condition = g_new(Condition, 1);

    *condition =
        (Condition){g_strndup(word, length - negated), {g_strdup(word + length + 1)}, negated};
    g_ptr_array_add(filter->conditions, condition);
    return check_field(filter, condition, error) && normalise_value(condition, error);
}

/* Returns true if the filter's EVENT words let through this CEC message as an event of `type`. */
static bool admits_opcode(const CtlFilter *filter, const EventType *type,
                          const TdadCecOpcode *opcode)
{
    for (unsigned i = 0; i < filter->names->len; i++) {
        const char *word = filter->names->pdata[i];

        if (tdad_text_same_name(word, opcode->name) || ctl_names_interface(word, type->interface) ||
            ctl_names_member(word, type->interface, type->signal->name))
            return true;
    }
    return filter->names->len == 0;
}

/*
 * Returns true if the condition's value could match in an event of this type. Every field with the
 * right name is tried, even after one has fitted, because trying a field that holds a remote
 * control key also looks up the key's Linux codes.
 */
static bool fits_event_type(const CtlFilter *filter, Condition *condition, const EventType *type,
                            GString *hint)
{
    GDBusInterfaceInfo *interface = type->interface;
    bool fits = false;

    for (unsigned i = 0; !type->signal && i < CTL_COUNT(interface->properties); i++) {
        const GDBusPropertyInfo *each = interface->properties[i];

        if (ctl_names_member(condition->field, interface, each->name))
            fits |= ctl_wanted_fits_member(&condition->value, interface, each->name,
                                           each->signature, each->annotations, hint);
    }
    for (unsigned i = 0; type->signal && i < CTL_COUNT(type->signal->args); i++) {
        const GDBusArgInfo *each = type->signal->args[i];

        if (ctl_names_member(condition->field, interface, each->name))
            fits |= ctl_wanted_fits_member(&condition->value, interface, each->name,
                                           each->signature, each->annotations, hint);
    }
    if (!carries_message(type))
        return fits;
    for (const TdadCecOpcode *opcode = tdad_cec_opcodes; opcode->name; opcode++)
        for (const TdadCecOperand *const *each = opcode->operands; *each; each++)
            if (ctl_names_member(condition->field, interface, (*each)->name) &&
                admits_opcode(filter, type, opcode))
                fits |= ctl_wanted_fits_operand(&condition->value, *each, hint);
    return fits;
}

/*
 * Fails if the condition's value could never match. `types` lists the event types that have all of
 * the filter's fields.
 */
static bool check_value(const CtlFilter *filter, Condition *condition, const GArray *types,
                        GError **error)
{
    const char *dot = strrchr(condition->field, '.');
    const char *field = dot ? dot + 1 : condition->field;
    g_autoptr(GString) hint = g_string_new(NULL);
    bool fits = false;

    /* The fields from, to and opcode come from the message itself, and normalise_value() has
     * checked their values. */
    if (tdad_text_same_name(field, "from") || tdad_text_same_name(field, "to") ||
        tdad_text_same_name(field, "opcode"))
        return true;
    for (unsigned i = 0; i < types->len; i++)
        fits |= fits_event_type(filter, condition, &g_array_index(types, EventType, i), hint);
    return fits || ctl_fail_usage(error, "'%s' can never match the field %s: %s",
                                  condition->value.text, condition->field,
                                  hint->len ? hint->str : "that CEC message has no such operand");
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
    for (unsigned i = types->len; i-- > 0;)
        if (!could_match(filter, &g_array_index(types, EventType, i)))
            g_array_remove_index(types, i);
    if (types->len == 0) {
        ctl_fail_usage(error, "no single event has all of those fields");
        return NULL;
    }
    for (unsigned i = 0; i < filter->conditions->len; i++)
        if (!check_value(filter, filter->conditions->pdata[i], types, error))
            return NULL;
    return g_steal_pointer(&filter);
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

static bool value_matches(const Condition *condition, const TdadEvent *event, GVariant *values,
                          const char *field, GVariant *value)
{
    const char *source;

    if (condition->value.linux_keys.keys[0] && event->interface == tdad_schema_find("Input1") &&
        g_variant_lookup(values, "source", "&s", &source))
        return ctl_wanted_matches_key(&condition->value, g_variant_get_string(value, NULL),
                                      g_str_equal(source, "cec"));
    return ctl_wanted_matches(&condition->value, field, value);
}

static bool condition_holds(const Condition *condition, const TdadEvent *event, GVariant *values)
{
    for (size_t i = 0; i < g_variant_n_children(values); i++) {
        const char *name;
        g_autoptr(GVariant) value = NULL;

        g_variant_get_child(values, i, "{&sv}", &name, &value);
        if (ctl_names_member(condition->field, event->interface, name))
            return value_matches(condition, event, values, name, value) != condition->negated;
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
