/* The feature that makes the host act as a CEC device, on the logical addresses that it holds. */
#include "api/handlers/cec-device.h"
#include "api/handlers/cec-sharing.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature parent;
    TdadCecDeviceConfig config;
    TdadParts *parts;
    TdadExport *state;
    TdadExport *actions;
    TdadCecSharing *sharing;
    TdadExport *joining;
} CecDeviceFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    return tdad_cec_device_config_read(&((CecDeviceFeature *)feature)->config, section, error);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    CecDeviceFeature *self = (CecDeviceFeature *)feature;
    TdadRegistry *registry = parts->environment->registry;

    self->parts = parts;
    parts->cec_device =
        tdad_cec_device_new(parts->cec_bus, parts->cec_addresses, parts->input, &self->config);
    parts->cec_actions = tdad_cec_actions_new(parts->cec_device);
    self->state = tdad_export_cec_device(registry, parts->context.name, parts->cec_device);
    self->actions = tdad_export_cec_actions(registry, parts->context.name, parts->cec_actions);
    self->sharing = tdad_cec_sharing_new(parts->cec_device);
    self->joining = tdad_export_cec_sharing(registry, parts->context.name, self->sharing);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_cec_device_configure(((CecDeviceFeature *)feature)->parts->cec_device,
                              &((CecDeviceFeature *)fresh)->config);
}

static void clear(TdadFeature *feature)
{
    CecDeviceFeature *self = (CecDeviceFeature *)feature;

    tdad_cec_device_config_clear(&self->config);
    if (!self->parts)
        return;
    tdad_cec_sharing_close(self->sharing);
    g_clear_object(&self->joining);
    g_clear_object(&self->sharing);
    tdad_cec_device_close(self->parts->cec_device);
    tdad_cec_actions_close(self->parts->cec_actions);
    g_clear_object(&self->actions);
    g_clear_object(&self->state);
    g_clear_object(&self->parts->cec_actions);
    g_clear_object(&self->parts->cec_device);
}

const TdadFeatureClass tdad_cec_device_feature = {
    .size = sizeof(CecDeviceFeature),
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
