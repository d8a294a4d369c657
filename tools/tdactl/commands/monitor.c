/* tdactl monitor: events as they happen, one a line. */
#include "tdactl/events.h"
#include "tdactl/filter.h"

static void print_missed(Ctl *ctl)
{
    const uint64_t count = ctl_take_missed(ctl);

    /* Text has had its warning on standard error. */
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
    .description = "Prints every signal and property change of every device, or those that are "
                   "named. The chip hears only broadcasts and messages to this box, so traffic "
                   "between other devices does not show.\n" CTL_FILTER_HELP,
    .options = CTL_OPTIONS({"count", "NUMBER", "Stop after this many events", .letter = 'n'},
                           {"duration", "DURATION", "Stop after this long, such as 30s or 10min"}),
    .complete = ctl_filter_complete,
    .examples = CTL_EXAMPLES({"tdactl monitor", "Everything"},
                             {"tdactl monitor cec from=tv", "What the TV says"},
                             {"tdactl monitor MessageSent 'result!=ok'", "Messages that failed"},
                             {"tdactl monitor --json Key state=pressed | jq -r .values.name",
                              "The name of each key that is pressed"}),
    .run = run,
};
