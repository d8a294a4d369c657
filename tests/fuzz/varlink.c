/* Fuzz target for the bytes that one client writes to the Varlink socket. */
#include <sys/epoll.h>
#include <sys/socket.h>

#include "api/schema.h"
#include "api/varlink/methods.h"
#include "target.h"

/* Values parsed from JSON must survive being converted to JSON and back. */
static void check_conversion(const TdadVarlinkRequest *request)
{
    const char *dot = strrchr(request->method, '.');
    g_autofree char *name = g_strndup(request->method, dot ? dot - request->method : 0);
    GDBusInterfaceInfo *interface = tdad_json_find_interface(name);
    const GDBusMethodInfo *method =
        interface ? g_dbus_interface_info_lookup_method(interface, dot + 1) : NULL;
    g_autoptr(GVariant) tuple =
        method ? tdad_json_to_arguments(request->parameters, method->in_args, NULL, NULL) : NULL;

    if (!tuple)
        return;

    g_autoptr(GVariantType) type = tdad_schema_tuple_type(method->in_args);
    g_autoptr(json_t) json = tdad_json_from_arguments(method->in_args, tuple);
    const char *key;
    json_t *value;

    g_assert_true(g_variant_is_of_type(tuple, type));
    json_object_foreach(json, key, value)
    {
        g_assert_true(json_equal(value, json_object_get(request->parameters, key)));
    }
}

/* Returns how many replies the client must get. The GString's own terminating NUL is not input. */
static unsigned check_requests(const GString *input)
{
    const char *end = input->str + input->len;
    const char *text = input->str;
    unsigned owed = 0;

    for (; strchr(text, '\0') < end; text = strchr(text, '\0') + 1) {
        g_auto(TdadVarlinkRequest) request = {0};
        g_autoptr(GBytes) refusal = tdad_varlink_request_parse(&request, text);

        if (!refusal)
            check_conversion(&request);
        owed += !request.oneway;
    }
    return owed + (text[strspn(text, " \t\r\n")] != '\0');
}

static bool receive(int fd, GString *output)
{
    char buffer[4096];
    const size_t before = output->len;

    for (ssize_t count; (count = recv(fd, buffer, sizeof buffer, MSG_DONTWAIT)) > 0;)
        g_string_append_len(output, buffer, count);
    return output->len > before;
}

static void offer_event(TdadVarlinkShared *shared)
{
    GDBusInterfaceInfo *interface = tdad_schema_find("Cec1");
    g_autoptr(GVariant) values =
        g_variant_ref_sink(g_variant_new("(^ayt)", "\x0f\x36", (guint64)5));
    const TdadEvent event = {TDAD_EVENT_SIGNAL, "hdmi0", interface,
                             g_dbus_interface_info_lookup_signal(interface, "MessageReceived"),
                             values};
    g_autoptr(GBytes) encoded = NULL;

    if (shared->subscribers.head)
        tdad_varlink_connection_send_event(shared->subscribers.head->data, &event, &encoded);
}

/* The device has no handlers, so a call that passes every check is answered with NotSupported. */
static GString *converse(const GString *input)
{
    g_autoptr(TdadRegistry) registry = tdad_registry_new();
    G_GNUC_UNUSED g_autoptr(TdadExport) export =
        tdad_export_new(registry, "hdmi0", &(const TdadHandlers){"Cec1"}, NULL);
    g_autoptr(GSource) source = g_idle_source_new();
    TdadVarlinkShared shared = {
        .registry = registry,
        .dispatch = tdad_varlink_dispatch,
        .epoll = epoll_create1(EPOLL_CLOEXEC),
        .source = source,
    };
    GString *output = g_string_new(NULL);
    int fds[2];

    tdad_registry_publish(registry);
    g_assert_no_errno(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, fds));
    g_assert_cmpint(send(fds[0], input->str, input->len, MSG_DONTWAIT), ==, input->len);
    shutdown(fds[0], SHUT_WR);
    tdad_varlink_connection_open(&shared, fds[1]);
    /* One main loop iteration reads the input, and a later one reads the end of file. */
    for (unsigned quiet = 0; shared.connections.head && quiet < 2;) {
        tdad_varlink_connection_run(shared.connections.head->data, EPOLLIN | EPOLLOUT);
        quiet = receive(fds[0], output) ? 0 : quiet + 1;
    }
    g_assert_cmpuint(shared.connections.length, ==, shared.subscribers.length);
    offer_event(&shared);
    if (shared.connections.head)
        tdad_varlink_connection_shut_down(shared.connections.head->data);
    receive(fds[0], output);
    close(fds[0]);
    close(shared.epoll);
    return output;
}

bool fuzz_varlink(const uint8_t *data, size_t size)
{
    g_autoptr(GString) input = g_string_new_len((const char *)data, (gssize)size);
    g_autoptr(GString) output = converse(input);
    unsigned answers = 0;
    bool accepted = true;

    for (size_t at = 0; at < output->len; at += strlen(output->str + at) + 1) {
        g_autoptr(json_t) reply = json_loads(output->str + at, 0, NULL);
        const char *name = json_string_value(json_object_get(reply, "error"));
        json_t *parameters = json_object_get(reply, "parameters");

        g_assert_true(json_is_object(parameters));
        answers += !json_is_true(json_object_get(reply, "continues"));
        if (!name)
            continue;
        g_assert_cmpuint(json_string_length(json_object_get(parameters, "message")), >, 0);
        accepted &= g_str_has_suffix(name, ".NotSupported") || g_str_has_suffix(name, ".Cancelled");
    }
    g_assert_cmpuint(answers, ==, check_requests(input));
    return accepted;
}
