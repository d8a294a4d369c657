/* Following the system clock with few wake-ups: at its steps, and otherwise ever more rarely. */
#include "rtc/time-sync.h"

#include "base/signal.h"
#include "chip/frame.h"

/* The kernel announces a step, but not that the clock has become synchronised by slewing. */
#define FIRST_PATIENCE (30 * TDAD_SEC)
#define LONGEST_PATIENCE (3600 * TDAD_SEC)

/* A crystal that is off by 50 ppm takes this long to lose a second. */
#define DRIFT_INTERVAL (6 * 3600 * TDAD_SEC)

/* Enough to meet one of the chip's health checks, which come every 5 s. */
#define SLACK (6 * TDAD_SEC)

struct _TdadTimeSync {
    GObject parent;
    TdadSystemClock *system;
    TdadFollowMode mode;
    bool resting;
    TdadTimer *timer;
    int64_t patience;
};

G_DEFINE_FINAL_TYPE(TdadTimeSync, tdad_time_sync, G_TYPE_OBJECT)

bool tdad_time_sync_get_time(TdadTimeSync *self, int64_t *usec)
{
    if (self->mode == TDAD_FOLLOW_NO || self->resting)
        return false;
    if (self->mode == TDAD_FOLLOW_YES && !tdad_system_clock_is_synchronised(self->system))
        return false;
    *usec = tdad_system_clock_get_time(self->system);
    return *usec / TDAD_SEC >= TDAD_RTC_TIME_MIN && *usec / TDAD_SEC <= TDAD_RTC_TIME_MAX;
}

static bool is_following(TdadTimeSync *self)
{
    int64_t unused;

    return tdad_time_sync_get_time(self, &unused);
}

static void plan(TdadTimeSync *self, bool following)
{
    if (self->mode == TDAD_FOLLOW_NO || self->resting)
        tdad_timer_stop(self->timer);
    else
        tdad_timer_start_loosely(self->timer, following ? DRIFT_INTERVAL : self->patience, SLACK);
}

static void on_timer(gpointer data)
{
    TdadTimeSync *self = data;
    const bool following = is_following(self);

    self->patience = MIN(self->patience * 2, LONGEST_PATIENCE);
    plan(self, following);
    if (following)
        g_signal_emit_by_name(self, "compare", FALSE);
}

static void start_afresh(TdadTimeSync *self)
{
    self->resting = false;
    self->patience = FIRST_PATIENCE;
    plan(self, is_following(self));
}

static void on_stepped(TdadTimeSync *self)
{
    start_afresh(self);
    g_signal_emit_by_name(self, "compare", TRUE);
}

void tdad_time_sync_set_mode(TdadTimeSync *self, TdadFollowMode mode)
{
    if (mode == self->mode)
        return;
    self->mode = mode;
    start_afresh(self);
    g_signal_emit_by_name(self, "compare", FALSE);
}

void tdad_time_sync_pause(TdadTimeSync *self)
{
    if (!is_following(self))
        return;
    self->resting = true;
    plan(self, false);
}

static void finalize(GObject *object)
{
    TdadTimeSync *self = TDAD_TIME_SYNC(object);

    tdad_timer_free(self->timer);
    g_object_unref(self->system);
    G_OBJECT_CLASS(tdad_time_sync_parent_class)->finalize(object);
}

static void tdad_time_sync_class_init(TdadTimeSyncClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "compare", 1, G_TYPE_BOOLEAN);
}

static void tdad_time_sync_init(TdadTimeSync *self)
{
}

TdadTimeSync *tdad_time_sync_new(TdadClock *clock, TdadSystemClock *system, TdadFollowMode mode)
{
    TdadTimeSync *self = g_object_new(TDAD_TYPE_TIME_SYNC, NULL);

    self->system = g_object_ref(system);
    self->mode = mode;
    self->timer = tdad_timer_new(clock, on_timer, self);
    TDAD_LISTEN(system, "stepped", on_stepped, self);
    start_afresh(self);
    return self;
}
