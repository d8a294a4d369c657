/* Replaces the remote control and panel keys in recorded events with placeholders. */
#include "tdactl/commands/mask.h"

#include "api/schema.h"
#include "tdactl/events.h"

/* In the signals of these interfaces, every argument is masked unless `harmless` lists it. */
static const char *const key_interfaces[] = {"Input1", "Infrared1", "Panel1", NULL};
static const char *const harmless[] = {"source",  "state", "protocol", "toggle",
                                       "pressed", "usec",  "kind",     NULL};

static bool mask_message(TdadCecMessage *message)
{
    /* The release messages are included because some devices put the key's code in them too. */
    static const uint8_t opcodes[] = {
        CEC_MSG_USER_CONTROL_PRESSED,
        CEC_MSG_USER_CONTROL_RELEASED,
        CEC_MSG_VENDOR_REMOTE_BUTTON_DOWN,
        CEC_MSG_VENDOR_REMOTE_BUTTON_UP,
    };

    if (message->length <= 2 || !memchr(opcodes, message->bytes[1], sizeof opcodes))
        return false;
    /*
     * Use a fixed length. Only a few keys have extra operands, so the length could reveal the key.
     */
    message->length = 3;
    message->bytes[2] = CEC_OP_UI_CMD_SELECT;
    return true;
}

static GVariant *placeholder_for(const GDBusArgInfo *argument)
{
    static const uint64_t zeros = 0;

    if (g_str_equal(argument->signature, "s"))
        return g_variant_new_string("KEY_UNKNOWN");
    /* A masked panel key becomes 1, the lowest valid number. Any other byte becomes 0. */
    if (g_str_equal(argument->signature, "y"))
        return g_variant_new_byte(g_str_equal(argument->name, "key"));
    /* With no data, GVariant gives the type's zero or empty value. */
    return g_variant_new_from_data(G_VARIANT_TYPE(argument->signature), &zeros, 0, FALSE, NULL,
                                   NULL);
}

/* Blanks the display's text, because an application may show the digits that are typed. */
static GVariant *mask_display(const TdadEvent *event)
{
    g_autoptr(GVariant) text = ctl_event_value(event, "Text");
    GVariantBuilder values;

    if (!text || event->interface != tdad_schema_find("Display1"))
        return NULL;
    g_variant_builder_init(&values, G_VARIANT_TYPE_VARDICT);
    for (size_t i = 0; i < g_variant_n_children(event->values); i++) {
        g_autoptr(GVariant) value = NULL;
        const char *name;

        g_variant_get_child(event->values, i, "{&sv}", &name, &value);
        g_variant_builder_add(&values, "{sv}", name,
                              g_str_equal(name, "Text") ? g_variant_new_string("") : value);
    }
    return g_variant_ref_sink(g_variant_builder_end(&values));
}

GVariant *ctl_mask_keys(const TdadEvent *event)
{
    if (!event->signal)
        return mask_display(event);

    TdadCecMessage message;
    const bool in_message = ctl_event_message(event, &message) && mask_message(&message);
    const bool all = g_strv_contains(key_interfaces, tdad_schema_short_name(event->interface)) ||
                     ctl_event_is(event, "Simulator1.DisplayChanged");
    GVariantBuilder values;

    if (!in_message && !all)
        return NULL;
    g_variant_builder_init(&values, G_VARIANT_TYPE_TUPLE);
    for (size_t i = 0; i < g_variant_n_children(event->values); i++) {
        const GDBusArgInfo *argument = event->signal->args[i];
        g_autoptr(GVariant) value = g_variant_get_child_value(event->values, i);

        if (in_message && g_str_equal(argument->name, "message"))
            g_variant_builder_add_value(&values, tdad_cec_message_to_variant(&message));
        else if (all && !g_strv_contains(harmless, argument->name))
            g_variant_builder_add_value(&values, placeholder_for(argument));
        else
            g_variant_builder_add_value(&values, value);
    }
    return g_variant_ref_sink(g_variant_builder_end(&values));
}
