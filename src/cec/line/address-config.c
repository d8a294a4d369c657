/* Reads the box's device types, logical addresses and physical address from the configuration. */
#include "base/text.h"
#include "cec/line/addresses.h"
#include "cec/protocol/types.h"

static bool read_physical(TdadCecAddressConfig *config, TdadSection *section, GError **error)
{
    const char *text = tdad_section_get_string(section, "PhysicalAddress");
    g_autoptr(GError) cause = NULL;

    config->physical = CEC_PHYS_ADDR_INVALID;
    if (!text || !*text || tdad_text_same_name(text, "auto") ||
        tdad_cec_physical_parse(text, &config->physical, &cause))
        return true;
    return tdad_section_fail(section, "PhysicalAddress", error, "%s; or write auto",
                             cause->message);
}

static bool is_only(char *const *items, const char *word)
{
    return items[0] && !items[1] && tdad_text_same_name(items[0], word);
}

static bool read_types(TdadCecAddressConfig *config, char *const *names, TdadSection *section,
                       GError **error)
{
    for (; *names; names++) {
        const TdadCecType *type = tdad_cec_type_by_name(*names);

        if (!type || !type->candidates)
            return tdad_section_fail(section, "DeviceTypes", error,
                                     "allowed values are any of playback, recording, tuner, audio, "
                                     "tv and processor, with commas between them, or none");
        if (memchr(config->types, type->type, config->count))
            return tdad_section_fail(section, "DeviceTypes", error, "%s is there twice", *names);
        config->types[config->count++] = type->type;
    }
    return true;
}

/*
 * Assigns a configured logical address to the first device type that may take it and has none. If
 * DeviceTypes was not given, the address's own type is added first.
 */
static bool place_address(TdadCecAddressConfig *config, uint8_t address, bool types_listed)
{
    if (!types_listed && config->count < TDAD_CEC_TYPES_MAX)
        config->types[config->count++] = tdad_cec_type_by_address(address)->type;
    for (size_t i = 0; i < config->count; i++) {
        if (config->logical[i] == CEC_LOG_ADDR_UNREGISTERED &&
            tdad_cec_type_by_code(config->types[i])->candidates >> address & 1) {
            config->logical[i] = address;
            return true;
        }
    }
    return false;
}

static bool read_logical(TdadCecAddressConfig *config, char *const *items, bool types_listed,
                         TdadSection *section, GError **error)
{
    static const char key[] = "LogicalAddresses";
    static const char mismatch[] = "give one address for each of DeviceTypes (playback 4, 8 or 11; "
                                   "recording 1, 2 or 9; tuner 3, 6, 7 or 10; audio 5; tv 0 or 14; "
                                   "processor 14), or leave one of the keys out";

    config->fixed = true;
    for (; *items; items++) {
        uint8_t address;

        if (!tdad_cec_address_parse(*items, &address, NULL) || !tdad_cec_type_by_address(address))
            return tdad_section_fail(section, key, error,
                                     "allowed values are auto, or any of 0 to 11 and 14 with "
                                     "commas between them");
        if (memchr(config->logical, address, config->count))
            return tdad_section_fail(section, key, error, "%s is there twice", *items);
        if (!place_address(config, address, types_listed))
            return tdad_section_fail(section, key, error, "%s",
                                     types_listed ? mismatch : "there can be 6 at most");
    }
    return !memchr(config->logical, CEC_LOG_ADDR_UNREGISTERED, config->count) ||
           tdad_section_fail(section, key, error, "%s", mismatch);
}

bool tdad_cec_address_config_read(TdadCecAddressConfig *config, TdadSection *section,
                                  GError **error)
{
    g_auto(GStrv) types = tdad_section_get_list(section, "DeviceTypes");
    g_auto(GStrv) logical = tdad_section_get_list(section, "LogicalAddresses");
    const char *version = tdad_section_get_string(section, "CecVersion");

    *config =
        (TdadCecAddressConfig){.backup_allowed = version && tdad_text_same_name(version, "2.0")};
    memset(config->logical, CEC_LOG_ADDR_UNREGISTERED, sizeof config->logical);
    if (!read_physical(config, section, error) ||
        (types && !is_only(types, "none") && !read_types(config, types, section, error)))
        return false;
    if (logical && *logical && !is_only(logical, "auto"))
        return read_logical(config, logical, types != NULL, section, error);
    if (!types)
        config->types[config->count++] = CEC_OP_PRIM_DEVTYPE_PLAYBACK;
    return true;
}
