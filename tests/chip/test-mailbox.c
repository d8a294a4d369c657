/* Tests sending requests, one at a time, and reading frames, on a simulated chip. */
#include "support/cec.h"

#define FF4 "ff:ff:ff:ff"
#define FF15 FF4 ":" FF4 ":" FF4 ":ff:ff:ff"

static const SimModel models[] = {SIM_TDA9950, SIM_TDA9951};

static void submit(TestFixture *fixture, const char *hex, GAsyncResult **result)
{
    const TdadCecMessage message = test_cec_message(hex);
    const TdadFrame frame = tdad_frame_cec(message.bytes, message.length);

    tdad_chip_request_async(fixture->chip, &frame, NULL, test_store_result, result);
}

/* Waits for a request to finish, and returns the name of its error, or "ok". */
static const char *outcome(TestFixture *fixture, GAsyncResult **result)
{
    g_autoptr(GError) error = NULL;

    test_await(fixture, result);
    tdad_chip_request_finish(fixture->chip, *result, NULL, &error);
    g_clear_object(result);
    return error ? tdad_error_code_name(tdad_error_code(error)) : "ok";
}

static const char *transmit(TestFixture *fixture, const char *hex)
{
    GAsyncResult *result = NULL;

    submit(fixture, hex, &result);
    return outcome(fixture, &result);
}

static void test_initialization_8_7_1(gconstpointer model)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = *(const SimModel *)model, .layers = TEST_LAYERS_CHIP,
                     .settings = "InterruptLine=INT\nLogicalAddresses=3\n",
                     .simulation = "chip.standby=no");

    test_fixture_add_cec_bus(fixture);
    test_pass(fixture, TDAD_SEC / 2);
    test_assert_i2c(fixture, "*\nwrite 04:00:08\nwrite 03:40\n*");
}

static void test_sending_8_7_2(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(*(const SimModel *)model);

    g_assert_cmpstr(transmit(fixture, "40:0d"), ==, "ok");
    test_assert_i2c(fixture, "write 00 read 0?\n"
                             "write 07:04:00:40:0d\n"
                             "write 07 read 03:01:00:ff:" FF15 "\n");
}

static void test_receiving_8_7_3(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(*(const SimModel *)model);

    test_inject(fixture, "04:83");
    test_pass(fixture, TDAD_SEC);
    test_assert_i2c(fixture, "write 07 read 04:81:04:83:" FF15 "\n");
    test_assert_chip_events(fixture, "04:81:04:83 ");
}

static void test_frames_behind_one_edge(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    g_autoptr(GString) expected = g_string_new(NULL);

    test_set(fixture, "chip.mailbox=32");
    for (int i = 0; i < 20; i++) {
        g_autofree char *setting = g_strdup_printf("fault.frame=04:81:04:%02x", i);

        test_set(fixture, setting);
        g_string_append_printf(expected, "04:81:04:%02x ", i);
    }
    test_pass(fixture, 20 * TDAD_MSEC);
    test_assert_chip_events(fixture, expected->str);
}

static void test_results(void)
{
    static const char *const rows[][2] = {
        {"0x80", "CecOff"},
        {"0x81", "BadRequest"},
        {"0x82", "LineBusy"},
        {"0x83", "ArbitrationLost"},
        {"0x84", "BitTiming"},
        {"0x85", "NotAcknowledged"},
        {"0x86", "DataNotAcknowledged"},
        {"0x87", "BadConfirmation"},
    };
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);

    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        g_assert_true(sim_board_set(fixture->board, "fault.result", rows[i][0], NULL));
        g_assert_cmpstr(transmit(fixture, "40:04"), ==, rows[i][1]);
    }
}

static void test_error_codes(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    static const char *const rows[][2] = {
        {"fault.error=2", "message-too-long "},
        {"fault.error=3", "overrun "},
        {"fault.error=9", "unknown-error "},
        {"fault.error=1", "watchdog-reset "},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++) {
        test_set(fixture, rows[i][0]);
        test_pass(fixture, TDAD_SEC);
        test_assert_chip_events(fixture, rows[i][1]);
    }
    g_assert_cmpuint(tdad_counters_get(fixture->context.counters, "overruns"), ==, 1);
}

static void test_message_with_error(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);

    test_set(fixture, "chip.error-frames=ier fault.error=3");
    test_inject(fixture, "04:8f");
    test_pass(fixture, TDAD_SEC);
    test_assert_chip_events(fixture, "04:83:04:8f overrun ");
}

static void test_malformed_frames(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);

    test_set(fixture, "fault.frame=02:81 fault.frame=03:7f:00 fault.frame=04:85:00:00");
    test_pass(fixture, TDAD_SEC);
    test_assert_chip_events(fixture, "malformed-frame malformed-frame malformed-frame ");
    g_assert_cmpstr(transmit(fixture, "40:04"), ==, "ok");
}

static void test_lost_confirmation(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);

    test_set(fixture, "fault.confirmation-lost=1");
    g_assert_cmpstr(transmit(fixture, "45:44:43"), ==, "Timeout");
    g_assert_cmpstr(transmit(fixture, "40:04"), ==, "ok");
    test_assert_wire(fixture, "45:44:43 ok\n54:7a:?? ok\n40:04 ok\n");
    test_assert_chip_events(fixture, "*confirmation-timeout ");
}

static void test_late_confirmation(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    GAsyncResult *first = NULL;
    GAsyncResult *second = NULL;

    /* Only the first message is acknowledged, so swapped results would be noticed. */
    test_set(fixture, "fault.confirmation-late=1 fault.confirmation-delay=5000");
    submit(fixture, "40:04", &first);
    submit(fixture, "48:04", &second);
    g_assert_cmpstr(outcome(fixture, &first), ==, "Timeout");
    g_assert_cmpstr(outcome(fixture, &second), ==, "NotAcknowledged");
    test_assert_chip_events(fixture, "confirmation-timeout stray-confirmation ");
}

static void test_doubled_confirmation(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    GAsyncResult *first = NULL;
    GAsyncResult *second = NULL;

    test_set(fixture, "fault.confirmation-doubled=1");
    submit(fixture, "40:04", &first);
    submit(fixture, "48:04", &second);
    g_assert_cmpstr(outcome(fixture, &first), ==, "ok");
    g_assert_cmpstr(outcome(fixture, &second), ==, "NotAcknowledged");
    test_assert_chip_events(fixture, "stray-confirmation ");
}

/* The driver starts using INT at the first confirmation, before it knows that the line is dead. */
static void test_doubled_behind_dead_line(void)
{
    g_autoptr(TestFixture) fixture =
        TEST_FIXTURE(.model = SIM_TDA9951, .layers = TEST_LAYERS_CHIP,
                     .settings = "InterruptLine=INT\n",
                     .simulation =
                         "chip.mailbox=1 chip.busy-until-read=yes fault.interrupt=stuck-off "
                         "fault.confirmation-doubled=1");

    test_pass(fixture, 6 * TDAD_SEC);
    g_assert_cmpint(tdad_chip_get_state(fixture->chip), ==, TDAD_STATE_READY);
    test_assert_chip_events(fixture, "stray-confirmation *");
}

static void test_wrong_confirmation(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);

    test_set(fixture, "fault.confirmation-wrong=1");
    g_assert_cmpstr(transmit(fixture, "40:04"), ==, "Timeout");
    test_assert_chip_events(fixture, "stray-confirmation confirmation-timeout ");
}

static void test_longest_transmission(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);

    test_set(fixture, "fault.wire-refuse=5");
    g_assert_cmpstr(transmit(fixture, "4f:a0:00:00:00:00:00:00:00:00:00:00:00:00:00:00"), ==, "ok");
}

static void test_failed_write(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);

    test_set(fixture, "fault.i2c-target=requests fault.i2c-after=1");
    g_assert_cmpstr(transmit(fixture, "40:04"), ==, "ok");
    test_assert_wire(fixture, "40:04 ok\n");
    test_assert_chip_events(fixture, "transfer-failed ");
}

static void ask_for_keys(TestFixture *fixture, int count)
{
    const TdadFrame keys = tdad_frame_key_states();

    for (int i = 0; i < count; i++)
        tdad_chip_request_async(fixture->chip, &keys, NULL, NULL, NULL);
}

/*
 * Returns the requests written when others are queued while the first of two CEC messages is being
 * sent.
 */
static char *requests_around(int displays, int keys)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);
    const TdadFrame display = tdad_frame_vfd_configure(&(TdadVfdGeometry){2, 8, 0, 1});
    GAsyncResult *first = NULL;
    GAsyncResult *last = NULL;

    submit(fixture, "40", &first);
    submit(fixture, "40:04", &last);
    test_pass(fixture, 10 * TDAD_MSEC);
    for (int i = 0; i < displays; i++)
        tdad_chip_request_async(fixture->chip, &display, NULL, NULL, NULL);
    ask_for_keys(fixture, keys);
    g_assert_cmpstr(outcome(fixture, &first), ==, "ok");
    g_assert_cmpstr(outcome(fixture, &last), ==, "ok");
    return test_board_take_requests(fixture->board, "*");
}

static void test_series_between_messages(void)
{
    g_autofree char *requests = requests_around(0, 3);

    g_assert_cmpstr(requests, ==, "03:00:40 02:08 02:08 02:08 04:00:40:04");
}

static void test_series_passes_display(void)
{
    g_autofree char *requests = requests_around(2, 2);

    g_assert_true(
        g_str_has_prefix(requests, "03:00:40 07:02:00:02:08:00:01 02:08 02:08 04:00:40:04"));
}

static void test_services_take_turns(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9951);
    const int64_t began = tdad_clock_now(fixture->clock);
    GAsyncResult *last = NULL;

    ask_for_keys(fixture, 1000);
    submit(fixture, "40", &last);
    g_assert_cmpstr(outcome(fixture, &last), ==, "ok");
    /* The limit covers the panel queue's turn and the message's 29 ms on the wire. */
    g_assert_cmpint(tdad_clock_now(fixture->clock) - began, <, 80 * TDAD_MSEC);
}

static void test_withdrawn_request(void)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);
    g_autoptr(GCancellable) cancellable = g_cancellable_new();
    const TdadFrame frame = tdad_frame_cec((const uint8_t[]){0x40, 0x36}, 2);
    GAsyncResult *result = NULL;

    tdad_chip_request_async(fixture->chip, &frame, cancellable, test_store_result, &result);
    g_cancellable_cancel(cancellable);
    g_assert_cmpstr(outcome(fixture, &result), ==, "Cancelled");
    test_assert_wire(fixture, "");
}

static void test_stuck_busy(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(*(const SimModel *)model);

    test_set(fixture, "fault.busy=until-reset");
    g_assert_cmpstr(transmit(fixture, "40:04"), ==, "ChipBusy");
    test_pass(fixture, TDAD_SEC);
    test_assert_chip_events(fixture, "stuck-busy ");
    /* Only a TDA9950 may be reset. */
    if (*(const SimModel *)model == SIM_TDA9951) {
        g_assert_cmpstr(transmit(fixture, "40:04"), ==, "ChipBusy");
        test_set(fixture, "fault.busy=no");
    }
    g_assert_cmpstr(transmit(fixture, "40:04"), ==, "ok");
}

static uint64_t transfers_in(TestFixture *fixture, int64_t duration)
{
    const uint64_t before = tdad_counters_get(fixture->context.counters, "i2cTransfers");

    test_pass(fixture, duration);
    return tdad_counters_get(fixture->context.counters, "i2cTransfers") - before;
}

static void test_polling(void)
{
    g_autoptr(TestFixture) fixture = TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CHIP);

    tdad_chip_set_addresses(fixture->chip, 1 << 4);
    test_pass(fixture, 3 * TDAD_SEC);
    g_assert_cmpuint(transfers_in(fixture, TDAD_SEC), ==, 20);
    test_inject(fixture, "04:8f");
    test_pass(fixture, 150 * TDAD_MSEC);
    test_assert_chip_events(fixture, "04:81:04:8f ");
    g_assert_cmpuint(transfers_in(fixture, TDAD_SEC / 2), ==, 50);
    g_assert_cmpstr(transmit(fixture, "40:04"), ==, "ok");
}

static void test_quiet_at_rest(gconstpointer model)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(*(const SimModel *)model);

    /* The health check reads the settings and the status every five seconds. */
    g_assert_cmpuint(transfers_in(fixture, 50 * TDAD_SEC), ==, 20);
}

static void test_dead_interrupt(gconstpointer fault)
{
    g_autoptr(TestFixture) fixture = test_cec_start_bus(SIM_TDA9950);

    test_set(fixture, fault);
    for (int i = 0; i < 10; i++)
        g_assert_cmpstr(transmit(fixture, "40"), ==, "ok");
    test_assert_chip_events(fixture, "interrupt-dead ");
    g_assert_nonnull(strstr(tdad_chip_get_interrupt_problem(fixture->chip), "InterruptActive="));

    test_set(fixture, "fault.interrupt=no fault.interrupt-edges=no");
    for (int i = 0; i < 20; i++)
        g_assert_cmpstr(transmit(fixture, "40"), ==, "ok");
    test_pass(fixture, 5 * TDAD_SEC);
    g_assert_cmpuint(transfers_in(fixture, 5 * TDAD_SEC), ==, 2);
    g_assert_cmpstr(tdad_chip_get_interrupt_problem(fixture->chip), ==, "");
}

static void add_for_both(const char *name, GTestDataFunc test)
{
    for (size_t i = 0; i < G_N_ELEMENTS(models); i++) {
        g_autofree char *path = g_strdup_printf("/mailbox/%s/tda995%zu", name, i);

        g_test_add_data_func(path, &models[i], test);
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    add_for_both("initializes-as-in-8.7.1", test_initialization_8_7_1);
    add_for_both("sends-as-in-8.7.2", test_sending_8_7_2);
    add_for_both("receives-as-in-8.7.3-with-one-transfer", test_receiving_8_7_3);
    add_for_both("stuck-busy-is-refused-and-recovered-from", test_stuck_busy);
    add_for_both("only-the-health-check-runs-at-rest", test_quiet_at_rest);
    g_test_add_func("/mailbox/frames-behind-one-edge-are-all-read", test_frames_behind_one_edge);
    g_test_add_func("/mailbox/each-cec-result-is-its-own-error", test_results);
    g_test_add_func("/mailbox/each-error-code-is-its-own-fault", test_error_codes);
    g_test_add_func("/mailbox/message-with-an-error-gives-both", test_message_with_error);
    g_test_add_func("/mailbox/malformed-frames-are-reported", test_malformed_frames);
    g_test_add_func("/mailbox/lost-confirmation-is-a-timeout-with-no-resend",
                    test_lost_confirmation);
    g_test_add_func("/mailbox/late-confirmation-is-not-credited-to-next-request",
                    test_late_confirmation);
    g_test_add_func("/mailbox/doubled-confirmation-is-not-credited-to-next-request",
                    test_doubled_confirmation);
    g_test_add_func("/mailbox/doubled-confirmation-behind-a-dead-int-is-not-credited",
                    test_doubled_behind_dead_line);
    g_test_add_func("/mailbox/confirmation-of-another-service-is-not-taken",
                    test_wrong_confirmation);
    g_test_add_func("/mailbox/sixteen-bytes-six-times-do-not-time-out", test_longest_transmission);
    g_test_add_func("/mailbox/write-that-fails-after-acting-is-not-repeated", test_failed_write);
    g_test_add_func("/mailbox/short-series-goes-whole-between-two-cec-messages",
                    test_series_between_messages);
    g_test_add_func("/mailbox/display-gets-one-request-and-holds-up-no-other",
                    test_series_passes_display);
    g_test_add_func("/mailbox/cec-waits-for-one-turn-of-the-others", test_services_take_turns);
    g_test_add_func("/mailbox/withdrawn-request-is-not-written", test_withdrawn_request);
    g_test_add_func("/mailbox/polling-is-quick-after-traffic-and-slow-at-rest", test_polling);
    g_test_add_data_func("/mailbox/dead-int-gives-polling/stuck-on", "fault.interrupt=stuck-on",
                         test_dead_interrupt);
    g_test_add_data_func("/mailbox/dead-int-gives-polling/stuck-off", "fault.interrupt=stuck-off",
                         test_dead_interrupt);
    g_test_add_data_func("/mailbox/dead-int-gives-polling/no-edges", "fault.interrupt-edges=yes",
                         test_dead_interrupt);
    return g_test_run();
}
