/* Decodes a CEC message to text, using the operand descriptions in the opcode table. */
#include "cec/protocol/describe.h"

#include "base/text.h"

const char *tdad_cec_message_name(const TdadCecMessage *message)
{
    if (message->length < 2)
        return "Poll";

    const TdadCecOpcode *entry = tdad_cec_opcode_find(message->bytes[1]);

    return entry ? entry->name : "Unknown";
}

static uint32_t read_number(const TdadCecOperand *operand, const uint8_t *bytes)
{
    uint32_t number = 0;

    for (size_t i = 0; i < operand->size; i++)
        number = number << 8 | bytes[i];
    return operand->mask ? (number & operand->mask) >> g_bit_nth_lsf(operand->mask, -1) : number;
}

static char *name_or_hex(const char *name, uint32_t number)
{
    return name ? g_strdup(name) : g_strdup_printf("0x%02x", number);
}

static char *format_flags(const TdadCecValueName *value_names, uint32_t flags)
{
    GString *text = g_string_new(flags ? NULL : "none");

    for (uint8_t bit = 0x80; bit; bit >>= 1) {
        g_autofree char *name = name_or_hex(tdad_cec_value_name(value_names, bit), bit);

        if (flags & bit)
            g_string_append_printf(text, "%s%s", text->len ? "," : "", name);
    }
    return g_string_free(text, FALSE);
}

typedef char *(*TextDecoder)(const uint8_t *bytes, size_t length);

/*
 * Decodes text for a one-line description. Backslashes and quotes are escaped, so that they cannot
 * be mistaken for an escape sequence or for the end of the value.
 */
static char *decode_text_for_line(const uint8_t *bytes, size_t length)
{
    uint8_t escaped[2 * CEC_MAX_MSG_SIZE];
    size_t count = 0;

    for (size_t i = 0; i < length; i++) {
        if (bytes[i] == '\\' || bytes[i] == '"')
            escaped[count++] = '\\';
        escaped[count++] = bytes[i];
    }
    return tdad_cec_text_decode(escaped, count);
}

static GVariant *decode(const TdadCecOperand *operand, const uint8_t *bytes, size_t length,
                        TextDecoder decode_text)
{
    const uint32_t number = read_number(operand, bytes);
    const TdadCecOpcode *opcode = tdad_cec_opcode_find((uint8_t)number);

    switch (operand->kind) {
    case TDAD_CEC_OPERAND_NUMBER:
        return g_variant_new_uint32(number);
    case TDAD_CEC_OPERAND_BCD:
        return g_variant_new_uint32((number >> 4) * 10 + (number & 0x0f));
    case TDAD_CEC_OPERAND_ENUM:
        return g_variant_new_take_string(
            name_or_hex(tdad_cec_value_name(operand->value_names, (uint8_t)number), number));
    case TDAD_CEC_OPERAND_FLAGS:
        return g_variant_new_take_string(format_flags(operand->value_names, number));
    case TDAD_CEC_OPERAND_OPCODE:
        return g_variant_new_take_string(name_or_hex(opcode ? opcode->name : NULL, number));
    case TDAD_CEC_OPERAND_PHYSICAL:
        return g_variant_new_take_string(tdad_cec_physical_format((uint16_t)number));
    case TDAD_CEC_OPERAND_VENDOR:
        return g_variant_new_printf("0x%06x", number);
    case TDAD_CEC_OPERAND_TEXT:
        return g_variant_new_take_string(decode_text(bytes, length));
    case TDAD_CEC_OPERAND_BYTES:
        break;
    }
    return g_variant_new_take_string(tdad_text_format_hex(bytes, length));
}

/* Adds each operand that the message holds completely, and returns the offset of the next byte. */
static size_t add_operands(GVariantBuilder *pairs, const TdadCecOpcode *entry,
                           const TdadCecMessage *message, TextDecoder decode_text)
{
    size_t offset = 2;

    for (const TdadCecOperand *const *next = entry->operands; *next; next++) {
        const TdadCecOperand *operand = *next;
        const size_t left = message->length - offset;
        size_t size = operand->size ? operand->size : left;

        if (left == 0 || size > left)
            break;
        g_variant_builder_add(pairs, "{sv}", operand->name,
                              decode(operand, message->bytes + offset, size, decode_text));
        while (operand->extends && size < left &&
               (message->bytes[offset + size - 1] & CEC_OP_FEAT_EXT))
            size++;
        if (!operand->mask || (operand->mask & 1))
            offset += size;
    }
    return offset;
}

static GVariant *list_operands(const TdadCecMessage *message, TextDecoder decode_text)
{
    GVariantBuilder pairs;
    size_t offset = 2;

    g_variant_builder_init(&pairs, G_VARIANT_TYPE_VARDICT);
    if (message->length < 2)
        return g_variant_builder_end(&pairs);

    const TdadCecOpcode *entry = tdad_cec_opcode_find(message->bytes[1]);

    if (entry)
        offset = add_operands(&pairs, entry, message, decode_text);
    else
        g_variant_builder_add(&pairs, "{sv}", "opcode",
                              g_variant_new_printf("0x%02x", message->bytes[1]));
    if (offset < message->length)
        g_variant_builder_add(&pairs, "{sv}", "extra",
                              g_variant_new_take_string(tdad_text_format_hex(
                                  message->bytes + offset, message->length - offset)));
    return g_variant_builder_end(&pairs);
}

GVariant *tdad_cec_describe_operands(const TdadCecMessage *message)
{
    return list_operands(message, tdad_cec_text_decode);
}

static void append_value(GString *text, GVariant *value)
{
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_UINT32)) {
        g_string_append_printf(text, "%u", g_variant_get_uint32(value));
        return;
    }

    const char *string = g_variant_get_string(value, NULL);
    /* The quotes keep a device's name from being mistaken for further operands. */
    const char *quote = !*string || strpbrk(string, " \"=") ? "\"" : "";

    g_string_append_printf(text, "%s%s%s", quote, string, quote);
}

char *tdad_cec_describe_body(const TdadCecMessage *message)
{
    g_autoptr(GVariant) pairs = g_variant_ref_sink(list_operands(message, decode_text_for_line));
    GString *text = g_string_new(tdad_cec_message_name(message));
    const char *fault = tdad_cec_message_fault(message);

    for (size_t i = 0; i < g_variant_n_children(pairs); i++) {
        g_autoptr(GVariant) value = NULL;
        const char *name;

        g_variant_get_child(pairs, i, "{&sv}", &name, &value);
        g_string_append_printf(text, "%s %s=", i == 0 ? ":" : "", name);
        append_value(text, value);
    }
    if (fault)
        g_string_append_printf(text, " (%s)", fault);
    return g_string_free(text, FALSE);
}

char *tdad_cec_describe(const TdadCecMessage *message)
{
    const uint8_t from = tdad_cec_initiator(message);
    g_autofree char *body = tdad_cec_describe_body(message);

    return g_strdup_printf("%s -> %s: %s",
                           from == CEC_LOG_ADDR_UNREGISTERED ? "Unregistered"
                                                             : tdad_cec_address_name(from),
                           tdad_cec_address_name(tdad_cec_destination(message)), body);
}
