/* Tests that the socket client orders replies and events as a single D-Bus connection does. */
#include "client/client.h"
#include "support/loop.h"
#include "support/varlink-server.h"

typedef struct {
    uint64_t events;
    uint64_t missed;
    unsigned closings;
} Tally;

static void on_event(Tally *tally, const TdadEvent *event)
{
    uint64_t number;

    g_variant_get_child(event->values, 1, "t", &number);
    g_assert_cmpuint(number, ==, tally->events + tally->missed);
    tally->events++;
}

static void on_missed(Tally *tally, guint64 count)
{
    tally->missed += count;
}

static void on_closed(Tally *tally, const GError *error)
{
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CLOSED);
    tally->closings++;
}

static TdadClient *connect_client(TestServer *server, Tally *tally)
{
    TdadClient *client = tdad_client_new_socket(server->path, NULL);

    g_signal_connect_swapped(client, "event", G_CALLBACK(on_event), tally);
    g_signal_connect_swapped(client, "missed", G_CALLBACK(on_missed), tally);
    g_signal_connect_swapped(client, "closed", G_CALLBACK(on_closed), tally);
    g_assert_true(tdad_client_subscribe(client, NULL));
    return client;
}

static void start_transmit(TestServer *server, TdadClient *client, GAsyncResult **result)
{
    tdad_client_call_async(client, "hdmi0", "Cec1.Transmit", g_variant_new_parsed("([byte 64],)"),
                           test_store_result, result);
    TEST_WAIT_UNTIL(server->held.length > 0);
}

static void test_reply_follows_events(void)
{
    g_autoptr(TestServer) server = test_server_new();
    Tally tally = {0};
    g_autoptr(TdadClient) client = connect_client(server, &tally);

    for (unsigned i = 0; i < 10000; i++)
        test_server_emit(server, i);

    g_autoptr(GVariant) devices = tdad_client_list_devices(client, NULL);
    g_autofree char *text = g_variant_print(devices, FALSE);

    g_assert_cmpstr(text, ==, "{'hdmi0': ['org.tdad.Cec1']}");
    g_assert_cmpuint(tally.missed, >, 0);
    g_assert_cmpuint(tally.events + tally.missed, ==, 10000);
}

static void test_reads_overtake(void)
{
    g_autoptr(TestServer) server = test_server_new();
    Tally tally = {0};
    g_autoptr(TdadClient) client = connect_client(server, &tally);
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    start_transmit(server, client, &result);
    for (unsigned i = 0; i < 40; i++) {
        g_autoptr(GVariant) properties = tdad_client_get_properties(client, "hdmi0", "Cec1", NULL);
        g_autofree char *text = g_variant_print(properties, FALSE);

        g_assert_cmpstr(text, ==, "{'PhysicalAddress': <uint16 0>}");
    }
    tdad_call_fail(g_queue_pop_head(&server->held), TDAD_ERROR_NOT_ACKNOWLEDGED, "no TV");
    test_server_settle();
    g_assert_nonnull(result);
    g_assert_null(tdad_client_call_finish(client, result, &error));
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_NOT_ACKNOWLEDGED);
    g_assert_cmpstr(error->message, ==, "no TV");
}

static void poll_from_handler(TdadClient *client, const TdadEvent *event, gpointer data)
{
    g_autoptr(GVariant) results =
        tdad_client_call(client, "hdmi0", "Cec1.Poll", g_variant_new("(y)", 0), NULL);

    g_assert_nonnull(results);
}

static void test_call_from_handler(void)
{
    g_autoptr(TestServer) server = test_server_new();
    Tally tally = {0};
    g_autoptr(TdadClient) client = connect_client(server, &tally);

    g_signal_connect(client, "event", G_CALLBACK(poll_from_handler), NULL);
    test_server_emit(server, 0);
    test_server_emit(server, 1);
    TEST_WAIT_UNTIL(server->polls == 2);
    g_assert_cmpuint(tally.events, ==, 2);
}

static void test_daemon_goes(void)
{
    g_autoptr(TestServer) server = test_server_new();
    Tally tally = {0};
    g_autoptr(TdadClient) client = connect_client(server, &tally);
    g_autoptr(GAsyncResult) result = NULL;
    g_autoptr(GError) error = NULL;

    start_transmit(server, client, &result);
    test_server_emit(server, 0);
    tdad_varlink_server_close(server->server);
    TEST_WAIT_UNTIL(tally.closings > 0 && result);
    test_server_settle();
    g_assert_cmpuint(tally.closings, ==, 1);
    g_assert_cmpuint(tally.events, ==, 1);
    g_assert_null(tdad_client_call_finish(client, result, NULL));

    g_assert_null(tdad_client_list_devices(client, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_CLOSED);
    g_clear_error(&error);
    g_assert_null(tdad_client_new_socket(server->path, &error));
    g_assert_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND);
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/socket-client/reply-comes-after-all-earlier-events",
                    test_reply_follows_events);
    g_test_add_func("/socket-client/reads-overtake-a-slow-call", test_reads_overtake);
    g_test_add_func("/socket-client/event-handler-may-make-a-call", test_call_from_handler);
    g_test_add_func("/socket-client/daemon-exit-is-reported-once", test_daemon_goes);
    return g_test_run();
}
