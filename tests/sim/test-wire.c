/* Tests the simulated CEC wire's timing, arbitration and acknowledgement. */
#include "support/registers.h"

typedef struct {
    TdadClock *clock;
    SimWire *wire;
    SimNode *nodes[2];
    int64_t began;
    SimLog *results; /* each result, with its time in microseconds from the start */
} Line;

static SimAnswer take_even_addresses(gpointer owner, const SimMessage *message)
{
    return sim_message_to(message) % 2 == 0 ? SIM_ANSWER_ACCEPT : SIM_ANSWER_IGNORE;
}

static Line *line_new(void)
{
    static const SimNodeClass class = {take_even_addresses};
    Line *line = g_new(Line, 1);

    line->clock = tdad_clock_new_manual(0);
    line->wire = sim_wire_new(line->clock);
    for (size_t i = 0; i < G_N_ELEMENTS(line->nodes); i++)
        line->nodes[i] = sim_node_new(line->wire, &class, NULL);
    line->began = tdad_clock_now(line->clock);
    line->results = sim_log_new(100);
    return line;
}

static void line_free(Line *line)
{
    for (size_t i = 0; i < G_N_ELEMENTS(line->nodes); i++)
        sim_node_free(line->nodes[i]);
    sim_log_free(line->results);
    g_object_unref(line->wire);
    g_object_unref(line->clock);
    g_free(line);
}

G_DEFINE_AUTOPTR_CLEANUP_FUNC(Line, line_free)

static void on_sent(gpointer data, const SimMessage *message, SimWireResult result)
{
    const Line *line = data;

    sim_log_add(line->results, "%02x %s %" G_GINT64_FORMAT, message->bytes[0],
                sim_wire_result_name(result), tdad_clock_now(line->clock) - line->began);
}

static void start(Line *line, size_t node, unsigned retries, const SimMessage *message)
{
    sim_node_send(line->nodes[node], message, retries, on_sent, line);
}

static void configure(Line *line, const char *assignment)
{
    g_autoptr(SimSettings) settings = sim_settings_new();

    sim_wire_add_settings(line->wire, settings);
    g_assert_true(sim_settings_assign(settings, assignment, NULL));
}

static void ends_with(Line *line, const char *results)
{
    test_clock_advance(line->clock, 10 * TDAD_SEC);
    test_log_is(line->results, results);
    line->began = tdad_clock_now(line->clock);
}

static void test_same_initiator(void)
{
    g_autoptr(Line) line = line_new();

    start(line, 0, 0, SIM_MESSAGE(0x40, 0x04));
    start(line, 0, 0, SIM_MESSAGE(0x40));
    ends_with(line, "40 ok 52500\n40 ok 97800\n");
}

static void test_new_initiator(void)
{
    g_autoptr(Line) line = line_new();

    start(line, 0, 0, SIM_MESSAGE(0x04));
    start(line, 0, 0, SIM_MESSAGE(0x04));
    test_clock_advance(line->clock, TDAD_MSEC);
    start(line, 1, 0, SIM_MESSAGE(0x40));
    ends_with(line, "04 ok 28500\n40 ok 69000\n04 ok 109500\n");
}

static void test_retry(void)
{
    g_autoptr(Line) line = line_new();

    start(line, 0, 1, SIM_MESSAGE(0x41, 0x44, 0x00));
    ends_with(line, "41 nack 64200\n");
}

static void test_arbitration(void)
{
    g_autoptr(Line) line = line_new();

    start(line, 0, 0, SIM_MESSAGE(0x40));
    start(line, 1, 0, SIM_MESSAGE(0x04));
    ends_with(line, "40 arbitration-lost 0\n04 ok 28500\n");
    start(line, 0, 1, SIM_MESSAGE(0x40));
    start(line, 1, 0, SIM_MESSAGE(0x04));
    ends_with(line, "04 ok 28500\n40 ok 64200\n");
}

static void test_speed(void)
{
    g_autoptr(Line) line = line_new();

    configure(line, "wire.speed=10");
    start(line, 0, 0, SIM_MESSAGE(0x4f, 0x36));
    ends_with(line, "4f ok 5250\n");
}

static void test_low(void)
{
    g_autoptr(Line) line = line_new();

    start(line, 0, 0, SIM_MESSAGE(0x40, 0x04));
    start(line, 0, 5, SIM_MESSAGE(0x42));
    test_clock_advance(line->clock, TDAD_MSEC);
    configure(line, "fault.wire-low=yes");
    ends_with(line, "40 bit-timing 28500\n42 line-busy 1000000\n");
    start(line, 1, 0, SIM_MESSAGE(0x04));
    configure(line, "fault.wire-low=no");
    ends_with(line, "04 ok 40500\n");
}

static void test_unplugged(void)
{
    g_autoptr(Line) line = line_new();

    sim_node_set_connected(line->nodes[0], false);
    start(line, 0, 0, SIM_MESSAGE(0x40));
    start(line, 0, 0, SIM_MESSAGE(0x4f, 0x36));
    start(line, 1, 0, SIM_MESSAGE(0x04));
    test_clock_advance(line->clock, TDAD_SEC);
    test_log_is(sim_wire_get_log(line->wire), "04 nack\n40 nack unplugged\n4f:36 ok unplugged\n");
}

static void test_cancel(void)
{
    g_autoptr(Line) line = line_new();

    start(line, 0, 5, SIM_MESSAGE(0x40));
    start(line, 0, 5, SIM_MESSAGE(0x42));
    test_clock_advance(line->clock, TDAD_MSEC);
    g_assert_false(sim_wire_is_idle(line->wire));
    sim_node_cancel(line->nodes[0]);
    g_assert_true(sim_wire_is_idle(line->wire));
    ends_with(line, "40 cancelled 1000\n42 cancelled 1000\n");
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/sim/wire/same-initiator-waits-seven-bits", test_same_initiator);
    g_test_add_func("/sim/wire/new-initiator-waits-five-bits-and-goes-first", test_new_initiator);
    g_test_add_func("/sim/wire/retry-waits-three-bits-after-the-header", test_retry);
    g_test_add_func("/sim/wire/lower-initiator-wins-arbitration", test_arbitration);
    g_test_add_func("/sim/wire/speed-divides-its-times", test_speed);
    g_test_add_func("/sim/wire/low-line-breaks-and-blocks-frames", test_low);
    g_test_add_func("/sim/wire/unplugged-node-is-alone", test_unplugged);
    g_test_add_func("/sim/wire/cancelling-ends-each-message-once", test_cancel);
    return g_test_run();
}
