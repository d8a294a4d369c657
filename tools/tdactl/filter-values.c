/*
 * Compares the values that the user typed in a filter with the values in events, and with the
 * values that a field can have.
 */
#include "tdactl/filter-values.h"

#include <linux/input-event-codes.h>

#include "api/schema.h"
#include "base/text.h"
#include "cec/protocol/key-words.h"
#include "cec/protocol/message.h"
#include "input/key-names.h"
#include "tdactl/ctl.h"
#include "tdactl/values.h"

enum {
    LISTED_MAX = 6,
};

bool ctl_wanted_matches(const CtlWanted *wanted, const char *field, GVariant *value)
{
    g_autofree char *shown = ctl_format_value(field, value);
    g_autofree char *text = g_ascii_strdown(shown, -1);
    g_autofree char *pattern = g_ascii_strdown(wanted->text, -1);
    g_autofree char *plain = ctl_format_value("", value);
    int64_t numbers[2];
    bool truth;

    if (wanted->cec_key && g_str_equal(field, "key") && g_str_equal(shown, wanted->cec_key))
        return true;
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_BOOLEAN) &&
        ctl_parse_bool(field, wanted->text, &truth, NULL))
        return truth == g_variant_get_boolean(value);
    if (tdad_text_parse_number(plain, &numbers[0], NULL) &&
        tdad_text_parse_number(wanted->text, &numbers[1], NULL))
        return numbers[0] == numbers[1];
    return tdad_text_same_name(text, pattern) || g_pattern_match_simple(pattern, text);
}

bool ctl_wanted_matches_key(const CtlWanted *wanted, const char *name, bool from_cec)
{
    for (const uint16_t *key = wanted->linux_keys.keys; *key; key++)
        if (g_strcmp0(tdad_key_name(*key), name) == 0)
            return tdad_key_meanings_include(&wanted->linux_keys, *key, from_cec);
    return false;
}

/* Like ctl_wanted_matches(), but consumes the floating reference `value`. */
static bool matches_new(const CtlWanted *wanted, const char *field, GVariant *value)
{
    g_autoptr(GVariant) owned = g_variant_ref_sink(value);

    return ctl_wanted_matches(wanted, field, owned);
}

static bool is_pattern(const CtlWanted *wanted)
{
    return strpbrk(wanted->text, "*?") != NULL;
}

/* Returns `fits`. If that is false and `hint` is still empty, formats the hint into it. */
G_GNUC_PRINTF(3, 4) static bool or_hint(bool fits, GString *hint, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    if (!fits && hint->len == 0)
        g_string_vprintf(hint, format, arguments);
    va_end(arguments);
    return fits;
}

static bool fits_list(const CtlWanted *wanted, GStrv values, GString *hint)
{
    for (char **value = values; *value; value++)
        if (matches_new(wanted, "", g_variant_new_string(*value)))
            return true;

    g_autofree char *list = g_strjoinv(", ", values);

    if (g_strv_length(values) <= LISTED_MAX || g_ascii_isdigit(values[0][0]))
        return or_hint(false, hint, "its values are %s", list);
    return or_hint(false, hint, "its nearest value is %s",
                   tdad_text_nearest(wanted->text, (const char *const *)values));
}

static bool fits_range(const CtlWanted *wanted, int64_t min, int64_t max, GString *hint)
{
    int64_t number;

    if (is_pattern(wanted))
        return true;
    return or_hint(tdad_text_parse_number(wanted->text, &number, NULL) && number >= min &&
                       number <= max,
                   hint, "it is a number from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT, min, max);
}

static bool fits_physical(const CtlWanted *wanted, GString *hint)
{
    g_autofree char *shown = NULL;
    uint16_t address;

    if (tdad_cec_physical_parse(wanted->text, &address, NULL))
        shown = tdad_cec_physical_format(address);
    return or_hint(is_pattern(wanted) || (shown && tdad_text_same_name(shown, wanted->text)) ||
                       tdad_text_same_name(wanted->text, "f.f.f.f"),
                   hint, "it is a physical address, written like 1.0.0.0");
}

static bool fits_bytes(const CtlWanted *wanted, GString *hint)
{
    g_autoptr(GByteArray) bytes = tdad_text_parse_hex(wanted->text, NULL);
    g_autofree char *shown = bytes ? tdad_text_format_hex(bytes->data, bytes->len) : NULL;

    return or_hint(is_pattern(wanted) || !*wanted->text ||
                       (shown && matches_new(wanted, "", g_variant_new_string(shown))),
                   hint, "it is hex bytes, written like 40:04");
}

static bool fits_linux_key(CtlWanted *wanted, GString *hint)
{
    g_autoptr(GError) error = NULL;

    if (is_pattern(wanted)) {
        for (uint16_t key = 1; key < KEY_MAX; key++)
            if (tdad_key_name(key) &&
                matches_new(wanted, "", g_variant_new_string(tdad_key_name(key))))
                return true;
        return or_hint(false, hint, "no Linux key name, such as KEY_UP, fits that pattern");
    }
    /* A key that has no name is reported by its number. */
    return wanted->linux_keys.keys[0] ||
           tdad_key_meanings_parse(wanted->text, &wanted->linux_keys, &error) ||
           g_str_has_prefix(wanted->text, "0x") || or_hint(false, hint, "%s", error->message);
}

static bool fits_result(const CtlWanted *wanted, GString *hint)
{
    const char *names[TDAD_ERROR_COUNT + 2] = {"ok"};

    for (TdadError code = 0; code < TDAD_ERROR_COUNT; code++)
        names[code + 1] = tdad_error_code_name(code);
    return fits_list(wanted, (GStrv)names, hint);
}

static bool fits_type(const CtlWanted *wanted, const char *field, const char *signature,
                      GString *hint)
{
    switch (signature[1] ? '\0' : signature[0]) {
    case 'b':
        return or_hint(matches_new(wanted, field, g_variant_new_boolean(TRUE)) ||
                           matches_new(wanted, field, g_variant_new_boolean(FALSE)),
                       hint, "it is yes or no");
    case 'y':
        for (unsigned byte = 0; byte <= UINT8_MAX; byte++)
            if (matches_new(wanted, field, g_variant_new_byte((guint8)byte)))
                return true;
        return or_hint(false, hint, "it is a number from 0 to 255");
    case 'q':
        return matches_new(wanted, field, g_variant_new_uint16(CEC_PHYS_ADDR_INVALID)) ||
               fits_physical(wanted, hint) || fits_range(wanted, 0, UINT16_MAX, hint);
    case 'u':
        return fits_range(wanted, 0, UINT32_MAX, hint);
    case 't':
        return fits_range(wanted, 0, INT64_MAX, hint);
    case 'x':
        /* A time can also be matched in its displayed form, which contains colons. */
        return matches_new(wanted, field, g_variant_new_int64(0)) || strchr(wanted->text, ':') ||
               fits_range(wanted, 0, INT64_MAX, hint);
    default:
        return true;
    }
}

bool ctl_wanted_fits_member(CtlWanted *wanted, const GDBusInterfaceInfo *interface,
                            const char *field, const char *signature,
                            GDBusAnnotationInfo **annotations, GString *hint)
{
    const char *listed = g_dbus_annotation_info_lookup(annotations, CTL_VALUES_ANNOTATION);

    if (listed) {
        g_auto(GStrv) values = g_regex_split_simple("\\s+", listed, 0, 0);

        return fits_list(wanted, values, hint);
    }
    if (interface == tdad_schema_find("Input1") && g_str_equal(field, "name"))
        return fits_linux_key(wanted, hint);
    if (interface == tdad_schema_find("Cec1") && g_str_equal(field, "result"))
        return fits_result(wanted, hint);
    if (g_str_equal(signature, "ay") && g_str_equal(field, "message"))
        return fits_bytes(wanted, hint);
    return fits_type(wanted, field, signature, hint);
}

static bool fits_named_value(CtlWanted *wanted, const TdadCecValueName *names, GString *hint)
{
    g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
    int64_t number;
    uint8_t code;

    /* A value without a name is shown as a number. */
    if (tdad_text_parse_number(wanted->text, &number, NULL) && number >= 0 && number <= UINT8_MAX &&
        !tdad_cec_value_name(names, (uint8_t)number))
        return true;
    if (names == tdad_cec_keys && tdad_cec_key_parse(wanted->text, &code, NULL)) {
        wanted->cec_key = tdad_cec_value_name(names, code);
        return true;
    }
    for (; names->name; names++)
        g_strv_builder_add(builder, names->name);

    g_auto(GStrv) values = g_strv_builder_end(builder);

    return fits_list(wanted, values, hint) ||
           (is_pattern(wanted) && g_str_has_prefix(wanted->text, "0x"));
}

static bool fits_flags(const CtlWanted *wanted, const TdadCecValueName *names, GString *hint)
{
    g_auto(GStrv) flags = g_strsplit(wanted->text, ",", -1);

    if (is_pattern(wanted) || tdad_text_same_name(wanted->text, "none"))
        return true;
    for (char **flag = flags; *flag; flag++)
        if (!fits_named_value(&(CtlWanted){*flag}, names, hint))
            return false;
    return true;
}

bool ctl_wanted_fits_operand(CtlWanted *wanted, const TdadCecOperand *operand, GString *hint)
{
    switch (operand->kind) {
    case TDAD_CEC_OPERAND_NUMBER:
    case TDAD_CEC_OPERAND_BCD:
    case TDAD_CEC_OPERAND_VENDOR:
        return fits_range(wanted, 0,
                          operand->mask ? operand->mask >> g_bit_nth_lsf(operand->mask, -1)
                                        : (INT64_C(1) << 8 * operand->size) - 1,
                          hint);
    case TDAD_CEC_OPERAND_ENUM:
        return fits_named_value(wanted, operand->value_names, hint);
    case TDAD_CEC_OPERAND_FLAGS:
        return fits_flags(wanted, operand->value_names, hint);
    case TDAD_CEC_OPERAND_PHYSICAL:
        return fits_physical(wanted, hint);
    case TDAD_CEC_OPERAND_BYTES:
        return fits_bytes(wanted, hint);
    default:
        return true;
    }
}
