/*
 * Tests that a client's calls to the CEC device neither hold up another client nor go on after it
 * has disconnected.
 */
#include "support/cec.h"

/* Makes calls whose results nobody waits for, alternating between two of them. */
static void flood(TestFixture *fixture, const char *even, const char *odd, GPtrArray *results)
{
    for (guint i = 0; i < results->len; i++)
        test_cec_begin(fixture, i % 2 ? odd : even, (char **)&results->pdata[i]);
}

static GPtrArray *new_results(int count)
{
    GPtrArray *results = g_ptr_array_new_with_free_func(g_free);

    g_ptr_array_set_size(results, count);
    return results;
}

static void test_only_the_last_status_is_sent(void)
{
    static const char *const cases[][3] = {
        {"SetOsdName('a')", "SetOsdName('b')", "40:47:62"},
        {"SetPowerStatus('standby')", "SetPowerStatus('on')", "40:9d:10:00 4f:90:00"},
        {"SetPowerStatus('on')", "SetPowerStatus('standby')", "40:9d:10:00 4f:90:03 4f:90:01"},
        {"SetDeckStatus('stop')", "SetDeckStatus('play')", "40:1b:11"},
        {"SetMenuActive(true)", "SetMenuActive(false)", "40:8e:01"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GPtrArray) results = new_results(300);
        g_autoptr(TestFixture) fixture = test_cec_start_shown("CecVersion=2.0\nMenuControl=yes\n");

        test_cec_answers(fixture, "04:1a:01", "40:1b:1a");
        flood(fixture, cases[i][0], cases[i][1], results);
        /* The other devices must learn the status even though its client has left. */
        test_cec_replace_peer(fixture);
        test_pass(fixture, 30 * TDAD_SEC);
        test_assert_sent(fixture, cases[i][2]);
    }
}

static void test_status_uses_its_clients_turn(void)
{
    g_autoptr(GPtrArray) results = new_results(2);
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    flood(fixture, "QueryPower(0)", "SetOsdName('a')", results);
    test_pass(fixture, TDAD_SEC);
    test_assert_sent(fixture, "40:8f 40:47:61");
}

static void test_answer_replaces_waiting_status(void)
{
    g_autoptr(GPtrArray) results = new_results(1);
    g_autoptr(TestFixture) fixture = test_cec_start_shown("");

    tdad_cec_bus_pause(fixture->bus);
    flood(fixture, "SetMenuActive(false)", NULL, results);
    test_hear(fixture, "04:8d:00");
    tdad_cec_bus_resume(fixture->bus);
    test_pass(fixture, TDAD_SEC);
    test_assert_sent(fixture, "40:8e:00");
}

static void test_clients_alternate(void)
{
    static const char *const cases[][3] = {
        {"SendKey(0, 'up', 0)", "SendKey(0, 'down', 0)", "40:44:01"},
        {"ChangeVolume(-1)", "ToggleMute()", "45:44:42"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GPtrArray) results = new_results(20);
        g_autoptr(TestFixture) fixture = test_cec_start_shown("");
        G_GNUC_UNUSED g_autoptr(TdadPeer) flooder = fixture->peer;

        test_set(fixture, "amp.power=on");
        flood(fixture, cases[i][0], cases[i][0], results);
        fixture->peer = tdad_peer_new("other");
        test_cec_call(fixture, cases[i][1], "(*)");
        g_assert_cmpuint(test_cec_count_sent(fixture, cases[i][2]), <=, 5);
        test_pass(fixture, 60 * TDAD_SEC);
        g_assert_cmpuint(test_cec_count_sent(fixture, cases[i][2]), ==, results->len);
    }
}

static void test_waiting_work_ends_with_its_client(void)
{
    static const char *const calls[] = {"Scan()", "SendKey(0, 'up', 0)"};

    for (size_t i = 0; i < G_N_ELEMENTS(calls); i++) {
        g_autoptr(GPtrArray) results = new_results(20);
        g_autofree char *holder_result = NULL;
        g_autoptr(TestFixture) fixture = test_cec_start_shown("");
        g_autoptr(TdadPeer) holder = fixture->peer;

        test_cec_begin(fixture, "SendKey(0, 'down', 30000)", &holder_result);
        fixture->peer = tdad_peer_new("flooder");
        flood(fixture, calls[i], calls[i], results);
        test_pass(fixture, 100 * TDAD_MSEC);
        test_cec_replace_peer(fixture);
        test_pass(fixture, 10 * TDAD_MSEC);
        for (guint n = 0; n < results->len; n++)
            g_assert_true(g_str_has_prefix(results->pdata[n] ?: "", "Cancelled"));
        tdad_peer_leave(holder);
        test_pass(fixture, 2 * TDAD_SEC);
        test_forget(fixture);
        test_pass(fixture, 10 * TDAD_SEC);
        test_assert_sent(fixture, "");
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/fairness/only-the-last-status-is-sent", test_only_the_last_status_is_sent);
    g_test_add_func("/fairness/status-uses-its-clients-turn", test_status_uses_its_clients_turn);
    g_test_add_func("/fairness/answer-replaces-a-waiting-status",
                    test_answer_replaces_waiting_status);
    g_test_add_func("/fairness/clients-alternate-for-keys-and-volume", test_clients_alternate);
    g_test_add_func("/fairness/waiting-work-ends-with-its-client",
                    test_waiting_work_ends_with_its_client);
    return g_test_run();
}
