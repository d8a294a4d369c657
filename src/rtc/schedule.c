/* Keeps alarms sorted, finds the next deadline, and checks and applies edits. */
#include "rtc/schedule.h"

#include "base/error.h"
#include "base/text.h"

static const char *const action_names[] = {"wake", "standby"};

void tdad_alarm_acquire(const TdadAlarm *alarm)
{
    if (alarm->name)
        g_ref_string_acquire(alarm->name);
    if (alarm->repeat.zone)
        g_ref_string_acquire(alarm->repeat.zone);
}

void tdad_alarm_clear(TdadAlarm *alarm)
{
    g_clear_pointer(&alarm->name, g_ref_string_release);
    g_clear_pointer(&alarm->repeat.zone, g_ref_string_release);
}

bool tdad_repeat_parse(TdadRepeat *repeat, const char *days, const char *time_of_day,
                       const char *zone, GError **error)
{
    if (!tdad_days_parse(days, &repeat->weekly.days, error) ||
        !tdad_time_of_day_parse(time_of_day, &repeat->weekly.time_of_day, error))
        return false;
    repeat->zone = g_ref_string_new(zone);
    repeat->calculated_at = TDAD_NOT_CALCULATED;
    return true;
}

static gint compare_alarms(gconstpointer first, gconstpointer second)
{
    const TdadAlarm *a = first;
    const TdadAlarm *b = second;

    if (a->due.time != b->due.time)
        return a->due.time < b->due.time ? -1 : 1;
    return strcmp(a->name, b->name);
}

static void insert_copy(GArray *alarms, unsigned index, const TdadAlarm *alarm)
{
    tdad_alarm_acquire(alarm);
    g_array_insert_vals(alarms, index, alarm, 1);
}

static GArray *new_alarms(void)
{
    GArray *alarms = g_array_new(FALSE, FALSE, sizeof(TdadAlarm));

    g_array_set_clear_func(alarms, (GDestroyNotify)tdad_alarm_clear);
    return alarms;
}

void tdad_alarms_append(GArray *alarms, const TdadAlarm *alarm)
{
    insert_copy(alarms, alarms->len, alarm);
}

void tdad_alarms_sort(GArray *alarms)
{
    g_array_sort(alarms, compare_alarms);
}

TdadSchedule tdad_schedule_new(void)
{
    return (TdadSchedule){.alarms = new_alarms()};
}

TdadSchedule tdad_schedule_copy(const TdadSchedule *schedule)
{
    TdadSchedule copy = *schedule;

    copy.alarms = new_alarms();
    for (unsigned i = 0; i < schedule->alarms->len; i++)
        tdad_alarms_append(copy.alarms, tdad_schedule_alarm(schedule, i));
    return copy;
}

void tdad_schedule_clear(TdadSchedule *schedule)
{
    g_clear_pointer(&schedule->alarms, g_array_unref);
}

int64_t tdad_schedule_next_wake_alarm(const TdadSchedule *schedule)
{
    for (unsigned i = 0; i < schedule->alarms->len; i++)
        if (tdad_schedule_alarm(schedule, i)->due.action == TDAD_RTC_ACTION_WAKE)
            return tdad_schedule_alarm(schedule, i)->due.time;
    return 0;
}

static int64_t or_earlier_timer(const TdadSchedule *schedule, int64_t time, bool wake_only)
{
    for (size_t i = 0; i < TDAD_RTC_TIMERS; i++) {
        const TdadRtcTimer *timer = &schedule->timers[i];

        if (!timer->seconds || (wake_only && timer->due.action != TDAD_RTC_ACTION_WAKE))
            continue;
        if (!time || timer->due.time < time)
            time = timer->due.time;
    }
    return time;
}

int64_t tdad_schedule_next_wake(const TdadSchedule *schedule)
{
    return or_earlier_timer(schedule, tdad_schedule_next_wake_alarm(schedule), true);
}

int64_t tdad_schedule_next(const TdadSchedule *schedule)
{
    const int64_t alarm = schedule->alarms->len ? tdad_schedule_alarm(schedule, 0)->due.time : 0;

    return or_earlier_timer(schedule, alarm, false);
}

GArray *tdad_schedule_take_due(TdadSchedule *schedule, int64_t now)
{
    GArray *due = new_alarms();

    while (due->len < schedule->alarms->len &&
           tdad_schedule_alarm(schedule, due->len)->due.time <= now)
        tdad_alarms_append(due, tdad_schedule_alarm(schedule, due->len));
    if (due->len)
        g_array_remove_range(schedule->alarms, 0, due->len);
    return due;
}

int64_t tdad_next_period(int64_t time, uint32_t seconds, int64_t now)
{
    return now + seconds - (now - time) % seconds;
}

void tdad_rtc_timer_shift(TdadRtcTimer *timer, int64_t seconds)
{
    if (timer->seconds)
        timer->due.time = CLAMP(timer->due.time + seconds, TDAD_RTC_TIME_MIN,
                                TDAD_RTC_TIME_MAX + TDAD_TIMER_SECONDS_MAX);
}

TdadScheduleEdit *tdad_schedule_edit_copy(const TdadScheduleEdit *edit)
{
    tdad_alarm_acquire(&edit->alarm);
    return g_memdup2(edit, sizeof *edit);
}

void tdad_schedule_edit_free(TdadScheduleEdit *edit)
{
    tdad_alarm_clear(&edit->alarm);
    g_free(edit);
}

bool tdad_rtc_check_time(int64_t time, GError **error)
{
    if (time >= TDAD_RTC_TIME_MIN && time <= TDAD_RTC_TIME_MAX)
        return true;
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                "time %" G_GINT64_FORMAT " is outside the chip's years, 2000 to 2099; give Unix "
                "seconds from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT,
                time, TDAD_RTC_TIME_MIN, TDAD_RTC_TIME_MAX);
    return false;
}

static bool check_name(const char *name, GError **error)
{
    bool good = *name && strlen(name) <= TDAD_ALARM_NAME_MAX && g_utf8_validate(name, -1, NULL);

    for (const char *c = name; good && *c; c = g_utf8_next_char(c))
        good = !g_unichar_iscntrl(g_utf8_get_char(c));
    if (!good)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "an alarm's name must be 1 to %d bytes of text without control characters",
                    TDAD_ALARM_NAME_MAX);
    return good;
}

static bool check_timer(const TdadScheduleEdit *edit, GError **error)
{
    if (edit->timer_number < 1 || edit->timer_number > TDAD_RTC_TIMERS)
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "timer %u does not exist; the chip has timers 1 and 2", edit->timer_number);
    else if (edit->kind == TDAD_EDIT_START_TIMER &&
             (edit->timer.seconds < 1 || edit->timer.seconds > TDAD_TIMER_SECONDS_MAX))
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                    "seconds is %u, and a timer runs for 1 to %d (a second short of 32 days); "
                    "use an alarm for anything longer",
                    edit->timer.seconds, TDAD_TIMER_SECONDS_MAX);
    else
        return true;
    return false;
}

bool tdad_schedule_edit_check(const TdadScheduleEdit *edit, GError **error)
{
    switch (edit->kind) {
    case TDAD_EDIT_SET_ALARM:
        return check_name(edit->alarm.name, error) &&
               (tdad_alarm_repeats(&edit->alarm) ||
                tdad_rtc_check_time(edit->alarm.due.time, error));
    case TDAD_EDIT_CANCEL_ALARM:
        return check_name(edit->alarm.name, error);
    case TDAD_EDIT_START_TIMER:
    case TDAD_EDIT_STOP_TIMER:
        return check_timer(edit, error);
    default:
        return true;
    }
}

static bool remove_alarm(TdadSchedule *schedule, const char *name)
{
    for (unsigned i = 0; i < schedule->alarms->len; i++) {
        if (g_str_equal(tdad_schedule_alarm(schedule, i)->name, name)) {
            g_array_remove_index(schedule->alarms, i);
            return true;
        }
    }
    return false;
}

static bool set_alarm(TdadSchedule *schedule, const TdadAlarm *alarm, GError **error)
{
    unsigned index;

    if (!remove_alarm(schedule, alarm->name) && schedule->alarms->len >= TDAD_ALARMS_MAX) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_LIMIT_EXCEEDED,
                    "there are %d alarms, which is the limit; cancel one first", TDAD_ALARMS_MAX);
        return false;
    }
    index = schedule->alarms->len;
    while (index > 0 && compare_alarms(alarm, tdad_schedule_alarm(schedule, index - 1)) < 0)
        index--;
    insert_copy(schedule->alarms, index, alarm);
    return true;
}

bool tdad_schedule_apply(TdadSchedule *schedule, const TdadScheduleEdit *edit, GError **error)
{
    if (edit->kind == TDAD_EDIT_SET_ALARM)
        return set_alarm(schedule, &edit->alarm, error);
    if (edit->kind == TDAD_EDIT_CANCEL_ALARM && !remove_alarm(schedule, edit->alarm.name)) {
        g_set_error(error, TDAD_ERROR, TDAD_ERROR_NOT_FOUND,
                    "no alarm is named \"%s\"; it may have fired already", edit->alarm.name);
        return false;
    }
    if (edit->kind == TDAD_EDIT_START_TIMER)
        schedule->timers[edit->timer_number - 1] = edit->timer;
    else if (edit->kind == TDAD_EDIT_STOP_TIMER)
        schedule->timers[edit->timer_number - 1] = (TdadRtcTimer){0};
    return true;
}

const char *tdad_rtc_action_name(TdadRtcAction action)
{
    return action_names[action];
}

bool tdad_rtc_action_parse(const char *name, TdadRtcAction *action, GError **error)
{
    g_autofree char *safe = NULL;

    for (size_t i = 0; i < G_N_ELEMENTS(action_names); i++) {
        if (g_str_equal(name, action_names[i])) {
            *action = (TdadRtcAction)i;
            return true;
        }
    }
    safe = tdad_text_escape(name);
    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_ARGUMENT,
                "action \"%s\" is not known; give wake or standby", safe);
    return false;
}
