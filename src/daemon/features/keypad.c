/* The feature that reads a TDA9951's front-panel keys. */
#include "api/handlers/keypad.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature parent;
    TdadKeypadConfig config;
    TdadParts *parts;
    TdadExport *export;
} KeypadFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    return tdad_keypad_config_read(&((KeypadFeature *)feature)->config, section, error);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    KeypadFeature *self = (KeypadFeature *)feature;

    self->parts = parts;
    parts->keypad = tdad_keypad_new(&parts->context, parts->chip, parts->input, &self->config);
    self->export =
        tdad_export_keypad(parts->environment->registry, parts->context.name, parts->keypad);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_keypad_configure(((KeypadFeature *)feature)->parts->keypad,
                          &((KeypadFeature *)fresh)->config);
}

static void clear(TdadFeature *feature)
{
    KeypadFeature *self = (KeypadFeature *)feature;

    if (!self->parts)
        return;
    tdad_keypad_close(self->parts->keypad);
    g_clear_object(&self->export);
    g_clear_object(&self->parts->keypad);
}

const TdadFeatureClass tdad_keypad_feature = {
    .size = sizeof(KeypadFeature),
    .needs_tda9951 = true,
    .simulated_settings = "PanelKey1=KEY_POWER\nPanelKey2=KEY_MENU\nPanelKey3=KEY_OK\n"
                          "PanelKey4=KEY_BACK\nPanelKey5=KEY_PLAYPAUSE\nPanelKey6=KEY_UP\n"
                          "PanelKey7=KEY_DOWN\nPanelKey8=KEY_LEFT\nPanelKey9=KEY_RIGHT\n"
                          "PanelKey10=KEY_EJECTCD\n",
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
