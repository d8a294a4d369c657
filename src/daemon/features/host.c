/* Ties a device to the host's suspend and power-off. */
#include "host/transition-handler.h"

typedef struct {
    TdadFeature parent;
    TdadPowerConfig config;
    TdadDevicePower *power;
} PowerFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section, const TdadHost *host,
                          GError **error)
{
    return tdad_power_config_read(&((PowerFeature *)feature)->config, section, error);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    PowerFeature *self = (PowerFeature *)feature;

    self->power = tdad_device_power_new(parts, &self->config);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_device_power_configure(((PowerFeature *)feature)->power, &((PowerFeature *)fresh)->config);
}

static void clear(TdadFeature *feature)
{
    PowerFeature *self = (PowerFeature *)feature;

    if (self->power)
        tdad_device_power_close(self->power);
    g_clear_object(&self->power);
}

const TdadFeatureClass tdad_power_feature = {
    .size = sizeof(PowerFeature),
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
