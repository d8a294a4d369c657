/*
 * Applies the weekly rules of repeating alarms. Zones are loaded for one call at a time, so a new
 * system zone or tz database takes effect without a restart.
 */
#include "rtc/repeat.h"

#include "base/zone.h"

static GHashTable *new_zone_cache(void)
{
    return g_hash_table_new_full(g_str_hash, g_str_equal, g_free,
                                 (GDestroyNotify)g_time_zone_unref);
}

/*
 * Returns the zone called `name`. If an update of the tz database has removed it, returns the
 * system's zone, so that the alarm still fires.
 */
static GTimeZone *find_zone(const TdadContext *context, GHashTable *cache, const char *name)
{
    GTimeZone *zone = g_hash_table_lookup(cache, name);
    g_autoptr(GError) error = NULL;

    if (zone)
        return zone;
    zone = tdad_zone_load(name, &error);
    if (!zone) {
        g_warning("%s: a repeating alarm uses the system's zone instead of its own: %s",
                  context->name, error->message);
        zone = tdad_zone_load("", NULL);
    }
    g_hash_table_insert(cache, g_strdup(name), zone);
    return zone;
}

/*
 * Sets the alarm to its next occurrence after `now`. It skips the occurrence that was last
 * reported, so that setting the RTC back a little does not repeat it.
 */
static void set_next_time(TdadAlarm *alarm, GTimeZone *zone, int64_t now)
{
    TdadRepeat *repeat = &alarm->repeat;

    alarm->due.time = tdad_weekly_next(repeat->weekly, zone, now);
    if (alarm->due.time == repeat->last_fired)
        alarm->due.time = tdad_weekly_next(repeat->weekly, zone, repeat->last_fired);
    alarm->overdue = false;
    repeat->calculated_at = now;
}

bool tdad_repeat_start(TdadAlarm *alarm, int64_t now, GError **error)
{
    g_autoptr(GTimeZone) zone = tdad_zone_load(alarm->repeat.zone, error);

    if (zone)
        set_next_time(alarm, zone, now);
    return zone != NULL;
}

void tdad_repeat_renew(const TdadContext *context, TdadSchedule *schedule, GArray *due, int64_t now)
{
    g_autoptr(GHashTable) zones = new_zone_cache();

    for (unsigned i = due->len; i-- > 0;) {
        TdadAlarm *alarm = &g_array_index(due, TdadAlarm, i);

        if (!tdad_alarm_repeats(alarm))
            continue;

        GTimeZone *zone = find_zone(context, zones, alarm->repeat.zone);
        const int64_t last = tdad_weekly_previous(alarm->repeat.weekly, zone, now);
        TdadAlarm next = *alarm;

        alarm->overdue |= last > alarm->due.time;
        next.repeat.last_fired = alarm->due.time = MAX(alarm->due.time, last);
        set_next_time(&next, zone, now);
        tdad_alarms_append(schedule->alarms, &next);
        /* Do not report an occurrence twice if the RTC has been set back and then forward again. */
        if (alarm->due.time == alarm->repeat.last_fired)
            g_array_remove_index(due, i);
    }
    if (g_hash_table_size(zones) > 0) {
        tdad_alarms_sort(schedule->alarms);
        tdad_alarms_sort(due);
    }
}

bool tdad_repeat_correct(const TdadContext *context, TdadSchedule *schedule, int64_t now)
{
    g_autoptr(GHashTable) zones = new_zone_cache();
    bool changed = false;

    for (unsigned i = 0; i < schedule->alarms->len; i++) {
        TdadAlarm *alarm = &g_array_index(schedule->alarms, TdadAlarm, i);
        const int64_t before = alarm->due.time;

        if (!tdad_alarm_repeats(alarm) || before <= now || alarm->repeat.calculated_at <= now)
            continue;
        set_next_time(alarm, find_zone(context, zones, alarm->repeat.zone), now);
        changed |= alarm->due.time != before;
    }
    if (changed)
        tdad_alarms_sort(schedule->alarms);
    return changed;
}

void tdad_repeat_note_zone_change(TdadSchedule *schedule)
{
    for (unsigned i = 0; i < schedule->alarms->len; i++)
        g_array_index(schedule->alarms, TdadAlarm, i).repeat.calculated_at = TDAD_NOT_CALCULATED;
}

bool tdad_repeat_uses_system_zone(const TdadSchedule *schedule)
{
    for (unsigned i = 0; i < schedule->alarms->len; i++) {
        const TdadAlarm *alarm = tdad_schedule_alarm(schedule, i);

        if (tdad_alarm_repeats(alarm) && !*alarm->repeat.zone)
            return true;
    }
    return false;
}
