/* What is late, what wakes, and the narrow case in which a deadline may begin Standby. */
#include "rtc/alarm-dispatch.h"

#include "base/signal.h"

enum {
    RECENT_ALARMS = 32,
    /* A request can wait half as long behind a CEC message that is being retried. */
    PUNCTUAL_SECONDS = 5,
    /* Saving each period of a quicker timer would wear out flash memory. */
    SAVED_PERIOD_SECONDS = 600,
};

/* Of all that is due at once, the last has its way; within one second, a `wake`. */
typedef struct {
    TdadDeadline due;
    bool late;
    const char *cause;
    const char *wake_cause;
} Verdict;

struct _TdadBell {
    GObject parent;
    TdadContext context;
    TdadCalendar *calendar;
    TdadScheduleStore *store;
    GArray *recent;
    bool watching;
    int64_t watched_since;
};

G_DEFINE_FINAL_TYPE(TdadBell, tdad_bell, G_TYPE_OBJECT)

/* A guessed clock has nothing to do with the one that earlier deadlines were set by. */
static bool is_on_this_clock(TdadBell *self, const TdadDeadline *due)
{
    return tdad_calendar_get_source(self->calendar) != TDAD_TIME_GUESSED ||
           due->era == tdad_calendar_get_era(self->calendar);
}

static bool is_late(TdadBell *self, const TdadDeadline *due, int64_t now)
{
    return due->time <= self->watched_since || now - due->time > PUNCTUAL_SECONDS;
}

static void weigh(Verdict *verdict, const TdadDeadline *due, bool late, const char *cause)
{
    const bool wakes = due->action == TDAD_RTC_ACTION_WAKE;

    if (wakes && !verdict->wake_cause)
        verdict->wake_cause = cause;
    if (due->time > verdict->due.time || (due->time == verdict->due.time && wakes))
        *verdict = (Verdict){*due, late, cause, verdict->wake_cause};
}

static bool ring_alarms(TdadBell *self, int64_t now, Verdict *verdict)
{
    g_autoptr(GArray) due = tdad_schedule_take_due(tdad_schedule_store_get(self->store), now);

    for (unsigned i = 0; i < due->len; i++) {
        const TdadAlarm *alarm = &g_array_index(due, TdadAlarm, i);
        const TdadFiredAlarm fired = {*alarm, alarm->overdue || is_late(self, &alarm->due, now)};

        if (self->recent->len == RECENT_ALARMS)
            g_array_remove_index(self->recent, 0);
        g_ref_string_acquire(alarm->name);
        g_array_append_val(self->recent, fired);
        tdad_counters_add(self->context.counters, "alarmsFired", 1);
        tdad_counters_add(self->context.counters, "alarmsLate", fired.late);
        weigh(verdict, &alarm->due, fired.late, "alarm");
        g_signal_emit_by_name(self, "alarm", &fired);
    }
    return due->len > 0;
}

/* Whether the change is worth saving. */
static bool ring_timer(TdadBell *self, unsigned index, int64_t now, Verdict *verdict)
{
    TdadRtcTimer *timer = &tdad_schedule_store_get(self->store)->timers[index];
    const TdadRtcTimer before = *timer;

    if (!timer->seconds)
        return false;
    if (timer->due.time > now + timer->seconds) {
        /* The clock has gone back by an unknown amount. */
        timer->due.time = now + timer->seconds;
        return true;
    }
    if (timer->due.time > now)
        return false;
    if (timer->periodic)
        timer->due.time = tdad_next_period(timer->due.time, timer->seconds, now);
    else
        *timer = (TdadRtcTimer){0};
    weigh(verdict, &before.due, is_late(self, &before.due, now), "timer");
    g_signal_emit_by_name(self, "timer", index + 1);
    return !before.periodic || before.seconds >= SAVED_PERIOD_SECONDS;
}

static void act(TdadBell *self, const Verdict *verdict, bool in_standby)
{
    if (verdict->wake_cause)
        g_signal_emit_by_name(self, "wake", verdict->wake_cause);
    if (!verdict->cause || verdict->due.action != TDAD_RTC_ACTION_STANDBY || in_standby)
        return;
    if (verdict->late)
        g_message("%s: staying awake, as the standby %s is late", self->context.name,
                  verdict->cause);
    else if (!is_on_this_clock(self, &verdict->due))
        g_message(
            "%s: staying awake, as the standby %s was set before the chip's time was guessed; "
            "set the clock",
            self->context.name, verdict->cause);
    else
        g_signal_emit_by_name(self, "standby", verdict->cause);
}

void tdad_bell_ring(TdadBell *self, bool in_standby)
{
    const int64_t now = tdad_calendar_get_reading(self->calendar);
    Verdict verdict = {0};
    bool changed;

    if (!self->watching || in_standby)
        self->watched_since = now;
    self->watching = !in_standby;
    changed = ring_alarms(self, now, &verdict);
    for (unsigned i = 0; i < TDAD_RTC_TIMERS; i++)
        changed |= ring_timer(self, i, now, &verdict);
    /* Saved after the signals: a crash in between repeats a report rather than loses one. */
    if (changed)
        tdad_schedule_store_touch(self->store);
    act(self, &verdict, in_standby);
}

void tdad_bell_note_gap(TdadBell *self)
{
    self->watching = false;
}

const GArray *tdad_bell_get_recent(TdadBell *self)
{
    return self->recent;
}

bool tdad_bell_will_wake(TdadBell *self)
{
    const TdadSchedule *schedule = tdad_schedule_store_get(self->store);

    if (tdad_calendar_get_source(self->calendar) == TDAD_TIME_UNSET)
        return false;
    for (unsigned i = 0; i < TDAD_RTC_TIMERS; i++)
        if (schedule->timers[i].seconds && schedule->timers[i].due.action == TDAD_RTC_ACTION_WAKE)
            return true;
    for (unsigned i = 0; i < schedule->alarms->len; i++) {
        const TdadDeadline *due = &tdad_schedule_alarm(schedule, i)->due;

        if (due->action == TDAD_RTC_ACTION_WAKE && is_on_this_clock(self, due))
            return true;
    }
    return false;
}

static void clear_fired(gpointer fired)
{
    g_ref_string_release(((TdadFiredAlarm *)fired)->alarm.name);
}

static void finalize(GObject *object)
{
    TdadBell *self = TDAD_BELL(object);

    tdad_context_clear(&self->context);
    g_object_unref(self->calendar);
    g_object_unref(self->store);
    g_array_unref(self->recent);
    G_OBJECT_CLASS(tdad_bell_parent_class)->finalize(object);
}

static void tdad_bell_class_init(TdadBellClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "alarm", 1, G_TYPE_POINTER);
    TDAD_SIGNAL_NEW(class, "timer", 1, G_TYPE_UINT);
    TDAD_SIGNAL_NEW(class, "wake", 1, G_TYPE_STRING);
    TDAD_SIGNAL_NEW(class, "standby", 1, G_TYPE_STRING);
}

static void tdad_bell_init(TdadBell *self)
{
    self->recent = g_array_new(FALSE, FALSE, sizeof(TdadFiredAlarm));
    g_array_set_clear_func(self->recent, clear_fired);
}

TdadBell *tdad_bell_new(const TdadContext *context, TdadCalendar *calendar,
                        TdadScheduleStore *store)
{
    TdadBell *self = g_object_new(TDAD_TYPE_BELL, NULL);

    self->context = tdad_context_copy(context);
    self->calendar = g_object_ref(calendar);
    self->store = g_object_ref(store);
    tdad_counters_add(context->counters, "alarmsFired", 0);
    tdad_counters_add(context->counters, "alarmsLate", 0);
    return self;
}
