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

struct _TdadFollower {
    GObject parent;
    TdadSystemClock *system;
    TdadFollowMode mode;
    bool resting;
    TdadTimer *timer;
    int64_t patience;
};

G_DEFINE_FINAL_TYPE(TdadFollower, tdad_follower, G_TYPE_OBJECT)

bool tdad_follower_get_time(TdadFollower *self, int64_t *usec)
{
    if (self->mode == TDAD_FOLLOW_NO || self->resting)
        return false;
    if (self->mode == TDAD_FOLLOW_YES && !tdad_system_clock_is_synchronised(self->system))
        return false;
    *usec = tdad_system_clock_get_time(self->system);
    return *usec / TDAD_SEC >= TDAD_RTC_TIME_MIN && *usec / TDAD_SEC <= TDAD_RTC_TIME_MAX;
}

static bool is_following(TdadFollower *self)
{
    int64_t unused;

    return tdad_follower_get_time(self, &unused);
}

static void plan(TdadFollower *self, bool following)
{
    if (self->mode == TDAD_FOLLOW_NO || self->resting)
        tdad_timer_stop(self->timer);
    else
        tdad_timer_start_loosely(self->timer, following ? DRIFT_INTERVAL : self->patience, SLACK);
}

static void on_timer(gpointer data)
{
    TdadFollower *self = data;
    const bool following = is_following(self);

    self->patience = MIN(self->patience * 2, LONGEST_PATIENCE);
    plan(self, following);
    if (following)
        g_signal_emit_by_name(self, "compare", FALSE);
}

static void start_afresh(TdadFollower *self)
{
    self->resting = false;
    self->patience = FIRST_PATIENCE;
    plan(self, is_following(self));
}

static void on_stepped(TdadFollower *self)
{
    start_afresh(self);
    g_signal_emit_by_name(self, "compare", TRUE);
}

void tdad_follower_set_mode(TdadFollower *self, TdadFollowMode mode)
{
    if (mode == self->mode)
        return;
    self->mode = mode;
    start_afresh(self);
    g_signal_emit_by_name(self, "compare", FALSE);
}

void tdad_follower_give_way(TdadFollower *self)
{
    if (!is_following(self))
        return;
    self->resting = true;
    plan(self, false);
}

static void finalize(GObject *object)
{
    TdadFollower *self = TDAD_FOLLOWER(object);

    tdad_timer_free(self->timer);
    g_object_unref(self->system);
    G_OBJECT_CLASS(tdad_follower_parent_class)->finalize(object);
}

static void tdad_follower_class_init(TdadFollowerClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "compare", 1, G_TYPE_BOOLEAN);
}

static void tdad_follower_init(TdadFollower *self)
{
}

TdadFollower *tdad_follower_new(TdadClock *clock, TdadSystemClock *system, TdadFollowMode mode)
{
    TdadFollower *self = g_object_new(TDAD_TYPE_FOLLOWER, NULL);

    self->system = g_object_ref(system);
    self->mode = mode;
    self->timer = tdad_timer_new(clock, on_timer, self);
    TDAD_LISTEN(system, "stepped", on_stepped, self);
    start_afresh(self);
    return self;
}
