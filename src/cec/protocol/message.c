/* Creates and compares CEC messages, and parses and formats logical and physical addresses. */
#include "cec/protocol/message.h"

#include "base/error.h"
#include "base/text.h"

static const char *const address_names[] = {
    "TV",       "Recording 1", "Recording 2", "Tuner 1",     "Playback 1", "Audio System",
    "Tuner 2",  "Tuner 3",     "Playback 2",  "Recording 3", "Tuner 4",    "Playback 3",
    "Backup 1", "Backup 2",    "Specific",    "Broadcast",
};

bool tdad_cec_message_init(TdadCecMessage *message, const uint8_t *bytes, size_t length,
                           GError **error)
{
    if (length < 1 || length > CEC_MAX_MSG_SIZE) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "a CEC message has 1 to 16 bytes, header first, but this has %zu", length);
        return false;
    }
    *message = (TdadCecMessage){.length = (uint8_t)length};
    memcpy(message->bytes, bytes, length);
    return true;
}

bool tdad_cec_message_equal(const TdadCecMessage *a, const TdadCecMessage *b)
{
    return a->length == b->length && memcmp(a->bytes, b->bytes, a->length) == 0;
}

bool tdad_cec_message_from_variant(TdadCecMessage *message, GVariant *bytes, GError **error)
{
    gsize length;
    const uint8_t *data = g_variant_get_fixed_array(bytes, &length, 1);

    return tdad_cec_message_init(message, data, length, error);
}

GVariant *tdad_cec_message_to_variant(const TdadCecMessage *message)
{
    return g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, message->bytes, message->length, 1);
}

const char *tdad_cec_address_name(uint8_t address)
{
    return address_names[address & 0x0f];
}

static int64_t find_address(const char *text)
{
    static const struct {
        const char *name;
        uint8_t address;
    } aliases[] = {
        {"amp", CEC_LOG_ADDR_AUDIOSYSTEM},           {"amplifier", CEC_LOG_ADDR_AUDIOSYSTEM},
        {"audio", CEC_LOG_ADDR_AUDIOSYSTEM},         {"all", CEC_LOG_ADDR_BROADCAST},
        {"unregistered", CEC_LOG_ADDR_UNREGISTERED},
    };
    int64_t number;

    if (g_ascii_isxdigit(text[0]) && !text[1])
        return g_ascii_xdigit_value(text[0]);
    if (tdad_text_parse_number(text, &number, NULL))
        return number;
    for (size_t i = 0; i < G_N_ELEMENTS(address_names); i++)
        if (tdad_text_same_name(text, address_names[i]))
            return (int64_t)i;
    for (size_t i = 0; i < G_N_ELEMENTS(aliases); i++)
        if (tdad_text_same_name(text, aliases[i].name))
            return aliases[i].address;
    return -1;
}

bool tdad_cec_address_parse(const char *text, uint8_t *address, GError **error)
{
    const int64_t found = find_address(text);

    if (found < 0 || found > CEC_LOG_ADDR_BROADCAST) {
        g_autofree char *safe = tdad_text_escape(text);

        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "\"%s\" is not a logical address; give 0 to 15, or a name such as tv, "
                    "amp, playback-2 or all",
                    safe);
        return false;
    }
    *address = (uint8_t)found;
    return true;
}

char *tdad_cec_physical_format(uint16_t address)
{
    return g_strdup_printf("%x.%x.%x.%x", address >> 12, address >> 8 & 0x0f, address >> 4 & 0x0f,
                           address & 0x0f);
}

bool tdad_cec_physical_fits_a_tree(uint16_t address)
{
    for (; address != 0; address = (uint16_t)(address << 4))
        if (address >> 12 == 0)
            return false;
    return true;
}

static int64_t read_physical(const char *text)
{
    int64_t number = 0;

    if (g_ascii_strncasecmp(text, "0x", 2) == 0)
        return tdad_text_parse_number(text, &number, NULL) && number <= UINT16_MAX ? number : -1;
    if (strlen(text) != strlen("1.0.0.0"))
        return -1;
    for (size_t i = 0; i < 4; i++) {
        if (!g_ascii_isxdigit(text[2 * i]) || (i < 3 && text[2 * i + 1] != '.'))
            return -1;
        number = number * 16 + g_ascii_xdigit_value(text[2 * i]);
    }
    return number;
}

bool tdad_cec_physical_parse(const char *text, uint16_t *address, GError **error)
{
    const int64_t number = read_physical(text);

    if (number < 0) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT, "%s",
                    *text && strspn(text, "0123456789") == strlen(text)
                        ? "a bare number could be decimal, hex or an input; write the physical "
                          "address like 1.0.0.0, for the TV's first input"
                        : "a physical address is four hex digits with dots, like 1.0.0.0");
        return false;
    }
    if (!tdad_cec_physical_fits_a_tree((uint16_t)number)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "in a physical address only zeros can follow a zero, as in 2.1.0.0");
        return false;
    }
    *address = (uint16_t)number;
    return true;
}
