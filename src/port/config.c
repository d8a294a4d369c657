/* Reads the HDMI port's settings from a [Device] group of the configuration file. */
#include "port/config.h"

#include <string.h>

#include "base/clock.h"
#include "base/text.h"
#include "hw/line-spec.h"
#include "port/drm.h"

/*
 * HDMI signals a new EDID by pulling hot plug low for 100 ms or more. The contacts of a plug that
 * is being inserted bounce for about as long.
 */
#define DEBOUNCE_DEFAULT_MSEC 200
#define DEBOUNCE_MAX_MSEC 10000

const char *tdad_port_output_key(TdadPortOutput output)
{
    static const char *const keys[] = {"CtHpdLine", "LsOeLine", "BufferEnableLine"};

    return keys[output];
}

static bool read_hotplug(TdadPortConfig *config, TdadSection *section, GError **error)
{
    static const char *const levels[] = {"high", "low", NULL};
    int32_t level = 0;
    int32_t msec = DEBOUNCE_DEFAULT_MSEC;

    if (!tdad_line_spec_read(section, "HotplugLine", &config->hotplug_line, error) ||
        !tdad_section_get_choice(section, "HotplugActive", levels, &level, error) ||
        !tdad_section_get_int(section, "HotplugDebounceMsec", 0, DEBOUNCE_MAX_MSEC, &msec, error))
        return false;
    config->hotplug_active_low = level == 1;
    config->debounce = msec * TDAD_MSEC;
    config->described |= config->hotplug_line != NULL;
    return true;
}

static bool is_word(const char *value, const char *word)
{
    return value && tdad_text_same_name(value, word);
}

/*
 * Reads a setting that names the GPIO line of a TPD12S015A pin, or says that the pin is tied high.
 */
static bool read_shifter_pin(TdadPortConfig *config, TdadSection *section, TdadPortOutput pin,
                             bool *tied_high, GError **error)
{
    const char *key = tdad_port_output_key(pin);

    *tied_high = is_word(tdad_section_get_string(section, key), "tied-high");
    return *tied_high || tdad_line_spec_read(section, key, &config->outputs[pin], error);
}

static bool read_shifter(TdadPortConfig *config, TdadSection *section, GError **error)
{
    char **lines = config->outputs;
    bool ct_hpd_high = false;
    bool ls_oe_high = false;

    if (!read_shifter_pin(config, section, TDAD_PORT_CT_HPD, &ct_hpd_high, error) ||
        !read_shifter_pin(config, section, TDAD_PORT_LS_OE, &ls_oe_high, error))
        return false;
    if (ls_oe_high) {
        config->ls_oe = TDAD_LS_OE_TIED_HIGH;
    } else if (!lines[TDAD_PORT_LS_OE]) {
        config->ls_oe =
            lines[TDAD_PORT_CT_HPD] || ct_hpd_high ? TDAD_LS_OE_HOTPLUG : TDAD_LS_OE_ABSENT;
    } else if (tdad_line_spec_same(lines[TDAD_PORT_LS_OE], lines[TDAD_PORT_CT_HPD])) {
        config->ls_oe = TDAD_LS_OE_SHARED_GPIO;
        g_clear_pointer(&lines[TDAD_PORT_LS_OE], g_free);
    } else {
        config->ls_oe = TDAD_LS_OE_OWN_GPIO;
    }
    return tdad_section_get_bool(section, "ShifterStaysOn", &config->shifter_stays_on, error);
}

static bool read_outputs(TdadPortConfig *config, TdadSection *section, GError **error)
{
    if (!read_shifter(config, section, error) ||
        !tdad_line_spec_read(section, tdad_port_output_key(TDAD_PORT_EN),
                             &config->outputs[TDAD_PORT_EN], error))
        return false;
    config->described |= config->ls_oe != TDAD_LS_OE_ABSENT || config->outputs[TDAD_PORT_EN];
    for (TdadPortOutput i = 0; i < TDAD_PORT_OUTPUTS; i++) {
        const char *other_key = NULL;

        if (!config->outputs[i])
            continue;
        if (tdad_line_spec_same(config->outputs[i], config->hotplug_line))
            other_key = "HotplugLine";
        for (TdadPortOutput j = 0; j < i; j++)
            if (tdad_line_spec_same(config->outputs[i], config->outputs[j]))
                other_key = tdad_port_output_key(j);
        if (other_key)
            return tdad_section_fail(section, tdad_port_output_key(i), error,
                                     "%s has that line already; leave out a pin that is tied to "
                                     "another",
                                     other_key);
    }
    return true;
}

static char *read_path(TdadSection *section, const char *key)
{
    const bool none = is_word(tdad_section_get_string(section, key), "none");

    return none ? NULL : tdad_section_get_path(section, key);
}

/* Reads an I2C bus, which may be written /dev/i2c-2, i2c-2 or 2, as for i2c-tools. */
static char *read_bus(TdadSection *section, const char *key)
{
    const char *value = tdad_section_get_string(section, key);
    const char *number = value && g_str_has_prefix(value, "i2c-") ? value + strlen("i2c-") : value;

    if (number && g_ascii_string_to_unsigned(number, 10, 0, G_MAXINT, NULL, NULL))
        return g_strconcat("/dev/i2c-", number, NULL);
    return read_path(section, key);
}

/* Makes the port use the simulator's DDC bus and hot-plug line in place of a DRM connector. */
static void use_simulated_cable(TdadPortConfig *config)
{
    config->described = true;
    config->ddc_bus = g_strdup("/dev/i2c-2");
    if (!config->hotplug_line)
        config->hotplug_line = g_strdup("HPD");
}

static bool wants_address(TdadSection *section)
{
    const char *address = tdad_section_get_string(section, "PhysicalAddress");

    return !address || !*address || is_word(address, "auto");
}

static bool read_sources(TdadPortConfig *config, TdadSection *section, bool simulated,
                         GError **error)
{
    const char *connector = tdad_section_get_string(section, "Connector");
    g_autofree char *folder = read_path(section, "DrmFolder");
    const bool connector_given = connector && *connector;

    config->adapter = tdad_section_get_path(section, "Adapter");
    config->ddc_bus = read_bus(section, "DdcBus");
    config->edid_file = read_path(section, "EdidFile");
    if (config->ddc_bus && config->edid_file)
        return tdad_section_fail(section, "EdidFile", error,
                                 "the EDID has one source; remove this, or set DdcBus=none");

    const bool other_source = config->ddc_bus || config->edid_file;

    config->described |= other_source;
    if (simulated && !connector_given && !folder && !other_source && wants_address(section))
        use_simulated_cable(config);
    if (connector_given ? is_word(connector, "none") : !folder && (simulated || other_source))
        return true;
    if (connector_given && strchr(connector, '/'))
        return tdad_section_fail(section, "Connector", error,
                                 "give a name such as HDMI-A-1 or card0-HDMI-A-1, auto or none");
    config->drm_folder = folder ? g_steal_pointer(&folder) : g_strdup(TDAD_DRM_FOLDER);
    if (connector_given && !is_word(connector, "auto")) {
        config->connector = g_strdup(connector);
        config->described = true;
    }
    return true;
}

TdadPortConfig *tdad_port_config_read(TdadSection *section, bool simulated, GError **error)
{
    g_autoptr(TdadPortConfig) config = g_atomic_rc_box_new0(TdadPortConfig);

    if (!read_hotplug(config, section, error) || !read_outputs(config, section, error) ||
        !read_sources(config, section, simulated, error))
        return NULL;
    return g_steal_pointer(&config);
}

bool tdad_port_config_equal(const TdadPortConfig *a, const TdadPortConfig *b)
{
    for (size_t i = 0; i < TDAD_PORT_OUTPUTS; i++)
        if (g_strcmp0(a->outputs[i], b->outputs[i]) != 0)
            return false;
    return a->described == b->described && a->ls_oe == b->ls_oe &&
           a->shifter_stays_on == b->shifter_stays_on &&
           g_strcmp0(a->drm_folder, b->drm_folder) == 0 && g_strcmp0(a->adapter, b->adapter) == 0 &&
           g_strcmp0(a->connector, b->connector) == 0 &&
           g_strcmp0(a->hotplug_line, b->hotplug_line) == 0 &&
           a->hotplug_active_low == b->hotplug_active_low && a->debounce == b->debounce &&
           g_strcmp0(a->ddc_bus, b->ddc_bus) == 0 && g_strcmp0(a->edid_file, b->edid_file) == 0;
}

TdadPortConfig *tdad_port_config_ref(TdadPortConfig *config)
{
    return g_atomic_rc_box_acquire(config);
}

static void clear(gpointer data)
{
    TdadPortConfig *config = data;

    g_free(config->drm_folder);
    g_free(config->connector);
    g_free(config->adapter);
    g_free(config->hotplug_line);
    g_free(config->ddc_bus);
    g_free(config->edid_file);
    for (size_t i = 0; i < TDAD_PORT_OUTPUTS; i++)
        g_free(config->outputs[i]);
}

void tdad_port_config_unref(TdadPortConfig *config)
{
    g_atomic_rc_box_release_full(config, clear);
}
