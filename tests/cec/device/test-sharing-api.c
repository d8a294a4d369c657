/* Tests the members of Cec1 that share the daemon's address, as each transport carries them. */
#include "support/daemon.h"
#include "support/varlink.h"

#define SUBSCRIPTION "{'names':['Cec.JoinedMessageReceived','Cec.JoinedMessageSent']}"

static TestVarlink *join_on_socket(TestDaemon *daemon, unsigned address)
{
    TestVarlink *link = test_varlink_open(daemon->socket);

    test_varlink_send(link,
                      "{'method':'org.tdad.Cec.JoinAddress','parameters':{'address':%u,"
                      "'physicalAddress':65535}}",
                      address);
    test_varlink_expect(link, "{'parameters':{}}");
    test_varlink_subscribe(link, SUBSCRIPTION);
    return link;
}

static void transmit_oneway(TestVarlink *link, const char *bytes, unsigned id)
{
    test_varlink_send(link,
                      "{'method':'org.tdad.Cec.TransmitJoined','oneway':true,"
                      "'parameters':{'message':[%s],'id':%u}}",
                      bytes, id);
}

static void test_calls(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);

    test_fails(daemon, "Cec1.TransmitJoined", "<10:04>, 1", TDAD_ERROR_NOT_FOUND, "JoinAddress");
    test_fails(daemon, "Cec1.JoinAddress", "16, 0", TDAD_ERROR_INVALID_ARGUMENT, "0 to 14");
    test_do(daemon, "Cec1.JoinAddress", "1, 0x3000");
    test_expect(daemon, "Cec1.JoinedClients=1");
    test_do(daemon, "Cec1.TransmitJoined", "<10:04>, 1");
    test_do(daemon, "Cec1.TransmitJoined", "<1f:82:30:00>, 2");
    test_expect(daemon, "Cec1.MessageSent <4f:82:10:00>, 'ok', *");
    test_wait_property(daemon, "Cec1.IsActiveSource", "true");
    test_fails(daemon, "Cec1.TransmitJoined", "<1b:8f>, 3", TDAD_ERROR_NOT_ACKNOWLEDGED, NULL);
    test_do(daemon, "Cec1.LeaveAddress", NULL);
    test_expect(daemon, "Cec1.JoinedClients=0");
    test_fails(daemon, "Cec1.LeaveAddress", "", TDAD_ERROR_NOT_FOUND, NULL);
}

static void test_one_connection(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TestVarlink) player = join_on_socket(daemon, 8);
    g_autoptr(TestVarlink) script = join_on_socket(daemon, 1);

    transmit_oneway(script, "16,143", 7);
    test_varlink_expect(script, "*'JoinedMessageSent','values':{'id':7,'result':'ok',*");
    test_varlink_expect(script, "*'JoinedMessageReceived','values':{'message':[1,144,1],*");
    transmit_oneway(script, "", 8);
    test_varlink_expect(script, "*{'id':8,'result':'InvalidArgument',*");
    test_do(daemon, "Simulator1.Send", "<04:44:01>");
    test_varlink_expect(player, "*'JoinedMessageReceived','values':{'message':[8,68,1],*");
    test_varlink_expect(script, "*'JoinedMessageReceived','values':{'message':[1,68,1],*");
    g_assert_cmpuint(test_count_events(daemon, "Cec1.JoinedMessage*"), ==, 0);

    /* A last command takes effect although the program does not wait for it. */
    transmit_oneway(script, "16,4", 9);
    g_clear_pointer(&script, test_varlink_free);
    test_sim_wait(daemon, "tv.power", "on");
    test_wait_property(daemon, "Cec1.JoinedClients", "1");
}

static void test_dbus_signals(void)
{
    g_autoptr(TestDaemon) daemon = test_daemon_start("tda9950", NULL);
    g_autoptr(TdadClient) other = test_daemon_connect(daemon);
    g_autoptr(GVariant) joined = tdad_client_call(other, "hdmi0", "Cec1.JoinAddress",
                                                  g_variant_new("(yq)", 8, 0xffff), NULL);

    g_assert_nonnull(joined);
    test_do(daemon, "Cec1.JoinAddress", "1, 0xffff");
    test_do(daemon, "Cec1.TransmitJoined", "<10:8f>, 7");
    test_expect(daemon, "Cec1.JoinedMessageSent 7, 'ok', *");
    test_expect(daemon, "Cec1.JoinedMessageReceived <01:90:01>, *");
    test_do(daemon, "Simulator1.Send", "<04:44:01>");
    test_do(daemon, "Simulator1.Send", "<04:8f>");
    test_wait_property(daemon, "Cec1.JoinedClients", "2");
    test_do(daemon, "Cec1.QueryPower", "0");
    g_assert_cmpuint(test_count_events(daemon, "Cec1.JoinedMessageReceived <01:44:01>*"), ==, 1);
    g_assert_cmpuint(test_count_events(daemon, "Cec1.JoinedMessageReceived *"), ==, 1);
    g_clear_object(&other);
    test_wait_property(daemon, "Cec1.JoinedClients", "1");
}

int main(int argc, char **argv)
{
    test_init(&argc, &argv);
    g_test_add_func("/sharing/api/calls-give-results-and-errors", test_calls);
    if (test_uses_socket())
        g_test_add_func("/sharing/api/one-connection-gets-only-its-own-events",
                        test_one_connection);
    else
        g_test_add_func("/sharing/api/signals-go-only-to-their-client", test_dbus_signals);
    return test_run();
}
