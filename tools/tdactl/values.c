/* Formats labels and values. */
#include "tdactl/values.h"

#include "base/text.h"
#include "cec/protocol/message.h"
#include "tdactl/times.h"

char *ctl_format_label(const char *key)
{
    static const char *const capitals[] = {"arc", "cec", "ddc", "edid", "hdmi", "hpd", "i2c",
                                           "id",  "ir",  "osd", "rtc",  "tv",   NULL};
    GString *label = g_string_new(NULL);

    if (!g_ascii_isalpha(key[0]) || key[strspn(key, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS)])
        return g_string_free(g_string_append(label, key), FALSE);
    while (*key) {
        const size_t length = 1 + strcspn(key + 1, G_CSET_A_2_Z);
        g_autofree char *lower = g_ascii_strdown(key, (gssize)length);
        g_autofree char *upper = g_ascii_strup(key, (gssize)length);

        if (label->len > 0)
            g_string_append_c(label, ' ');
        g_string_append(label, g_strv_contains(capitals, lower) ? upper : lower);
        key += length;
    }
    label->str[0] = g_ascii_toupper(label->str[0]);
    return g_string_free(label, FALSE);
}

static char *format_physical(GVariant *value)
{
    const uint16_t address = g_variant_get_uint16(value);

    return address == CEC_PHYS_ADDR_INVALID ? g_strdup("unknown")
                                            : tdad_cec_physical_format(address);
}

static char *format_logical(GVariant *value)
{
    const uint8_t address = g_variant_get_byte(value);

    if (address > CEC_LOG_ADDR_BROADCAST)
        return g_strdup("none");
    return g_strdup_printf("%u (%s)", address, tdad_cec_address_name(address));
}

static char *format_opcode(GVariant *value)
{
    return g_strdup_printf("0x%02x", g_variant_get_byte(value));
}

static char *format_vendor(GVariant *value)
{
    return g_strdup_printf("0x%06x", g_variant_get_uint32(value));
}

static char *format_time(GVariant *value)
{
    const int64_t time = g_variant_get_int64(value);

    return time == 0 ? g_strdup("none") : ctl_format_time(time);
}

static char *format_bytes(GVariant *value)
{
    size_t length;
    const uint8_t *bytes = g_variant_get_fixed_array(value, &length, 1);

    return tdad_text_format_hex(bytes, length);
}

static char *format_bool(GVariant *value)
{
    return g_strdup(g_variant_get_boolean(value) ? "yes" : "no");
}

static char *format_byte(GVariant *value)
{
    return g_strdup_printf("%u", g_variant_get_byte(value));
}

static char *format_string(GVariant *value)
{
    return g_variant_dup_string(value, NULL);
}

/* A value is formatted by the first row that matches both its type and the end of its key. */
static const struct {
    const char *ending;
    const char *type;
    char *(*format)(GVariant *value);
} forms[] = {
    {"address", "q", format_physical},
    {"source", "q", format_physical},
    {"logicaladdress", "y", format_logical},
    {"addresses", "y", format_logical},
    {"opcodes", "y", format_opcode},
    {"vendorid", "u", format_vendor},
    {"time", "x", format_time},
    {"wake", "x", format_time},
    {"message", "ay", format_bytes},
    {"reply", "ay", format_bytes},
    {"data", "ay", format_bytes},
    {"edid", "ay", format_bytes},
    {"", "b", format_bool},
    {"", "y", format_byte},
    {"", "s", format_string},
};

static char *format_children(const char *key, GVariant *value)
{
    GString *text = g_string_new(NULL);

    for (size_t i = 0; i < g_variant_n_children(value); i++) {
        g_autoptr(GVariant) child = g_variant_get_child_value(value, i);
        g_autofree char *part = ctl_format_value(key, child);
        const bool nested = g_variant_is_of_type(child, G_VARIANT_TYPE_DICTIONARY) &&
                            g_variant_is_of_type(value, G_VARIANT_TYPE_ARRAY);

        g_string_append_printf(text, nested ? "%s{%s}" : "%s%s", i > 0 ? ", " : "",
                               *part || !g_variant_is_of_type(value, G_VARIANT_TYPE_ARRAY) ? part
                                                                                           : "-");
    }
    return g_string_free(text, FALSE);
}

char *ctl_format_value(const char *key, GVariant *value)
{
    g_autofree char *lower = g_ascii_strdown(key, -1);

    for (size_t i = 0; i < G_N_ELEMENTS(forms); i++)
        if (g_str_equal(g_variant_get_type_string(value), forms[i].type) &&
            g_str_has_suffix(lower, forms[i].ending))
            return forms[i].format(value);
    if (g_variant_is_of_type(value, G_VARIANT_TYPE("{s*}"))) {
        const char *name;
        g_autoptr(GVariant) inner = NULL;

        g_variant_get(value, "{&s*}", &name, &inner);

        g_autofree char *text = ctl_format_value(name, inner);

        return g_strconcat(name, "=", text, NULL);
    }
    if (g_variant_is_container(value))
        return format_children(key, value);
    return g_variant_print(value, FALSE);
}
