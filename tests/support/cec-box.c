/* Builds the CEC stack in the test's own process, and records what it does as text. */
#include "support/cec-box.h"

#include "api/handlers/cec-device.h"
#include "api/schema.h"
#include "base/text.h"
#include "cec/adapter/chip-adapter.h"
#include "input/key-names.h"
#include "sim/room/tv.h"
#include "support/loop.h"
#include "support/match.h"

static void append_word(GString *log, const char *first, const char *second)
{
    g_string_append_printf(log, "%s%s%s", log->len ? " " : "", first, second);
}

static void on_sent(TestCec *box, const TdadCecMessage *message)
{
    g_autofree char *hex = tdad_text_format_hex(message->bytes, message->length);

    append_word(box->said, hex, "");
}

static void on_key(TestCec *box, const TdadKeyEvent *event)
{
    static const char *const marks[] = {
        [TDAD_KEY_RELEASED] = "-", [TDAD_KEY_PRESSED] = "+", [TDAD_KEY_REPEATED] = "="};

    g_assert_cmpint(event->source, ==, TDAD_KEY_SOURCE_CEC);
    append_word(box->events, marks[event->state], tdad_key_name(event->code));
}

static void on_event(TestCec *box, const TdadEvent *event)
{
    if (event->signal) {
        g_autofree char *values = g_variant_print(event->values, FALSE);

        append_word(box->events, event->signal->name, values);
    }
}

static TdadKeyFile *parse_settings(const char *settings)
{
    g_autofree char *text =
        g_strconcat("InterruptLine=gpiochip0:17\n",
                    strstr(settings, "PhysicalAddress=") ? "" : "PhysicalAddress=1.0.0.0\n",
                    strstr(settings, "AutoScan=") ? "" : "AutoScan=no\n", settings, NULL);

    return test_config_new(text);
}

TestCec *test_cec_new(const char *settings)
{
    g_autoptr(TdadClock) clock = tdad_clock_new_manual(0);
    g_autoptr(TdadKeyFile) file = parse_settings(settings);
    TdadSection *section = test_config_device(file);
    g_autoptr(GError) error = NULL;
    TdadCecAddressConfig addresses = {0};
    TdadCecDeviceConfig device = {0};
    TestCec *box = g_new0(TestCec, 1);

    if (tdad_cec_address_config_read(&addresses, section, &error))
        tdad_cec_device_config_read(&device, section, &error);
    g_assert_no_error(error);
    box->context = tdad_context_new("hdmi0", clock);
    box->board = sim_board_new(clock, SIM_TDA9950, 0x34, false);
    box->chip = test_chip_new(&box->context, box->board, file);

    g_autoptr(TdadCecAdapter) adapter = tdad_cec_chip_adapter_new(box->chip);

    box->bus = tdad_cec_bus_new(&box->context, adapter);
    box->addresses = tdad_cec_addresses_new(box->bus, &addresses);
    box->input = tdad_input_new();
    box->device = tdad_cec_device_new(box->bus, box->addresses, box->input, &device);
    box->actions = tdad_cec_actions_new(box->device);
    box->registry = tdad_registry_new();
    box->exports[0] = tdad_export_cec_device(box->registry, "hdmi0", box->device);
    box->exports[1] = tdad_export_cec_actions(box->registry, "hdmi0", box->actions);
    tdad_registry_publish(box->registry);
    box->peer = tdad_peer_new("first");
    box->said = g_string_new(NULL);
    box->events = g_string_new(NULL);
    g_signal_connect_swapped(box->bus, "sent", G_CALLBACK(on_sent), box);
    g_signal_connect_swapped(box->input, "key", G_CALLBACK(on_key), box);
    g_signal_connect_swapped(box->registry, "event", G_CALLBACK(on_event), box);
    return box;
}

TestCec *test_cec_start(const char *settings)
{
    TestCec *box = test_cec_new(settings);

    do
        test_cec_pass(box, TDAD_SEC);
    while (tdad_cec_addresses_is_pending(box->addresses) || !tdad_cec_bus_is_idle(box->bus));
    test_cec_forget(box);
    return box;
}

TestCec *test_cec_start_shown(const char *settings)
{
    TestCec *box = test_cec_start(settings);

    test_cec_call(box, "TakeInput()", "()");
    test_cec_pass(box, 5 * TDAD_SEC);
    test_cec_forget(box);
    return box;
}

void test_cec_free(TestCec *box)
{
    tdad_cec_device_close(box->device);
    tdad_cec_actions_close(box->actions);
    g_object_unref(box->exports[1]);
    g_object_unref(box->exports[0]);
    g_object_unref(box->actions);
    g_object_unref(box->device);
    g_object_unref(box->addresses);
    tdad_cec_bus_close(box->bus);
    tdad_chip_close(box->chip);
    test_cec_pass(box, TDAD_SEC);
    g_object_unref(box->bus);
    g_object_unref(box->chip);
    g_object_unref(box->input);
    test_board_release(box->board);
    g_object_unref(box->registry);
    g_object_unref(box->peer);
    g_string_free(box->said, TRUE);
    g_string_free(box->events, TRUE);
    tdad_context_clear(&box->context);
    g_free(box);
}

void test_cec_pass(TestCec *box, int64_t duration)
{
    test_clock_advance(box->context.clock, duration);
}

void test_cec_set(TestCec *box, const char *assignments)
{
    test_board_set(box->board, assignments);
}

void test_cec_assert_sim(TestCec *box, const char *assignments)
{
    g_auto(GStrv) items = g_strsplit(assignments, " ", -1);

    for (char **item = items; *item; item++) {
        g_auto(GStrv) pair = g_strsplit(*item, "=", 2);

        test_board_has(box->board, pair[0], pair[1]);
    }
}

void test_cec_inject(TestCec *box, const char *frames)
{
    test_board_send(box->board, frames);
}

void test_cec_hear(TestCec *box, const char *frames)
{
    test_cec_inject(box, frames);
    test_cec_pass(box, TDAD_SEC);
}

void test_cec_press(TestCec *box, uint8_t code, int64_t hold)
{
    g_autoptr(GError) error = NULL;

    sim_tv_press_key(sim_board_get_tv(box->board), code, hold, &error);
    g_assert_no_error(error);
    test_cec_pass(box, hold + TDAD_SEC);
}

void test_cec_assert_said(TestCec *box, const char *pattern)
{
    test_take_match(box->said, pattern);
}

void test_cec_assert_events(TestCec *box, const char *pattern)
{
    test_take_match(box->events, pattern);
}

unsigned test_cec_count_said(TestCec *box, const char *frame)
{
    g_auto(GStrv) items = g_strsplit(box->said->str, " ", -1);
    unsigned count = 0;

    for (char **item = items; *item; item++)
        count += (unsigned)g_pattern_match_simple(frame, *item);
    return count;
}

void test_cec_forget(TestCec *box)
{
    g_string_truncate(box->said, 0);
    g_string_truncate(box->events, 0);
}

void test_cec_answers(TestCec *box, const char *frames, const char *pattern)
{
    test_cec_hear(box, frames);
    test_cec_assert_said(box, pattern);
}

static void store_result(gpointer slot, GVariant *results, const GError *error)
{
    char **result = slot;

    g_assert_null(*result);
    *result = error ? g_strconcat(tdad_error_code_name(tdad_error_code(error)), ": ",
                                  error->message, NULL)
                    : g_variant_print(results, FALSE);
}

void test_cec_begin(TestCec *box, const char *call, char **result)
{
    GDBusInterfaceInfo *interface = tdad_schema_find("Cec1");
    g_autofree char *name = g_strndup(call, strcspn(call, "("));
    const GDBusMethodInfo *method = g_dbus_interface_info_lookup_method(interface, name);
    g_autoptr(GVariantType) type = tdad_schema_tuple_type(method->in_args);
    g_autoptr(GString) text = g_string_new(call + strlen(name));
    g_autoptr(GError) error = NULL;

    if (g_variant_type_n_items(type) == 1)
        g_string_insert_c(text, (gssize)text->len - 1, ',');

    g_autoptr(GVariant) arguments = g_variant_parse(type, text->str, NULL, NULL, &error);

    g_assert_no_error(error);
    tdad_registry_dispatch(box->registry, "hdmi0", interface, name,
                           tdad_call_new(box->peer, arguments, store_result, result));
}

void test_cec_await(TestCec *box, char **result, const char *pattern)
{
    /* What a D-Bus client waits by default. */
    const int64_t deadline = tdad_clock_now(box->context.clock) + 25 * TDAD_SEC;

    while (!*result && tdad_clock_now(box->context.clock) < deadline)
        test_cec_pass(box, 20 * TDAD_MSEC);
    g_assert_nonnull(*result);
    test_assert_match(*result, pattern);
    g_clear_pointer(result, g_free);
}

void test_cec_call(TestCec *box, const char *call, const char *pattern)
{
    char *result = NULL;

    test_cec_begin(box, call, &result);
    test_cec_await(box, &result, pattern);
}

void test_cec_assert_property(TestCec *box, const char *name, const char *pattern)
{
    g_autoptr(GVariant) all =
        tdad_registry_get_properties(box->registry, "hdmi0", tdad_schema_find("Cec1"), NULL);
    g_autoptr(GVariant) value = g_variant_lookup_value(all, name, NULL);
    g_autofree char *text = g_variant_print(value, FALSE);

    test_assert_match(text, pattern);
}

void test_cec_replace_peer(TestCec *box)
{
    tdad_peer_leave(box->peer);
    g_object_unref(box->peer);
    box->peer = tdad_peer_new("next");
}
