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

struct _TdadAlarmDispatch {
    GObject parent;
    TdadContext context;
    TdadCalendar *calendar;
    TdadScheduleStore *store;
    GArray *recent;
    bool watching;
    int64_t watched_since;
};

G_DEFINE_FINAL_TYPE(TdadAlarmDispatch, tdad_alarm_dispatch, G_TYPE_OBJECT)

/* A guessed clock has nothing to do with the one that earlier deadlines were set by. */
static bool is_on_this_clock(TdadAlarmDispatch *self, const TdadDeadline *due)
{
    return tdad_calendar_get_source(self->calendar) != TDAD_TIME_GUESSED ||
           due->generation == tdad_calendar_get_generation(self->calendar);
}

static bool is_late(TdadAlarmDispatch *self, const TdadDeadline *due, int64_t now)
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

static bool ring_alarms(TdadAlarmDispatch *self, int64_t now, Verdict *verdict)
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
static bool ring_timer(TdadAlarmDispatch *self, unsigned index, int64_t now, Verdict *verdict)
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

static void act(TdadAlarmDispatch *self, const Verdict *verdict, bool in_standby)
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

void tdad_alarm_dispatch_fire_due(TdadAlarmDispatch *self, bool in_standby)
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
        tdad_schedule_store_mark_changed(self->store);
    act(self, &verdict, in_standby);
}

void tdad_alarm_dispatch_note_gap(TdadAlarmDispatch *self)
{
    self->watching = false;
}

const GArray *tdad_alarm_dispatch_get_recent(TdadAlarmDispatch *self)
{
    return self->recent;
}

bool tdad_alarm_dispatch_will_wake(TdadAlarmDispatch *self)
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
    TdadAlarmDispatch *self = TDAD_ALARM_DISPATCH(object);

    tdad_context_clear(&self->context);
    g_object_unref(self->calendar);
    g_object_unref(self->store);
    g_array_unref(self->recent);
    G_OBJECT_CLASS(tdad_alarm_dispatch_parent_class)->finalize(object);
}

static void tdad_alarm_dispatch_class_init(TdadAlarmDispatchClass *class)
{
    G_OBJECT_CLASS(class)->finalize = finalize;
    TDAD_SIGNAL_NEW(class, "alarm", 1, G_TYPE_POINTER);
    TDAD_SIGNAL_NEW(class, "timer", 1, G_TYPE_UINT);
    TDAD_SIGNAL_NEW(class, "wake", 1, G_TYPE_STRING);
    TDAD_SIGNAL_NEW(class, "standby", 1, G_TYPE_STRING);
}

static void tdad_alarm_dispatch_init(TdadAlarmDispatch *self)
{
    self->recent = g_array_new(FALSE, FALSE, sizeof(TdadFiredAlarm));
    g_array_set_clear_func(self->recent, clear_fired);
}

TdadAlarmDispatch *tdad_alarm_dispatch_new(const TdadContext *context, TdadCalendar *calendar,
                                           TdadScheduleStore *store)
{
    TdadAlarmDispatch *self = g_object_new(TDAD_TYPE_ALARM_DISPATCH, NULL);

    self->context = tdad_context_copy(context);
    self->calendar = g_object_ref(calendar);
    self->store = g_object_ref(store);
    tdad_counters_add(context->counters, "alarmsFired", 0);
    tdad_counters_add(context->counters, "alarmsLate", 0);
    return self;
}
