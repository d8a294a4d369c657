/* Parses and normalises the configuration's references to GPIO lines. */
#include "hw/line-spec.h"

#include "base/text.h"

char *tdad_line_spec_split(const char *spec, uint32_t *offset)
{
    const char *colon = strrchr(spec, ':');
    g_autofree char *tail = colon ? g_strstrip(g_strdup(colon + 1)) : NULL;
    int64_t number;

    if (!colon || colon == spec || !tdad_text_parse_number(tail, &number, NULL) || number < 0 ||
        number > UINT16_MAX)
        return NULL;
    *offset = (uint32_t)number;
    return g_strstrip(g_strndup(spec, (size_t)(colon - spec)));
}

char *tdad_line_spec_chip_path(const char *chip)
{
    if (g_path_is_absolute(chip))
        return g_strdup(chip);
    if (g_str_has_prefix(chip, "gpiochip"))
        return g_strconcat("/dev/", chip, NULL);
    return chip[strspn(chip, G_CSET_DIGITS)] ? NULL : g_strconcat("/dev/gpiochip", chip, NULL);
}

static char *spell_with_path(const char *spec)
{
    uint32_t offset = 0;
    g_autofree char *chip = tdad_line_spec_split(spec, &offset);
    g_autofree char *path = chip ? tdad_line_spec_chip_path(chip) : NULL;

    return path ? g_strdup_printf("%s:%u", path, offset) : g_strdup(spec);
}

bool tdad_line_spec_same(const char *a, const char *b)
{
    g_autofree char *first = a ? spell_with_path(a) : NULL;
    g_autofree char *second = b ? spell_with_path(b) : NULL;

    return first && second && g_str_equal(first, second);
}

static bool names_a_chip(const char *text)
{
    return g_ascii_strncasecmp(text, "gpiochip", 8) == 0 || g_str_has_prefix(text, "/dev/");
}

bool tdad_line_spec_read(TdadSection *section, const char *key, char **spec, GError **error)
{
    const char *text = tdad_section_get_string(section, key);
    g_autofree char *chip = NULL;
    uint32_t offset;
    int64_t number;

    if (!text || !*text || tdad_text_same_name(text, "none"))
        return true;
    if (tdad_text_parse_number(text, &number, NULL))
        return tdad_section_fail(section, key, error,
                                 "a bare number could be a header pin, an offset or a sysfs "
                                 "number; write CHIP:OFFSET, like gpiochip0:17, or a line's name");
    chip = tdad_line_spec_split(text, &offset);
    if (!chip && names_a_chip(text))
        return tdad_section_fail(section, key, error,
                                 "allowed values are CHIP:OFFSET, like gpiochip0:17, a line's name "
                                 "as gpioinfo shows it, or none");
    if (chip && g_ascii_strncasecmp(chip, "gpiochip", 8) == 0)
        memcpy(chip, "gpiochip", 8); // NOLINT(bugprone-not-null-terminated-result)
    *spec = chip ? g_strdup_printf("%s:%u", chip, offset) : g_strdup(text);
    return true;
}
