/* Helpers of the CEC commands. */
#include "tdactl/commands/cec-shared.h"

#include "base/text.h"
#include "cec/protocol/compose.h"

/* Counts the devices whose OSD name is `text`, and sets *address to the last one's address. */
static unsigned find_by_name(GVariant *devices, const char *text, uint8_t *address)
{
    unsigned found = 0;

    for (size_t i = 0; i < g_variant_n_children(devices); i++) {
        g_autoptr(GVariant) device = g_variant_get_child_value(devices, i);
        const char *name;

        if (g_variant_lookup(device, "osdName", "&s", &name) && tdad_text_same_name(name, text))
            found += (unsigned)g_variant_lookup(device, "address", "y", address);
    }
    return found;
}

bool ctl_cec_parse_device(Ctl *ctl, const char *text, uint8_t *address, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (tdad_cec_address_parse(text ? text : "tv", address, &cause))
        return true;
    if (ctl_is_checking(ctl)) {
        g_autofree char *warning =
            g_strdup_printf("unless a device is called '%s', this fails: %s", text, cause->message);

        ctl_add_warning(ctl, warning);
        *address = CEC_LOG_ADDR_TV;
        return true;
    }

    g_autoptr(GVariant) devices = ctl_property(ctl, "Cec1.Devices", error);

    if (!devices)
        return false;

    const unsigned found = find_by_name(devices, text, address);

    if (found > 1)
        return ctl_fail_usage(error, "%u devices have that name; give a logical address", found);
    return found == 1 ||
           ctl_fail_usage(error, "%s, or a name from 'tdactl devices'", cause->message);
}

static bool read_own_addresses(Ctl *ctl, uint8_t *address, uint16_t *physical, GError **error)
{
    g_autoptr(GVariant) properties = ctl_properties(ctl, "Cec1", error);
    g_autoptr(GVariant) own =
        properties ? g_variant_lookup_value(properties, "LogicalAddresses", NULL) : NULL;

    *address = CEC_LOG_ADDR_UNREGISTERED;
    *physical = CEC_PHYS_ADDR_INVALID;
    if (!properties)
        return false;
    if (own && g_variant_n_children(own) > 0)
        g_variant_get_child(own, 0, "y", address);
    g_variant_lookup(properties, "PhysicalAddress", "q", physical);
    return true;
}

bool ctl_cec_get_own_addresses(Ctl *ctl, uint8_t *address, uint16_t *physical, GError **error)
{
    /*
     * When the command is only being checked, there is no daemon to ask, so return placeholder
     * addresses.
     */
    if (ctl_is_checking(ctl)) {
        *address = CEC_LOG_ADDR_PLAYBACK_1;
        *physical = 0x1000;
        return true;
    }
    if (!read_own_addresses(ctl, address, physical, error))
        return false;
    if (*address != CEC_LOG_ADDR_UNREGISTERED)
        return true;
    /*
     * The daemon delays a poll until it has allocated its addresses, so this call waits for that.
     * Its error is ignored, because the command's own call will report the same problem.
     */
    ctl_call_void(ctl, "Cec1.Poll", g_variant_new("(y)", CEC_LOG_ADDR_TV), NULL);
    return read_own_addresses(ctl, address, physical, error);
}

bool ctl_cec_call_audio(Ctl *ctl, const char *member, GVariant *arguments, GError **error)
{
    g_autoptr(GVariant) results = ctl_call(ctl, member, arguments, error);
    uint8_t address = 0, volume;
    gboolean muted;

    if (!results)
        return false;

    g_autoptr(GVariant) status = g_variant_get_child_value(results, 0);
    CtlRecord *result = ctl_result(ctl);

    g_variant_lookup(status, "address", "y", &address);
    ctl_put(result, "address", json_integer(address), "%u (%s)", address,
            tdad_cec_address_name(address));
    if (g_variant_lookup(status, "volume", "y", &volume))
        ctl_put_int(result, "volume", volume);
    else
        ctl_put(result, "volume", json_null(), "not reported");
    if (g_variant_lookup(status, "muted", "b", &muted))
        ctl_put_bool(result, "muted", muted);
    else
        ctl_put(result, "muted", json_null(), "not reported");
    return true;
}

bool ctl_cec_show_properties(Ctl *ctl, const char *const *names, GError **error)
{
    g_autoptr(GVariant) properties = ctl_properties(ctl, "Cec1", error);

    if (!properties)
        return false;
    for (const char *const *name = names; *name; name++) {
        g_autoptr(GVariant) value = g_variant_lookup_value(properties, *name, NULL);
        g_autofree char *key = g_strdup(*name);

        key[0] = g_ascii_tolower(key[0]);
        if (value)
            ctl_put_variant(ctl_result(ctl), key, value);
    }
    return true;
}

void ctl_cec_add_words(GStrvBuilder *words, const TdadCecValueName *list)
{
    for (const TdadCecValueName *word = list; word->name; word++)
        g_strv_builder_add(words, word->name);
}

bool ctl_cec_parse_opcode(const char *text, uint8_t *opcode, GError **error)
{
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(text, NULL);
    g_autoptr(GError) cause = NULL;

    if (bytes && bytes->len == 1) {
        *opcode = bytes->data[0];
        return true;
    }

    const TdadCecOpcode *entry = tdad_cec_opcode_parse(text, &cause);

    if (!entry)
        return ctl_fail_usage(error, "%s", cause->message);
    *opcode = entry->code;
    return true;
}
