/* The feature that creates a device's stream of key events, to which later features add keys. */
#include "api/handlers/input.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature parent;
    TdadParts *parts;
    TdadExport *export;
} InputFeature;

static void start(TdadFeature *feature, TdadParts *parts)
{
    InputFeature *self = (InputFeature *)feature;

    self->parts = parts;
    parts->input = tdad_input_new();
    self->export = tdad_export_input(parts->host->registry, parts->context.name, parts->input);
}

static void clear(TdadFeature *feature)
{
    InputFeature *self = (InputFeature *)feature;

    g_clear_object(&self->export);
    if (self->parts)
        g_clear_object(&self->parts->input);
}

const TdadFeatureClass tdad_input_feature = {
    .size = sizeof(InputFeature),
    .start = start,
    .clear = clear,
};
