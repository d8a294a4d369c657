/* Tests that values and events convert to JSON and back, and that type errors name the value. */
#include "api/json.h"
#include "api/schema.h"
#include "api/varlink/event.h"
#include "api/varlink/message.h"
#include "base/error.h"
#include "support/match.h"

static json_t *parse(const char *text)
{
    json_t *json = json_loads(text, JSON_DECODE_ANY, NULL);

    g_assert_nonnull(json);
    return json;
}

static void assert_json(json_t *json, const char *expected)
{
    g_autofree char *text = json_dumps(json, JSON_COMPACT | JSON_ENCODE_ANY);

    g_assert_cmpstr(text, ==, expected);
}

static void test_round_trip(void)
{
    static const char *const cases[][2] = {
        {"true", "true"},
        {"byte 255", "255"},
        {"int16 -32768", "-32768"},
        {"uint16 65535", "65535"},
        {"int32 -2147483648", "-2147483648"},
        {"uint32 4294967295", "4294967295"},
        {"int64 -9223372036854775808", "-9223372036854775808"},
        {"uint64 9223372036854775807", "9223372036854775807"},
        {"0.5", "0.5"},
        {"'é\\n\"'", "\"é\\n\\\"\""},
        {"[byte 0, 64]", "[0,64]"},
        {"@as []", "[]"},
        {"{'b': uint64 1, 'a': 2}", "{\"b\":1,\"a\":2}"},
        {"[{'address': <byte 4>, 'keys': <[uint16 1]>, 'other': <int64 7>}]",
         "[{\"address\":4,\"keys\":[1],\"other\":7}]"},
    };
    GDBusAnnotationInfo fields = {-1, (char *)TDAD_JSON_FIELDS, (char *)"address:y  keys:aq"};
    GDBusAnnotationInfo *annotations[] = {&fields, NULL};

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(GVariant) value = g_variant_parse(NULL, cases[i][0], NULL, NULL, NULL);
        g_autoptr(json_t) json = tdad_json_from_variant(value);
        g_autoptr(GVariant) back = tdad_json_to_variant(
            json, "value", g_variant_get_type_string(value), annotations, &error);

        assert_json(json, cases[i][1]);
        g_assert_no_error(error);
        g_assert_cmpvariant(back, value);
    }
}

static void test_type_error(void)
{
    static const char *const cases[][3] = {
        {"y", "256", "it must be a whole number from 0 to 255, not 256"},
        {"t", "-1", "it must be a whole number from 0 to 9223372036854775807, not -1"},
        {"u", "1.5", "it must be a whole number * not a number with a point*"},
        {"b", "1", "it must be true or false, not 1"},
        {"s", "null", "it must be a string, not null"},
        {"ay", "\"40:04\"", "it must be an array, not a string"},
        {"aay", "[[1],[2,true]]", "it[1][1] must be a whole number * not true"},
        {"a{st}", "[]", "it must be an object, not an array"},
        {"a{sv}", "{\"a\":1,\"b\":null}", "it.b must be a value, not null"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(json_t) json = parse(cases[i][1]);

        g_assert_null(tdad_json_to_variant(json, "it", cases[i][0], NULL, &error));
        g_assert_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT);
        test_assert_match(error->message, cases[i][2]);
    }
}

static void test_event_round_trip(void)
{
    static const char *const cases[][2] = {
        {"{\"device\":\"a\",\"interface\":\"org.tdad.Cec\",\"kind\":\"signal\","
         "\"name\":\"MessageReceived\",\"values\":{\"message\":[15,54],\"usec\":5}}",
         "([byte 0x0f, 0x36], uint64 5)"},
        {"{\"device\":\"a\",\"interface\":\"org.tdad.Cec\",\"kind\":\"properties\","
         "\"values\":{\"PhysicalAddress\":4096}}",
         "{'PhysicalAddress': <uint16 4096>}"},
        {"{\"device\":\"a\",\"interface\":\"org.tdad.Cec\",\"kind\":\"removed\",\"values\":{}}",
         "@a{sv} {}"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(json_t) json = parse(cases[i][0]);
        TdadEvent event;

        g_assert_true(tdad_json_to_event(json, &event, NULL));
        g_autoptr(GVariant) values = event.values;
        g_autofree char *printed = g_variant_print(values, TRUE);
        g_autoptr(json_t) back = tdad_json_from_event(&event);

        g_assert_true(event.interface == tdad_schema_find("Cec1"));
        g_assert_cmpstr(printed, ==, cases[i][1]);
        assert_json(back, cases[i][0]);
    }
}

static void test_bad_event(void)
{
    static const struct {
        const char *change;
        TdadError code;
    } cases[] = {
        {"{\"device\":1}", TDAD_ERROR_INVALID_ARGUMENT},
        {"{\"name\":null}", TDAD_ERROR_INVALID_ARGUMENT},
        {"{\"values\":{}}", TDAD_ERROR_INVALID_ARGUMENT},
        {"{\"interface\":\"org.tdad.Device1\"}", TDAD_ERROR_NOT_FOUND},
        {"{\"kind\":\"later\"}", TDAD_ERROR_NOT_FOUND},
        {"{\"name\":\"Later\"}", TDAD_ERROR_NOT_FOUND},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(json_t) json =
            parse("{\"device\":\"a\",\"interface\":\"org.tdad.Device\",\"kind\":\"signal\","
                  "\"name\":\"ChipError\",\"values\":{\"kind\":\"overrun\"}}");
        TdadEvent event;

        json_object_update_new(json, parse(cases[i].change));
        g_assert_false(tdad_json_to_event(json, &event, &error));
        g_assert_error(error, TDAD_ERROR, (int)cases[i].code);
    }
}

static void test_direct_encoding(void)
{
    static const char *const cases[][3] = {
        {"Cec1", "MessageReceived", "([byte 0, 9, 10, 255], uint64 0)"},
        {"Cec1", "MessageSent", "(@ay [], 'a\"\\\\\\u001bé', uint64 18446744073709551615)"},
        {"Infrared1", "Received", "('rc5', byte 1, byte 2, true, uint64 1234567890123)"},
    };

    for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
        GDBusInterfaceInfo *interface = tdad_schema_find(cases[i][0]);
        g_autoptr(GVariant) values = g_variant_parse(NULL, cases[i][2], NULL, NULL, NULL);
        const TdadEvent event = {TDAD_EVENT_SIGNAL, "hdmi0", interface,
                                 g_dbus_interface_info_lookup_signal(interface, cases[i][1]),
                                 values};
        g_autoptr(GBytes) direct = tdad_varlink_event_encode(&event);
        g_autoptr(GBytes) dumped =
            tdad_varlink_reply_continues(json_pack("{so}", "event", tdad_json_from_event(&event)));

        g_assert_cmpstr(g_bytes_get_data(direct, NULL), ==, g_bytes_get_data(dumped, NULL));
        g_assert_true(g_bytes_equal(direct, dumped));
    }
}

int main(int argc, char **argv)
{
    g_test_init(&argc, &argv, NULL);
    g_test_add_func("/json/values-keep-their-types-in-a-round-trip", test_round_trip);
    g_test_add_func("/json/type-error-names-the-value-and-the-expected-type", test_type_error);
    g_test_add_func("/json/events-survive-a-round-trip", test_event_round_trip);
    g_test_add_func("/json/unknown-and-malformed-events-give-different-errors", test_bad_event);
    g_test_add_func("/json/signals-are-written-as-jansson-would", test_direct_encoding);
    return g_test_run();
}
