/*
 * Fires due alarms and timers, marks the late ones, and decides whether to wake or to enter
 * Standby.
 */
#include "rtc/alarm-dispatch.h"

#include "base/signal.h"
#include "rtc/repeat.h"

enum {
    RECENT_ALARMS = 32,
    /*
     * An alarm is reported as late if it is noticed more than this long after its time. The value
     * leaves room for the 2.5 s that a read of the RTC can wait behind a repeated CEC message.
     */
    LATE_AFTER_SECONDS = 5,
    /*
     * A periodic timer with a shorter period is not saved each time it fires, because that would
     * wear out flash memory.
     */
    SAVED_PERIOD_SECONDS = 600,
};

/*
 * The combined result of the alarms and timers that fire together. The one with the latest time
 * decides the action. If two have the same time, `wake` wins over `standby`.
 */
typedef struct {
    TdadDeadline due;
    bool late;
    const char *cause;
    const char *wake_cause;
} Outcome;

struct _TdadAlarmDispatch {
    GObject parent;
    TdadContext context;
    TdadCalendar *calendar;
    TdadScheduleStore *store;
    GArray *recent;
    /*
     * True if the daemon has been able to read the RTC without interruption since the RTC time
     * `watched_since`.
     */
    bool watching;
    int64_t watched_since;
};

G_DEFINE_FINAL_TYPE(TdadAlarmDispatch, tdad_alarm_dispatch, G_TYPE_OBJECT)

/*
 * False if the RTC's time is a guess and the deadline was set before that guess was made. Such a
 * deadline bears no relation to what the RTC shows.
 */
static bool matches_rtc_time_base(TdadAlarmDispatch *self, const TdadDeadline *due)
{
    return tdad_calendar_get_source(self->calendar) != TDAD_TIME_GUESSED ||
           due->generation == tdad_calendar_get_generation(self->calendar);
}

static bool is_late(TdadAlarmDispatch *self, const TdadDeadline *due, int64_t now)
{
    return due->time <= self->watched_since || now - due->time > LATE_AFTER_SECONDS;
}

static void add_to_outcome(Outcome *outcome, const TdadDeadline *due, bool late, const char *cause)
{
    const bool wakes = due->action == TDAD_RTC_ACTION_WAKE;

    if (wakes && !outcome->wake_cause)
        outcome->wake_cause = cause;
    if (due->time > outcome->due.time || (due->time == outcome->due.time && wakes))
        *outcome = (Outcome){*due, late, cause, outcome->wake_cause};
}

/* Fires the alarms that are due. Returns true if the schedule has changed. */
static bool fire_alarms(TdadAlarmDispatch *self, int64_t now, Outcome *outcome)
{
    TdadSchedule *schedule = tdad_schedule_store_get(self->store);
    const bool corrected = tdad_repeat_correct(&self->context, schedule, now);
    g_autoptr(GArray) due = tdad_schedule_take_due(schedule, now);
    const bool changed = corrected || due->len > 0;

    tdad_repeat_renew(&self->context, schedule, due, now);
    for (unsigned i = 0; i < due->len; i++) {
        const TdadAlarm *alarm = &g_array_index(due, TdadAlarm, i);
        const TdadFiredAlarm fired = {*alarm, alarm->overdue || is_late(self, &alarm->due, now)};

        if (self->recent->len == RECENT_ALARMS)
            g_array_remove_index(self->recent, 0);
        tdad_alarm_acquire(alarm);
        g_array_append_val(self->recent, fired);
        tdad_counters_add(self->context.counters, "alarmsFired", 1);
        tdad_counters_add(self->context.counters, "alarmsLate", fired.late);
        add_to_outcome(outcome, &alarm->due, fired.late, "alarm");
        g_signal_emit_by_name(self, "alarm", &fired);
    }
    return changed;
}

/* Fires a timer if it is due. Returns true if the schedule has changed and should be saved. */
static bool fire_timer(TdadAlarmDispatch *self, unsigned index, int64_t now, Outcome *outcome)
{
    TdadRtcTimer *timer = &tdad_schedule_store_get(self->store)->timers[index];
    const TdadRtcTimer before = *timer;

    if (!timer->seconds)
        return false;
    if (timer->due.time > now + timer->seconds) {
        /* The RTC has been set back by an unknown amount, so restart the timer's period. */
        timer->due.time = now + timer->seconds;
        return true;
    }
    if (timer->due.time > now)
        return false;
    if (timer->periodic)
        timer->due.time = tdad_next_period(timer->due.time, timer->seconds, now);
    else
        *timer = (TdadRtcTimer){0};
    add_to_outcome(outcome, &before.due, is_late(self, &before.due, now), "timer");
    g_signal_emit_by_name(self, "timer", index + 1);
    return !before.periodic || before.seconds >= SAVED_PERIOD_SECONDS;
}

static void emit_action(TdadAlarmDispatch *self, const Outcome *outcome, bool in_standby)
{
    if (outcome->wake_cause)
        g_signal_emit_by_name(self, "wake", outcome->wake_cause);
    if (!outcome->cause || outcome->due.action != TDAD_RTC_ACTION_STANDBY || in_standby)
        return;
    if (outcome->late)
        g_message("%s: staying awake, as the standby %s is late", self->context.name,
                  outcome->cause);
    else if (!matches_rtc_time_base(self, &outcome->due))
        g_message(
            "%s: staying awake, as the standby %s was set before the chip's time was guessed; "
            "set the clock",
            self->context.name, outcome->cause);
    else
        g_signal_emit_by_name(self, "standby", outcome->cause);
}

void tdad_alarm_dispatch_fire_due(TdadAlarmDispatch *self, bool in_standby)
{
    const int64_t now = tdad_calendar_get_reading(self->calendar);
    Outcome outcome = {0};
    bool changed;

    if (!self->watching || in_standby)
        self->watched_since = now;
    self->watching = !in_standby;
    changed = fire_alarms(self, now, &outcome);
    for (unsigned i = 0; i < TDAD_RTC_TIMERS; i++)
        changed |= fire_timer(self, i, now, &outcome);
    /*
     * The schedule is saved after the signals are emitted. After a crash in between, an alarm is
     * reported twice instead of not at all.
     */
    if (changed)
        tdad_schedule_store_mark_changed(self->store);
    emit_action(self, &outcome, in_standby);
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

        if (due->action == TDAD_RTC_ACTION_WAKE && matches_rtc_time_base(self, due))
            return true;
    }
    return false;
}

static void clear_fired(gpointer fired)
{
    tdad_alarm_clear(&((TdadFiredAlarm *)fired)->alarm);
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
