/* tdactl timer: lists, starts and stops the chip's two timers. */
#include "tdactl/commands/rtc-shared.h"

#include "rtc/schedule.h"

static bool list(Ctl *ctl, GError **error)
{
    return ctl_show_schedule(ctl, "Clock1.ListTimers", "timers", "No timer runs.", error);
}

static bool parse_timer(Ctl *ctl, int64_t *timer, GError **error)
{
    return ctl_parse_int("timer", ctl_argument(ctl, 0), 1, TDAD_RTC_TIMERS, timer, error);
}

static bool start(Ctl *ctl, GError **error)
{
    const char *action = ctl_option_action(ctl, error);
    int64_t duration;
    int64_t timer;

    if (!action || !parse_timer(ctl, &timer, error) ||
        !ctl_parse_duration(ctl_argument(ctl, 1), &duration, error))
        return false;
    if (duration % TDAD_SEC || duration < TDAD_SEC || duration / TDAD_SEC > TDAD_TIMER_SECONDS_MAX)
        return ctl_fail_usage(error,
                              "a timer's duration is whole seconds, from 1s to 31d23h59min59s");
    return ctl_call_void(ctl, "Clock1.StartTimer",
                         g_variant_new("(yubs)", (guint8)timer, (guint32)(duration / TDAD_SEC),
                                       (gboolean)ctl_flag(ctl, "periodic"), action),
                         error) &&
           list(ctl, error);
}

static bool stop(Ctl *ctl, GError **error)
{
    int64_t timer;

    return parse_timer(ctl, &timer, error) &&
           ctl_call_void(ctl, "Clock1.StopTimer", g_variant_new("(y)", (guint8)timer), error);
}

const CtlCommand ctl_timer_command = {
    .name = "timer",
    .group = CTL_GROUP_CLOCK,
    .summary = "List, start or stop the two timers",
    .description = "A timer counts down and then fires. Setting the chip's clock does not change "
                   "its remaining time.",
    .run = list,
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "start",
         .usage = "1|2 DURATION",
         .summary = "Start or restart a timer",
         .description = CTL_DURATION_HELP " A timer takes whole seconds, and less than 32 days.",
         .options = CTL_OPTIONS({"periodic", NULL, "Restart the timer each time that it fires"},
                                CTL_ACTION_OPTION),
         .run = start},
        {.name = "stop", .usage = "1|2", .summary = "Stop a timer", .run = stop}),
    .examples =
        CTL_EXAMPLES({"tdactl timer start 1 30min --action standby", "Enter Standby in 30 minutes"},
                     {"tdactl timer start 2 1d --periodic", "Wake the box once a day"}),
};
