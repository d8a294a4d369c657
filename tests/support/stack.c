/* The chip and CEC layers on a simulated board. */
#include "support/stack.h"

#include "base/text.h"
#include "cec/adapter/chip-adapter.h"
#include "support/match.h"

static void on_fault(TestStack *stack, const char *kind)
{
    g_string_append_printf(stack->events, "%s ", kind);
}

static void on_indication(TestStack *stack, const TdadFrame *frame)
{
    g_autofree char *hex = tdad_text_format_hex((const uint8_t *)frame, frame->count);

    g_string_append_printf(stack->events, "%s ", hex);
}

static void add_chip(TestStack *stack)
{
    stack->chip = test_chip_new(&stack->context, stack->board, stack->file);
    g_signal_connect_swapped(stack->chip, "fault", G_CALLBACK(on_fault), stack);
    g_signal_connect_swapped(stack->chip, "indication", G_CALLBACK(on_indication), stack);
}

TestStack *test_stack_new(SimModel model, const char *settings, const char *simulation)
{
    TestStack *stack = g_new0(TestStack, 1);
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(INT64_C(1800000000) * TDAD_SEC);
    const bool active_high = settings && strstr(settings, "Active=high");

    stack->context = tdad_context_new("hdmi0", clock);
    stack->file = test_config_new(settings);
    stack->board = sim_board_new(clock, model, 0x34, active_high);
    stack->events = g_string_new(NULL);
    test_allow_warnings();
    test_stack_set(stack, simulation);
    add_chip(stack);
    return stack;
}

void test_stack_add_cec(TestStack *stack)
{
    g_autoptr(TdadCecAdapter) adapter = tdad_cec_chip_adapter_new(stack->chip);
    TdadCecAddressConfig config;

    g_assert_true(tdad_cec_address_config_read(&config, test_config_device(stack->file), NULL));
    stack->bus = tdad_cec_bus_new(&stack->context, adapter);
    stack->addresses = tdad_cec_addresses_new(stack->bus, &config);
}

TestStack *test_stack_new_ready(SimModel model)
{
    TestStack *stack = test_stack_new(
        model, "InterruptLine=INT\nStandbyLine=SBY\nPhysicalAddress=1.0.0.0\n", "chip.standby=no");

    test_stack_add_cec(stack);
    test_stack_pass(stack, TDAD_SEC);
    g_assert_cmpuint(tdad_cec_addresses_get_primary(stack->addresses), ==, 4);
    test_stack_clear_logs(stack);
    return stack;
}

static void close_layers(TestStack *stack)
{
    if (stack->bus)
        tdad_cec_bus_close(stack->bus);
    g_clear_object(&stack->addresses);
    g_clear_object(&stack->bus);
    g_signal_handlers_disconnect_by_data(stack->chip, stack);
    tdad_chip_close(stack->chip);
    g_clear_object(&stack->chip);
    test_drain_loop();
}

void test_stack_restart(TestStack *stack)
{
    close_layers(stack);
    add_chip(stack);
}

void test_stack_free(TestStack *stack)
{
    close_layers(stack);
    test_board_release(stack->board);
    g_string_free(stack->events, TRUE);
    tdad_key_file_unref(stack->file);
    tdad_context_clear(&stack->context);
    g_free(stack);
}

void test_stack_set(TestStack *stack, const char *simulation)
{
    test_board_set(stack->board, simulation);
}

void test_stack_has(TestStack *stack, const char *name, const char *value)
{
    test_board_has(stack->board, name, value);
}

void test_stack_pass(TestStack *stack, int64_t duration)
{
    test_clock_advance(stack->context.clock, duration);
}

void test_stack_clear_logs(TestStack *stack)
{
    sim_log_clear(sim_board_get_wire_log(stack->board));
    sim_log_clear(sim_board_get_i2c_log(stack->board));
    g_string_truncate(stack->events, 0);
}

void test_stack_await(TestStack *stack, GAsyncResult *const *result)
{
    test_clock_await(stack->context.clock, result);
}

TdadCecMessage test_message(const char *hex)
{
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(hex, NULL);
    TdadCecMessage message;

    g_assert_true(tdad_cec_message_init(&message, bytes->data, bytes->len, NULL));
    return message;
}

void test_stack_hear(TestStack *stack, const char *message)
{
    test_board_send(stack->board, message);
}

void test_stack_events(TestStack *stack, const char *pattern)
{
    test_take_match(stack->events, pattern);
}

static void assert_log(SimLog *log, const char *pattern)
{
    g_autofree char *text = sim_log_text(log);

    test_assert_match(text, pattern);
    sim_log_clear(log);
}

void test_stack_wire(TestStack *stack, const char *pattern)
{
    assert_log(sim_board_get_wire_log(stack->board), pattern);
}

void test_stack_i2c(TestStack *stack, const char *pattern)
{
    assert_log(sim_board_get_i2c_log(stack->board), pattern);
}
