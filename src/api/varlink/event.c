/*
 * Writes signals directly as JSON text. Building and dumping a jansson tree would take longer than
 * everything else between the chip's interrupt and the client, so jansson is used only for other
 * events and for argument types other than `ay` and `t`.
 */
#include "api/varlink/event.h"

#include <stdint.h>

#include "api/json.h"
#include "api/varlink/message.h"

static void append_number(GString *text, uint64_t number)
{
    char digits[20];
    size_t start = sizeof digits;

    do
        digits[--start] = (char)('0' + number % 10);
    while ((number /= 10) > 0);
    g_string_append_len(text, digits + start, (gssize)(sizeof digits - start));
}

static void append_bytes(GString *text, GVariant *value)
{
    const uint8_t *bytes = g_variant_get_data(value);
    const size_t count = g_variant_get_size(value);

    g_string_append_c(text, '[');
    for (size_t i = 0; i < count; i++) {
        if (i > 0)
            g_string_append_c(text, ',');
        append_number(text, bytes[i]);
    }
    g_string_append_c(text, ']');
}

static void append_value(GString *text, const char *signature, GVariant *value)
{
    if (g_str_equal(signature, "ay")) {
        append_bytes(text, value);
    } else if (g_str_equal(signature, "t")) {
        append_number(text, MIN(g_variant_get_uint64(value), INT64_MAX));
    } else {
        g_autoptr(json_t) json = tdad_json_from_variant(value);
        g_autofree char *dumped = json_dumps(json, JSON_COMPACT | JSON_ENCODE_ANY);

        g_string_append(text, dumped);
    }
}

/*
 * Names are copied without escaping, since they contain only letters, digits, underscores and dots.
 */
static GBytes *encode_signal(const TdadEvent *event)
{
    g_autofree char *interface = tdad_json_interface_name(event->interface);
    GDBusArgInfo *const *arguments = event->signal->args;
    GString *text = g_string_sized_new(255);
    const char *const head[] = {
        "{\"parameters\":{\"event\":{\"device\":\"",
        event->device,
        "\",\"interface\":\"",
        interface,
        "\",\"kind\":\"signal\",\"name\":\"",
        event->signal->name,
        "\",\"values\":{",
    };

    for (size_t i = 0; i < G_N_ELEMENTS(head); i++)
        g_string_append(text, head[i]);
    for (size_t i = 0; arguments && arguments[i]; i++) {
        g_autoptr(GVariant) value = g_variant_get_child_value(event->values, i);

        g_string_append(text, i ? ",\"" : "\"");
        g_string_append(text, arguments[i]->name);
        g_string_append(text, "\":");
        append_value(text, arguments[i]->signature, value);
    }
    g_string_append(text, "}}},\"continues\":true}");
    g_string_append_c(text, '\0');
    return g_string_free_to_bytes(text);
}

GBytes *tdad_varlink_event_encode(const TdadEvent *event)
{
    if (event->signal)
        return encode_signal(event);
    return tdad_varlink_reply_continues(json_pack("{so}", "event", tdad_json_from_event(event)));
}
