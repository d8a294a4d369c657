/* tdactl wait: exits when a matching event arrives, or when properties have the wanted values. */
#include <unistd.h>

#include "api/schema.h"
#include "tdactl/events.h"
#include "tdactl/filter.h"

/*
 * Reads the interface's current properties. If they match the filter, prints them as a change event
 * and returns true.
 */
static bool print_if_properties_match(Ctl *ctl, const CtlFilter *filter, const char *device,
                                      GDBusInterfaceInfo *interface)
{
    if (!ctl_filter_tests_properties(filter, interface))
        return false;

    /* An error means that the interface or the daemon has gone, which a later event will report. */
    g_autoptr(GVariant) values = tdad_client_get_properties(
        ctl_client(ctl, NULL), device, tdad_schema_short_name(interface), NULL);
    const TdadEvent event = {TDAD_EVENT_PROPERTIES, device, interface, NULL, values};

    if (!values || !ctl_filter_accepts(filter, &event))
        return false;
    ctl_print_event(ctl, &event);
    return true;
}

static bool matches_already(Ctl *ctl, const CtlFilter *filter)
{
    GVariant *devices = ctl_devices(ctl, NULL);

    for (size_t i = 0; i < g_variant_n_children(devices); i++) {
        const char *device;

        g_variant_get_child(devices, i, "{&s*}", &device, NULL);
        for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++)
            if (print_if_properties_match(ctl, filter, device, *each))
                return true;
    }
    return false;
}

static bool run_after_command(const char *line, GError **error)
{
    g_autoptr(GSubprocessLauncher) launcher = g_subprocess_launcher_new(G_SUBPROCESS_FLAGS_NONE);

    /* Send the command's output to standard error, so that standard output holds only the event. */
    g_subprocess_launcher_take_stdout_fd(launcher, dup(STDERR_FILENO));

    g_autoptr(GSubprocess) shell =
        g_subprocess_launcher_spawn(launcher, error, "/bin/sh", "-c", line, NULL);

    if (shell && g_subprocess_wait_check(shell, NULL, error))
        return true;
    g_prefix_error(error, "--after '%s': ", line);
    return false;
}

static bool await_match(Ctl *ctl, const CtlFilter *filter, int64_t deadline, GError **error)
{
    for (const TdadEvent *event; (event = ctl_next_event(ctl, deadline, error));) {
        if (ctl_filter_accepts(filter, event)) {
            ctl_print_event(ctl, event);
            return true;
        }
        /* An event holds only the properties that changed, but the filter may test others too. */
        if (!event->signal &&
            print_if_properties_match(ctl, filter, event->device, event->interface))
            return true;
    }
    return false;
}

/* Tries to connect until the daemon runs or time is up. ctl_subscribe() will report any error. */
static void await_daemon(Ctl *ctl, int64_t deadline)
{
    while (g_get_monotonic_time() < deadline) {
        g_autoptr(GError) error = NULL;

        if (ctl_client(ctl, &error) || !g_error_matches(error, CTL_ERROR, CTL_ERROR_NO_DAEMON))
            return;
        g_usleep(100 * TDAD_MSEC);
    }
}

static bool run(Ctl *ctl, GError **error)
{
    g_autoptr(CtlFilter) filter = ctl_filter_new(ctl_arguments(ctl), error);
    g_autofree char *wanted = ctl_join_arguments(ctl, 0);
    g_autoptr(GError) end = NULL;
    const char *after = ctl_option(ctl, "after");
    int64_t deadline;

    if (!filter || !ctl_option_deadline(ctl, "timeout", &deadline, error))
        return false;
    if (ctl_flag(ctl, "startup"))
        await_daemon(ctl, deadline);
    if (!ctl_subscribe(ctl, error))
        return false;
    /* The --after command may take long, so the timeout starts again when it has finished. */
    if (after && (!run_after_command(after, error) ||
                  !ctl_option_deadline(ctl, "timeout", &deadline, error)))
        return false;
    if (matches_already(ctl, filter) || await_match(ctl, filter, deadline, &end))
        return true;
    if (g_error_matches(end, TDAD_ERROR, TDAD_ERROR_TIMEOUT))
        return ctl_fail(error, TDAD_ERROR_TIMEOUT, "no '%s' came within --timeout %s", wanted,
                        ctl_option(ctl, "timeout"));
    g_propagate_error(error, g_steal_pointer(&end));
    return false;
}

const CtlCommand ctl_wait_command = {
    .name = "wait",
    .group = CTL_GROUP_WATCH,
    .summary = "Wait for one event, or for a property to have a value",
    .usage = "EVENT... [FIELD=VALUE...]",
    .description =
        "Prints the first event that matches, and exits. If the conditions test properties that "
        "already have the wanted values, it exits at once.\n" CTL_FILTER_HELP,
    .options = CTL_OPTIONS(
        {"timeout", "DURATION", "Give up after this long, with exit status 8", .letter = 't'},
        {"startup", NULL, "If the daemon is not running yet, wait for that too"},
        {"after", "COMMAND",
         "Run this shell command after starting to listen, so that no event that it causes is "
         "missed"}),
    .complete = ctl_filter_complete,
    .examples = CTL_EXAMPLES(
        {"tdactl wait State=ready --startup --timeout 10s",
         "Wait until the daemon and its chip are ready"},
        {"tdactl wait Key name=KEY_POWER state=pressed", "Wait until the power key is pressed"},
        {"tdactl wait MessageReceived opcode=standby from=tv", "Wait until the TV switches off"},
        {"tdactl wait TimerFired --after 'tdactl call StartTimer 1 5 no wake'",
         "Start a timer, and wait for it"}),
    .run = run,
};
