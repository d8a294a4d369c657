/* tdactl input: shows or changes which device the TV displays. */
#include "tdactl/commands/cec-shared.h"

#include "cec/protocol/opcodes.h"

static bool show(Ctl *ctl, GError **error)
{
    /* Ignore a failure of the query, because the properties still hold the last known source. */
    G_GNUC_UNUSED g_autoptr(GVariant) results = ctl_call(ctl, "Cec1.QueryActiveSource", NULL, NULL);

    return ctl_cec_show_properties(
        ctl, (const char *const[]){"ActiveSource", "IsActiveSource", NULL}, error);
}

static bool take(Ctl *ctl, GError **error)
{
    return ctl_call_void(ctl, "Cec1.TakeInput", NULL, error) &&
           (!ctl_flag(ctl, "audio") ||
            ctl_call_void(ctl, "Cec1.SetSystemAudio", g_variant_new("(b)", TRUE), error));
}

static bool release(Ctl *ctl, GError **error)
{
    return ctl_call_void(ctl, "Cec1.ReleaseInput", NULL, error);
}

/* Gets a device's physical address by asking it, since Cec1.Devices may be empty or out of date. */
static bool query_physical_address(Ctl *ctl, const char *name, uint16_t *physical, GError **error)
{
    TdadCecMessage message;
    uint8_t from, to;

    if (!ctl_cec_parse_device(ctl, name, &to, error) ||
        !ctl_cec_get_own_addresses(ctl, &from, physical, error))
        return false;
    if (to == CEC_LOG_ADDR_BROADCAST)
        return ctl_fail_usage(error, "the TV shows one device at a time; name a single device");
    if (to == from)
        return true;
    message = TDAD_CEC_MESSAGE(from, to, CEC_MSG_GIVE_PHYSICAL_ADDR);

    g_autoptr(GVariant) results =
        ctl_call(ctl, "Cec1.Request",
                 g_variant_new("(@ayyu)", tdad_cec_message_to_variant(&message),
                               CEC_MSG_REPORT_PHYSICAL_ADDR, 0),
                 error);
    g_autoptr(GVariant) reply = results ? g_variant_get_child_value(results, 0) : NULL;

    if (!reply || !tdad_cec_message_from_variant(&message, reply, error))
        return false;
    if (tdad_cec_message_fault(&message))
        return ctl_fail(error, TDAD_ERROR_FAILED,
                        "%s gave no valid physical address; give the address instead of the name",
                        tdad_cec_address_name(to));
    *physical = tdad_cec_physical_at(&message, 2);
    return true;
}

static bool parse_place(Ctl *ctl, const char *text, uint16_t *physical, GError **error)
{
    g_autoptr(GError) cause = NULL;
    guint64 input;

    if (g_ascii_strncasecmp(text, "hdmi", 4) == 0 &&
        g_ascii_string_to_unsigned(text + 4 + strspn(text + 4, " -"), 10, 1, 15, &input, NULL)) {
        *physical = (uint16_t)(input << 12);
        return true;
    }
    if (text[0] && !text[strspn(text, G_CSET_DIGITS)])
        return ctl_fail_usage(error, "a bare number could be an input or a logical address; "
                                     "write hdmi2, 2.0.0.0 or playback-2");
    if (tdad_cec_physical_parse(text, physical, &cause))
        return true;
    if (g_ascii_isdigit(text[0]) && strchr(text, '.'))
        return ctl_fail_usage(error, "%s", cause->message);
    return query_physical_address(ctl, text, physical, error);
}

static bool switch_to(Ctl *ctl, GError **error)
{
    uint16_t physical = 0;
    gboolean confirmed;

    if (!parse_place(ctl, ctl_argument(ctl, 0), &physical, error))
        return false;

    g_autoptr(GVariant) place = g_variant_ref_sink(g_variant_new_uint16(physical));
    g_autoptr(GVariant) results =
        ctl_call(ctl, "Cec1.SwitchInput", g_variant_new_tuple(&place, 1), error);

    if (!results)
        return false;
    g_variant_get(results, "(b)", &confirmed);
    ctl_put_variant(ctl_result(ctl), "physicalAddress", place);
    ctl_put(ctl_result(ctl), "confirmed", json_boolean(confirmed), "%s",
            confirmed ? "yes" : "no; the TV was told, but no device there answered");
    return true;
}

const CtlCommand ctl_input_command = {
    .name = "input",
    .group = CTL_GROUP_CEC,
    .summary = "Show or change the TV's input",
    .description = "With no subcommand, prints which device is shown. If the daemon does not know, "
                   "it asks the devices first.",
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "take",
         .summary = "Wake the TV and make it show this box",
         .options = CTL_OPTIONS(
             {"audio", NULL, "Also let the amplifier play the sound, as 'audio on' does"}),
         .run = take},
        {.name = "release",
         .summary = "Tell the TV that this box has nothing to show",
         .run = release},
        {.name = "switch",
         .usage = "PLACE",
         .summary = "Make the TV show another device",
         .description = "PLACE is one of the TV's inputs (hdmi2), a physical address (2.1.0.0), or "
                        "a device by name (amp, playback-2, or as 'tdactl devices' shows it).",
         .words = "hdmi1 hdmi2 hdmi3 hdmi4 " CTL_DEVICE_WORDS,
         .run = switch_to}),
    .examples = CTL_EXAMPLES({"tdactl input take", "Turn the TV on and show this box"},
                             {"tdactl input switch hdmi2", "Show the TV's second input"}),
    .run = show,
};
