/* Tests the sharing of the CEC line, reply matching and address allocation, in simulated time. */
#include "base/text.h"
#include "cec/line/request.h"
#include "support/cec.h"

#define SIX(line) line line line line line line

static void queue(TestFixture *fixture, TdadPeer *peer, TdadCecPriority priority, const char *hex)
{
    const TdadCecMessage message = test_cec_message(hex);

    tdad_cec_bus_transmit_async(fixture->bus, peer, priority, &message, NULL, NULL);
}

static void ask(TestFixture *fixture, const char *hex, uint8_t opcode, GAsyncResult **result)
{
    const TdadCecMessage message = test_cec_message(hex);

    tdad_cec_request_async(fixture->bus, NULL, TDAD_CEC_NORMAL, &message, opcode, TDAD_SEC,
                           test_store_result, result);
}

/* `expected` is the reply in hex, or the name of the error. */
static void assert_answer(TestFixture *fixture, GAsyncResult **result, const char *expected)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *hex = NULL;
    TdadCecMessage reply;

    test_await(fixture, result);
    if (tdad_cec_request_finish(fixture->bus, *result, &reply, &error))
        hex = tdad_text_format_hex(reply.bytes, reply.length);
    g_assert_cmpstr(hex ? hex : tdad_error_code_name(tdad_error_code(error)), ==, expected);
    g_clear_object(result);
}

static TestFixture *start(const char *settings, const char *simulation)
{
    g_autofree char *all = g_strconcat("InterruptLine=INT\nRetries=0\n", settings, NULL);
    TestFixture *fixture = TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CEC_BUS,
                                        .settings = all, .simulation = simulation);

    test_pass(fixture, 900 * TDAD_MSEC);
    return fixture;
}

static void test_turns(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    g_autoptr(TdadPeer) a = tdad_peer_new("a");
    g_autoptr(TdadPeer) b = tdad_peer_new("b");

    queue(fixture, NULL, TDAD_CEC_BACKGROUND, "4f:89:ee");
    queue(fixture, a, TDAD_CEC_NORMAL, "4f:89:a1");
    queue(fixture, a, TDAD_CEC_NORMAL, "4f:89:a2");
    queue(fixture, a, TDAD_CEC_NORMAL, "4f:89:a3");
    queue(fixture, b, TDAD_CEC_NORMAL, "4f:89:b1");
    queue(fixture, NULL, TDAD_CEC_URGENT, "4f:89:00");
    test_pass(fixture, TDAD_SEC);
    test_assert_wire(fixture, "4f:89:00 ok\n4f:89:a1 ok\n4f:89:b1 ok\n4f:89:a2 ok\n4f:89:a3 ok\n"
                              "4f:89:ee ok\n");
}

static void test_bounded_queue(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    g_autoptr(TdadPeer) greedy = tdad_peer_new("greedy");
    g_autoptr(TdadPeer) other = tdad_peer_new("other");
    const TdadCecMessage poll = test_cec_message("40");
    g_autoptr(GAsyncResult) refusal = NULL;
    g_autoptr(GError) error = NULL;

    for (int i = 0; i < TDAD_CEC_QUEUE_MAX + 1; i++)
        queue(fixture, greedy, TDAD_CEC_NORMAL, "40");
    tdad_cec_bus_transmit_async(fixture->bus, greedy, TDAD_CEC_NORMAL, &poll, test_store_result,
                                &refusal);
    queue(fixture, other, TDAD_CEC_NORMAL, "45");
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "messagesRefused"), ==, 2);
    test_pass(fixture, 10 * TDAD_MSEC);
    tdad_cec_bus_transmit_finish(fixture->bus, refusal, &error);
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_QUEUE_FULL);
    tdad_peer_leave(greedy);
    test_pass(fixture, TDAD_SEC);
    test_assert_wire(fixture, "40 ok\n45 ok\n");
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "messagesDropped"), ==, 127);
}

static void claim(TestFixture *fixture, TdadPeer *peer, uint8_t address, GAsyncResult **result)
{
    tdad_cec_addresses_claim_async(fixture->addresses, peer, address, test_store_result, result);
}

/* The address is free at the first claim's poll, and taken by the time of the second claim's. */
static void test_each_claim_has_its_own_poll(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    g_autoptr(TdadPeer) peer = tdad_peer_new("a");
    g_autoptr(GAsyncResult) first = NULL;
    g_autoptr(GAsyncResult) second = NULL;
    g_autoptr(GError) error = NULL;

    claim(fixture, peer, 8, &first);
    test_pass(fixture, 5 * TDAD_MSEC);
    g_assert_true(tdad_cec_addresses_release(fixture->addresses, peer, 8, NULL));
    claim(fixture, peer, 8, &second);
    test_await(fixture, &first);
    tdad_cec_addresses_claim_finish(fixture->addresses, first, &error);
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_CANCELLED);
    g_clear_error(&error);
    test_set(fixture, "wire.strangers=8");
    test_await(fixture, &second);
    tdad_cec_addresses_claim_finish(fixture->addresses, second, &error);
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_ADDRESS_IN_USE);
}

static void test_claim_polls_use_their_clients_turn(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    g_autoptr(TdadPeer) peer = tdad_peer_new("a");

    queue(fixture, peer, TDAD_CEC_NORMAL, "4f:89:a1");
    queue(fixture, peer, TDAD_CEC_NORMAL, "4f:89:a2");
    for (int i = 0; i < 300; i++) {
        tdad_cec_addresses_claim_async(fixture->addresses, peer, 5, NULL, NULL);
        g_assert_true(tdad_cec_addresses_release(fixture->addresses, peer, 5, NULL));
    }
    test_pass(fixture, 10 * TDAD_SEC);
    test_assert_wire(fixture, "4f:89:a1 ok\n4f:89:a2 ok\n55 ok\n");
}

static void test_reply_matching(void)
{
    g_autoptr(TestFixture) fixture = start("PhysicalAddress=1.0.0.0", "wire.strangers=8");
    GAsyncResult *result = NULL;

    ask(fixture, "48:8f", 0x90, &result);
    test_pass(fixture, 100 * TDAD_MSEC);
    test_inject(fixture, "04:90:00");
    test_inject(fixture, "84:9e:05");
    test_inject(fixture, "84:00:46:00");
    test_inject(fixture, "84:90:01");
    assert_answer(fixture, &result, "84:90:01");

    ask(fixture, "40:83", 0x84, &result);
    assert_answer(fixture, &result, "0f:84:00:00:00");
    ask(fixture, "40:fe", 0x90, &result);
    assert_answer(fixture, &result, "FeatureAborted");
    ask(fixture, "48:8f", 0x90, &result);
    assert_answer(fixture, &result, "Timeout");
    ask(fixture, "49:8f", 0x90, &result);
    assert_answer(fixture, &result, "NotAcknowledged");
}

static void test_earlier_message_is_no_reply(void)
{
    g_autoptr(TestFixture) fixture = start("PhysicalAddress=1.0.0.0", "wire.strangers=8");
    GAsyncResult *result = NULL;

    test_inject(fixture, "84:90:01");
    test_pass(fixture, 20 * TDAD_MSEC);
    ask(fixture, "48:8f", 0x90, &result);
    assert_answer(fixture, &result, "Timeout");
}

static void test_waiting_holds_nobody_up(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    GAsyncResult *result = NULL;

    test_set(fixture, "tv.reply-delay=800");
    ask(fixture, "40:8f", 0x90, &result);
    queue(fixture, NULL, TDAD_CEC_NORMAL, "45");
    assert_answer(fixture, &result, "04:90:01");
    test_assert_wire(fixture, "40:8f ok\n45 ok\n04:90:01 ok\n");
}

static void test_own_broadcast(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);

    test_set(fixture, "chip.own-broadcasts=yes");
    queue(fixture, NULL, TDAD_CEC_NORMAL, "4f:89:01");
    queue(fixture, NULL, TDAD_CEC_NORMAL, "4f:89:01");
    queue(fixture, NULL, TDAD_CEC_NORMAL, "ff:89:02");
    test_pass(fixture, TDAD_SEC);
    test_assert_chip_events(fixture, "05:81:4f:89:01 05:81:4f:89:01 05:81:ff:89:02 ");
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "messagesReceived"), ==, 0);
}

static void test_allocation(void)
{
    g_autoptr(TestFixture) fixture =
        start("PhysicalAddress=2.1.0.0\nDeviceTypes=playback, tuner", "wire.strangers=4+3+6");

    test_assert_wire(fixture, "44 ok\n88 nack\n33 ok\n66 ok\n77 nack\n"
                              "8f:84:21:00:04 ok\n7f:84:21:00:03 ok\n");
    test_assert_setting(fixture, "chip.registers", "40:01:80:10");
}

static void test_only_nack_frees(void)
{
    g_autoptr(TestFixture) fixture = start("PhysicalAddress=1.0.0.0", "fault.wire-timing=yes");

    test_pass(fixture, 3 * TDAD_SEC);
    g_assert_cmphex(tdad_cec_addresses_get_own(fixture->addresses), ==, 0);
    test_set(fixture, "fault.wire-timing=no");
    test_pass(fixture, 2 * TDAD_SEC);
    g_assert_cmphex(tdad_cec_addresses_get_own(fixture->addresses), ==, 1 << 4);
}

static void test_all_taken(void)
{
    g_autoptr(TestFixture) fixture =
        start("PhysicalAddress=1.0.0.0", "wire.strangers=1+2+3+4+6+7+8+9+10+11");

    test_assert_wire(fixture,
                     "44 ok\n88 ok\nbb ok\n11 ok\n22 ok\n99 ok\n33 ok\n66 ok\n77 ok\naa ok\n");
    g_assert_cmpuint(tdad_cec_addresses_get_primary(fixture->addresses), ==, 15);
    test_set(fixture, "wire.strangers=4+11");
    test_pass(fixture, 31 * TDAD_SEC);
    g_assert_cmpuint(tdad_cec_addresses_get_primary(fixture->addresses), ==, 8);
}

static void test_fixed(void)
{
    g_autoptr(TestFixture) fixture = start("PhysicalAddress=1.0.0.0\nLogicalAddresses=8, 1", "");

    test_assert_wire(fixture, "8f:84:10:00:04 ok\n1f:84:10:00:01 ok\n");
}

static void test_follows_physical(void)
{
    g_autoptr(TestFixture) fixture = start("", "");

    test_assert_wire(fixture, "");
    tdad_cec_addresses_offer_physical(fixture->addresses, 0x3100);
    test_pass(fixture, TDAD_SEC);
    tdad_cec_addresses_offer_physical(fixture->addresses, 0x3100);
    test_pass(fixture, TDAD_SEC);
    test_assert_wire(fixture, "44 nack\n4f:84:31:00:04 ok\n");
    tdad_cec_addresses_offer_physical(fixture->addresses, 0xffff);
    test_assert_setting(fixture, "chip.registers", "40:00:00:10");
}

static void test_conflict(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);

    test_set(fixture, "wire.strangers=4");
    test_inject(fixture, "4f:84:20:00:04");
    test_pass(fixture, 3 * TDAD_SEC);
    test_assert_wire(fixture,
                     "4f:84:20:00:04 ok\n44 ok\n44 ok\n" SIX("88 nack\n") "8f:84:10:00:04 ok\n");
}

static void test_one_false_acknowledgement(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);

    tdad_cec_addresses_reallocate(fixture->addresses);
    test_pass(fixture, 10 * TDAD_MSEC);
    test_set(fixture, "fault.frame=03:01:00");
    test_pass(fixture, 3 * TDAD_SEC);
    g_assert_cmpuint(tdad_cec_addresses_get_primary(fixture->addresses), ==, 4);
    /* The driver cannot distinguish the stray frame from the poll's own confirmation. */
    test_log_is(sim_board_get_violations(fixture->board), "request while BUSY: selector 00h\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/bus/clients-take-turns-after-urgent-messages", test_turns);
    g_test_add_func("/bus/queue-is-bounded-and-ends-with-its-client", test_bounded_queue);
    g_test_add_func("/bus/own-broadcast-is-not-received", test_own_broadcast);
    g_test_add_func("/claims/each-has-its-own-poll", test_each_claim_has_its_own_poll);
    g_test_add_func("/claims/polls-are-merged-and-use-their-clients-turn",
                    test_claim_polls_use_their_clients_turn);
    g_test_add_func("/request/reply-is-matched-by-sender-and-opcode", test_reply_matching);
    g_test_add_func("/request/earlier-message-is-no-reply", test_earlier_message_is_no_reply);
    g_test_add_func("/request/waiting-holds-nobody-up", test_waiting_holds_nobody_up);
    g_test_add_func("/addresses/each-type-takes-its-first-free-one", test_allocation);
    g_test_add_func("/addresses/only-a-missing-acknowledgement-frees-one", test_only_nack_frees);
    g_test_add_func("/addresses/none-is-taken-until-one-is-free", test_all_taken);
    g_test_add_func("/addresses/configured-ones-are-not-polled", test_fixed);
    g_test_add_func("/addresses/follow-the-physical-address", test_follows_physical);
    g_test_add_func("/addresses/conflict-moves-the-daemon", test_conflict);
    g_test_add_func("/addresses/one-false-acknowledgement-does-not-move-it",
                    test_one_false_acknowledgement);
    return g_test_run();
}
