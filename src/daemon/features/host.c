/* The feature that prepares a device for the host's suspend and power-off. */
#include "daemon/features/feature.h"
#include "host/transition-handler.h"

typedef struct {
    TdadFeature parent;
    TdadHostConfig config;
    const TdadParts *parts;
    TdadTransitionHandler *handler;
} HostFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    TdadHostConfig *config = &((HostFeature *)feature)->config;

    if (!tdad_host_config_read(config, section, error))
        return false;
    feature->suggests_tda9951 = config->standby_cuts_power || config->chip_standby_on_suspend ||
                                config->assume_chosen_on_wake || config->return_to_standby_sec > 0;
    return true;
}

static void on_adapter_changed(HostFeature *self)
{
    if (self->parts->standby)
        tdad_transition_handler_add_standby(self->handler, self->parts->rtc, self->parts->standby);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    HostFeature *self = (HostFeature *)feature;
    const TdadHostParts host_parts = {
        .context = &parts->context,
        .transitions = parts->environment->transitions,
        .cec_bus = parts->cec_bus,
        .cec_addresses = parts->cec_addresses,
        .cec_device = parts->cec_device,
        .cec_actions = parts->cec_actions,
        .input = parts->input,
        .chip = parts->chip,
        .port = parts->port,
    };

    self->parts = parts;
    self->handler = tdad_transition_handler_new(&host_parts, &self->config);
    /* This must run after the device's own handler, which starts the features of a TDA9951. */
    g_signal_connect_data(parts->adapter, "changed", G_CALLBACK(on_adapter_changed), self, NULL,
                          G_CONNECT_SWAPPED | G_CONNECT_AFTER);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_transition_handler_configure(((HostFeature *)feature)->handler,
                                      &((HostFeature *)fresh)->config);
}

static void clear(TdadFeature *feature)
{
    HostFeature *self = (HostFeature *)feature;

    if (!self->handler)
        return;
    g_signal_handlers_disconnect_by_data(self->parts->adapter, self);
    tdad_transition_handler_close(self->handler);
    g_clear_object(&self->handler);
}

const TdadFeatureClass tdad_host_feature = {
    .size = sizeof(HostFeature),
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
