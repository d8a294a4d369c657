/* Tests the limits on disconnected clients whose calls are still running. */
#include "api/departed.h"
#include "support/loop.h"

static void test_timeout(void)
{
    TdadDeparted *departed = tdad_departed_new(1);
    g_autoptr(TdadPeer) peer = tdad_peer_new("slow");

    test_allow_warnings();
    tdad_departed_add(departed, peer);
    g_assert_false(tdad_peer_is_connected(peer));
    g_assert_false(tdad_peer_is_gone(peer));
    TEST_WAIT_UNTIL(tdad_peer_is_gone(peer));
    tdad_departed_free(departed);
}

static TdadPeer *add_peer(TdadDeparted *departed, GPtrArray *peers)
{
    TdadPeer *peer = tdad_peer_new("brief");

    g_ptr_array_add(peers, peer);
    tdad_departed_add(departed, peer);
    return peer;
}

static void test_limit(void)
{
    TdadDeparted *departed = tdad_departed_new(TDAD_DEPARTED_TIMEOUT_MSEC);
    g_autoptr(GPtrArray) peers = g_ptr_array_new_with_free_func(g_object_unref);

    test_allow_warnings();
    for (unsigned i = 0; i < TDAD_DEPARTED_MAX; i++)
        g_assert_false(tdad_peer_is_gone(add_peer(departed, peers)));
    g_assert_true(tdad_peer_is_gone(add_peer(departed, peers)));
    tdad_peer_leave(peers->pdata[0]);
    g_assert_false(tdad_peer_is_gone(add_peer(departed, peers)));
    tdad_departed_free(departed);
    for (unsigned i = 0; i < peers->len; i++)
        g_assert_true(tdad_peer_is_gone(peers->pdata[i]));
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/departed/calls-are-cancelled-at-the-timeout", test_timeout);
    g_test_add_func("/departed/number-of-clients-is-limited", test_limit);
    return g_test_run();
}
