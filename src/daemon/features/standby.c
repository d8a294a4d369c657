/* The feature that manages a TDA9951's Standby, and the triggers that start and end it. */
#include "api/handlers/standby.h"
#include "daemon/features/feature.h"
#include "keys/infrared-config.h"
#include "port/port.h"

typedef struct {
    TdadFeature parent;
    TdadInfraredConfig infrared;
    TdadKeypadConfig keypad;
    TdadTriggers triggers;
    TdadParts *parts;
    TdadPort *port;
    TdadExport *export;
} StandbyFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    StandbyFeature *self = (StandbyFeature *)feature;

    return tdad_infrared_config_read(&self->infrared, section, error) &&
           tdad_keypad_config_read(&self->keypad, section, error) &&
           tdad_triggers_read(&self->triggers, section, self->infrared.keymap, &self->keypad,
                              error);
}

static void configure(const StandbyFeature *settings, TdadTriggerStore *store)
{
    tdad_trigger_store_configure(store, &settings->triggers, settings->infrared.keymap,
                                 &settings->keypad);
}

static void on_port_changed(StandbyFeature *self)
{
    tdad_standby_set_cec_path(self->parts->standby, tdad_port_get_cec_path(self->port));
}

/* Listens to the device's current port, which a reload may have replaced. */
static void follow_port(StandbyFeature *self)
{
    if (self->port)
        g_signal_handlers_disconnect_by_data(self->port, self);
    g_set_object(&self->port, self->parts->port);
    g_signal_connect_swapped(self->port, "changed", G_CALLBACK(on_port_changed), self);
    on_port_changed(self);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    StandbyFeature *self = (StandbyFeature *)feature;
    g_autoptr(TdadTriggerStore) store =
        tdad_trigger_store_new(&parts->context, parts->environment->state_dir);

    self->parts = parts;
    configure(self, store);
    parts->standby = tdad_standby_new(&parts->context, parts->chip, parts->rtc, store);
    follow_port(self);
    self->export =
        tdad_export_standby(parts->environment->registry, parts->context.name, parts->standby);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    StandbyFeature *self = (StandbyFeature *)feature;

    follow_port(self);
    configure((StandbyFeature *)fresh, tdad_standby_get_triggers(self->parts->standby));
}

static void clear(TdadFeature *feature)
{
    StandbyFeature *self = (StandbyFeature *)feature;

    tdad_infrared_config_clear(&self->infrared);
    tdad_triggers_clear(&self->triggers);
    if (!self->parts)
        return;
    g_signal_handlers_disconnect_by_data(self->port, self);
    g_clear_object(&self->port);
    g_clear_object(&self->export);
    tdad_standby_close(self->parts->standby);
    g_clear_object(&self->parts->standby);
}

const TdadFeatureClass tdad_standby_feature = {
    .size = sizeof(StandbyFeature),
    .needs_tda9951 = true,
    .simulated_settings = "WakeTriggers=cec:set-stream-path, cec:user-control-pressed, "
                          "infrared:KEY_POWER, panel:KEY_POWER\n",
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
