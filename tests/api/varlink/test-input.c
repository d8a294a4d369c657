/* Tests that bad input on the socket gets the right error, and that the connection stays usable. */
#include <sys/resource.h>
#include <sys/socket.h>

#include "api/varlink/message.h"
#include "support/loop.h"
#include "support/varlink-server.h"

#define MALFORMED(words) "{'error':'org.tdad.Server.MalformedMessage',*" words "*"
#define INVALID(name)                                                                              \
    "*'org.varlink.service.InvalidParameter','parameters':{'parameter':'" name "',*"
#define CALL(method, parameters) "{'method':'org.tdad." method "','parameters':{" parameters "}}"
#define SUBSCRIBE(parameters)                                                                      \
    "{'method':'org.tdad.Events.Subscribe','more':true,'parameters':{" parameters "}}"

static const char *const exchanges[][2] = {
    {"", MALFORMED("not valid JSON")},
    {"{'method':", MALFORMED("not valid JSON at byte 10")},
    {"{} {}", MALFORMED("not valid JSON")},
    {"]]]]{", MALFORMED("not valid JSON")},
    {"{'method':'\\", MALFORMED("not valid JSON")},
    {"[1]", MALFORMED("an object with")},
    {"{}", MALFORMED("an object with")},
    {"1e999", MALFORMED("overflow")},
    {"{'method':7}", MALFORMED("must be a string")},
    {"{'method':'a.b','method':'a.c'}", MALFORMED("duplicate")},
    {"{'method':'a.b','parameters':[]}", MALFORMED("must be an object")},
    {"{'method':'a.b','more':1}", MALFORMED("true or false")},
    {"{'method':'a.b','upgrade':true}", MALFORMED("must be false")},
    {"{'method':'a.b','address':0}", MALFORMED("arguments go in")},
    {"{'method':'\xff'}", MALFORMED("not valid UTF-8")},
    {"{'method':'\xc0\x80'}", MALFORMED("not valid UTF-8")},
    {"{'method':'\xed\xa0\x80'}", MALFORMED("not valid UTF-8")},
    {"{'method':'\\ud800'}", MALFORMED("invalid Unicode")},
    {"{'method':'\\\xc3\xa9'}", MALFORMED("invalid escape")},
    {"{'method':'a\\u0000'}", MALFORMED("u0000")},
    {"{'method':'Poll'}", "*MethodNotFound','parameters':{'method':'Poll',*"},
    {CALL("Cec.Fly", ""), "*MethodNotFound','parameters':{'method':'org.tdad.Cec.Fly',*"},
    {CALL("Events.GetProperties", ""), "*MethodNotFound*"},
    {CALL("Cec1.Poll", ""), "*InterfaceNotFound','parameters':{'interface':'org.tdad.Cec1',*"},
    {"{'method':'org.varlink.service.GetInterfaceDescription'}", INVALID("interface")},
    {"{'method':'org.varlink.service.GetInterfaceDescription','parameters':{'interface':'a.b'}}",
     "*InterfaceNotFound*"},
    {CALL("Cec.Poll", ""), INVALID("address") "is missing*"},
    {CALL("Cec.Poll", "'address':'0'"), INVALID("address") "not a string*"},
    {CALL("Cec.Poll", "'address':null"), INVALID("address")},
    {CALL("Cec.Poll", "'address':0.5"), INVALID("address")},
    {CALL("Cec.Poll", "'address':-1"), INVALID("address") "from 0 to 255, not -1*"},
    {CALL("Cec.Poll", "'address':256"), INVALID("address")},
    {CALL("Cec.Poll", "'address':18446744073709551616"), INVALID("address") "64 bits*"},
    {CALL("Cec.Poll", "'device':'a:b','address':[1e999]"), INVALID("address") "64 bits*"},
    {CALL("Cec.Poll", "'address':0,'adress':0"), INVALID("adress")},
    {CALL("Cec.Poll", "'address':0,'device':0"), INVALID("device")},
    {CALL("Cec.Poll", "'address':0,'device':'tv'"), "*NoSuchDevice*choose from hdmi0*"},
    {CALL("Cec.Transmit", "'message':[64,260]"), INVALID("message") "message[1] must*"},
    {CALL("Server.ListDevices", "'device':'hdmi0'"), INVALID("device")},
    {CALL("Events.Subscribe", ""), "*org.varlink.service.ExpectedMore*"},
    {SUBSCRIBE("'device':'tv'"), "*NoSuchDevice*"},
    {SUBSCRIBE("'names':'Cec'"), INVALID("names")},
    {SUBSCRIBE("'names':['Cec.Poll']"), INVALID("names")},
    {SUBSCRIBE("'names':['org.tdad.']"), INVALID("names")},
    {SUBSCRIBE("'values':[]"), INVALID("values")},
    {SUBSCRIBE("'values':{'usec':'now'}"), INVALID("values")},
    {SUBSCRIBE("'names':['Cec.MessageReceived'],'values':{'result':'ok'}"), INVALID("values")},

    /* Other Varlink libraries send these forms, which must be accepted. */
    {"{'method':'org.varlink.service.GetInfo','parameters':null}", "{'parameters':{'vendor':*"},
    {"\n{" TEST_POLL_TV ",'more':false,'upgrade':false,'com.example.x':1}\n", TEST_TV_IS_PRESENT},
    {CALL("Cec.Poll", "'address':0,'device':null"), TEST_TV_IS_PRESENT},
};

static void assert_served(TestVarlink *link)
{
    test_varlink_send(link, "{" TEST_POLL_TV "}");
    test_varlink_expect(link, TEST_TV_IS_PRESENT);
}

static void test_bad_calls(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);
    g_autoptr(TestVarlink) subscriber = test_varlink_open(server->path);

    test_varlink_subscribe(subscriber, "{}");
    for (size_t i = 0; i < G_N_ELEMENTS(exchanges); i++) {
        test_varlink_send(link, "%s", exchanges[i][0]);
        test_varlink_expect(link, "%s", exchanges[i][1]);
        assert_served(link);
        test_server_emit(server, i);
        test_varlink_expect(subscriber, "*'usec':%zu}*", i);
    }
    g_assert_cmpuint(server->held.length, ==, 0);
}

static void test_damaged_calls(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);
    g_autoptr(GRand) random = g_rand_new_with_seed(9950);

    for (size_t i = 0; i < 3000; i++) {
        g_autofree char *text = g_strdup(exchanges[i % G_N_ELEMENTS(exchanges)][0]);

        if (!*text || strstr(text, "Subscribe") || strstr(text, "Transmit"))
            continue;
        text[g_rand_int(random) % strlen(text)] = (char)g_rand_int_range(random, 1, 256);
        test_varlink_send(link, "%s", text);

        g_autofree char *answer = test_varlink_read(link);
        g_autoptr(json_t) reply = json_loads(answer, 0, NULL);

        g_assert_true(json_is_object(json_object_get(reply, "parameters")));
    }
    assert_served(link);
}

static void test_message_size(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);
    const int too_long[] = {65537, 1000000};

    test_varlink_send(link, "%65536s", "{" TEST_POLL_TV "}");
    test_varlink_expect(link, TEST_TV_IS_PRESENT);
    for (size_t i = 0; i < G_N_ELEMENTS(too_long); i++) {
        test_varlink_send(link, "%*s", too_long[i], "{" TEST_POLL_TV "}");
        test_varlink_expect(link, "*Error.LimitExceeded*longer than 65536 bytes*");
        assert_served(link);
    }
}

static void send_nested(TestVarlink *link, size_t levels)
{
    g_autofree char *opening = g_strnfill(levels - 1, '[');
    g_autofree char *closing = g_strnfill(levels - 1, ']');

    test_varlink_send(link, "{" TEST_POLL_TV ",'com.example.x':%s'[\\'['%s}", opening, closing);
}

static void test_nesting(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);

    send_nested(link, 33);
    test_varlink_expect(link, "*Error.LimitExceeded*more than 32 levels*");
    send_nested(link, 30000);
    test_varlink_expect(link, "*Error.LimitExceeded*more than 32 levels*");
    send_nested(link, 32);
    test_varlink_expect(link, TEST_TV_IS_PRESENT);
}

static void test_missing_nul(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);

    test_varlink_write(link, "{}\n", 3);
    shutdown(link->fd, SHUT_WR);
    test_varlink_expect(link, MALFORMED("end each one with a NUL"));
    test_varlink_expect_end(link);
}

static void test_connection_limit(void)
{
    if (!test_varlink_allow_files(2200))
        return;

    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(GPtrArray) links = g_ptr_array_new_with_free_func((GDestroyNotify)test_varlink_free);

    while (links->len < 1025) {
        g_ptr_array_add(links, test_varlink_open(server->path));
        test_server_settle();
    }
    test_varlink_expect(links->pdata[1024], "*Error.LimitExceeded*1024 connections*");
    test_varlink_expect_end(links->pdata[1024]);
    g_assert_cmpint(test_varlink_counter(links->pdata[1023], "connectionsRefused"), ==, 1);

    g_ptr_array_remove_index(links, 0);
    g_autoptr(TestVarlink) next = test_varlink_open(server->path);

    assert_served(next);
}

static void test_no_free_descriptor(void)
{
    g_autoptr(TestServer) server = test_server_new();
    struct rlimit limit;

    test_server_settle();
    g_autoptr(TestVarlink) refused = test_varlink_open(server->path);

    g_assert_no_errno(getrlimit(RLIMIT_NOFILE, &limit));
    g_assert_no_errno(setrlimit(RLIMIT_NOFILE, &(struct rlimit){refused->fd + 1, limit.rlim_max}));
    test_varlink_expect(refused, "*Error.LimitExceeded*limit on open files*");
    test_server_settle();
    g_assert_no_errno(setrlimit(RLIMIT_NOFILE, &limit));

    g_autoptr(TestVarlink) next = test_varlink_open(server->path);

    assert_served(next);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/varlink/bad-call-gets-its-error-and-others-do-not-notice", test_bad_calls);
    g_test_add_func("/varlink/damaged-call-gets-exactly-one-reply", test_damaged_calls);
    g_test_add_func("/varlink/message-may-have-64-kib", test_message_size);
    g_test_add_func("/varlink/message-may-have-32-levels", test_nesting);
    g_test_add_func("/varlink/missing-nul-is-explained", test_missing_nul);
    g_test_add_func("/varlink/connection-1025-is-told-why-it-is-refused", test_connection_limit);
    g_test_add_func("/varlink/client-is-refused-when-no-descriptor-is-free",
                    test_no_free_descriptor);
    return g_test_run();
}
