/* Reads the panel keys' settings. */
#include "keys/keypad-config.h"

#include "base/clock.h"
#include "cec/protocol/key-words.h"

enum {
    DEFAULT_DELAY_MSEC = 500,
    DEFAULT_INTERVAL_MSEC = 125,
    INTERVAL_MSEC_MIN = 20,
    REPEAT_MSEC_MAX = 10000,
};

static bool read_name(TdadSection *section, unsigned number, uint16_t *code, GError **error)
{
    g_autofree char *key = g_strdup_printf("PanelKey%u", number);
    const char *name = tdad_section_get_string(section, key);
    g_autoptr(GError) cause = NULL;

    if (name && *name && !tdad_key_parse_any(name, code, &cause))
        return tdad_section_fail(section, key, error, "%s", cause->message);
    return true;
}

bool tdad_keypad_config_read(TdadKeypadConfig *config, TdadSection *section, GError **error)
{
    int32_t delay = DEFAULT_DELAY_MSEC;
    int32_t interval = DEFAULT_INTERVAL_MSEC;

    *config = (TdadKeypadConfig){.enabled = true};
    if (!tdad_section_get_bool(section, "PanelKeys", &config->enabled, error) ||
        !tdad_section_get_int(section, "PanelRepeatDelayMsec", 0, REPEAT_MSEC_MAX, &delay, error) ||
        !tdad_section_get_int(section, "PanelRepeatIntervalMsec", INTERVAL_MSEC_MIN,
                              REPEAT_MSEC_MAX, &interval, error))
        return false;
    config->repeat_delay = delay * TDAD_MSEC;
    config->repeat_interval = interval * TDAD_MSEC;

    for (unsigned i = 0; i < TDAD_PANEL_KEYS; i++) {
        if (!read_name(section, i + 1, &config->codes[i], error))
            return false;
    }
    return true;
}

uint16_t tdad_keypad_config_find(const TdadKeypadConfig *config, uint16_t code)
{
    uint16_t keys = 0;

    for (unsigned i = 0; i < TDAD_PANEL_KEYS; i++) {
        if (config->codes[i] == code)
            keys |= (uint16_t)(1U << i);
    }
    return keys;
}
