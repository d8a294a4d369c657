/*
 * An inverted index of event filters. A filter has requirements: one for the type of event, and one
 * for each field that it compares with "=". Each requirement is listed under the terms that could
 * meet it, such as "name=keyred". An event is turned into terms in the same way, and only a filter
 * whose requirements are all met is tried on it. The index may select a filter that then rejects
 * the event, but it never misses a filter that would accept it.
 */
#include "tdactl/filter-index.h"

#include "base/punctuation.h"
#include "base/text.h"
#include "input/key-names.h"
#include "tdactl/events.h"
#include "tdactl/filter-private.h"
#include "tdactl/values.h"

enum {
    CONDITIONS_INDEXED = 31 /* each has one bit, after the bit for the type of event */
};

typedef struct {
    const CtlFilter *filter;
    gpointer owner;
    uint32_t required; /* one bit for each requirement */
    uint32_t met;      /* the bits of the requirements that the current event meets */
} Entry;

typedef struct {
    unsigned entry;
    uint32_t bit;
    GPatternSpec *pattern; /* if not NULL, the field's text must match this too */
} Requirement;

struct CtlFilterIndex {
    GArray *entries;
    GHashTable *terms; /* maps a term to a GArray of Requirement */
    uint64_t tries;
};

CtlFilterIndex *ctl_filter_index_new(void)
{
    CtlFilterIndex *index = g_new0(CtlFilterIndex, 1);

    index->entries = g_array_new(FALSE, FALSE, sizeof(Entry));
    index->terms =
        g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_array_unref);
    return index;
}

void ctl_filter_index_free(CtlFilterIndex *index)
{
    g_array_unref(index->entries);
    g_hash_table_unref(index->terms);
    g_free(index);
}

static char *type_term(const GDBusInterfaceInfo *interface, const GDBusSignalInfo *signal,
                       int opcode)
{
    return g_strdup_printf("%s %s %d", interface->name, signal ? signal->name : "", opcode);
}

/*
 * Returns the index term "field=value". It drops any interface name before the field, and
 * everything that tdad_text_same_name() ignores, such as letter case and hyphens.
 */
static char *field_term(const char *field, const char *value)
{
    const char *dot = strrchr(field, '.');
    g_autofree char *joined = g_strconcat(dot ? dot + 1 : field, "=", value, NULL);
    char *term = tdad_punctuation_fold(joined);
    char *end = term;

    for (const char *each = term; *each; each++)
        if (!strchr(" \t-_", *each))
            *end++ = g_ascii_tolower(*each);
    *end = '\0';
    return term;
}

/*
 * Like field_term(), but writes `value` as a decimal number. Returns NULL if `value` is not a
 * number.
 */
static char *number_term(const char *field, const char *value)
{
    char digits[32];
    int64_t number;

    if (!tdad_text_parse_number(value, &number, NULL))
        return NULL;
    g_snprintf(digits, sizeof digits, "%" G_GINT64_FORMAT, number);
    return field_term(field, digits);
}

static void clear_requirement(gpointer data)
{
    g_clear_pointer(&((Requirement *)data)->pattern, g_pattern_spec_free);
}

/*
 * Adds a requirement of the most recently added filter to the index, under `term`. Takes ownership
 * of `term`, which may be NULL.
 */
static void require(CtlFilterIndex *index, char *term, uint32_t bit, GPatternSpec *pattern)
{
    g_autofree char *owned = term;
    const Requirement requirement = {index->entries->len - 1, bit, pattern};
    GArray *list = term ? g_hash_table_lookup(index->terms, term) : NULL;

    if (!term)
        return;
    if (!list) {
        list = g_array_new(FALSE, FALSE, sizeof(Requirement));
        g_array_set_clear_func(list, clear_requirement);
        g_hash_table_insert(index->terms, g_steal_pointer(&owned), list);
    }
    g_array_append_val(list, requirement);
    g_array_index(index->entries, Entry, requirement.entry).required |= bit;
}

static void require_type(const GDBusInterfaceInfo *interface, const GDBusSignalInfo *signal,
                         int opcode, gpointer index)
{
    require(index, type_term(interface, signal, opcode), 1, NULL);
}

static void require_value(CtlFilterIndex *index, const Condition *condition, uint32_t bit)
{
    g_autofree char *lower = g_ascii_strdown(condition->value.text, -1);
    bool truth;

    require(index, field_term(condition->field, condition->value.text), bit, NULL);
    require(index, number_term(condition->field, condition->value.text), bit, NULL);
    if (ctl_parse_bool(condition->field, condition->value.text, &truth, NULL))
        require(index, field_term(condition->field, truth ? "yes" : "no"), bit, NULL);
    for (const uint16_t *key = condition->value.linux_keys.keys; *key; key++)
        if (tdad_key_name(*key))
            require(index, field_term(condition->field, tdad_key_name(*key)), bit, NULL);
    if (condition->value.cec_key)
        require(index, field_term(condition->field, condition->value.cec_key), bit, NULL);
    if (strpbrk(lower, "*?"))
        require(index, field_term(condition->field, "*"), bit, g_pattern_spec_new(lower));
}

void ctl_filter_index_add(CtlFilterIndex *index, const CtlFilter *filter, gpointer owner)
{
    Condition *const *conditions = (Condition *const *)filter->conditions->pdata;

    g_array_append_vals(index->entries, &(Entry){filter, owner}, 1);
    ctl_filter_list_types(filter, require_type, index);
    for (unsigned i = 0; i < filter->conditions->len; i++) {
        unsigned first = 0;

        /*
         * Several values for one field are alternatives, so they share the bit of the first
         * condition on that field.
         */
        while (!tdad_text_same_name(conditions[first]->field, conditions[i]->field))
            first++;
        if (!conditions[i]->negated && first < CONDITIONS_INDEXED)
            require_value(index, conditions[i], 2U << first);
    }
}

/*
 * Marks the requirements that are listed under `term` as met. A requirement with a pattern is met
 * only if `text` matches it. Takes ownership of `term`, which may be NULL.
 */
static void meet(CtlFilterIndex *index, char *term, const char *text)
{
    const GArray *list = term ? g_hash_table_lookup(index->terms, term) : NULL;

    for (unsigned i = 0; list && i < list->len; i++) {
        const Requirement *requirement = &g_array_index(list, Requirement, i);

        if (!requirement->pattern || g_pattern_spec_match_string(requirement->pattern, text))
            g_array_index(index->entries, Entry, requirement->entry).met |= requirement->bit;
    }
    g_free(term);
}

static void meet_fields(CtlFilterIndex *index, const TdadEvent *event)
{
    g_autoptr(GVariant) fields = ctl_event_fields(event);
    GVariantIter iterator;
    const char *name;
    GVariant *value;

    g_variant_iter_init(&iterator, fields);
    while (g_variant_iter_loop(&iterator, "{&sv}", &name, &value)) {
        g_autofree char *shown = ctl_format_value(name, value);
        g_autofree char *text = g_ascii_strdown(shown, -1);
        g_autofree char *plain = ctl_format_value("", value);

        meet(index, field_term(name, text), text);
        meet(index, number_term(name, plain), text);
        meet(index, field_term(name, "*"), text);
    }
}

GPtrArray *ctl_filter_index_find(CtlFilterIndex *index, const TdadEvent *event)
{
    GPtrArray *owners = g_ptr_array_new();
    TdadCecMessage message;

    meet(index, type_term(event->interface, event->signal, CTL_ANY_OPCODE), "");
    if (ctl_event_message(event, &message) && message.length > 1)
        meet(index, type_term(event->interface, event->signal, message.bytes[1]), "");
    meet_fields(index, event);
    for (unsigned i = 0; i < index->entries->len; i++) {
        Entry *entry = &g_array_index(index->entries, Entry, i);

        if (entry->met == entry->required) {
            index->tries++;
            if (ctl_filter_accepts(entry->filter, event))
                g_ptr_array_add(owners, entry->owner);
        }
        entry->met = 0;
    }
    return owners;
}

uint64_t ctl_filter_index_count_tries(const CtlFilterIndex *index)
{
    return index->tries;
}
