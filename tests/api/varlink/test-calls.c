/* Tests the order and limits of calls on the socket, and what happens when a client disconnects. */
#include <sys/socket.h>

#include "api/varlink/connection.h"
#include "support/loop.h"
#include "support/varlink-server.h"

static TdadPeer *wait_for_caller(TestServer *server)
{
    TEST_WAIT_UNTIL(server->held.length > 0);
    return g_object_ref(tdad_call_get_peer(g_queue_peek_head(&server->held)));
}

static void test_pipelining(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);

    test_varlink_send(link, "{" TEST_TRANSMIT "}");
    test_varlink_send(link, "{" TEST_TRANSMIT "}");
    test_varlink_send(link, "{" TEST_POLL_TV ",'oneway':true}");
    test_varlink_send(link, "{'method':'org.tdad.Cec.Nothing','oneway':true}");
    test_varlink_send(link, "nonsense");
    test_varlink_send(link, "{" TEST_POLL_TV ",'more':true}");
    TEST_WAIT_UNTIL(server->polls == 2);

    tdad_call_fail(g_queue_pop_tail(&server->held), TDAD_ERROR_LINE_BUSY, "second");
    test_server_release(server);
    test_varlink_expect(link, "{'parameters':{}}");
    test_varlink_expect(link,
                        "{'error':'org.tdad.Error.LineBusy','parameters':{'message':'second'}}");
    test_varlink_expect(link, "*MalformedMessage*");
    test_varlink_expect(link, TEST_TV_IS_PRESENT);
}

static void test_call_in_pieces(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);
    g_autofree char *call = g_strdelimit(g_strdup("{" TEST_POLL_TV "}"), "'", '"');

    for (size_t i = 0; i <= strlen(call); i++) {
        g_assert_cmpuint(server->polls, ==, 0);
        test_varlink_write(link, call + i, 1);
        test_server_settle();
    }
    test_varlink_expect(link, TEST_TV_IS_PRESENT);
}

static void test_calls_under_way_are_bounded(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);
    const unsigned count = TDAD_VARLINK_MAX_CALLS + 20;

    for (unsigned i = 0; i < count; i++)
        test_varlink_send(link, "{" TEST_TRANSMIT "}");
    test_server_settle();
    g_assert_cmpuint(server->held.length, ==, TDAD_VARLINK_MAX_CALLS);
    for (unsigned i = 0; i < count; i++) {
        TEST_WAIT_UNTIL(server->held.length > 0);
        test_server_release(server);
        test_varlink_expect(link, "{'parameters':{}}");
    }
}

static void test_unread_replies_are_bounded(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);
    g_autoptr(TestVarlink) other = test_varlink_open(server->path);
    g_autofree char *call = g_strdelimit(g_strdup("{" TEST_POLL_TV "}"), "'", '"');
    unsigned sent = 0;

    do {
        while (send(link->fd, call, strlen(call) + 1, 0) > 0)
            sent++;
        test_server_settle();
        g_assert_cmpuint(sent, <, 100000);
    } while (server->polls == sent);

    test_varlink_send(other, "{" TEST_POLL_TV "}");
    test_varlink_expect(other, TEST_TV_IS_PRESENT);
    for (unsigned i = 0; i < sent; i++)
        test_varlink_expect(link, TEST_TV_IS_PRESENT);
}

static void test_half_close(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);

    test_varlink_send(link, "{" TEST_TRANSMIT "}");
    test_varlink_write(link, "\n", 1);
    shutdown(link->fd, SHUT_WR);
    g_autoptr(TdadPeer) peer = wait_for_caller(server);

    test_server_settle();
    g_assert_false(tdad_peer_is_gone(peer));
    test_server_release(server);
    test_varlink_expect(link, "{'parameters':{}}");
    test_varlink_expect_end(link);
    g_assert_true(tdad_peer_is_gone(peer));
}

static void test_oneway_outlives_client(void)
{
    g_autoptr(TestServer) server = test_server_new();
    TestVarlink *link = test_varlink_open(server->path);
    const unsigned count = TDAD_VARLINK_MAX_CALLS + 20;

    for (unsigned i = 0; i < count; i++)
        test_varlink_send(link, "{" TEST_TRANSMIT ",'oneway':true}");
    test_varlink_free(link);
    g_autoptr(TdadPeer) peer = wait_for_caller(server);

    for (unsigned i = 0; i < count; i++) {
        test_server_settle();
        g_assert_false(tdad_peer_is_gone(peer));
        g_assert_cmpuint(server->held.length, >, 0);
        test_server_release(server);
    }
    TEST_WAIT_UNTIL(tdad_peer_is_gone(peer));
}

static void test_departure(gconstpointer data)
{
    g_autoptr(TestServer) server = test_server_new();
    TestVarlink *link = test_varlink_open(server->path);

    for (unsigned i = 0; i < GPOINTER_TO_UINT(data); i++)
        test_varlink_send(link, "{" TEST_TRANSMIT "}");
    g_autoptr(TdadPeer) peer = wait_for_caller(server);

    test_server_settle();
    test_varlink_free(link);
    TEST_WAIT_UNTIL(tdad_peer_is_gone(peer));
}

static void test_close_answers_calls(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);

    test_varlink_send(link, "{" TEST_TRANSMIT "}");
    test_varlink_send(link, "{" TEST_POLL_TV "}");
    g_autoptr(TdadPeer) peer = wait_for_caller(server);

    test_server_settle();
    tdad_varlink_server_close(server->server);
    g_assert_true(tdad_peer_is_gone(peer));
    g_assert_false(g_file_test(server->path, G_FILE_TEST_EXISTS));
    test_varlink_expect(link, "{'error':'org.tdad.Error.Cancelled',*");
    test_varlink_expect(link, TEST_TV_IS_PRESENT);
    test_varlink_expect_end(link);
}

static void test_device_choice(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);
    g_autoptr(TdadExport) second = test_server_add_device(server, "hdmi1");

    g_assert_nonnull(second);
    test_varlink_send(link, "{'method':'org.tdad.Server.ListDevices'}");
    test_varlink_expect(link, "*[{'name':'hdmi0','interfaces':['org.tdad.Cec']},{'name':'hdmi1',*");
    test_varlink_send(link, "{" TEST_POLL_TV "}");
    test_varlink_expect(link, "*Error.NoSuchDevice*one of hdmi0, hdmi1*");
    test_varlink_send(link,
                      "{'method':'org.tdad.Cec.GetProperties','parameters':{'device':'hdmi1'}}");
    test_varlink_expect(link, "{'parameters':{'PhysicalAddress':0}}");
    test_varlink_send(link,
                      "{'method':'org.tdad.Device.GetCounters','parameters':{'device':'hdmi1'}}");
    test_varlink_expect(link, "*Error.NotSupported*");
}

static void test_dbus_name_gets_a_hint(void)
{
    g_autoptr(TestServer) server = test_server_new();
    g_autoptr(TestVarlink) link = test_varlink_open(server->path);

    test_varlink_send(link, "{'method':'org.tdad.Cec1.TakeInput'}");
    test_varlink_expect(link, "*InterfaceNotFound*it is called org.tdad.Cec'*");
    test_varlink_send(link, "{'method':'Clock.GetTime'}");
    test_varlink_expect(link, "*InterfaceNotFound*it is called org.tdad.Clock'*");
    test_varlink_send(link, "{'method':'org.tdad.Events.Subscribe','more':true,"
                            "'parameters':{'names':['Input1.Key']}}");
    test_varlink_expect(link, "*InvalidParameter*it is called org.tdad.Input'*");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/varlink/d-bus-name-gets-a-hint", test_dbus_name_gets_a_hint);
    g_test_add_func("/varlink/calls-start-at-once-and-are-answered-in-order", test_pipelining);
    g_test_add_func("/varlink/call-may-arrive-byte-by-byte", test_call_in_pieces);
    g_test_add_func("/varlink/calls-beyond-the-limit-wait", test_calls_under_way_are_bounded);
    g_test_add_func("/varlink/client-that-reads-no-replies-is-not-read",
                    test_unread_replies_are_bounded);
    g_test_add_func("/varlink/half-closed-client-is-answered", test_half_close);
    g_test_add_func("/varlink/oneway-calls-outlive-their-client", test_oneway_outlives_client);
    g_test_add_data_func("/varlink/peer-leaves-while-its-call-waits", GUINT_TO_POINTER(1),
                         test_departure);
    g_test_add_data_func("/varlink/peer-leaves-while-it-is-not-being-read",
                         GUINT_TO_POINTER(TDAD_VARLINK_MAX_CALLS + 1), test_departure);
    g_test_add_func("/varlink/closing-answers-every-call", test_close_answers_calls);
    g_test_add_func("/varlink/device-must-be-named-among-several", test_device_choice);
    return g_test_run();
}
