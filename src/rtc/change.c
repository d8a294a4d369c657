/*
 * Runs the three steps of every change: read or set the RTC, save the schedule, and program the
 * chip.
 */
#include "rtc/change.h"

#include "base/error.h"
#include "rtc/repeat.h"

static bool is_for_sleep(GTask *task)
{
    return g_task_get_source_tag(task) == tdad_rtc_arm_for_sleep_async;
}

static void on_synced(GObject *rtc, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    g_autoptr(GError) error = NULL;

    if (!tdad_rtc_sync_finish(TDAD_RTC(rtc), result, &error) && is_for_sleep(task))
        g_task_return_error(task, g_steal_pointer(&error));
    else
        g_task_return_boolean(task, TRUE);
}

static void on_stored(GObject *store, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    const TdadScheduleEdit *edit = g_task_get_task_data(task);
    g_autoptr(GError) error = NULL;

    if (!tdad_schedule_store_edit_finish(TDAD_SCHEDULE_STORE(store), result, &error) &&
        edit->kind != TDAD_EDIT_NOTHING)
        g_task_return_error(task, g_steal_pointer(&error));
    else
        tdad_rtc_sync_async(g_task_get_source_object(task), is_for_sleep(task), on_synced,
                            g_object_ref(task));
}

static bool fill_in_times(TdadScheduleEdit *edit, TdadCalendar *calendar, GError **error)
{
    const int64_t now = tdad_calendar_get_reading(calendar);

    if (tdad_alarm_repeats(&edit->alarm) && !tdad_repeat_start(&edit->alarm, now, error))
        return false;
    edit->alarm.overdue = edit->alarm.due.time <= now;
    edit->alarm.due.generation = edit->timer.due.generation =
        tdad_calendar_get_generation(calendar);
    edit->timer.due.time = now + edit->timer.seconds;
    if (edit->timer.due.time <= TDAD_RTC_TIME_MAX)
        return true;
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                "seconds is %u, which ends after 2099, the chip's last year", edit->timer.seconds);
    return false;
}

static void on_calendar_done(GObject *source, GAsyncResult *result, gpointer data)
{
    g_autoptr(GTask) task = data;
    TdadCalendar *calendar = TDAD_CALENDAR(source);
    TdadScheduleEdit *edit = g_task_get_task_data(task);
    const bool needs_clock = edit->kind == TDAD_EDIT_SET_ALARM ||
                             edit->kind == TDAD_EDIT_START_TIMER ||
                             g_task_get_source_tag(task) == tdad_rtc_set_time_async;
    g_autoptr(GError) error = NULL;

    /*
     * The other kinds of change read the RTC only so that they stay in order with the rest, and do
     * not fail if it cannot be read.
     */
    if (!(tdad_calendar_finish(calendar, result, &error) &&
          fill_in_times(edit, calendar, &error)) &&
        needs_clock)
        g_task_return_error(task, g_steal_pointer(&error));
    else
        tdad_schedule_store_edit_async(tdad_rtc_get_store(g_task_get_source_object(task)), edit,
                                       on_stored, g_object_ref(task));
}

static GTask *new_change(TdadRtc *rtc, const TdadScheduleEdit *edit, GAsyncReadyCallback callback,
                         gpointer data)
{
    GTask *task = g_task_new(rtc, NULL, callback, data);

    g_task_set_task_data(task, tdad_schedule_edit_copy(edit),
                         (GDestroyNotify)tdad_schedule_edit_free);
    return task;
}

void tdad_rtc_edit_async(TdadRtc *rtc, const TdadScheduleEdit *edit, GAsyncReadyCallback callback,
                         gpointer data)
{
    g_autoptr(GTask) task = new_change(rtc, edit, callback, data);
    GError *error = NULL;

    if (tdad_schedule_edit_check(edit, &error))
        tdad_calendar_read_async(tdad_rtc_get_calendar(rtc), on_calendar_done, g_object_ref(task));
    else
        g_task_return_error(task, error);
}

void tdad_rtc_set_time_async(TdadRtc *rtc, int64_t time, GAsyncReadyCallback callback,
                             gpointer data)
{
    g_autoptr(GTask) task = new_change(rtc, &(TdadScheduleEdit){0}, callback, data);
    GError *error = NULL;

    g_task_set_source_tag(task, tdad_rtc_set_time_async);
    if (tdad_rtc_check_time(time, &error))
        tdad_calendar_set_async(tdad_rtc_get_calendar(rtc), time, on_calendar_done,
                                g_object_ref(task));
    else
        g_task_return_error(task, error);
}

void tdad_rtc_arm_for_sleep_async(TdadRtc *rtc, GAsyncReadyCallback callback, gpointer data)
{
    GTask *task = new_change(rtc, &(TdadScheduleEdit){0}, callback, data);

    g_task_set_source_tag(task, tdad_rtc_arm_for_sleep_async);
    tdad_calendar_read_async(tdad_rtc_get_calendar(rtc), on_calendar_done, task);
}

bool tdad_rtc_change_finish(TdadRtc *rtc, GAsyncResult *result, GError **error)
{
    return g_task_propagate_boolean(G_TASK(result), error);
}
