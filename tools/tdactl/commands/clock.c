/* tdactl clock: shows or sets the chip's RTC, or sets the system clock from it. */
#include "tdactl/commands/rtc-shared.h"

#include <errno.h>
#include <time.h>

#include "rtc/system-clock.h"

static void put_source(CtlRecord *result, GVariant *properties)
{
    const char *source = "";
    const char *problem = "";
    gint64 next_wake = 0;

    g_variant_lookup(properties, "TimeSource", "&s", &source);
    g_variant_lookup(properties, "NextWake", "x", &next_wake);
    g_variant_lookup(properties, "StorageProblem", "&s", &problem);
    ctl_put_string(result, "timeSource", source);
    if (next_wake)
        ctl_put_time(result, "nextWake", next_wake);
    else
        ctl_put_string(result, "nextWake", NULL);
    if (*problem) {
        ctl_put_string(result, "storageProblem", problem);
        ctl_style(result, CTL_STYLE_BAD);
    }
}

static bool show(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) properties = NULL;
    int64_t time;

    if (!ctl_get_chip_time(ctl, &time, error) ||
        !(properties = ctl_properties(ctl, "Clock1", error)))
        return false;
    ctl_put_time(ctl_result(ctl), "time", time);
    put_source(ctl_result(ctl), properties);
    return true;
}

static bool set(Ctl *ctl, GError **error)
{
    g_autofree char *text = ctl_join_arguments(ctl, 0);
    int64_t time;

    if (!ctl_parse_time(text, CTL_DAY_TODAY, &time, error) ||
        !ctl_call_void(ctl, "Clock1.SetTime", g_variant_new("(x)", time), error))
        return false;
    ctl_put_time(ctl_result(ctl), "time", time);
    return true;
}

static bool may_set_system_clock(Ctl *ctl, GError **error)
{
    g_autoptr(GVariant) source = ctl_property(ctl, "Clock1.TimeSource", error);
    bool synchronised = false;
    const bool simulated = source && ctl_is_simulated(ctl);

    if (!source)
        return false;
    if (g_str_equal(g_variant_get_string(source, NULL), "guessed"))
        return ctl_fail(error, TDAD_ERROR_CLOCK_NOT_SET,
                        "the chip's time is only a guess that the daemon made in order to leave "
                        "Standby; set it with 'tdactl clock set' first");
    if (simulated && !ctl_flag(ctl, "dry-run"))
        return ctl_fail(error, TDAD_ERROR_NOT_SUPPORTED,
                        "a simulated chip never sets the system clock; try --dry-run");
    /* A dry run with a simulated chip should not depend on whether this machine uses NTP. */
    if (!simulated && !tdad_linux_clock_query_synchronised(&synchronised, error))
        return false;
    return !synchronised ||
           ctl_fail(error, TDAD_ERROR_NO_EFFECT,
                    "the system clock is already synchronised, and is left as it is");
}

static bool set_system_clock(int64_t time, GError **error)
{
    /* The RTC gives only whole seconds, so the middle of the second is the best estimate. */
    const struct timespec value = {.tv_sec = (time_t)time, .tv_nsec = 500 * 1000 * 1000};

    if (value.tv_sec != time)
        return ctl_fail(error, TDAD_ERROR_NOT_SUPPORTED,
                        "this system's clock cannot be set beyond January 2038");
    if (clock_settime(CLOCK_REALTIME, &value) == 0)
        return true;
    if (errno != EPERM)
        return ctl_fail(error, TDAD_ERROR_FAILED, "cannot set the system clock: %s",
                        g_strerror(errno));
    g_set_error(error, CTL_ERROR, CTL_ERROR_NOT_ALLOWED,
                "setting the system clock needs CAP_SYS_TIME; run this as root");
    return false;
}

static bool to_system(Ctl *ctl, GError **error)
{
    const bool dry_run = ctl_flag(ctl, "dry-run");
    int64_t time;

    /*
     * The first read waits for a chip that is still starting, after which TimeSource is valid. The
     * second read gets a fresh time just before the system clock is set.
     */
    if (!ctl_get_chip_time(ctl, &time, error) || !may_set_system_clock(ctl, error) ||
        !ctl_get_chip_time(ctl, &time, error) || (!dry_run && !set_system_clock(time, error)))
        return false;
    ctl_put_time(ctl_result(ctl), "time", time);
    ctl_put_bool(ctl_result(ctl), "systemClockSet", !dry_run);
    return true;
}

const CtlCommand ctl_clock_command = {
    .name = "clock",
    .group = CTL_GROUP_CLOCK,
    .summary = "Show or set the chip's clock",
    .run = show,
    .subcommands = CTL_SUBCOMMANDS(
        {.name = "set",
         .usage = "TIME...",
         .summary = "Set the chip's clock",
         .description = CTL_TIME_HELP
         "\n"
         "If the new time is past an alarm, that alarm fires at once and is marked as late.",
         .words = "now",
         .run = set},
        {.name = "to-system",
         .summary = "Set the system clock from the chip's clock",
         .description = "Run this at boot on a box that has no other source of time. It needs "
                        "CAP_SYS_TIME. It fails if the system clock is already synchronised, or if "
                        "the chip's time is unset, guessed or simulated.",
         .options =
             CTL_OPTIONS({"dry-run", NULL, "Run the checks, but do not set the system clock"}),
         .run = to_system}),
    .examples = CTL_EXAMPLES({"tdactl clock", "Show the chip's time, and where it came from"},
                             {"tdactl clock set now", "Set the chip's clock to the system time"}),
};
