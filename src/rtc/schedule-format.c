/* Writes a schedule as JSON, and reads it back with the same checks that a client's edit gets. */
#include "rtc/schedule-format.h"

#include "base/state-file.h"

/* A repeating alarm's next time can lie this far beyond the RTC's last second. */
#define REPEAT_OVERHANG (INT64_C(15) * TDAD_SECONDS_PER_DAY)

static json_t *alarm_to_json(const TdadAlarm *alarm)
{
    json_t *item = json_pack("{ss sI ss}", "name", alarm->name, "time", (json_int_t)alarm->due.time,
                             "action", tdad_rtc_action_name(alarm->due.action));

    if (tdad_alarm_repeats(alarm)) {
        g_autofree char *days = tdad_days_format(alarm->repeat.weekly.days);
        g_autofree char *time_of_day = tdad_time_of_day_format(alarm->repeat.weekly.time_of_day);

        json_object_set_new(item, "repeat",
                            json_pack("{ss ss ss sI}", "days", days, "timeOfDay", time_of_day,
                                      "zone", alarm->repeat.zone, "lastFired",
                                      (json_int_t)alarm->repeat.last_fired));
    }
    return item;
}

json_t *tdad_schedule_to_json(const TdadSchedule *schedule)
{
    json_t *alarms = json_array();
    json_t *timers = json_array();

    for (unsigned i = 0; i < schedule->alarms->len; i++)
        json_array_append_new(alarms, alarm_to_json(tdad_schedule_alarm(schedule, i)));
    for (int i = 0; i < TDAD_RTC_TIMERS; i++) {
        const TdadRtcTimer *timer = &schedule->timers[i];

        if (timer->seconds)
            json_array_append_new(timers,
                                  json_pack("{si si sb sI ss}", "timer", i + 1, "seconds",
                                            (int)timer->seconds, "periodic", timer->periodic,
                                            "time", (json_int_t)timer->due.time, "action",
                                            tdad_rtc_action_name(timer->due.action)));
    }
    return json_pack("{sb so so}", "clockGuessed", schedule->clock_guessed, "alarms", alarms,
                     "timers", timers);
}

static bool read_repeat(json_t *rule, TdadAlarm *alarm, GError **error)
{
    const char *days;
    const char *time_of_day;
    const char *zone;
    json_error_t failure;
    json_int_t last_fired;

    if (json_unpack_ex(rule, &failure, 0, "{ss ss ss sI}", "days", &days, "timeOfDay", &time_of_day,
                       "zone", &zone, "lastFired", &last_fired) < 0)
        return tdad_state_refuse(error, "repeat: %s", failure.text);
    if (alarm->due.time < TDAD_RTC_TIME_MIN ||
        alarm->due.time > TDAD_RTC_TIME_MAX + REPEAT_OVERHANG)
        return tdad_rtc_check_time(alarm->due.time, error);
    alarm->repeat.last_fired = last_fired;
    return tdad_repeat_parse(&alarm->repeat, days, time_of_day, zone, error);
}

static bool read_alarm(json_t *item, GHashTable *names, TdadSchedule *schedule, GError **error)
{
    TdadScheduleEdit edit = {.kind = TDAD_EDIT_SET_ALARM};
    g_autoptr(GRefString) own_name = NULL;
    g_autoptr(GRefString) own_zone = NULL;
    json_t *rule = json_object_get(item, "repeat");
    const char *name;
    const char *action;
    json_error_t failure;
    json_int_t time;

    if (json_unpack_ex(item, &failure, 0, "{ss sI ss}", "name", &name, "time", &time, "action",
                       &action) < 0)
        return tdad_state_refuse(error, "%s", failure.text);
    own_name = g_ref_string_new(name);
    edit.alarm = (TdadAlarm){.name = own_name, .due.time = time};
    if (rule && !read_repeat(rule, &edit.alarm, error))
        return false;
    own_zone = edit.alarm.repeat.zone;
    if (!tdad_rtc_action_parse(action, &edit.alarm.due.action, error) ||
        !tdad_schedule_edit_check(&edit, error))
        return false;
    if (!g_hash_table_add(names, (gpointer)name))
        return tdad_state_refuse(error, "an earlier one has the same name");
    if (schedule->alarms->len == TDAD_ALARMS_MAX)
        return tdad_state_refuse(error, "the limit is %d", TDAD_ALARMS_MAX);
    tdad_alarms_append(schedule->alarms, &edit.alarm);
    return true;
}

static bool read_timer(json_t *item, TdadSchedule *schedule, GError **error)
{
    TdadScheduleEdit edit = {.kind = TDAD_EDIT_START_TIMER};
    const char *action;
    json_error_t failure;
    json_int_t number;
    json_int_t seconds;
    json_int_t time;
    int periodic;

    if (json_unpack_ex(item, &failure, 0, "{sI sI sb sI ss}", "timer", &number, "seconds", &seconds,
                       "periodic", &periodic, "time", &time, "action", &action) < 0)
        return tdad_state_refuse(error, "%s", failure.text);
    if (time < TDAD_RTC_TIME_MIN || time > TDAD_RTC_TIME_MAX + TDAD_TIMER_SECONDS_MAX)
        return tdad_rtc_check_time(time, error);
    edit.timer_number = (uint8_t)CLAMP(number, 0, UINT8_MAX);
    edit.timer = (TdadRtcTimer){(uint32_t)CLAMP(seconds, 0, UINT32_MAX), periodic, {.time = time}};
    if (!tdad_rtc_action_parse(action, &edit.timer.due.action, error) ||
        !tdad_schedule_edit_check(&edit, error))
        return false;
    if (schedule->timers[edit.timer_number - 1].seconds)
        return tdad_state_refuse(error, "an earlier one has the same number");
    return tdad_schedule_apply(schedule, &edit, error);
}

bool tdad_schedule_from_json(json_t *root, TdadSchedule *schedule, GError **error)
{
    g_autoptr(GHashTable) names = g_hash_table_new(g_str_hash, g_str_equal);
    g_auto(TdadSchedule) read = tdad_schedule_new();
    json_t *alarms = json_object_get(root, "alarms");
    json_t *timers = json_object_get(root, "timers");
    json_t *guessed = json_object_get(root, "clockGuessed");

    if (!json_is_array(alarms) || !json_is_array(timers) || !json_is_boolean(guessed))
        return tdad_state_refuse(error, "it needs the lists alarms and timers, and clockGuessed");
    for (size_t i = 0; i < json_array_size(alarms); i++) {
        if (!read_alarm(json_array_get(alarms, i), names, &read, error)) {
            g_prefix_error(error, "entry %zu of alarms: ", i + 1);
            return false;
        }
    }
    for (size_t i = 0; i < json_array_size(timers); i++) {
        if (!read_timer(json_array_get(timers, i), &read, error)) {
            g_prefix_error(error, "entry %zu of timers: ", i + 1);
            return false;
        }
    }
    read.clock_guessed = json_is_true(guessed);
    tdad_alarms_sort(read.alarms);
    tdad_schedule_clear(schedule);
    *schedule = read;
    read.alarms = NULL;
    return true;
}
