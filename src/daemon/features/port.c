/*
 * The feature that manages a device's HDMI port, and exports Port1 once the port is known to exist.
 */
#include "api/handlers/port.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature parent;
    TdadPortConfig *config;
    TdadParts *parts;
    TdadExport *export;
} PortFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    PortFeature *self = (PortFeature *)feature;

    self->config =
        tdad_port_config_read(section, environment->simulate != TDAD_MODEL_UNKNOWN, error);
    return self->config != NULL;
}

/* Exports Port1 if the port exists and is not exported yet. Returns true if it did so. */
static bool export_if_exists(PortFeature *self)
{
    const TdadParts *parts = self->parts;

    if (self->export || !tdad_port_exists(parts->port))
        return false;
    self->export = tdad_export_port(parts->environment->registry, parts->context.name, parts->port);
    return true;
}

static void on_changed(PortFeature *self)
{
    if (export_if_exists(self))
        tdad_registry_publish(self->parts->environment->registry);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    PortFeature *self = (PortFeature *)feature;

    self->parts = parts;
    parts->port = tdad_port_new(parts->cec_bus, parts->cec_addresses, parts->board, self->config);
    g_signal_connect_swapped(parts->port, "changed", G_CALLBACK(on_changed), self);
    export_if_exists(self);
}

static void clear(TdadFeature *feature)
{
    PortFeature *self = (PortFeature *)feature;

    g_clear_object(&self->export);
    if (self->parts) {
        g_signal_handlers_disconnect_by_data(self->parts->port, self);
        tdad_port_close(self->parts->port);
        g_clear_object(&self->parts->port);
    }
    g_clear_pointer(&self->config, tdad_port_config_unref);
}

/* If the port's settings have changed, only the port is recreated; the chip keeps running. */
static void update(TdadFeature *feature, TdadFeature *fresh)
{
    PortFeature *self = (PortFeature *)feature;
    TdadPortConfig *config = ((PortFeature *)fresh)->config;

    /*
     * An unchanged port is kept, because releasing the CT_HPD line even briefly can blank the
     * picture.
     */
    if (tdad_port_config_equal(self->config, config))
        return;
    clear(feature);
    self->config = tdad_port_config_ref(config);
    start(feature, self->parts);
}

const TdadFeatureClass tdad_port_feature = {
    .size = sizeof(PortFeature),
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
