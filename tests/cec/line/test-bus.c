/* Sharing the CEC line, replies, and the box's addresses, with exact time. */
#include "base/text.h"
#include "cec/line/request.h"
#include "support/stack.h"

#define SIX(line) line line line line line line

static void queue(TestStack *stack, TdadPeer *peer, TdadCecPriority priority, const char *hex)
{
    const TdadCecMessage message = test_message(hex);

    tdad_cec_bus_transmit_async(stack->bus, peer, priority, &message, NULL, NULL);
}

static void ask(TestStack *stack, const char *hex, uint8_t opcode, GAsyncResult **result)
{
    const TdadCecMessage message = test_message(hex);

    tdad_cec_request_async(stack->bus, NULL, TDAD_CEC_NORMAL, &message, opcode, TDAD_SEC,
                           test_store_result, result);
}

/* `expected` is the reply in hex, or the name of the error. */
static void assert_answer(TestStack *stack, GAsyncResult **result, const char *expected)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *hex = NULL;
    TdadCecMessage reply;

    test_stack_await(stack, result);
    if (tdad_cec_request_finish(stack->bus, *result, &reply, &error))
        hex = tdad_text_format_hex(reply.bytes, reply.length);
    g_assert_cmpstr(hex ? hex : tdad_error_code_name(tdad_error_code(error)), ==, expected);
    g_clear_object(result);
}

static TestStack *start(const char *settings, const char *simulation)
{
    g_autofree char *all = g_strconcat("InterruptLine=INT\nRetries=0\n", settings, NULL);
    TestStack *stack = test_stack_new(SIM_TDA9950, all, simulation);

    test_stack_add_cec(stack);
    test_stack_pass(stack, 900 * TDAD_MSEC);
    return stack;
}

static void test_turns(void)
{
    g_autoptr(TestStack) stack = test_stack_new_ready(SIM_TDA9950);
    g_autoptr(TdadPeer) a = tdad_peer_new("a");
    g_autoptr(TdadPeer) b = tdad_peer_new("b");

    queue(stack, NULL, TDAD_CEC_BACKGROUND, "4f:89:ee");
    queue(stack, a, TDAD_CEC_NORMAL, "4f:89:a1");
    queue(stack, a, TDAD_CEC_NORMAL, "4f:89:a2");
    queue(stack, a, TDAD_CEC_NORMAL, "4f:89:a3");
    queue(stack, b, TDAD_CEC_NORMAL, "4f:89:b1");
    queue(stack, NULL, TDAD_CEC_URGENT, "4f:89:00");
    test_stack_pass(stack, TDAD_SEC);
    test_stack_wire(stack, "4f:89:00 ok\n4f:89:a1 ok\n4f:89:b1 ok\n4f:89:a2 ok\n4f:89:a3 ok\n"
                           "4f:89:ee ok\n");
}

static void test_bounded_queue(void)
{
    g_autoptr(TestStack) stack = test_stack_new_ready(SIM_TDA9950);
    g_autoptr(TdadPeer) greedy = tdad_peer_new("greedy");
    g_autoptr(TdadPeer) other = tdad_peer_new("other");
    const TdadCecMessage poll = test_message("40");
    g_autoptr(GAsyncResult) refusal = NULL;
    g_autoptr(GError) error = NULL;

    for (int i = 0; i < TDAD_CEC_QUEUE_MAX + 1; i++)
        queue(stack, greedy, TDAD_CEC_NORMAL, "40");
    tdad_cec_bus_transmit_async(stack->bus, greedy, TDAD_CEC_NORMAL, &poll, test_store_result,
                                &refusal);
    queue(stack, other, TDAD_CEC_NORMAL, "45");
    g_assert_cmpuint(tdad_counters_get(stack->context.counters, "messagesRefused"), ==, 2);
    test_stack_pass(stack, 10 * TDAD_MSEC);
    tdad_cec_bus_transmit_finish(stack->bus, refusal, &error);
    g_assert_error(error, TDAD_ERROR, TDAD_ERROR_QUEUE_FULL);
    tdad_peer_leave(greedy);
    test_stack_pass(stack, TDAD_SEC);
    test_stack_wire(stack, "40 ok\n45 ok\n");
    g_assert_cmpuint(tdad_counters_get(stack->context.counters, "messagesDropped"), ==, 127);
}

static void test_reply_matching(void)
{
    g_autoptr(TestStack) stack = start("PhysicalAddress=1.0.0.0", "wire.strangers=8");
    GAsyncResult *result = NULL;

    ask(stack, "48:8f", 0x90, &result);
    test_stack_pass(stack, 100 * TDAD_MSEC);
    test_stack_hear(stack, "04:90:00");
    test_stack_hear(stack, "84:9e:05");
    test_stack_hear(stack, "84:00:46:00");
    test_stack_hear(stack, "84:90:01");
    assert_answer(stack, &result, "84:90:01");

    ask(stack, "40:83", 0x84, &result);
    assert_answer(stack, &result, "0f:84:00:00:00");
    ask(stack, "40:fe", 0x90, &result);
    assert_answer(stack, &result, "FeatureAborted");
    ask(stack, "48:8f", 0x90, &result);
    assert_answer(stack, &result, "Timeout");
    ask(stack, "49:8f", 0x90, &result);
    assert_answer(stack, &result, "NotAcknowledged");
}

static void test_earlier_message_is_no_reply(void)
{
    g_autoptr(TestStack) stack = start("PhysicalAddress=1.0.0.0", "wire.strangers=8");
    GAsyncResult *result = NULL;

    test_stack_hear(stack, "84:90:01");
    test_stack_pass(stack, 20 * TDAD_MSEC);
    ask(stack, "48:8f", 0x90, &result);
    assert_answer(stack, &result, "Timeout");
}

static void test_waiting_holds_nobody_up(void)
{
    g_autoptr(TestStack) stack = test_stack_new_ready(SIM_TDA9950);
    GAsyncResult *result = NULL;

    test_stack_set(stack, "tv.reply-delay=800");
    ask(stack, "40:8f", 0x90, &result);
    queue(stack, NULL, TDAD_CEC_NORMAL, "45");
    assert_answer(stack, &result, "04:90:01");
    test_stack_wire(stack, "40:8f ok\n45 ok\n04:90:01 ok\n");
}

static void test_own_broadcast(void)
{
    g_autoptr(TestStack) stack = test_stack_new_ready(SIM_TDA9950);

    test_stack_set(stack, "chip.own-broadcasts=yes");
    queue(stack, NULL, TDAD_CEC_NORMAL, "4f:89:01");
    queue(stack, NULL, TDAD_CEC_NORMAL, "4f:89:01");
    queue(stack, NULL, TDAD_CEC_NORMAL, "ff:89:02");
    test_stack_pass(stack, TDAD_SEC);
    test_stack_events(stack, "05:81:4f:89:01 05:81:4f:89:01 05:81:ff:89:02 ");
    g_assert_cmpuint(tdad_counters_get(stack->context.counters, "messagesReceived"), ==, 0);
}

static void test_allocation(void)
{
    g_autoptr(TestStack) stack =
        start("PhysicalAddress=2.1.0.0\nDeviceTypes=playback, tuner", "wire.strangers=4+3+6");

    test_stack_wire(stack, "44 ok\n88 nack\n33 ok\n66 ok\n77 nack\n"
                           "8f:84:21:00:04 ok\n7f:84:21:00:03 ok\n");
    test_stack_has(stack, "chip.registers", "40:01:80:10");
}

static void test_only_nack_frees(void)
{
    g_autoptr(TestStack) stack = start("PhysicalAddress=1.0.0.0", "fault.wire-timing=yes");

    test_stack_pass(stack, 3 * TDAD_SEC);
    g_assert_cmphex(tdad_cec_addresses_get_own(stack->addresses), ==, 0);
    test_stack_set(stack, "fault.wire-timing=no");
    test_stack_pass(stack, 2 * TDAD_SEC);
    g_assert_cmphex(tdad_cec_addresses_get_own(stack->addresses), ==, 1 << 4);
}

static void test_all_taken(void)
{
    g_autoptr(TestStack) stack = start("PhysicalAddress=1.0.0.0", "wire.strangers=4+8+11");

    test_stack_wire(stack, "44 ok\n88 ok\nbb ok\n");
    g_assert_cmpuint(tdad_cec_addresses_get_primary(stack->addresses), ==, 15);
    test_stack_set(stack, "wire.strangers=4+11");
    test_stack_pass(stack, 31 * TDAD_SEC);
    g_assert_cmpuint(tdad_cec_addresses_get_primary(stack->addresses), ==, 8);
}

static void test_fixed(void)
{
    g_autoptr(TestStack) stack = start("PhysicalAddress=1.0.0.0\nLogicalAddresses=8, 1", "");

    test_stack_wire(stack, "8f:84:10:00:04 ok\n1f:84:10:00:01 ok\n");
}

static void test_follows_physical(void)
{
    g_autoptr(TestStack) stack = start("", "");

    test_stack_wire(stack, "");
    tdad_cec_addresses_offer_physical(stack->addresses, 0x3100);
    test_stack_pass(stack, TDAD_SEC);
    tdad_cec_addresses_offer_physical(stack->addresses, 0x3100);
    test_stack_pass(stack, TDAD_SEC);
    test_stack_wire(stack, "44 nack\n4f:84:31:00:04 ok\n");
    tdad_cec_addresses_offer_physical(stack->addresses, 0xffff);
    test_stack_has(stack, "chip.registers", "40:00:00:10");
}

static void test_conflict(void)
{
    g_autoptr(TestStack) stack = test_stack_new_ready(SIM_TDA9950);

    test_stack_set(stack, "wire.strangers=4");
    test_stack_hear(stack, "4f:84:20:00:04");
    test_stack_pass(stack, 3 * TDAD_SEC);
    test_stack_wire(stack,
                    "4f:84:20:00:04 ok\n44 ok\n44 ok\n" SIX("88 nack\n") "8f:84:10:00:04 ok\n");
}

static void test_one_false_acknowledgement(void)
{
    g_autoptr(TestStack) stack = test_stack_new_ready(SIM_TDA9950);

    tdad_cec_addresses_reallocate(stack->addresses);
    test_stack_pass(stack, 10 * TDAD_MSEC);
    test_stack_set(stack, "fault.frame=03:01:00");
    test_stack_pass(stack, 3 * TDAD_SEC);
    g_assert_cmpuint(tdad_cec_addresses_get_primary(stack->addresses), ==, 4);
    /* Nothing can tell that frame from the poll's own confirmation. */
    test_log_is(sim_board_get_violations(stack->board), "request while BUSY: selector 00h\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/bus/clients-take-turns-after-urgent-messages", test_turns);
    g_test_add_func("/bus/queue-is-bounded-and-ends-with-its-client", test_bounded_queue);
    g_test_add_func("/bus/own-broadcast-is-not-received", test_own_broadcast);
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
