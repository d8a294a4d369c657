/* Encodes a CEC message from text, using the operand descriptions in the opcode table. */
#include "cec/protocol/compose.h"

#include "base/error.h"
#include "base/text.h"
#include "cec/protocol/key-words.h"

#define REFUSE(error, ...)                                                                         \
    (g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT, __VA_ARGS__), false)

const TdadCecOpcode *tdad_cec_opcode_parse(const char *name, GError **error)
{
    TdadCecValueName names[UINT8_MAX + 1] = {0};
    uint8_t code;

    for (size_t i = 0; tdad_cec_opcodes[i].name; i++)
        names[i] = (TdadCecValueName){tdad_cec_opcodes[i].code, tdad_cec_opcodes[i].name};
    if (!tdad_cec_value_parse(names, "CEC message", name, &code, error))
        return NULL;
    return tdad_cec_opcode_find(code);
}

bool tdad_cec_vendor_parse(const char *text, uint32_t *vendor, GError **error)
{
    const char *digits = g_ascii_strncasecmp(text, "0x", 2) == 0 ? text + 2 : text;
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(digits, NULL);

    if (!bytes || bytes->len != 3)
        return REFUSE(error, "a vendor ID has six hex digits, such as 0x00e091");
    *vendor = (uint32_t)(bytes->data[0] << 16 | bytes->data[1] << 8 | bytes->data[2]);
    return true;
}

static bool parse_number(const char *text, uint32_t max, uint32_t *value, GError **error)
{
    int64_t number;

    if (!tdad_text_parse_number(text, &number, error))
        return false;
    if (number < 0 || number > max)
        return REFUSE(error, "%" G_GINT64_FORMAT " is not from 0 to %u", number, max);
    *value = (uint32_t)number;
    return true;
}

/* Parses an hour, minute or similar as decimal, with or without a leading zero, into BCD. */
static bool parse_bcd(const char *text, uint32_t *value, GError **error)
{
    guint64 number;

    if (!g_ascii_string_to_unsigned(text, 10, 0, 99, &number, NULL))
        return REFUSE(error, "use a decimal number from 0 to 99");
    *value = (uint32_t)(number / 10 << 4 | number % 10);
    return true;
}

static bool is_number(const char *text)
{
    int64_t number;

    return tdad_text_parse_number(text, &number, NULL);
}

static bool parse_named_value(const TdadCecOperand *operand, const char *text, uint32_t max,
                              uint32_t *value, GError **error)
{
    uint8_t byte;

    if (is_number(text))
        return parse_number(text, max, value, error);
    if (operand->value_names == tdad_cec_keys
            ? !tdad_cec_key_parse(text, &byte, error)
            : !tdad_cec_value_parse(operand->value_names, "value", text, &byte, error))
        return false;
    *value = byte;
    return true;
}

static bool parse_flags(const TdadCecOperand *operand, const char *text, uint32_t max,
                        uint32_t *value, GError **error)
{
    g_auto(GStrv) names = g_strsplit(g_str_equal(text, "none") ? "" : text, ",", -1);

    *value = 0;
    for (char **name = names; *name; name++) {
        uint32_t flag;

        if (!parse_named_value(operand, *name, max, &flag, error))
            return false;
        *value |= flag;
    }
    return true;
}

static bool parse_opcode(const char *text, uint32_t *value, GError **error)
{
    if (is_number(text))
        return parse_number(text, UINT8_MAX, value, error);

    const TdadCecOpcode *opcode = tdad_cec_opcode_parse(text, error);

    if (opcode)
        *value = opcode->code;
    return opcode != NULL;
}

static bool parse_value(const TdadCecOperand *operand, const char *text, uint32_t *value,
                        GError **error)
{
    const uint32_t max = operand->mask ? (uint32_t)operand->mask >> g_bit_nth_lsf(operand->mask, -1)
                                       : (1u << 8 * operand->size) - 1;
    uint16_t physical;

    switch (operand->kind) {
    case TDAD_CEC_OPERAND_BCD:
        return parse_bcd(text, value, error);
    case TDAD_CEC_OPERAND_ENUM:
        return parse_named_value(operand, text, max, value, error);
    case TDAD_CEC_OPERAND_FLAGS:
        return parse_flags(operand, text, max, value, error);
    case TDAD_CEC_OPERAND_OPCODE:
        return parse_opcode(text, value, error);
    case TDAD_CEC_OPERAND_VENDOR:
        return tdad_cec_vendor_parse(text, value, error);
    case TDAD_CEC_OPERAND_PHYSICAL:
        if (!tdad_cec_physical_parse(text, &physical, error))
            return false;
        *value = physical;
        return true;
    default:
        return parse_number(text, max, value, error);
    }
}

/*
 * Encodes one operand and adds it to `frame`. `shared` is true if the operand goes into the unused
 * bits of the frame's last byte.
 */
static bool append(GByteArray *frame, bool shared, const TdadCecOperand *operand, const char *text,
                   GError **error)
{
    uint32_t value;

    if (operand->kind == TDAD_CEC_OPERAND_TEXT) {
        if (operand->size && strlen(text) != operand->size)
            return REFUSE(error, "it must have %u letters", operand->size);
        g_byte_array_append(frame, (const uint8_t *)text, (guint)strlen(text));
        return true;
    }
    if (operand->kind == TDAD_CEC_OPERAND_BYTES) {
        g_autoptr(GByteArray) bytes = tdad_text_parse_hex(text, error);

        if (bytes)
            g_byte_array_append(frame, bytes->data, bytes->len);
        return bytes != NULL;
    }
    if (!parse_value(operand, text, &value, error))
        return false;
    if (operand->mask)
        value <<= g_bit_nth_lsf(operand->mask, -1);
    if (shared) {
        frame->data[frame->len - 1] |= (uint8_t)value;
        return true;
    }
    for (int shift = 8 * (operand->size - 1); shift >= 0; shift -= 8)
        g_byte_array_append(frame, &(uint8_t){(uint8_t)(value >> shift)}, 1);
    return true;
}

/* If `word` is NAME=VALUE and NAME is an operand, returns the operand's index; otherwise -1. */
static int find_named(const TdadCecOpcode *opcode, const char *word)
{
    const char *equals = strchr(word, '=');
    g_autofree char *name = equals ? g_strndup(word, equals - word) : NULL;

    for (int i = 0; name && opcode->operands[i]; i++)
        if (tdad_text_same_name(opcode->operands[i]->name, name))
            return i;
    return -1;
}

/* Assigns each word to its operand, by name or by position. `values` is indexed by operand. */
static bool assign(const TdadCecOpcode *opcode, const char *const *words, const char **values,
                   GError **error)
{
    for (const char *const *word = words; *word; word++) {
        int index = find_named(opcode, *word);
        const char *value = index < 0 ? *word : strchr(*word, '=') + 1;

        if (index >= 0 && values[index])
            return REFUSE(error, "%s is given twice", opcode->operands[index]->name);
        if (index < 0)
            for (index = 0; values[index];)
                index++;
        if (!opcode->operands[index])
            return REFUSE(error, "it takes %d operand%s; quote one that has spaces", index,
                          index == 1 ? "" : "s");
        values[index] = value;
    }
    return true;
}

static bool encode(GByteArray *frame, const TdadCecOpcode *opcode, const char *const *values,
                   const char *physical, GError **error)
{
    size_t given = TDAD_CEC_OPERANDS_MAX;
    bool shared = false;

    while (given > 0 && !values[given - 1])
        given--;
    for (size_t i = 0; opcode->operands[i]; i++) {
        const TdadCecOperand *operand = opcode->operands[i];
        const char *text = values[i];

        if (i >= given && !shared && frame->len >= opcode->min_length)
            break;
        if (!text && g_str_equal(operand->name, "physicalAddress"))
            text = physical;
        if (!text)
            return REFUSE(error, "the operand %s is missing", operand->name);
        if (!append(frame, shared, operand, text, error)) {
            g_prefix_error(error, "%s: ", operand->name);
            return false;
        }
        shared = operand->mask && !(operand->mask & 1);
    }
    return true;
}

static bool check_length(const TdadCecOpcode *opcode, const TdadCecMessage *message, GError **error)
{
    const uint8_t needed = tdad_cec_min_length(opcode, message);

    return message->length >= needed || REFUSE(error, "it needs %u bytes of operands, not %u",
                                               needed - 2u, message->length - 2u);
}

bool tdad_cec_compose(TdadCecMessage *message, const TdadCecOpcode *opcode,
                      const char *const *operands, uint16_t physical, GError **error)
{
    const char *values[TDAD_CEC_OPERANDS_MAX + 1] = {0};
    g_autoptr(GByteArray) frame = g_byte_array_new();
    g_autofree char *own =
        physical == CEC_PHYS_ADDR_INVALID ? NULL : tdad_cec_physical_format(physical);

    g_byte_array_append(frame, (const uint8_t[]){0, opcode->code}, 2);
    if (assign(opcode, operands, values, error) && encode(frame, opcode, values, own, error) &&
        tdad_cec_message_init(message, frame->data, frame->len, error) &&
        check_length(opcode, message, error))
        return true;
    g_prefix_error(error, "%s: ", opcode->name);
    return false;
}
