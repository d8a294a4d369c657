/* Fuzz targets for a CEC message from the bus, a CEC message typed as text, and a quirks file. */
#include "base/text.h"
#include "cec/device/quirks.h"
#include "cec/protocol/compose.h"
#include "cec/protocol/describe.h"
#include "scratch.h"
#include "target.h"

static void check_hex(const uint8_t *bytes, size_t length)
{
    g_autofree char *text = tdad_text_format_hex(bytes, length);
    g_autoptr(GByteArray) again = tdad_text_parse_hex(text, NULL);

    g_assert_cmpmem(again->data, again->len, bytes, (int)length);
}

/* Formats each operand as NAME=VALUE. Returns NULL if an operand cannot be written that way. */
static GStrv spell_operands(GVariant *operands)
{
    g_autoptr(GStrvBuilder) words = g_strv_builder_new();

    for (size_t i = 0; i < g_variant_n_children(operands); i++) {
        g_autoptr(GVariant) value = NULL;
        g_autofree char *word = NULL;
        const char *name;

        g_variant_get_child(operands, i, "{&sv}", &name, &value);
        word = g_variant_is_of_type(value, G_VARIANT_TYPE_UINT32)
                   ? g_strdup_printf("%s=%u", name, g_variant_get_uint32(value))
                   : g_strdup_printf("%s=%s", name, g_variant_get_string(value, NULL));
        fuzz_check_text(word);
        if (g_str_equal(name, "extra") || strchr(word, '=')[1] == '\0')
            return NULL;
        g_strv_builder_add(words, word);
    }
    return g_strv_builder_end(words);
}

/* Parsing a message's description must either fail or give a message with the same description. */
static void check_description(const TdadCecMessage *message)
{
    g_autofree char *line = tdad_cec_describe(message);
    g_autoptr(GVariant) operands = g_variant_ref_sink(tdad_cec_describe_operands(message));
    g_auto(GStrv) words = spell_operands(operands);
    const TdadCecOpcode *opcode =
        message->length > 1 ? tdad_cec_opcode_find(message->bytes[1]) : NULL;
    g_autoptr(GVariant) operands_again = NULL;
    TdadCecMessage again;

    fuzz_check_text(line);
    if (!opcode || !words ||
        !tdad_cec_compose(&again, opcode, (const char *const *)words, CEC_PHYS_ADDR_INVALID, NULL))
        return;
    operands_again = g_variant_ref_sink(tdad_cec_describe_operands(&again));
    g_assert_cmpvariant(operands_again, operands);
}

bool fuzz_cec(const uint8_t *data, size_t size)
{
    g_autoptr(GError) error = NULL;
    TdadCecMessage message;
    const bool accepted = tdad_cec_message_init(&message, data, size, &error);

    if (!fuzz_check_outcome(accepted, error))
        return false;
    check_hex(data, size);
    check_description(&message);
    return true;
}

static void check_address(const char *word)
{
    g_autoptr(GError) error = NULL;
    uint8_t address;
    uint8_t again;
    const bool accepted = tdad_cec_address_parse(word, &address, &error);

    if (!fuzz_check_outcome(accepted, error))
        return;
    g_assert_true(tdad_cec_address_parse(tdad_cec_address_name(address), &again, NULL));
    g_assert_cmpuint(again, ==, address);
}

static void check_physical(const char *word)
{
    g_autoptr(GError) error = NULL;
    g_autofree char *text = NULL;
    uint16_t address;
    uint16_t again;
    const bool accepted = tdad_cec_physical_parse(word, &address, &error);

    if (!fuzz_check_outcome(accepted, error))
        return;
    text = tdad_cec_physical_format(address);
    g_assert_true(tdad_cec_physical_parse(text, &again, NULL));
    g_assert_cmphex(again, ==, address);
}

/* The input is a message's name and its operands, one on each line. */
bool fuzz_cec_text(const uint8_t *data, size_t size)
{
    g_autofree char *text = g_strndup((const char *)data, size);
    g_auto(GStrv) words = g_strsplit(text, "\n", -1);
    g_autoptr(GError) error = NULL;
    const TdadCecOpcode *opcode = tdad_cec_opcode_parse(*words ? *words : "", &error);
    TdadCecMessage message = {0};
    const bool accepted =
        opcode &&
        tdad_cec_compose(&message, opcode, (const char *const *)words + 1, 0x1200, &error);

    for (char **word = words; *word; word++) {
        check_address(*word);
        check_physical(*word);
    }
    if (!fuzz_check_outcome(accepted, error))
        return false;
    g_assert_cmpstr(tdad_cec_message_fault(&message), !=, "too short");
    check_description(&message);
    return true;
}

bool fuzz_quirks(const uint8_t *data, size_t size)
{
    g_autofree char *path = fuzz_scratch_write("quirks.conf", data, size);
    g_autoptr(GError) error = NULL;
    g_autoptr(GPtrArray) all = tdad_cec_quirks_load(path, &error);

    if (!fuzz_check_outcome(all, error))
        return false;
    for (unsigned i = 0; i < all->len; i++) {
        const TdadCecQuirks *quirks = all->pdata[i];

        for (unsigned j = 0; j < quirks->rules->len; j++) {
            const TdadCecQuirkRule *rule = &g_array_index(quirks->rules, TdadCecQuirkRule, j);
            TdadCecMessage message = rule->pattern;

            if (rule->addressing == TDAD_CEC_BROADCAST)
                message.bytes[0] = CEC_LOG_ADDR_BROADCAST;
            g_assert_nonnull(tdad_cec_quirks_match(quirks, &message, true));
            g_assert_cmpint(rule->reply.length > 1, ==, rule->action == TDAD_CEC_QUIRK_REPLY);
        }
    }
    return true;
}
