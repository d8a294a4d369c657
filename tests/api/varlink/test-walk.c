/* Tests that every member defined in data/dbus is available on the socket and has a handler. */
#include "api/schema.h"
#include "support/daemon.h"
#include "support/varlink.h"

/* The settings with which a TDA9951 has every interface. */
#define EVERYTHING "CtHpdLine=gpiochip0:21\nLsOeLine=gpiochip0:22\n"

static char *describe(TestVarlink *link, const char *interface)
{
    g_autofree char *parameters = g_strdup_printf("{'interface':'%s'}", interface);
    g_autoptr(json_t) reply =
        test_varlink_call(link, "org.varlink.service.GetInterfaceDescription", parameters);
    const char *text = NULL;

    if (json_unpack(reply, "{s{ss}}", "parameters", "description", &text) != 0)
        g_error("the socket does not describe %s", interface);
    return g_strdup(text);
}

/* Returns the member's part of an interface description, and checks that a comment precedes it. */
static char *find_member(const char *description, const char *keyword, const char *name,
                         const char *suffix)
{
    g_autofree char *pattern =
        g_strdup_printf("^# .*\n%s %s%s ?\\(.*\n(?:.+\n)*", keyword, name, suffix);
    g_autoptr(GRegex) regex = g_regex_new(pattern, G_REGEX_MULTILINE, 0, NULL);
    g_autoptr(GMatchInfo) match = NULL;

    if (!g_regex_match(regex, description, 0, &match))
        g_error("no documented %s %s%s in:\n%s", keyword, name, suffix, description);
    return g_match_info_fetch(match, 0);
}

static void assert_field(const char *member, const char *name)
{
    g_autofree char *line = g_strdup_printf("\n  %s: ", name);

    if (!strstr(member, line))
        g_error("no field %s in:\n%s", name, member);
}

static void assert_arguments(const char *member, GDBusArgInfo **arguments)
{
    for (; arguments && *arguments; arguments++)
        assert_field(member, (*arguments)->name);
}

static void assert_subscribable(TestDaemon *daemon, const char *interface, const char *member)
{
    g_autoptr(TestVarlink) link = test_varlink_open(daemon->socket);
    g_autofree char *filter = g_strdup_printf("{'names':['%s.%s']}", interface, member);

    test_varlink_subscribe(link, filter);
}

static const char *zero_of(const char *signature)
{
    if (*signature == 'a')
        return signature[1] == '{' ? "{}" : "[]";
    return *signature == 's' ? "''" : *signature == 'b' ? "false" : "0";
}

/* Zero arguments are often invalid, but an org.tdad.Error proves that a handler was reached. */
static void assert_handled(TestDaemon *daemon, const char *interface, GDBusMethodInfo *method)
{
    g_autoptr(TestVarlink) link = test_varlink_open(daemon->socket);
    g_autoptr(GString) parameters = g_string_new("{'device':'hdmi0'");
    g_autofree char *name = g_strconcat(interface, ".", method->name, NULL);
    const char *error = NULL;
    const char *message = NULL;

    for (GDBusArgInfo **each = method->in_args; each && *each; each++)
        g_string_append_printf(parameters, ",'%s':%s", (*each)->name, zero_of((*each)->signature));
    g_string_append_c(parameters, '}');

    g_autoptr(json_t) reply = test_varlink_call(link, name, parameters->str);

    if (json_unpack(reply, "{ss s{ss}}", "error", &error, "parameters", "message", &message) != 0) {
        g_autoptr(GError) misfit = NULL;
        g_autoptr(GVariant) results = tdad_json_to_arguments(json_object_get(reply, "parameters"),
                                                             method->out_args, NULL, &misfit);

        g_assert_no_error(misfit);
        g_assert_nonnull(results);
    } else if (!g_str_has_prefix(error, "org.tdad.Error.") ||
               g_str_equal(error, "org.tdad.Error.NotSupported")) {
        g_test_fail_printf("%s: %s: %s", name, error, message);
    }
}

static void check_properties(TestDaemon *daemon, const char *name, GDBusInterfaceInfo *interface,
                             const char *description)
{
    g_autoptr(TestVarlink) link = test_varlink_open(daemon->socket);
    g_autofree char *member = find_member(description, "method", "GetProperties", "");
    g_autofree char *method = g_strconcat(name, ".GetProperties", NULL);
    g_autoptr(json_t) reply = test_varlink_call(link, method, "{}");

    g_assert_cmpstr(json_string_value(json_object_get(reply, "error")), ==, NULL);
    for (GDBusPropertyInfo **each = interface->properties; each && *each; each++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GVariant) value = tdad_json_to_variant(
            json_object_get(json_object_get(reply, "parameters"), (*each)->name), (*each)->name,
            (*each)->signature, (*each)->annotations, &error);

        g_assert_no_error(error);
        g_assert_nonnull(value);
        assert_field(member, (*each)->name);
        assert_subscribable(daemon, name, (*each)->name);
    }
}

/* A signal with no arguments has no type, because systemd's parser refuses an empty one. */
static void check_signal(const char *description, const GDBusSignalInfo *signal)
{
    g_autofree char *text = NULL;

    if (signal->args && signal->args[0]) {
        text = find_member(description, "type", signal->name, "Signal");
        assert_arguments(text, signal->args);
        return;
    }
    text = g_strconcat("type ", signal->name, "Signal", NULL);
    g_assert_null(strstr(description, text));
}

static void test_interface(gconstpointer path)
{
    g_autofree char *xml = NULL;

    g_assert_true(g_file_get_contents(path, &xml, NULL, NULL));

    g_autoptr(GDBusNodeInfo) node = g_dbus_node_info_new_for_xml(xml, NULL);
    GDBusInterfaceInfo *interface = node->interfaces[0];
    g_autofree char *name = g_strndup(interface->name, strlen(interface->name) - 1);
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9951", EVERYTHING);
    g_autoptr(TestVarlink) link = test_varlink_open(daemon->socket);
    g_autofree char *description = describe(link, name);

    test_varlink_send(link, "{'method':'org.varlink.service.GetInfo'}");
    test_varlink_expect(link, "*'interfaces':[*'%s'*", name);
    test_varlink_send(link, "{'method':'org.tdad.Server.ListDevices'}");
    test_varlink_expect(link, "*'name':'hdmi0','interfaces':[*'%s'*", name);
    check_properties(daemon, name, interface, description);

    for (GDBusSignalInfo **each = interface->signals; each && *each; each++) {
        check_signal(description, *each);
        assert_subscribable(daemon, name, (*each)->name);
    }
    for (GDBusMethodInfo **each = interface->methods; each && *each; each++) {
        g_autofree char *member = find_member(description, "method", (*each)->name, "");

        assert_arguments(member, (*each)->in_args);
        assert_arguments(member, (*each)->out_args);
        assert_handled(daemon, name, *each);
    }
}

static void test_errors(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestVarlink) link = test_varlink_open(daemon->socket);
    g_autofree char *description = describe(link, "org.tdad.Error");

    for (TdadError code = 0; code < TDAD_ERROR_COUNT; code++) {
        g_autofree char *member = find_member(description, "error", tdad_error_code_name(code), "");

        g_assert_nonnull(strstr(member, "(message: string)"));
    }
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);

    /* Read the XML files from the source tree, so that a file that the build omits is noticed. */
    g_autofree char *folder = g_test_build_filename(G_TEST_DIST, "data", "dbus", NULL);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);

    g_assert_nonnull(files);
    for (const char *file; (file = g_dir_read_name(files));) {
        g_autofree char *path = g_strconcat("/socket-walk/every-member-is-served/", file, NULL);

        if (g_pattern_match_simple("org.tdad.*.xml", file))
            g_test_add_data_func_full(path, g_build_filename(folder, file, NULL), test_interface,
                                      g_free);
    }
    g_test_add_func("/socket-walk/every-error-is-declared", test_errors);
    return test_run();
}
