/* The feature that prepares a device for the host's suspend and power-off. */
#include "host/transition-handler.h"

typedef struct {
    TdadFeature parent;
    TdadHostConfig config;
    TdadTransitionHandler *power;
} PowerFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section, const TdadEnvironment *host,
                          GError **error)
{
    return tdad_host_config_read(&((PowerFeature *)feature)->config, section, error);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    PowerFeature *self = (PowerFeature *)feature;

    self->power = tdad_transition_handler_new(parts, &self->config);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_transition_handler_configure(((PowerFeature *)feature)->power,
                                      &((PowerFeature *)fresh)->config);
}

static void clear(TdadFeature *feature)
{
    PowerFeature *self = (PowerFeature *)feature;

    if (self->power)
        tdad_transition_handler_close(self->power);
    g_clear_object(&self->power);
}

const TdadFeatureClass tdad_host_feature = {
    .size = sizeof(PowerFeature),
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
