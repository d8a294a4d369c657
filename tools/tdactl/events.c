/* Formats events as text and as JSON. */
#include "tdactl/events.h"

#include "api/json.h"
#include "api/schema.h"
#include "base/text.h"
#include "cec/protocol/describe.h"
#include "tdactl/values.h"

enum {
    NAME_WIDTH = 22
};

GVariant *ctl_event_value(const TdadEvent *event, const char *name)
{
    if (!event->signal)
        return g_variant_lookup_value(event->values, name, NULL);
    for (size_t i = 0; i < g_variant_n_children(event->values); i++)
        if (g_str_equal(event->signal->args[i]->name, name))
            return g_variant_get_child_value(event->values, i);
    return NULL;
}

bool ctl_event_message(const TdadEvent *event, TdadCecMessage *message)
{
    g_autoptr(GVariant) bytes = ctl_event_value(event, "message");

    return bytes && g_variant_is_of_type(bytes, G_VARIANT_TYPE_BYTESTRING) &&
           tdad_cec_message_from_variant(message, bytes, NULL);
}

GVariant *ctl_event_fields(const TdadEvent *event)
{
    g_autoptr(GVariant) operands = NULL;
    TdadCecMessage message;

    if (!event->signal)
        return g_variant_ref(event->values);
    if (ctl_event_message(event, &message))
        operands = g_variant_ref_sink(tdad_cec_describe_operands(&message));

    g_autoptr(GVariantDict) values = g_variant_dict_new(operands);

    for (size_t i = 0; i < g_variant_n_children(event->values); i++) {
        g_autoptr(GVariant) value = g_variant_get_child_value(event->values, i);

        g_variant_dict_insert_value(values, event->signal->args[i]->name, value);
    }
    if (operands) {
        g_variant_dict_insert(values, "from", "y", tdad_cec_initiator(&message));
        g_variant_dict_insert(values, "to", "y", tdad_cec_destination(&message));
        if (message.length > 1)
            g_variant_dict_insert(values, "opcode", "y", message.bytes[1]);
    }
    return g_variant_ref_sink(g_variant_dict_end(values));
}

static void append_field(GString *line, const char *name, GVariant *value)
{
    /*
     * Show only a table's number of rows. Printing all of it on each change would hide other
     * events.
     */
    g_autofree char *text = g_variant_is_of_type(value, G_VARIANT_TYPE("aa{sv}"))
                                ? g_strdup_printf("[%zu]", g_variant_n_children(value))
                                : ctl_format_value(name, value);
    g_autofree char *safe = tdad_text_escape(text);

    g_string_append_printf(line, !*safe || strchr(safe, ' ') ? " %s=\"%s\"" : " %s=%s", name, safe);
}

static void append_fields(GString *line, const TdadEvent *event)
{
    for (size_t i = 0; i < g_variant_n_children(event->values); i++) {
        g_autoptr(GVariant) value = NULL;
        const char *name;

        if (event->signal) {
            name = event->signal->args[i]->name;
            value = g_variant_get_child_value(event->values, i);
        } else {
            g_variant_get_child(event->values, i, "{&sv}", &name, &value);
        }
        if (!g_str_equal(name, "usec"))
            append_field(line, name, value);
    }
}

static void append_message(GString *line, const TdadEvent *event, const TdadCecMessage *message,
                           bool colour)
{
    g_autofree char *words = tdad_cec_describe(message);
    g_autofree char *hex = tdad_text_format_hex(message->bytes, message->length);
    g_autofree char *bytes = g_strdup_printf("[%s]", hex);
    g_autoptr(GVariant) result = ctl_event_value(event, "result");

    g_string_append_printf(line, " %s  ", words);
    ctl_append_styled(line, colour, CTL_STYLE_FAINT, bytes);
    if (result && !g_str_equal(g_variant_get_string(result, NULL), "ok")) {
        g_autofree char *safe = tdad_text_escape(g_variant_get_string(result, NULL));

        g_string_append(line, "  ");
        /*
         * An unacknowledged poll is not shown as an error: it only means that the address is free.
         */
        ctl_append_styled(line, colour, message->length > 1 ? CTL_STYLE_BAD : CTL_STYLE_FAINT,
                          safe);
    }
}

static CtlStyle style_of(const TdadEvent *event)
{
    if (ctl_event_is(event, "Device1.ChipError"))
        return CTL_STYLE_BAD;
    if (ctl_event_is(event, "Cec1.MessageSent"))
        return CTL_STYLE_GOOD;
    return event->signal ? CTL_STYLE_ACCENT : CTL_STYLE_WARNING;
}

char *ctl_event_describe(const TdadEvent *event, bool colour)
{
    static const char *const verbs[] = {
        [TDAD_EVENT_PROPERTIES] = " changed",
        [TDAD_EVENT_ADDED] = " added",
        [TDAD_EVENT_REMOVED] = " removed",
    };
    g_autofree char *name = g_strconcat(tdad_schema_short_name(event->interface),
                                        event->signal ? "." : verbs[event->kind],
                                        event->signal ? event->signal->name : NULL, NULL);
    GString *line = g_string_new(NULL);
    TdadCecMessage message;

    ctl_append_styled(line, colour, style_of(event), name);
    g_string_append_printf(line, "%*s", MAX(NAME_WIDTH - (int)strlen(name), 0), "");
    if (ctl_event_message(event, &message))
        append_message(line, event, &message, colour);
    else
        append_fields(line, event);
    return g_strchomp(g_string_free(line, FALSE));
}

json_t *ctl_message_to_json(const TdadCecMessage *message)
{
    g_autoptr(GVariant) operands = g_variant_ref_sink(tdad_cec_describe_operands(message));
    g_autofree char *hex = tdad_text_format_hex(message->bytes, message->length);

    return json_pack("{ss si si so ss so ss?}", "hex", hex, "from", tdad_cec_initiator(message),
                     "to", tdad_cec_destination(message), "opcode",
                     message->length > 1 ? json_integer(message->bytes[1]) : json_null(), "name",
                     tdad_cec_message_name(message), "operands", tdad_json_from_variant(operands),
                     "fault", tdad_cec_message_fault(message));
}

json_t *ctl_event_to_json(const TdadEvent *event)
{
    json_t *json = tdad_json_from_event(event);
    TdadCecMessage message;

    if (ctl_event_message(event, &message))
        json_object_set_new(json, "decoded", ctl_message_to_json(&message));
    return json;
}

int64_t ctl_event_time(const TdadEvent *event)
{
    g_autoptr(GVariant) usec = ctl_event_value(event, "usec");
    const int64_t now = g_get_monotonic_time();

    /* Simulated time may be ahead of real time. In that case, use the time of arrival. */
    return usec ? (int64_t)MIN(g_variant_get_uint64(usec), (uint64_t)now) : now;
}

void ctl_print_event(Ctl *ctl, const TdadEvent *event)
{
    const int64_t time = ctl_event_time(event) + g_get_real_time() - g_get_monotonic_time();

    if (ctl_wants_json(ctl)) {
        json_t *json = ctl_event_to_json(event);

        json_object_set_new(json, "unixUsec", json_integer(time));
        ctl_print_line(ctl, NULL, json);
        return;
    }

    const bool colour = ctl_wants_colour(ctl);
    g_autoptr(GDateTime) local = g_date_time_new_from_unix_local(time / TDAD_SEC);
    g_autofree char *seconds = g_date_time_format(local, "%H:%M:%S");
    g_autofree char *lead =
        g_strdup_printf("%s.%03d %s ", seconds, (int)(time % TDAD_SEC / TDAD_MSEC), event->device);
    g_autofree char *words = ctl_event_describe(event, colour);
    g_autoptr(GString) line = g_string_new(NULL);

    ctl_append_styled(line, colour, CTL_STYLE_FAINT, lead);
    ctl_print_line(ctl, g_string_append(line, words)->str, NULL);
}
