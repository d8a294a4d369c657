/* Starts the fixture's CEC layers, presses keys on the TV's remote, and calls Cec1 methods. */
#include "support/cec.h"

#include "api/schema.h"
#include "base/text.h"
#include "sim/room/tv.h"
#include "support/match.h"

TestFixture *test_cec_start_bus(SimModel model)
{
    TestFixture *fixture =
        TEST_FIXTURE(.model = model, .layers = TEST_LAYERS_CEC_BUS,
                     .settings = "InterruptLine=INT\nStandbyLine=SBY\nPhysicalAddress=1.0.0.0",
                     .simulation = "chip.standby=no");

    test_pass(fixture, TDAD_SEC);
    g_assert_cmpuint(tdad_cec_addresses_get_primary(fixture->addresses), ==, 4);
    test_forget(fixture);
    return fixture;
}

TestFixture *test_cec_new(const char *settings)
{
    g_autofree char *all =
        g_strconcat("InterruptLine=gpiochip0:17\n",
                    strstr(settings, "PhysicalAddress=") ? "" : "PhysicalAddress=1.0.0.0\n",
                    strstr(settings, "AutoScan=") ? "" : "AutoScan=no\n", settings, NULL);

    return TEST_FIXTURE(.model = SIM_TDA9950, .layers = TEST_LAYERS_CEC_DEVICE, .settings = all);
}

TestFixture *test_cec_start(const char *settings)
{
    TestFixture *fixture = test_cec_new(settings);

    do
        test_pass(fixture, TDAD_SEC);
    while (tdad_cec_addresses_is_pending(fixture->addresses) ||
           !tdad_cec_bus_is_idle(fixture->bus));
    test_forget(fixture);
    return fixture;
}

TestFixture *test_cec_start_shown(const char *settings)
{
    TestFixture *fixture = test_cec_start(settings);

    test_cec_call(fixture, "TakeInput()", "()");
    test_pass(fixture, 5 * TDAD_SEC);
    test_forget(fixture);
    return fixture;
}

TdadCecMessage test_cec_message(const char *hex)
{
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(hex, NULL);
    TdadCecMessage message;

    g_assert_true(tdad_cec_message_init(&message, bytes->data, bytes->len, NULL));
    return message;
}

void test_cec_press(TestFixture *fixture, uint8_t code, int64_t hold)
{
    g_autoptr(GError) error = NULL;

    sim_tv_press_key(sim_board_get_tv(fixture->board), code, hold, &error);
    g_assert_no_error(error);
    test_pass(fixture, hold + TDAD_SEC);
}

unsigned test_cec_count_sent(TestFixture *fixture, const char *frame)
{
    g_auto(GStrv) items = g_strsplit(fixture->sent->str, " ", -1);
    unsigned count = 0;

    for (char **item = items; *item; item++)
        count += (unsigned)g_pattern_match_simple(frame, *item);
    return count;
}

void test_cec_answers(TestFixture *fixture, const char *frames, const char *pattern)
{
    test_hear(fixture, frames);
    test_assert_sent(fixture, pattern);
}

static void store_result(gpointer slot, GVariant *results, const GError *error)
{
    char **result = slot;

    g_assert_null(*result);
    *result = error ? g_strconcat(tdad_error_code_name(tdad_error_code(error)), ": ",
                                  error->message, NULL)
                    : g_variant_print(results, FALSE);
}

void test_cec_begin(TestFixture *fixture, const char *call, char **result)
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
    tdad_registry_dispatch(fixture->registry, "hdmi0", interface, name,
                           tdad_call_new(fixture->peer, arguments, store_result, result));
}

void test_cec_await(TestFixture *fixture, char **result, const char *pattern)
{
    /* 25 s is the default timeout of a D-Bus call. */
    const int64_t deadline = tdad_clock_now(fixture->clock) + 25 * TDAD_SEC;

    while (!*result && tdad_clock_now(fixture->clock) < deadline)
        test_pass(fixture, 20 * TDAD_MSEC);
    g_assert_nonnull(*result);
    test_assert_match(*result, pattern);
    g_clear_pointer(result, g_free);
}

void test_cec_call(TestFixture *fixture, const char *call, const char *pattern)
{
    char *result = NULL;

    test_cec_begin(fixture, call, &result);
    test_cec_await(fixture, &result, pattern);
}

void test_cec_assert_property(TestFixture *fixture, const char *name, const char *pattern)
{
    g_autoptr(GVariant) all =
        tdad_registry_get_properties(fixture->registry, "hdmi0", tdad_schema_find("Cec1"), NULL);
    g_autoptr(GVariant) value = g_variant_lookup_value(all, name, NULL);
    g_autofree char *text = g_variant_print(value, FALSE);

    test_assert_match(text, pattern);
}

void test_cec_replace_peer(TestFixture *fixture)
{
    tdad_peer_leave(fixture->peer);
    g_object_unref(fixture->peer);
    fixture->peer = tdad_peer_new("next");
}
