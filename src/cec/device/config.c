/* Reads the CEC device's settings from a [Device] group of the configuration file. */
#include "cec/device/config.h"

#include "base/clock.h"
#include "base/text.h"
#include "cec/protocol/compose.h"

#define DEFAULT_NAME "Media Box"
#define DEFAULT_VOLUME_STEP 2

/* The vendor ID of HDMI itself. With it, no TV expects a manufacturer's proprietary messages. */
#define DEFAULT_VENDOR 0x000c03

/* CEC treats a key as released if no repeat comes within this time. */
#define DEFAULT_KEY_RELEASE_MSEC 550

static const char *get_or(TdadSection *section, const char *key, const char *fallback)
{
    const char *value = tdad_section_get_string(section, key);

    return value && *value ? value : fallback;
}

static bool read_identity(TdadCecDeviceConfig *config, TdadSection *section, GError **error)
{
    const char *name = get_or(section, "OsdName", DEFAULT_NAME);
    const char *vendor = get_or(section, "VendorId", NULL);
    g_autoptr(GError) cause = NULL;
    int32_t version = 0;

    if (!tdad_cec_text_check(name, TDAD_CEC_NAME_MAX, &cause))
        return tdad_section_fail(section, "OsdName", error, "%s", cause->message);
    g_strlcpy(config->name, name, sizeof config->name);

    config->vendor = DEFAULT_VENDOR;
    if (vendor && tdad_text_same_name(vendor, "none"))
        config->vendor = CEC_VENDOR_ID_NONE;
    else if (vendor && !tdad_cec_vendor_parse(vendor, &config->vendor, &cause))
        return tdad_section_fail(section, "VendorId", error, "%s; or write none", cause->message);

    if (!tdad_section_get_choice(section, "CecVersion", (const char *const[]){"1.4", "2.0", NULL},
                                 &version, error))
        return false;
    config->version = version ? CEC_OP_CEC_VERSION_2_0 : CEC_OP_CEC_VERSION_1_4;
    return true;
}

static bool is_auto(TdadSection *section, const char *key)
{
    return tdad_text_same_name(get_or(section, key, "auto"), "auto");
}

static bool read_menu_control(TdadCecDeviceConfig *config, TdadSection *section, GError **error)
{
    bool wanted = true;

    if (is_auto(section, "MenuControl"))
        return true;
    if (!tdad_section_get_bool(section, "MenuControl", &wanted, NULL))
        return tdad_section_fail(section, "MenuControl", error, "use auto, yes or no");
    config->menu_control = wanted ? TDAD_CEC_MENU_ALWAYS : TDAD_CEC_MENU_NEVER;
    return true;
}

static bool read_quirks(TdadCecDeviceConfig *config, TdadSection *section, GError **error)
{
    g_autofree char *path = tdad_section_get_path(section, "QuirksFile");
    g_autoptr(GString) names = g_string_new("auto, no");
    g_autoptr(GError) cause = NULL;
    bool wanted = true;

    config->quirks = tdad_cec_quirks_load(path, &cause);
    if (!config->quirks)
        return tdad_section_fail(section, "QuirksFile", error, "%s", cause->message);
    if (is_auto(section, "Quirks") || tdad_section_get_bool(section, "Quirks", &wanted, NULL)) {
        if (!wanted)
            g_clear_pointer(&config->quirks, g_ptr_array_unref);
        return true;
    }
    for (guint i = 0; i < config->quirks->len; i++) {
        const TdadCecQuirks *quirks = config->quirks->pdata[i];

        if (tdad_text_same_name(quirks->name, tdad_section_get_string(section, "Quirks"))) {
            config->forced_quirks = quirks;
            return true;
        }
        g_string_append_printf(names, ", %s", quirks->name);
    }
    return tdad_section_fail(section, "Quirks", error, "use one of %s", names->str);
}

static bool read_amplifier(TdadCecDeviceConfig *config, TdadSection *section, GError **error)
{
    config->volume_step = DEFAULT_VOLUME_STEP;
    return tdad_section_get_bool(section, "Arc", &config->arc, error) &&
           tdad_section_get_int(section, "VolumeStep", 1, 20, &config->volume_step, error);
}

bool tdad_cec_device_config_read(TdadCecDeviceConfig *config, TdadSection *section, GError **error)
{
    int32_t double_key_msec = 0;
    int32_t key_release_msec = DEFAULT_KEY_RELEASE_MSEC;
    int32_t poll_sec = 0;

    config->deck_control = config->follow_standby = config->auto_scan = true;
    if (!read_identity(config, section, error) || !read_menu_control(config, section, error) ||
        !read_amplifier(config, section, error) ||
        !tdad_section_get_bool(section, "DeckControl", &config->deck_control, error) ||
        !tdad_section_get_bool(section, "FollowStandby", &config->follow_standby, error) ||
        !tdad_section_get_bool(section, "AutoScan", &config->auto_scan, error) ||
        !tdad_section_get_bool(section, "TvSilentInStandby", &config->tv_silent_in_standby,
                               error) ||
        !tdad_section_get_int(section, "TvPollSec", 0, 3600, &poll_sec, error) ||
        !tdad_section_get_int(section, "KeyReleaseMsec", 200, 60000, &key_release_msec, error) ||
        !tdad_section_get_int(section, "DoubleKeyFilterMsec", 0, 2000, &double_key_msec, error))
        return false;
    config->double_key_time = double_key_msec * TDAD_MSEC;
    config->key_release_time = key_release_msec * TDAD_MSEC;
    config->tv_poll_interval = poll_sec * TDAD_SEC;
    return tdad_cec_key_renames_read(&config->key_renames, section, error) &&
           read_quirks(config, section, error);
}

void tdad_cec_device_config_clear(TdadCecDeviceConfig *config)
{
    g_clear_pointer(&config->quirks, g_ptr_array_unref);
    config->forced_quirks = NULL;
}
