/* The feature that drives a TDA9950 or TDA9951, and offers it as the device's CEC adapter. */
#include "api/handlers/chip.h"
#include "cec/adapter/chip-adapter.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature feature;
    TdadChipConfig config;
    TdadParts *parts;
    TdadExport *export;
} ChipFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    const char *adapter = tdad_section_get_string(section, "Adapter");

    return (adapter && *adapter) ||
           tdad_chip_config_read(&((ChipFeature *)feature)->config, section, error);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    ChipFeature *self = (ChipFeature *)feature;

    if (!self->config.bus)
        return;
    self->parts = parts;
    parts->chip = tdad_chip_new(&parts->context, parts->board, &self->config);
    parts->adapter = tdad_cec_chip_adapter_new(parts->chip);
    self->export = tdad_export_chip(parts->environment->registry, parts->context.name, parts->chip);
}

static void clear(TdadFeature *feature)
{
    ChipFeature *self = (ChipFeature *)feature;

    if (self->parts) {
        g_object_unref(self->export);
        g_clear_object(&self->parts->adapter);
        tdad_chip_close(self->parts->chip);
        g_clear_object(&self->parts->chip);
    }
    tdad_chip_config_clear(&self->config);
}

const TdadFeatureClass tdad_chip_feature = {
    .size = sizeof(ChipFeature),
    .simulated_settings = "Bus=/simulated/i2c\nInterruptLine=INT\nStandbyLine=SBY\n",
    .read = read_settings,
    .start = start,
    .clear = clear,
};
