/* tdactl reset: resets the chip, and waits until the daemon has set it up again. */
#include "tdactl/ctl.h"

/*
 * The wait is long enough for the slowest set-up, that of a TDA9951 that confirms nothing in
 * Standby.
 */
#define READY_TIMEOUT (30 * TDAD_SEC)

/*
 * Waits until the chip is ready again. Its state is "starting" when Reset returns, and each change
 * of state causes an event.
 */
static bool wait_until_ready(Ctl *ctl, GError **error)
{
    const int64_t deadline = g_get_monotonic_time() + READY_TIMEOUT;

    do {
        g_autoptr(GVariant) device = ctl_properties(ctl, "Device1", error);
        const char *state = "";
        const char *problem = "";

        if (!device)
            return false;
        g_variant_lookup(device, "State", "&s", &state);
        g_variant_lookup(device, "Problem", "&s", &problem);
        if (g_str_equal(state, "ready"))
            return true;
        if (g_str_equal(state, "unreachable"))
            return ctl_fail(error, TDAD_ERROR_UNREACHABLE, "after the reset, %s", problem);
    } while (ctl_next_event(ctl, deadline, error));
    g_prefix_error(error, "the chip was reset, but is not ready yet: ");
    return false;
}

static bool run(Ctl *ctl, GError **error)
{
    g_autoptr(GError) cause = NULL;

    if (ctl_call_void(ctl, "Device1.Reset", g_variant_new("(b)", ctl_flag(ctl, "yes")), &cause))
        return ctl_subscribe(ctl, error) && wait_until_ready(ctl, error);
    if (g_error_matches(cause, TDAD_ERROR, TDAD_ERROR_CONSENT_REQUIRED))
        return ctl_fail(error, TDAD_ERROR_CONSENT_REQUIRED, "%s: tdactl reset --device %s --yes",
                        cause->message, ctl_device(ctl, "Device1", NULL));
    g_propagate_error(error, g_steal_pointer(&cause));
    return false;
}

const CtlCommand ctl_reset_command = {
    .name = "reset",
    .group = CTL_GROUP_DEBUG,
    .summary = "Reset the chip, and wait until it is ready again",
    .description =
        "The daemon uses the ResetLine if one is configured, which also works when the chip does "
        "not answer on I2C. Messages that are waiting in the chip are lost.\n"
        "A reset puts a TDA9951 into Standby, which on some boxes cuts the power at once, and "
        "erases its wake triggers, its alarms and probably its time. A chip that is or might be a "
        "TDA9951 is therefore reset only with --yes.",
    .options = CTL_OPTIONS({"yes", NULL, "Confirm the reset of a TDA9951"}),
    .examples = CTL_EXAMPLES({"tdactl reset", "Reset a TDA9950, or see what a reset would cost"}),
    .run = run,
};
