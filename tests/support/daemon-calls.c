/* Calls, properties and events of the daemon under test, written as text. */
#include "support/daemon.h"

#include "api/schema.h"
#include "base/text.h"
#include "support/loop.h"

static gboolean expand_bytes(const GMatchInfo *match, GString *result, gpointer unused)
{
    g_autofree char *hex = g_match_info_fetch(match, 1);
    g_auto(GStrv) bytes = g_strsplit(hex, ":", -1);

    g_string_append_c(result, '[');
    for (char **byte = bytes; *byte; byte++)
        g_string_append_printf(result, byte == bytes ? "0x%s" : ", 0x%s", *byte);
    g_string_append_c(result, ']');
    return FALSE;
}

GVariant *test_arguments(const char *member, const char *text)
{
    g_auto(GStrv) names = g_strsplit(member, ".", 2);
    GDBusInterfaceInfo *interface = tdad_schema_find(names[0]);
    const GDBusMethodInfo *method =
        interface ? g_dbus_interface_info_lookup_method(interface, names[1]) : NULL;
    g_autoptr(GRegex) bytes = g_regex_new("<((?:[0-9a-f]{2}:?)*)>", 0, 0, NULL);
    g_autofree char *expanded =
        g_regex_replace_eval(bytes, text ? text : "", -1, 0, 0, expand_bytes, NULL, NULL);
    g_autoptr(GVariantType) type = NULL;
    g_autofree char *tuple = NULL;
    g_autoptr(GError) error = NULL;
    GVariant *arguments;

    if (!method)
        g_error("there is no method %s", member);
    type = tdad_schema_tuple_type(method->in_args);
    tuple = g_strdup_printf("(%s%s)", expanded, g_variant_type_n_items(type) == 1 ? "," : "");
    arguments = g_variant_parse(type, tuple, NULL, NULL, &error);
    if (!arguments)
        g_error("%s%s: %s", member, tuple, error->message);
    return arguments;
}

static void print_value(GString *text, GVariant *value);

static void print_children(GString *text, GVariant *value, const char *open, const char *between,
                           const char *close)
{
    g_string_append(text, open);
    for (gsize i = 0; i < g_variant_n_children(value); i++) {
        g_autoptr(GVariant) child = g_variant_get_child_value(value, i);

        g_string_append(text, i ? between : "");
        print_value(text, child);
    }
    g_string_append(text, close);
}

static void print_value(GString *text, GVariant *value)
{
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_BYTESTRING)) {
        g_autofree char *hex =
            tdad_text_format_hex(g_variant_get_data(value), g_variant_get_size(value));

        g_string_append_printf(text, "<%s>", hex);
    } else if (g_variant_is_of_type(value, G_VARIANT_TYPE_BYTE)) {
        g_string_append_printf(text, "%u", g_variant_get_byte(value));
    } else if (g_variant_is_of_type(value, G_VARIANT_TYPE_DICTIONARY)) {
        print_children(text, value, "{", ", ", "}");
    } else if (g_variant_is_of_type(value, G_VARIANT_TYPE_DICT_ENTRY)) {
        print_children(text, value, "", ": ", "");
    } else if (g_variant_is_of_type(value, G_VARIANT_TYPE_ARRAY)) {
        print_children(text, value, "[", ", ", "]");
    } else if (g_variant_is_container(value)) {
        print_children(text, value, "", ", ", "");
    } else {
        g_variant_print_string(value, text, FALSE);
    }
}

char *test_print(GVariant *value)
{
    GString *text = g_string_new(NULL);

    print_value(text, value);
    return g_string_free(text, FALSE);
}

static GVariant *try_call(TestDaemon *daemon, const char *member, const char *arguments,
                          GError **error)
{
    g_autoptr(GVariant) tuple = test_arguments(member, arguments);

    return tdad_client_call(daemon->client, daemon->device, member, tuple, error);
}

GVariant *test_call(TestDaemon *daemon, const char *member, const char *arguments)
{
    g_autoptr(GError) error = NULL;
    GVariant *results = try_call(daemon, member, arguments, &error);

    if (!results)
        g_error("%s(%s) failed: %s", member, arguments, error->message);
    return results;
}

void test_do(TestDaemon *daemon, const char *member, const char *format, ...)
{
    g_autofree char *arguments = NULL;
    va_list values;

    va_start(values, format);
    arguments = format ? g_strdup_vprintf(format, values) : g_strdup("");
    va_end(values);
    g_variant_unref(test_call(daemon, member, arguments));
}

void test_returns(TestDaemon *daemon, const char *member, const char *arguments,
                  const char *results)
{
    g_autoptr(GVariant) tuple = test_call(daemon, member, arguments);
    g_autofree char *text = test_print(tuple);

    if (!g_str_equal(text, results))
        g_error("%s(%s) gave %s, not %s", member, arguments, text, results);
}

void test_fails(TestDaemon *daemon, const char *member, const char *arguments, TdadError code,
                const char *words)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) results = try_call(daemon, member, arguments, &error);

    if (results)
        g_error("%s(%s) did not fail with %s", member, arguments, tdad_error_code_name(code));
    if (!g_error_matches(error, TDAD_ERROR, (int)code) || (words && !strstr(error->message, words)))
        g_error("%s(%s) failed with %s \"%s\", not with %s \"%s\"", member, arguments,
                tdad_error_code_name(tdad_error_code(error)), error->message,
                tdad_error_code_name(code), words ? words : "");
}

static char *try_property(TestDaemon *daemon, const char *property)
{
    g_auto(GStrv) names = g_strsplit(property, ".", 2);
    g_autoptr(GVariant) all =
        tdad_client_get_properties(daemon->client, daemon->device, names[0], NULL);
    g_autoptr(GVariant) value = all ? g_variant_lookup_value(all, names[1], NULL) : NULL;

    return value ? test_print(value) : NULL;
}

char *test_property(TestDaemon *daemon, const char *property)
{
    char *text = try_property(daemon, property);

    if (!text)
        g_error("%s has no %s", daemon->device, property);
    return text;
}

void test_wait_property(TestDaemon *daemon, const char *property, const char *pattern)
{
    for (const int64_t began = g_get_monotonic_time();;) {
        g_autofree char *text = try_property(daemon, property);
        g_autofree char *what = g_strdup_printf("%s=%s; it is %s", property, pattern, text);

        if (text && g_pattern_match_simple(pattern, text))
            return;
        test_iterate(began, what);
    }
}

uint64_t test_counter(TestDaemon *daemon, const char *name)
{
    g_autoptr(GVariant) results = test_call(daemon, "Device1.GetCounters", "");
    g_autoptr(GVariant) counters = g_variant_get_child_value(results, 0);
    guint64 value;

    if (!g_variant_lookup(counters, name, "t", &value))
        g_error("there is no counter %s", name);
    return value;
}

static void on_event(TestDaemon *daemon, const TdadEvent *event)
{
    const char *interface = tdad_schema_short_name(event->interface);
    GVariantIter changes;
    const char *name;
    GVariant *value;

    if (!g_str_equal(event->device, daemon->device))
        return;
    if (event->kind == TDAD_EVENT_SIGNAL) {
        g_autofree char *arguments = test_print(event->values);

        g_ptr_array_add(
            daemon->events,
            g_strchomp(g_strdup_printf("%s.%s %s", interface, event->signal->name, arguments)));
    } else if (event->kind == TDAD_EVENT_PROPERTIES) {
        g_variant_iter_init(&changes, event->values);
        while (g_variant_iter_loop(&changes, "{&sv}", &name, &value)) {
            g_autofree char *text = test_print(value);

            g_ptr_array_add(daemon->events, g_strdup_printf("%s.%s=%s", interface, name, text));
        }
    } else {
        g_ptr_array_add(
            daemon->events,
            g_strconcat(interface, event->kind == TDAD_EVENT_ADDED ? " added" : " removed", NULL));
    }
}

void test_record_events(TestDaemon *daemon, TdadClient *client)
{
    g_signal_connect_swapped(client, "event", G_CALLBACK(on_event), daemon);
}

void test_expect(TestDaemon *daemon, const char *pattern)
{
    g_autoptr(GString) what = g_string_new(pattern);
    const int64_t began = g_get_monotonic_time();

    g_string_append(what, "; instead came:");
    for (guint i = 0;; i++) {
        while (i == daemon->events->len)
            test_iterate(began, what->str);
        if (g_pattern_match_simple(pattern, daemon->events->pdata[i])) {
            g_ptr_array_remove_range(daemon->events, 0, i + 1);
            return;
        }
        g_string_append_printf(what, "\n  %s", (const char *)daemon->events->pdata[i]);
    }
}

/* On both transports, the events that were emitted before a reply arrive ahead of it. */
static void catch_up(TestDaemon *daemon)
{
    g_variant_unref(test_call(daemon, "Device1.GetCounters", ""));
}

unsigned test_count_events(TestDaemon *daemon, const char *pattern)
{
    unsigned count = 0;

    catch_up(daemon);
    for (guint i = 0; i < daemon->events->len; i++)
        count += g_pattern_match_simple(pattern, daemon->events->pdata[i]) ? 1 : 0;
    return count;
}

void test_forget_events(TestDaemon *daemon)
{
    catch_up(daemon);
    g_ptr_array_set_size(daemon->events, 0);
}

void test_sim_set(TestDaemon *daemon, const char *name, const char *value)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) results = tdad_client_call(daemon->client, daemon->device, "Simulator1.Set",
                                                   g_variant_new("(ss)", name, value), &error);

    g_assert_no_error(error);
    g_assert_nonnull(results);
}

char *test_sim_get(TestDaemon *daemon, const char *name)
{
    g_autofree char *arguments = g_strdup_printf("'%s'", name);
    g_autoptr(GVariant) results = test_call(daemon, "Simulator1.Get", arguments);
    char *value;

    g_variant_get(results, "(s)", &value);
    return value;
}

void test_sim_wait(TestDaemon *daemon, const char *name, const char *value)
{
    for (const int64_t began = g_get_monotonic_time();;) {
        g_autofree char *now = test_sim_get(daemon, name);
        g_autofree char *what = g_strdup_printf("%s=%s; it is %s", name, value, now);

        if (g_str_equal(now, value))
            return;
        test_iterate(began, what);
    }
}

void test_advance(TestDaemon *daemon, int64_t duration)
{
    test_do(daemon, "Simulator1.AdvanceTime", "%" G_GINT64_FORMAT, duration);
}
