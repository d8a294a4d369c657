/*
 * The feature that creates a device's stream of key events, and recognises gestures (taps, double
 * presses and holds) in it. Features that start later add their key events to the stream.
 */
#include "api/handlers/input.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature parent;
    TdadParts *parts;
    TdadGestureTimes times;
    TdadGestures *gestures;
    TdadExport *export;
} InputFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    return tdad_gesture_times_read(&((InputFeature *)feature)->times, section, error);
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    InputFeature *self = (InputFeature *)feature;

    self->parts = parts;
    parts->input = tdad_input_new();
    self->gestures = tdad_gestures_new(parts->context.clock, parts->input, self->times);
    self->export = tdad_export_input(parts->environment->registry, parts->context.name,
                                     parts->input, self->gestures);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_gestures_set_times(((InputFeature *)feature)->gestures, ((InputFeature *)fresh)->times);
}

static void clear(TdadFeature *feature)
{
    InputFeature *self = (InputFeature *)feature;

    g_clear_object(&self->export);
    g_clear_object(&self->gestures);
    if (self->parts)
        g_clear_object(&self->parts->input);
}

const TdadFeatureClass tdad_input_feature = {
    .size = sizeof(InputFeature),
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
