/* The feature that sends a device's key events to a virtual keyboard, if Uinput= is enabled. */
#include "input/uinput.h"
#include "cec/device/key-renames.h"
#include "daemon/features/feature.h"
#include "input/sources.h"
#include "keys/infrared-config.h"
#include "keys/keypad-config.h"

typedef struct {
    TdadFeature parent;
    TdadUinputConfig config; /* config.sources is 0 if Uinput= is off */
    TdadParts *parts;
    TdadUinput *uinput;
} UinputFeature;

static bool read_buttons(TdadSection *section, TdadUinputConfig *config, GError **error)
{
    g_auto(TdadInfraredConfig) infrared = {0};
    g_autoptr(GArray) scancodes = NULL;
    TdadKeypadConfig keypad;
    TdadCecKeyRenames renames;

    if (!tdad_infrared_config_read(&infrared, section, error) ||
        !tdad_keypad_config_read(&keypad, section, error) ||
        !tdad_cec_key_renames_read(&renames, section, error))
        return false;
    scancodes = tdad_keymap_list(infrared.keymap);
    for (unsigned i = 0; i < scancodes->len; i++)
        tdad_uinput_config_add(
            config, tdad_keymap_lookup(infrared.keymap, g_array_index(scancodes, TdadScancode, i)));
    for (size_t i = 0; i < TDAD_PANEL_KEYS; i++)
        tdad_uinput_config_add(config, keypad.codes[i]);
    for (size_t i = 0; i < G_N_ELEMENTS(renames.codes); i++)
        if (renames.codes[i] != i)
            tdad_uinput_config_add(config, renames.codes[i]);
    return true;
}

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    UinputFeature *self = (UinputFeature *)feature;
    bool enabled = false;
    bool power_keys = true;
    int32_t names = 0;
    unsigned sources;

    if (!tdad_section_get_bool(section, "Uinput", &enabled, error) ||
        !tdad_key_sources_read(section, "UinputSources", &sources, error) ||
        !tdad_section_get_choice(section, "UinputKeyNames",
                                 (const char *const[]){"remote", "desktop", NULL}, &names, error) ||
        !tdad_section_get_bool(section, "UinputPowerKeys", &power_keys, error))
        return false;
    self->config.desktop_names = names == 1;
    self->config.no_power_keys = !power_keys;
    self->config.sources = enabled ? sources : 0;
    return !enabled || read_buttons(section, &self->config, error);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    UinputFeature *self = (UinputFeature *)feature;

    self->parts = parts;
    if (self->config.sources)
        self->uinput = tdad_uinput_new(&parts->context, parts->input, &self->config);
}

static void clear(TdadFeature *feature)
{
    g_clear_object(&((UinputFeature *)feature)->uinput);
}

/*
 * Recreating the virtual keyboard disconnects the programs that read it, so the keyboard is kept if
 * its settings are unchanged.
 */
static void update(TdadFeature *feature, TdadFeature *fresh)
{
    UinputFeature *self = (UinputFeature *)feature;
    const TdadUinputConfig *config = &((UinputFeature *)fresh)->config;

    if (tdad_uinput_config_equal(&self->config, config))
        return;
    clear(feature);
    self->config = *config;
    start(feature, self->parts);
}

const TdadFeatureClass tdad_uinput_feature = {
    .size = sizeof(UinputFeature),
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
