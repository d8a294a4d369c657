/* tdactl monitor: prints events as they happen, one per line. */
#include "tdactl/events.h"
#include "tdactl/filter.h"

static void print_missed(Ctl *ctl)
{
    const uint64_t count = ctl_take_missed(ctl);

    /* In text mode, the event queue has already printed a warning on standard error. */
    if (count > 0 && ctl_wants_json(ctl))
        ctl_print_line(ctl, NULL,
                       json_pack("{ss sI}", "kind", "missed", "count", (json_int_t)count));
}

static bool run(Ctl *ctl, GError **error)
{
    g_autoptr(CtlFilter) filter = ctl_filter_new(ctl_arguments(ctl), error);
    g_autoptr(GError) end = NULL;
    int64_t left = G_MAXINT64;
    int64_t deadline;

    if (!filter || !ctl_option_int(ctl, "count", 1, G_MAXINT32, &left, error) ||
        !ctl_option_deadline(ctl, "duration", &deadline, error) || !ctl_subscribe(ctl, error))
        return false;
    ctl_note(ctl, "Listening; Ctrl-C stops.");
    ctl_begin_stream(ctl);
    while (left > 0 && !end) {
        const TdadEvent *event = ctl_next_event(ctl, deadline, &end);

        print_missed(ctl);
        if (event && ctl_filter_accepts(filter, event)) {
            ctl_print_event(ctl, event);
            left--;
        }
    }
    return ctl_end_stream(g_steal_pointer(&end), error);
}

const CtlCommand ctl_monitor_command = {
    .name = "monitor",
    .group = CTL_GROUP_WATCH,
    .summary = "Print events as they happen, with CEC messages decoded",
    .usage = "[EVENT...] [FIELD=VALUE...]",
    .description = "Prints every signal and property change of every device, or only those that "
                   "match the arguments. The chip receives only broadcasts and messages to this "
                   "box, so messages between other devices are not shown.\n" CTL_FILTER_HELP,
    .options = CTL_OPTIONS({"count", "NUMBER", "Stop after this many events", .letter = 'n'},
                           {"duration", "DURATION", "Stop after this long, such as 30s or 10min"}),
    .complete = ctl_filter_complete,
    .examples = CTL_EXAMPLES(
        {"tdactl monitor", "Print all events"},
        {"tdactl monitor cec from=tv", "Print the CEC messages from the TV"},
        {"tdactl monitor MessageSent 'result!=ok'", "Print the messages that could not be sent"},
        {"tdactl monitor --json Key state=pressed | jq -r .values.name",
         "Print the name of each key that is pressed"}),
    .run = run,
};
