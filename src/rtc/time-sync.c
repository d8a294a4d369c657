/*
 * Schedules comparisons of the RTC with the system clock: whenever the system clock is set, and
 * otherwise at long intervals, so that the daemon rarely wakes up.
 */
#include "rtc/time-sync.h"

#include "base/signal.h"
#include "chip/frame.h"

/*
 * The kernel reports when the clock is set, but not when gradual adjustment has synchronised it. An
 * unsynchronised clock is therefore polled, at intervals that double between these limits.
 */
#define POLL_INTERVAL_MIN (30 * TDAD_SEC)
#define POLL_INTERVAL_MAX (3600 * TDAD_SEC)

/*
 * The interval between comparisons. A crystal that is off by 50 ppm drifts by about a second in
 * this time.
 */
#define DRIFT_INTERVAL (6 * 3600 * TDAD_SEC)

/*
 * The timer may fire this much early, to share a wake-up with the chip's health check, which runs
 * every 5 s.
 */
#define SLACK (6 * TDAD_SEC)

struct _TdadTimeSync {
    GObject parent;
    TdadSystemClock *system;
    TdadFollowMode mode;
    bool paused;
    TdadTimer *timer;
    int64_t poll_interval;
};

G_DEFINE_FINAL_TYPE(TdadTimeSync, tdad_time_sync, G_TYPE_OBJECT)

bool tdad_time_sync_get_time(TdadTimeSync *self, int64_t *usec)
{
    if (self->mode == TDAD_FOLLOW_NO || self->paused)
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

static void schedule_check(TdadTimeSync *self, bool following)
{
    if (self->mode == TDAD_FOLLOW_NO || self->paused)
        tdad_timer_stop(self->timer);
    else
        tdad_timer_start_loosely(self->timer, following ? DRIFT_INTERVAL : self->poll_interval,
                                 SLACK);
}

static void on_timer(gpointer data)
{
    TdadTimeSync *self = data;
    const bool following = is_following(self);

    self->poll_interval = MIN(self->poll_interval * 2, POLL_INTERVAL_MAX);
    schedule_check(self, following);
    if (following)
        g_signal_emit_by_name(self, "check-needed", FALSE);
}

static void restart(TdadTimeSync *self)
{
    self->paused = false;
    self->poll_interval = POLL_INTERVAL_MIN;
    schedule_check(self, is_following(self));
}

static void on_stepped(TdadTimeSync *self)
{
    restart(self);
    g_signal_emit_by_name(self, "check-needed", TRUE);
}

void tdad_time_sync_set_mode(TdadTimeSync *self, TdadFollowMode mode)
{
    if (mode == self->mode)
        return;
    self->mode = mode;
    restart(self);
    g_signal_emit_by_name(self, "check-needed", FALSE);
}

void tdad_time_sync_pause(TdadTimeSync *self)
{
    if (!is_following(self))
        return;
    self->paused = true;
    schedule_check(self, false);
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
    TDAD_SIGNAL_NEW(class, "check-needed", 1, G_TYPE_BOOLEAN);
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
    restart(self);
    return self;
}
