/* The handlers of org.tdad.Clock1. */
#include "api/handlers/rtc.h"

#include "base/signal.h"
#include "rtc/change.h"

static const TdadSchedule *schedule_of(TdadRtc *rtc)
{
    return tdad_schedule_store_get(tdad_rtc_get_store(rtc));
}

static void on_read(GObject *source, GAsyncResult *result, gpointer call)
{
    TdadCalendar *calendar = TDAD_CALENDAR(source);
    g_autoptr(GError) error = NULL;

    if (tdad_calendar_finish(calendar, result, &error))
        tdad_call_return(call, "(x)", (gint64)tdad_calendar_get_reading(calendar));
    else
        tdad_call_finish(call, error);
}

static void on_changed(GObject *rtc, GAsyncResult *result, gpointer call)
{
    g_autoptr(GError) error = NULL;

    tdad_rtc_change_finish(TDAD_RTC(rtc), result, &error);
    tdad_call_finish(call, error);
}

static void get_time(gpointer rtc, TdadCall *call)
{
    tdad_calendar_read_async(tdad_rtc_get_calendar(rtc), on_read, call);
}

static void set_time(gpointer rtc, TdadCall *call)
{
    gint64 time;

    tdad_call_get(call, "(x)", &time);
    tdad_rtc_set_time_async(rtc, time, on_changed, call);
}

static void set_alarm(gpointer rtc, TdadCall *call)
{
    TdadScheduleEdit edit = {.kind = TDAD_EDIT_SET_ALARM};
    g_autoptr(GRefString) own_name = NULL;
    g_autoptr(GError) error = NULL;
    const char *name;
    const char *action;

    tdad_call_get(call, "(&sx&s)", &name, &edit.alarm.due.time, &action);
    edit.alarm.name = own_name = g_ref_string_new(name);
    if (tdad_rtc_action_parse(action, &edit.alarm.due.action, &error))
        tdad_rtc_edit_async(rtc, &edit, on_changed, call);
    else
        tdad_call_finish(call, error);
}

static void set_repeating_alarm(gpointer rtc, TdadCall *call)
{
    TdadScheduleEdit edit = {.kind = TDAD_EDIT_SET_ALARM};
    g_autoptr(GError) error = NULL;
    const char *name, *days, *time_of_day, *zone, *action;

    tdad_call_get(call, "(&s&s&s&s&s)", &name, &days, &time_of_day, &zone, &action);
    edit.alarm.name = g_ref_string_new(name);
    if (tdad_repeat_parse(&edit.alarm.repeat, days, time_of_day, zone, &error) &&
        tdad_rtc_action_parse(action, &edit.alarm.due.action, &error))
        tdad_rtc_edit_async(rtc, &edit, on_changed, call);
    else
        tdad_call_finish(call, error);
    tdad_alarm_clear(&edit.alarm);
}

static void cancel_alarm(gpointer rtc, TdadCall *call)
{
    TdadScheduleEdit edit = {.kind = TDAD_EDIT_CANCEL_ALARM};
    g_autoptr(GRefString) own_name = NULL;
    const char *name;

    tdad_call_get(call, "(&s)", &name);
    edit.alarm.name = own_name = g_ref_string_new(name);
    tdad_rtc_edit_async(rtc, &edit, on_changed, call);
}

static void start_timer(gpointer rtc, TdadCall *call)
{
    TdadScheduleEdit edit = {.kind = TDAD_EDIT_START_TIMER};
    g_autoptr(GError) error = NULL;
    gboolean periodic;
    const char *action;

    tdad_call_get(call, "(yub&s)", &edit.timer_number, &edit.timer.seconds, &periodic, &action);
    edit.timer.periodic = periodic;
    if (tdad_rtc_action_parse(action, &edit.timer.due.action, &error))
        tdad_rtc_edit_async(rtc, &edit, on_changed, call);
    else
        tdad_call_finish(call, error);
}

static void stop_timer(gpointer rtc, TdadCall *call)
{
    TdadScheduleEdit edit = {.kind = TDAD_EDIT_STOP_TIMER};

    tdad_call_get(call, "(y)", &edit.timer_number);
    tdad_rtc_edit_async(rtc, &edit, on_changed, call);
}

static void add_field(GVariantBuilder *record, const char *name, GVariant *value)
{
    g_variant_builder_add(record, "{sv}", name, value);
}

static void add_deadline(GVariantBuilder *record, const TdadDeadline *due)
{
    add_field(record, "time", g_variant_new_int64(due->time));
    add_field(record, "action", g_variant_new_string(tdad_rtc_action_name(due->action)));
}

static void open_alarm(GVariantBuilder *list, const TdadAlarm *alarm)
{
    g_variant_builder_open(list, G_VARIANT_TYPE_VARDICT);
    add_field(list, "name", g_variant_new_string(alarm->name));
    add_deadline(list, &alarm->due);
}

static void add_rule(GVariantBuilder *record, const TdadRepeat *repeat)
{
    add_field(record, "days", g_variant_new_take_string(tdad_days_format(repeat->weekly.days)));
    add_field(record, "timeOfDay",
              g_variant_new_take_string(tdad_time_of_day_format(repeat->weekly.time_of_day)));
    add_field(record, "zone", g_variant_new_string(repeat->zone));
}

static void list_alarms(gpointer rtc, TdadCall *call)
{
    const TdadSchedule *schedule = schedule_of(rtc);
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));

    for (unsigned i = 0; i < schedule->alarms->len; i++) {
        const TdadAlarm *alarm = tdad_schedule_alarm(schedule, i);

        open_alarm(&list, alarm);
        if (tdad_alarm_repeats(alarm))
            add_rule(&list, &alarm->repeat);
        g_variant_builder_close(&list);
    }
    tdad_call_return(call, "(aa{sv})", &list);
}

static void list_timers(gpointer rtc, TdadCall *call)
{
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));

    for (unsigned i = 0; i < TDAD_RTC_TIMERS; i++) {
        const TdadRtcTimer *timer = &schedule_of(rtc)->timers[i];

        if (!timer->seconds)
            continue;
        g_variant_builder_open(&list, G_VARIANT_TYPE_VARDICT);
        add_field(&list, "timer", g_variant_new_byte((guint8)(i + 1)));
        add_field(&list, "seconds", g_variant_new_uint32(timer->seconds));
        add_field(&list, "periodic", g_variant_new_boolean(timer->periodic));
        add_deadline(&list, &timer->due);
        g_variant_builder_close(&list);
    }
    tdad_call_return(call, "(aa{sv})", &list);
}

static GVariant *get_time_source(gpointer rtc)
{
    return g_variant_new_string(
        tdad_time_source_name(tdad_calendar_get_source(tdad_rtc_get_calendar(rtc))));
}

static GVariant *get_next_wake(gpointer rtc)
{
    return g_variant_new_int64(tdad_schedule_next_wake(schedule_of(rtc)));
}

static GVariant *get_recent_alarms(gpointer rtc)
{
    const GArray *recent = tdad_alarm_dispatch_get_recent(tdad_rtc_get_alarm_dispatch(rtc));
    GVariantBuilder list = G_VARIANT_BUILDER_INIT(G_VARIANT_TYPE("aa{sv}"));

    for (unsigned i = 0; i < recent->len; i++) {
        const TdadFiredAlarm *fired = &g_array_index(recent, TdadFiredAlarm, i);

        open_alarm(&list, &fired->alarm);
        add_field(&list, "late", g_variant_new_boolean(fired->late));
        g_variant_builder_close(&list);
    }
    return g_variant_builder_end(&list);
}

static GVariant *get_storage_problem(gpointer rtc)
{
    const char *problem = tdad_schedule_store_get_problem(tdad_rtc_get_store(rtc));

    return g_variant_new_take_string(g_utf8_make_valid(problem, -1));
}

/*
 * These limits let a client set or cancel the maximum number of alarms without waiting for any
 * reply.
 */
static const TdadCallLimits alarm_limits = {TDAD_GENERAL_QUEUE, TDAD_GENERAL_CALLS_RUNNING,
                                            TDAD_ALARMS_MAX + TDAD_GENERAL_CALLS_UNANSWERED};

static const TdadHandlers handlers = {
    .interface = "org.tdad.Clock1",
    .methods =
        (const TdadMethod[]){
            {"GetTime", get_time},
            {"SetTime", set_time},
            {"SetAlarm", set_alarm, &alarm_limits},
            {"SetRepeatingAlarm", set_repeating_alarm, &alarm_limits},
            {"CancelAlarm", cancel_alarm, &alarm_limits},
            {"ListAlarms", list_alarms},
            {"StartTimer", start_timer},
            {"StopTimer", stop_timer},
            {"ListTimers", list_timers},
            {0},
        },
    .properties =
        (const TdadProperty[]){
            {"TimeSource", get_time_source},
            {"NextWake", get_next_wake},
            {"RecentAlarms", get_recent_alarms},
            {"StorageProblem", get_storage_problem},
            {0},
        },
};

static void on_alarm(TdadExport *export, const TdadFiredAlarm *fired)
{
    tdad_export_emit(export, "AlarmFired", "(sxb)", fired->alarm.name,
                     (gint64)fired->alarm.due.time, (gboolean)fired->late);
}

static void on_timer(TdadExport *export, unsigned number)
{
    tdad_export_emit(export, "TimerFired", "(y)", (guint8)number);
}

static void on_set(TdadExport *export, gint64 seconds, TdadCalendar *calendar)
{
    tdad_export_emit(export, "TimeChanged", "(x)", (gint64)tdad_calendar_get_reading(calendar));
}

TdadExport *tdad_export_rtc(TdadRegistry *registry, const char *device, TdadRtc *rtc)
{
    TdadExport *export = tdad_export_new(registry, device, &handlers, rtc);

    TDAD_LISTEN(rtc, "changed", tdad_export_refresh, export);
    TDAD_LISTEN(tdad_rtc_get_alarm_dispatch(rtc), "alarm", on_alarm, export);
    TDAD_LISTEN(tdad_rtc_get_alarm_dispatch(rtc), "timer", on_timer, export);
    TDAD_LISTEN(tdad_rtc_get_calendar(rtc), "set", on_set, export);
    return export;
}
