/* The feature that runs a TDA9951's infrared receiver. */
#include "api/handlers/infrared.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature parent;
    TdadInfraredConfig config;
    TdadParts *parts;
    TdadExport *export;
} InfraredFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    TdadInfraredConfig *config = &((InfraredFeature *)feature)->config;

    if (!tdad_infrared_config_read(config, section, error))
        return false;
    for (unsigned i = 0; i < config->notes->len; i++)
        g_warning("%s: %s", tdad_section_name(section), (const char *)config->notes->pdata[i]);
    return true;
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    InfraredFeature *self = (InfraredFeature *)feature;

    self->parts = parts;
    parts->infrared = tdad_infrared_new(&parts->context, parts->chip, parts->input, &self->config);
    self->export =
        tdad_export_infrared(parts->environment->registry, parts->context.name, parts->infrared);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_infrared_configure(((InfraredFeature *)feature)->parts->infrared,
                            &((InfraredFeature *)fresh)->config);
}

static void clear(TdadFeature *feature)
{
    InfraredFeature *self = (InfraredFeature *)feature;

    g_clear_object(&self->export);
    if (self->parts)
        g_clear_object(&self->parts->infrared);
    tdad_infrared_config_clear(&self->config);
}

const TdadFeatureClass tdad_infrared_feature = {
    .size = sizeof(InfraredFeature),
    .needs_tda9951 = true,
    .simulated_settings = "Keymaps=rc5-tv, rc6-tv\n",
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
