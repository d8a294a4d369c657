/* Gives a TDA9951 its display. */
#include "api/handlers/display.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature parent;
    TdadDisplayConfig config;
    TdadDisplay *display;
    TdadExport *export;
} DisplayFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section, const TdadEnvironment *host,
                          GError **error)
{
    return tdad_display_config_read(&((DisplayFeature *)feature)->config, section, error);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    DisplayFeature *self = (DisplayFeature *)feature;

    self->display = tdad_display_new(&parts->context, parts->chip, &self->config);
    self->export = tdad_export_display(parts->host->registry, parts->context.name, self->display);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_display_configure(((DisplayFeature *)feature)->display,
                           &((DisplayFeature *)fresh)->config);
}

static void clear(TdadFeature *feature)
{
    DisplayFeature *self = (DisplayFeature *)feature;

    g_clear_object(&self->export);
    if (self->display)
        tdad_display_close(self->display);
    g_clear_object(&self->display);
    tdad_display_config_clear(&self->config);
}

const TdadFeatureClass tdad_display_feature = {
    .size = sizeof(DisplayFeature),
    .needs_tda9951 = true,
    .simulated_settings = "DisplayLayout=14-segment\n",
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
