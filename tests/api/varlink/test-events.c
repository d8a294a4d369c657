/* Tests subscriptions on the socket: filters, slow readers, and how an event stream ends. */
#include <sys/socket.h>

#include "support/loop.h"
#include "support/varlink-server.h"

#define FLOOD 10000

static void test_event_is_written_at_once(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);
    char byte;

    test_varlink_subscribe(link, "{}");
    shutdown(link->fd, SHUT_WR);
    test_server_settle();
    test_server_emit(server, 5);
    g_assert_cmpint(recv(link->fd, &byte, 1, MSG_PEEK), ==, 1);
    g_assert_false(g_main_context_pending(NULL));
    test_varlink_expect(link, "{'parameters':{'event':{'device':'hdmi0','interface':'org.tdad.Cec',"
                              "'kind':'signal','name':'MessageReceived',"
                              "'values':{'message':[15,54],'usec':5}}},'continues':true}");
}

/* Ends the stream, and returns one letter for each event that it delivered. */
static char *collect(TestVarlink *link)
{
    static const char *const marks[] = {"Received", "Sent", "properties", "added", "removed"};
    GString *letters = g_string_new("");

    test_varlink_send(link, "{" TEST_POLL_TV "}");
    for (;;) {
        g_autofree char *message = test_varlink_read(link);

        if (g_str_equal(message, "{\"parameters\":{}}"))
            break;
        for (size_t i = 0; i < G_N_ELEMENTS(marks); i++)
            if (strstr(message, marks[i]))
                g_string_append_c(letters, *marks[i]);
    }
    test_varlink_expect(link, TEST_TV_IS_PRESENT);
    return g_string_free(letters, FALSE);
}

static void test_filters(void)
{
    static const char *const cases[][2] = {
        {"{}", "RSpar"},
        {"{'names':[],'values':{},'device':null}", "RSpar"},
        {"{'device':'hdmi0'}", "RSp"},
        {"{'names':['Cec']}", "RSpar"},
        {"{'names':['Device']}", ""},
        {"{'names':['org.tdad.Cec.MessageSent']}", "S"},
        {"{'names':['Cec.MessageReceived','Cec.PhysicalAddress']}", "Rpa"},
        {"{'names':['Cec.LogicalAddresses']}", ""},
        {"{'values':{'message':[15,54]}}", "R"},
        {"{'values':{'usec':1}}", "RS"},
        {"{'values':{'usec':1,'result':'Timeout'}}", ""},
        {"{'device':'hdmi0','values':{'PhysicalAddress':4096}}", "p"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(TestServer) server = test_server_new();
        g_autoptr(TestVarlink) link = test_varlink_open(server->path);

        test_varlink_subscribe(link, cases[i][0]);
        test_server_emit(server, 1);
        tdad_export_emit(server->cec, "MessageSent", "(@ayst)", g_variant_new_parsed("[byte 64]"),
                         "ok", (guint64)1);
        server->physical_address = 0x1000;
        tdad_export_refresh(server->cec);
        g_object_unref(test_server_add_device(server, "hdmi1"));
        tdad_registry_publish(server->registry);

        g_autofree char *letters = collect(link);

        g_assert_cmpstr(letters, ==, cases[i][1]);
    }
}

/* Reads events numbered from 0 until the first gap, and returns the first missing number. */
static int64_t read_up_to_gap(TestVarlink *link, json_int_t *missed)
{
    for (int64_t number = 0;; number++) {
        g_autofree char *text = test_varlink_read(link);
        g_autoptr(json_t) reply = json_loads(text, 0, NULL);
        json_int_t usec = -1;

        if (json_unpack(reply, "{s{sI}}", "parameters", "missed", missed) == 0)
            return number + *missed;
        json_unpack(reply, "{s{s{s{sI}}}}", "parameters", "event", "values", "usec", &usec);
        g_assert_cmpint(usec, ==, number);
    }
}

static void test_slow_reader(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);
    g_autoptr(TestVarlink) other = test_varlink_open(server->path);
    json_int_t missed;

    test_varlink_subscribe(link, "{}");
    for (unsigned i = 0; i < FLOOD; i++)
        test_server_emit(server, i);
    test_server_settle();

    g_assert_cmpint(read_up_to_gap(link, &missed), ==, FLOOD);
    g_assert_cmpint(missed, >, FLOOD / 2);
    g_assert_cmpint(test_varlink_counter(other, "eventsMissed"), ==, missed);
    test_server_emit(server, FLOOD);
    test_varlink_expect(link, "*'usec':%d}*", FLOOD);
}

static void test_subscription_waits_its_turn(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);

    test_varlink_send(link, "{" TEST_TRANSMIT "}");
    test_varlink_send(link, "{'method':'org.tdad.Events.Subscribe','more':true}");
    test_varlink_send(link, "{" TEST_POLL_TV ",'oneway':true}");
    TEST_WAIT_UNTIL(server->polls == 1);
    test_server_emit(server, 1);
    test_server_release(server);
    test_varlink_send(link, "{" TEST_POLL_TV ",'oneway':true}");
    TEST_WAIT_UNTIL(server->polls == 2);
    test_server_emit(server, 2);

    test_varlink_expect(link, "{'parameters':{}}");
    test_varlink_expect(link, "*'subscribed':true*");
    test_varlink_expect(link, "*'usec':2}*");
}

static void test_departed_subscribers(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) deaf = test_varlink_open(server->path);
    g_autoptr(TestVarlink) other = test_varlink_open(server->path);
    TestVarlink *gone = test_varlink_open(server->path);

    test_varlink_subscribe(deaf, "{}");
    test_varlink_subscribe(gone, "{}");
    g_assert_cmpint(test_varlink_counter(other, "subscribers"), ==, 2);
    shutdown(deaf->fd, SHUT_RD);
    test_varlink_free(gone);
    test_server_emit(server, 1);
    test_server_settle();
    g_assert_cmpint(test_varlink_counter(other, "subscribers"), ==, 0);
    g_assert_cmpint(test_varlink_counter(other, "connections"), ==, 1);
}

static void test_stream_ends_with_reason(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);

    test_varlink_subscribe(link, "{}");
    tdad_varlink_server_close(server->server);
    test_varlink_expect(link, "{'error':'org.tdad.Error.Cancelled',*tdad is stopping*");
    test_varlink_expect_end(link);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/varlink/event-is-written-without-a-turn-of-the-loop",
                    test_event_is_written_at_once);
    g_test_add_func("/varlink/filters-choose-events", test_filters);
    g_test_add_func("/varlink/slow-reader-is-told-what-it-missed", test_slow_reader);
    g_test_add_func("/varlink/subscription-starts-in-turn-and-outlasts-oneway-calls",
                    test_subscription_waits_its_turn);
    g_test_add_func("/varlink/departed-subscribers-are-forgotten", test_departed_subscribers);
    g_test_add_func("/varlink/stream-ends-with-its-reason", test_stream_ends_with_reason);
    return g_test_run();
}
