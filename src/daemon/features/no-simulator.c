/* Takes the place of simulator.c in a build without the simulator. */
#include "daemon/features/feature.h"

/*
 * Reading the Simulate= setting marks it as known, so that it is ignored without a warning, as on
 * any real chip.
 */
static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    tdad_section_get_string(section, "Simulate");
    return true;
}

static void start(TdadFeature *feature, TdadParts *parts)
{
}

static void clear(TdadFeature *feature)
{
}

const TdadFeatureClass tdad_simulator_feature = {
    .size = sizeof(TdadFeature),
    .read = read_settings,
    .start = start,
    .clear = clear,
};
