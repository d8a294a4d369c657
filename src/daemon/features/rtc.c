/* The feature that runs a TDA9951's RTC, alarms and timers. */
#include "api/handlers/rtc.h"
#include "daemon/features/feature.h"

typedef struct {
    TdadFeature parent;
    TdadFollowMode follow;
    TdadParts *parts;
    TdadTimeSync *time_sync;
    TdadExport *export;
} RtcFeature;

static bool read_settings(TdadFeature *feature, TdadSection *section,
                          const TdadEnvironment *environment, GError **error)
{
    static const char *const modes[] = {"no", "yes", "always", NULL};
    RtcFeature *self = (RtcFeature *)feature;
    /*
     * By default a simulated RTC does not follow the system time, which would undo the user's
     * changes to it.
     */
    int32_t mode = environment->simulate == TDAD_MODEL_UNKNOWN ? TDAD_FOLLOW_YES : TDAD_FOLLOW_NO;

    if (!tdad_section_get_choice(section, "FollowSystemClock", modes, &mode, error))
        return false;
    self->follow = (TdadFollowMode)mode;
    return true;
}

static void start(TdadFeature *feature, TdadParts *parts)
{
    RtcFeature *self = (RtcFeature *)feature;
    g_autoptr(TdadSystemClock) system = tdad_linux_clock_new(parts->context.clock);

    self->parts = parts;
    self->time_sync = tdad_time_sync_new(parts->context.clock, system, self->follow);
    parts->rtc =
        tdad_rtc_new(&parts->context, parts->chip, self->time_sync, parts->environment->state_dir);
    self->export = tdad_export_rtc(parts->environment->registry, parts->context.name, parts->rtc);
}

static void update(TdadFeature *feature, TdadFeature *fresh)
{
    tdad_time_sync_set_mode(((RtcFeature *)feature)->time_sync, ((RtcFeature *)fresh)->follow);
}

static void clear(TdadFeature *feature)
{
    RtcFeature *self = (RtcFeature *)feature;

    if (!self->parts)
        return;
    g_clear_object(&self->export);
    tdad_rtc_close(self->parts->rtc);
    g_clear_object(&self->parts->rtc);
    g_clear_object(&self->time_sync);
}

const TdadFeatureClass tdad_rtc_feature = {
    .size = sizeof(RtcFeature),
    .needs_tda9951 = true,
    .read = read_settings,
    .start = start,
    .update = update,
    .clear = clear,
};
