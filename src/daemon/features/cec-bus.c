/* The feature that creates a device's queue for the CEC line and allocates its CEC addresses. */
#include "api/handlers/cec-line.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature feature;
    TdadCecAddressConfig config;
    TdadParts *parts;
    TdadExport *export;
} CecBusFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    return tdad_cec_address_config_read(&((CecBusFeature *)feature)->config, section, error);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    CecBusFeature *self = (CecBusFeature *)feature;

    self->parts = parts;
    parts->cec_bus = tdad_cec_bus_new(&parts->context, parts->adapter);
    parts->cec_addresses = tdad_cec_addresses_new(parts->cec_bus, &self->config);
    self->export = tdad_export_cec_line(parts->environment->registry, parts->context.name,
                                        parts->cec_addresses);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_cec_addresses_configure(((CecBusFeature *)feature)->parts->cec_addresses,
                                 &((CecBusFeature *)fresh)->config);
}

static void clear(TdadFeature *feature)
{
    CecBusFeature *self = (CecBusFeature *)feature;

    if (!self->parts)
        return;
    g_object_unref(self->export);
    tdad_cec_bus_close(self->parts->cec_bus);
    g_clear_object(&self->parts->cec_addresses);
    g_clear_object(&self->parts->cec_bus);
}

const TdadFeatureClass tdad_cec_bus_feature = {
    .size = sizeof(CecBusFeature),
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
