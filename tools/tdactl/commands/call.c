/* tdactl call: calls any method of the API, or reads any property, by name. */
#include "api/json.h"
#include "api/schema.h"
#include "base/text.h"
#include "cec/protocol/message.h"
#include "tdactl/ctl.h"
#include "tdactl/members.h"

typedef struct {
    char *name; /* "Cec1.Transmit" */
    GDBusInterfaceInfo *interface;
    GDBusMethodInfo *method; /* NULL for a property */
    GDBusPropertyInfo *property;
} Member;

static void clear_member(gpointer data)
{
    g_free(((Member *)data)->name);
}

static GArray *list_members(void)
{
    GArray *members = g_array_new(FALSE, FALSE, sizeof(Member));

    g_array_set_clear_func(members, clear_member);
    for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++) {
        for (unsigned i = 0; i < CTL_COUNT((*each)->methods); i++) {
            GDBusMethodInfo *method = (*each)->methods[i];
            const Member member = {ctl_member_name(*each, method->name), *each, method, NULL};

            g_array_append_val(members, member);
        }
        for (unsigned i = 0; i < CTL_COUNT((*each)->properties); i++) {
            GDBusPropertyInfo *property = (*each)->properties[i];
            const Member member = {ctl_member_name(*each, property->name), *each, NULL, property};

            g_array_append_val(members, member);
        }
    }
    return members;
}

static const char *bare_name(const Member *member)
{
    return member->method ? member->method->name : member->property->name;
}

static char *format_arguments(GDBusArgInfo *const *arguments)
{
    GString *text = g_string_new(NULL);

    for (unsigned i = 0; i < CTL_COUNT(arguments); i++)
        g_string_append_printf(text, "%s%s:%s", i > 0 ? " " : "", arguments[i]->name,
                               arguments[i]->signature);
    return g_string_free(text, FALSE);
}

/*
 * Adds a table of the members of the interface that `word` names, or of all interfaces if it is
 * NULL. Returns false if `word` names no interface.
 */
static bool put_members(Ctl *ctl, const GArray *members, const char *word)
{
    CtlRecord *table = NULL;

    for (unsigned i = 0; i < members->len; i++) {
        const Member *member = &g_array_index(members, Member, i);
        g_autofree char *takes = format_arguments(member->method ? member->method->in_args : NULL);
        g_autofree char *gives = member->method ? format_arguments(member->method->out_args)
                                                : g_strdup(member->property->signature);

        if (word && !ctl_names_interface(word, member->interface))
            continue;
        if (!table)
            table = ctl_table(ctl_result(ctl), "members", NULL);

        CtlRecord *row = ctl_row(table);

        ctl_put_string(row, "name", member->name);
        ctl_put_string(row, "kind", member->method ? "method" : "property");
        ctl_put_string(row, "gives", gives);
        ctl_put_string(row, "takes", takes);
    }
    return table != NULL;
}

static const Member *find_member(const GArray *members, const char *word, GError **error)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    const Member *found = NULL;

    for (unsigned i = 0; i < members->len; i++) {
        const Member *member = &g_array_index(members, Member, i);

        g_strv_builder_add(builder, strchr(word, '.') ? member->name : bare_name(member));
        if (!ctl_names_member(word, member->interface, bare_name(member)))
            continue;
        if (found) {
            ctl_fail_usage(error, "'%s' could be %s or %s; write the whole name", word, found->name,
                           member->name);
            return NULL;
        }
        found = member;
    }

    g_auto(GStrv) names = g_strv_builder_end(builder);

    if (!found)
        ctl_fail_unknown(error, "member", word, (const char *const *)names);
    return found;
}

static json_t *read_bytes(const char *text, GError **error)
{
    g_autoptr(GByteArray) bytes = *text ? tdad_text_parse_hex(text, error) : g_byte_array_new();
    json_t *json = bytes ? json_array() : NULL;

    for (unsigned i = 0; bytes && i < bytes->len; i++)
        json_array_append_new(json, json_integer(bytes->data[i]));
    return json;
}

static json_t *read_strings(const char *text)
{
    g_auto(GStrv) items = g_strsplit(text, ",", -1);
    json_t *json = json_array();

    for (size_t i = 0; items[i]; i++)
        json_array_append_new(json, json_string(g_strstrip(items[i])));
    return json;
}

static json_t *read_number(const GDBusArgInfo *argument, const char *text, GError **error)
{
    int64_t number;
    uint16_t physical;

    if (argument->signature[0] == 'q' && strchr(text, '.'))
        return tdad_cec_physical_parse(text, &physical, error) ? json_integer(physical) : NULL;
    if (tdad_text_parse_number(text, &number, NULL))
        return json_integer(number);
    if (g_str_equal(argument->name, "time") ? ctl_parse_time(text, CTL_DAY_NEXT, &number, error)
                                            : tdad_text_parse_number(text, &number, error))
        return json_integer(number);
    return NULL;
}

/* Converts an argument to JSON, so that the socket's checks of type and range can be reused. */
static json_t *read_value(const GDBusArgInfo *argument, const char *text, GError **error)
{
    const char *type = argument->signature;
    json_error_t cause;
    bool truth;

    if (g_str_equal(type, "s"))
        return json_string(text);
    if (g_str_equal(type, "b"))
        return ctl_parse_bool("the value", text, &truth, error) ? json_boolean(truth) : NULL;
    if (strchr("ynqiuxt", type[0]))
        return read_number(argument, text, error);
    if (g_str_equal(type, "ay") && text[0] != '[')
        return read_bytes(text, error);
    if (g_str_equal(type, "as") && text[0] != '[')
        return read_strings(text);

    json_t *json = json_loads(text, JSON_DECODE_ANY, &cause);

    if (!json)
        ctl_fail_usage(error, "'%s' is not JSON: %s", text, cause.text);
    return json;
}

/*
 * If *word has the form NAME=VALUE and NAME is an argument, returns that argument and advances
 * *word to VALUE. Otherwise returns NULL.
 */
static const GDBusArgInfo *take_name(GDBusArgInfo *const *arguments, const char **word)
{
    const char *equals = strchr(*word, '=');
    g_autofree char *name = g_strndup(*word, strcspn(*word, "="));

    for (unsigned i = 0; equals && i < CTL_COUNT(arguments); i++) {
        if (tdad_text_same_name(name, arguments[i]->name)) {
            *word = equals + 1;
            return arguments[i];
        }
    }
    return NULL;
}

static const GDBusArgInfo *first_missing(GDBusArgInfo *const *arguments, const json_t *given)
{
    for (unsigned i = 0; i < CTL_COUNT(arguments); i++)
        if (!json_object_get(given, arguments[i]->name))
            return arguments[i];
    return NULL;
}

static GVariant *read_arguments(Ctl *ctl, const Member *member, GError **error)
{
    GDBusArgInfo *const *arguments = member->method ? member->method->in_args : NULL;
    g_autofree char *takes = CTL_COUNT(arguments) ? format_arguments(arguments) : g_strdup("none");
    g_autoptr(json_t) given = json_object();

    for (unsigned i = 1; i < ctl_argument_count(ctl); i++) {
        const char *word = ctl_argument(ctl, i);
        const GDBusArgInfo *named = take_name(arguments, &word);
        const GDBusArgInfo *argument = named ? named : first_missing(arguments, given);

        if (!argument || json_object_get(given, argument->name)) {
            ctl_fail_usage(error, "'%s' is one argument too many: %s takes %s",
                           ctl_argument(ctl, i), member->name, takes);
            return NULL;
        }
        if (json_object_set_new(given, argument->name, read_value(argument, word, error)) != 0) {
            g_prefix_error(error, "%s: ", argument->name);
            return NULL;
        }
    }
    if (first_missing(arguments, given)) {
        ctl_fail_usage(error, "%s is missing: %s takes %s", first_missing(arguments, given)->name,
                       member->name, takes);
        return NULL;
    }
    return tdad_json_to_arguments(given, arguments, NULL, error);
}

static bool invoke(Ctl *ctl, const Member *member, GVariant *arguments, GError **error)
{
    g_autoptr(GVariant) results = member->method ? ctl_call(ctl, member->name, arguments, error)
                                                 : ctl_property(ctl, member->name, error);

    if (results && member->property)
        ctl_put_variant(ctl_result(ctl), member->property->name, results);
    for (size_t i = 0; results && member->method && i < g_variant_n_children(results); i++) {
        g_autoptr(GVariant) value = g_variant_get_child_value(results, i);

        ctl_put_variant(ctl_result(ctl), member->method->out_args[i]->name, value);
    }
    return results != NULL;
}

static bool run(Ctl *ctl, GError **error)
{
    g_autoptr(GArray) members = list_members();
    const char *word = ctl_argument(ctl, 0);

    if (ctl_argument_count(ctl) <= 1 && put_members(ctl, members, word))
        return true;

    const Member *member = find_member(members, word, error);
    g_autoptr(GVariant) arguments = member ? read_arguments(ctl, member, error) : NULL;

    return arguments && invoke(ctl, member, arguments, error);
}

static void complete(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    g_autoptr(GArray) members = list_members();

    for (unsigned i = 0; index == 0 && i < members->len; i++)
        g_strv_builder_add(words, g_array_index(members, Member, i).name);
}

const CtlCommand ctl_call_command = {
    .name = "call",
    .group = CTL_GROUP_DEBUG,
    .summary = "Call any method of the API, or read a property",
    .usage = "[MEMBER] [ARGUMENT...]",
    .description = "MEMBER is a method or property, such as Cec1.Poll. You can leave out the "
                   "interface if only one has a member of that name. With no MEMBER, or with only "
                   "an interface's name, the command lists the members and their D-Bus types.\n"
                   "Give the arguments in order, or as NAME=VALUE. Write bytes (ay) in hex, a list "
                   "of strings (as) with commas, and a boolean as yes or no. A time can be written "
                   "as for 'tdactl alarm set'. Anything else is a number, text or JSON. With "
                   "--json, the results have the same names and form as on the socket.",
    .complete = complete,
    .examples = CTL_EXAMPLES({"tdactl call cec", "List the members of Cec1"},
                             {"tdactl call Cec1.Poll 0", "Check whether a TV is present"},
                             {"tdactl call Request 40:8f replyOpcode=0x90 timeoutMsec=1000",
                              "Ask the TV for its power status"},
                             {"tdactl call PhysicalAddress", "Read a property"}),
    .run = run,
};
