/* Reads, starts, updates and stops the features that make up a device. */
#include "daemon/device.h"

#include "base/signal.h"
#include "base/state-file.h"
#include "cec/adapter/adapter.h"
#include "chip/chip.h"

/* The features, in the order in which they start. Each may use the services of earlier ones. */
static const TdadFeatureClass *const classes[] = {
    &tdad_simulator_feature, &tdad_chip_feature,    &tdad_kernel_adapter_feature,
    &tdad_cec_bus_feature,   &tdad_input_feature,   &tdad_uinput_feature,
    &tdad_lircd_feature,     &tdad_port_feature,    &tdad_cec_device_feature,
    &tdad_infrared_feature,  &tdad_keypad_feature,  &tdad_rtc_feature,
    &tdad_standby_feature,   &tdad_display_feature, &tdad_host_feature,
};

typedef struct {
    TdadFeature *feature;
    char *digest; /* the settings that the feature read, to detect changes */
    bool started;
} Slot;

struct _TdadDevice {
    GObject parent;
    TdadKeyFile *file;
    TdadSection *section;
    TdadParts parts;
    Slot slots[G_N_ELEMENTS(classes)];
    TdadModel model;        /* the model for which the features were started */
    bool tda9951_suspected; /* a setting or a state file is one that only a TDA9951 uses */
    TdadTimer *rebuild;
};

G_DEFINE_FINAL_TYPE(TdadDevice, tdad_device, G_TYPE_OBJECT)

const char *tdad_device_get_name(TdadDevice *self)
{
    return self->parts.context.name;
}

const TdadParts *tdad_device_get_parts(TdadDevice *self)
{
    return &self->parts;
}

bool tdad_device_is_detected(TdadDevice *self)
{
    return self->model != TDAD_MODEL_UNKNOWN ||
           tdad_cec_adapter_get_state(self->parts.adapter) != TDAD_STATE_STARTING;
}

static bool has_tda9951_state(const TdadDevice *self)
{
    const char *folder = self->parts.environment->state_dir;

    return folder && (tdad_state_file_exists(&self->parts.context, folder, "clock") ||
                      tdad_state_file_exists(&self->parts.context, folder, "triggers"));
}

static void tell_chip_of_tda9951_signs(const TdadDevice *self)
{
    if (self->parts.chip)
        tdad_chip_set_tda9951_suspected(self->parts.chip, self->tda9951_suspected);
}

static bool read_features(TdadDevice *self, GError **error)
{
    self->tda9951_suspected = has_tda9951_state(self);
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++) {
        Slot *slot = &self->slots[i];

        slot->feature = g_malloc0(classes[i]->size);
        slot->feature->class = classes[i];
        if (classes[i]->read &&
            !classes[i]->read(slot->feature, self->section, self->parts.environment, error))
            return false;
        slot->digest = tdad_section_take_digest(self->section);
        self->tda9951_suspected |=
            slot->feature->suggests_tda9951 || (classes[i]->needs_tda9951 && *slot->digest);
    }
    return true;
}

static void clear_features(TdadDevice *self)
{
    if (self->parts.adapter)
        g_signal_handlers_disconnect_by_data(self->parts.adapter, self);
    for (size_t i = G_N_ELEMENTS(classes); i-- > 0;) {
        Slot *slot = &self->slots[i];

        if (slot->feature)
            classes[i]->clear(slot->feature);
        g_free(slot->feature);
        g_free(slot->digest);
        *slot = (Slot){0};
    }
    g_clear_object(&self->parts.board);
    self->model = TDAD_MODEL_UNKNOWN;
}

static void start_features(TdadDevice *self)
{
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++) {
        Slot *slot = &self->slots[i];

        if (slot->started || (classes[i]->needs_tda9951 && self->model != TDAD_MODEL_TDA9951))
            continue;
        slot->started = true;
        classes[i]->start(slot->feature, &self->parts);
    }
    tdad_registry_publish(self->parts.environment->registry);
}

static void on_adapter_changed(TdadDevice *self)
{
    const TdadModel model =
        self->parts.chip ? tdad_chip_get_model(self->parts.chip) : TDAD_MODEL_UNKNOWN;

    if (self->model == TDAD_MODEL_TDA9951 && model != self->model) {
        tdad_timer_start(self->rebuild, 0);
    } else if (model != self->model) {
        self->model = model;
        start_features(self);
    }
    g_signal_emit_by_name(self, "changed");
}

void tdad_device_start(TdadDevice *self)
{
    self->parts.board = tdad_linux_board_new();
    start_features(self);
    tell_chip_of_tda9951_signs(self);
    TDAD_LISTEN(self->parts.adapter, "changed", on_adapter_changed, self);
}

/*
 * Restarts all features after a TDA9951 has been replaced by a TDA9950, so that the interfaces that
 * only a TDA9951 has are removed.
 */
static void rebuild(gpointer data)
{
    TdadDevice *self = data;
    g_autoptr(GError) error = NULL;
    g_autoptr(TdadDevice) fresh =
        tdad_device_new(self->parts.environment, self->file, self->section, &error);

    if (!fresh) {
        g_warning("%s: cannot set the device up for its new chip: %s", tdad_device_get_name(self),
                  error->message);
        return;
    }
    clear_features(self);
    memcpy(self->slots, fresh->slots, sizeof self->slots);
    memset(fresh->slots, 0, sizeof fresh->slots);
    self->tda9951_suspected = fresh->tda9951_suspected;
    tdad_device_start(self);
}

bool tdad_device_update(TdadDevice *self, TdadDevice *fresh)
{
    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++)
        if (self->slots[i].started && !classes[i]->update &&
            !g_str_equal(self->slots[i].digest, fresh->slots[i].digest))
            return false;

    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++) {
        const Slot old = self->slots[i];

        if (!old.started) {
            self->slots[i] = fresh->slots[i];
            fresh->slots[i] = old;
        } else if (classes[i]->update) {
            classes[i]->update(old.feature, fresh->slots[i].feature);
        }
    }
    tdad_key_file_unref(self->file);
    self->file = tdad_key_file_ref(fresh->file);
    self->section = fresh->section;
    self->tda9951_suspected = fresh->tda9951_suspected;
    tell_chip_of_tda9951_signs(self);
    tdad_registry_publish(self->parts.environment->registry);
    return true;
}

char *tdad_device_simulated_config(TdadModel model)
{
    GString *text = g_string_new("[Device hdmi0]\n");

    for (size_t i = 0; i < G_N_ELEMENTS(classes); i++)
        if (classes[i]->simulated_settings &&
            (!classes[i]->needs_tda9951 || model == TDAD_MODEL_TDA9951))
            g_string_append_printf(text, "%s\n", classes[i]->simulated_settings);
    return g_string_free(text, FALSE);
}

static void finalize(GObject *object)
{
    TdadDevice *self = TDAD_DEVICE(object);

    clear_features(self);
    tdad_timer_free(self->rebuild);
    tdad_context_clear(&self->parts.context);
    tdad_key_file_unref(self->file);
    G_OBJECT_CLASS(tdad_device_parent_class)->finalize(object);
}

static void tdad_device_class_init(TdadDeviceClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "changed", 0);
}

static void tdad_device_init(TdadDevice *self)
{
}

TdadDevice *tdad_device_new(const TdadEnvironment *environment, TdadKeyFile *file,
                            TdadSection *section, GError **error)
{
    g_autoptr(TdadDevice) self = g_object_new(TDAD_TYPE_DEVICE, NULL);

    self->file = tdad_key_file_ref(file);
    self->section = section;
    self->parts.environment = environment;
    self->parts.context = tdad_context_new(tdad_section_name(section), environment->clock);
    self->rebuild = tdad_timer_new(environment->clock, rebuild, self);
    return read_features(self, error) ? g_steal_pointer(&self) : NULL;
}
