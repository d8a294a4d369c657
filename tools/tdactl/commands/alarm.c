/* tdactl alarm: lists, sets and cancels the named alarms. */
#include "tdactl/commands/rtc-shared.h"

#include "base/weekly.h"
#include "base/zone.h"

static bool list(Ctl *ctl, GError **error)
{
    return ctl_show_schedule(ctl, "Clock1.ListAlarms", "alarms", "No alarm is set.", error);
}

static bool set_once(Ctl *ctl, GError **error)
{
    g_autoptr(GTimeZone) zone = g_time_zone_new_local();
    g_autofree char *text = ctl_join_arguments(ctl, 1);
    const char *name = ctl_argument(ctl, 0);
    const char *action = ctl_option_action(ctl, error);
    int64_t time;
    int64_t now;

    /* The chip's RTC decides when the alarm fires, so "+10min" counts from the RTC's time. */
    if (!action || !ctl_parse_time(text, CTL_DAY_NEXT, &time, error) ||
        !ctl_get_chip_time(ctl, &now, error) ||
        !ctl_parse_time_at(text, CTL_DAY_NEXT, now, zone, &time, error) ||
        !ctl_call_void(ctl, "Clock1.SetAlarm", g_variant_new("(sxs)", name, time, action), error))
        return false;
    if (time <= now)
        ctl_note(ctl, "that time has already come by the chip's clock, so the alarm has fired and "
                      "is marked as late");
    ctl_put_string(ctl_result(ctl), "name", name);
    ctl_put_time(ctl_result(ctl), "time", time);
    ctl_put_string(ctl_result(ctl), "action", action);
    return true;
}

/*
 * Returns the time zone for a repeating alarm. TIME is local time, so if $TZ names a zone, that
 * zone is used. Otherwise the result is "", which means the system's zone.
 */
static const char *choose_zone(Ctl *ctl)
{
    const char *variable = g_getenv("TZ");
    const char *name = variable ? variable + (variable[0] == ':') : "";
    g_autoptr(GTimeZone) known = tdad_zone_load(name, NULL);

    return ctl_option(ctl, "zone") ?: known ? name : "";
}

/* Shows the alarm as the daemon has understood it, with its first occurrence. */
static bool show_alarm(Ctl *ctl, const char *name, GError **error)
{
    g_autoptr(GVariant) results = ctl_call(ctl, "Clock1.ListAlarms", NULL, error);
    g_autoptr(GVariant) alarms = results ? g_variant_get_child_value(results, 0) : NULL;

    for (gsize i = 0; alarms && i < g_variant_n_children(alarms); i++) {
        g_autoptr(GVariant) alarm = g_variant_get_child_value(alarms, i);
        const char *own_name;

        if (g_variant_lookup(alarm, "name", "&s", &own_name) && g_str_equal(own_name, name))
            ctl_put_all(ctl_result(ctl), alarm);
    }
    return alarms != NULL;
}

static bool set_repeating(Ctl *ctl, GError **error)
{
    g_autofree char *days = g_strjoinv(",", (GStrv)ctl_option_values(ctl, "repeat"));
    g_autofree char *time_of_day = ctl_join_arguments(ctl, 1);
    const char *name = ctl_argument(ctl, 0);
    const char *action = ctl_option_action(ctl, error);
    TdadWeekly weekly;

    return action && tdad_days_parse(days, &weekly.days, error) &&
           tdad_time_of_day_parse(time_of_day, &weekly.time_of_day, error) &&
           ctl_call_void(
               ctl, "Clock1.SetRepeatingAlarm",
               g_variant_new("(sssss)", name, days, time_of_day, choose_zone(ctl), action),
               error) &&
           show_alarm(ctl, name, error);
}

static bool set(Ctl *ctl, GError **error)
{
    if (ctl_flag(ctl, "repeat"))
        return set_repeating(ctl, error);
    if (ctl_flag(ctl, "zone"))
        return ctl_fail_usage(error, "--zone needs --repeat; for a single alarm, set TZ instead");
    return set_once(ctl, error);
}

static bool cancel(Ctl *ctl, GError **error)
{
    return ctl_call_void(ctl, "Clock1.CancelAlarm", g_variant_new("(s)", ctl_argument(ctl, 0)),
                         error);
}

static bool recent(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) alarms = ctl_property(ctl, "Clock1.RecentAlarms", error);

    if (alarms)
        ctl_put_variant(ctl_result(ctl), "alarms", alarms);
    return alarms != NULL;
}

static void complete_name(Ctl *ctl, unsigned index, GStrvBuilder *words)
{
    g_autoptr(GVariant) results =
        index == 0 ? ctl_call(ctl, "Clock1.ListAlarms", NULL, NULL) : NULL;
    g_autoptr(GVariant) alarms = results ? g_variant_get_child_value(results, 0) : NULL;

    for (gsize i = 0; alarms && i < g_variant_n_children(alarms); i++) {
        g_autoptr(GVariant) alarm = g_variant_get_child_value(alarms, i);
        const char *name;

        if (g_variant_lookup(alarm, "name", "&s", &name))
            g_strv_builder_add(words, name);
    }
}

const CtlCommand ctl_alarm_command = {
    .name = "alarm",
    .group = CTL_GROUP_CLOCK,
    .summary = "List, set or cancel alarms",
    .description = "An alarm fires once, or every week with --repeat. It is stored, and survives "
                   "restarts of the daemon.",
    .run = list,
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "set",
         .usage = "NAME TIME...",
         .summary = "Set an alarm, replacing any of the same name",
         .description = CTL_TIME_HELP
         " Relative times count from the chip's clock, not the system's.\nWith --repeat, TIME is a "
         "time of day, and DAYS is written like mon-fri, sat,sun or daily. A repeating alarm "
         "without a zone follows the system's.",
         .options = CTL_OPTIONS(
             CTL_ACTION_OPTION,
             {"repeat", "DAYS", "Fire every week on these days", "daily mon-fri weekends"},
             {"zone", "ZONE",
              "The time zone of a repeating alarm, such as Europe/Berlin; by default $TZ, or else "
              "the system's"}),
         .run = set},
        {.name = "cancel",
         .usage = "NAME",
         .summary = "Remove an alarm",
         .complete = complete_name,
         .run = cancel},
        {.name = "recent", .summary = "List the alarms that have fired recently", .run = recent}),
    .examples = CTL_EXAMPLES(
        {"tdactl alarm set news 07:30", "Wake the box at half past seven"},
        {"tdactl alarm set bedtime +1h --action standby", "Enter Standby in an hour"},
        {"tdactl alarm set open 08:00 --repeat mon-fri", "Wake the box every weekday morning"},
        {"tdactl alarm cancel news", "Cancel the alarm named news"}),
};
