/* Works out which chip is meant, from the options and a device's configuration. */
#include "tdactl/doctor/target.h"

#include "base/text.h"

/* The configuration keys that describe a chip, each with the option that overrides it. */
static const struct {
    const char *option;
    const char *key;
} keys[] = {
    {"bus", "Bus"},
    {"address", "Address"},
    {"interrupt-line", "InterruptLine"},
    {"interrupt-active", "InterruptActive"},
    {"standby-line", "StandbyLine"},
    {NULL, "Model"},
};

/*
 * Builds a key file with one group from the options. Keys that no option gives are taken from
 * `section`, which may be NULL.
 */
static TdadKeyFile *merge_options(Ctl *ctl, TdadSection *section, GError **error)
{
    g_autoptr(GString) text = g_string_new("[Device options]\n");

    for (size_t i = 0; i < G_N_ELEMENTS(keys); i++) {
        const char *value = keys[i].option ? ctl_option(ctl, keys[i].option) : NULL;

        if (!value && section)
            value = tdad_section_get_string(section, keys[i].key);

        g_autofree char *safe = value ? tdad_text_escape(value) : NULL;

        if (safe)
            g_string_append_printf(text, "%s=\"%s\"\n", keys[i].key, safe);
    }
    return tdad_key_file_parse(text->str, "options", error);
}

bool ctl_target_is_named(Ctl *ctl)
{
    for (size_t i = 0; keys[i].option; i++)
        if (ctl_flag(ctl, keys[i].option))
            return true;
    return ctl_flag(ctl, "config");
}

bool ctl_target_check_options(Ctl *ctl, GError **error)
{
    return !ctl_flag(ctl, "bus") || !ctl_flag(ctl, "config") ||
           ctl_fail_usage(error, "--bus is used instead of a configuration; leave out --config");
}

/* The options go through the configuration parser, so that both accept the same values. */
bool ctl_target_read(Ctl *ctl, TdadSection *section, CtlTarget *target, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autoptr(TdadKeyFile) file = merge_options(ctl, section, &cause);
    TdadSection *merged = file ? tdad_key_file_sections(file)->pdata[0] : NULL;

    if (!merged || !tdad_chip_config_read(&target->chip, merged, &cause))
        return ctl_fail_usage(error, "%s", cause->message + strcspn(cause->message, " ") + 1);
    target->any_address = !section && !ctl_flag(ctl, "address");
    target->any_polarity = !section && !ctl_flag(ctl, "interrupt-active");
    return true;
}

void ctl_target_clear(CtlTarget *target)
{
    tdad_chip_config_clear(&target->chip);
}
