/* tdactl record: writes one device's state and events to a file, for a bug report. */
#include <errno.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include "api/json.h"
#include "api/schema.h"
#include "build-config.h"
#include "tdactl/commands/mask.h"
#include "tdactl/commands/recording.h"
#include "tdactl/events.h"

typedef struct {
    Ctl *ctl;
    const char *path;
    const char *device;
    FILE *file;
    bool masking;
    int64_t start;
    int64_t at;
    size_t bytes;
    int64_t events;
    int64_t masked;
    int64_t missed;
} Recorder;

static bool fail_writing(const Recorder *recorder, GError **error)
{
    return ctl_fail(error, TDAD_ERROR_FAILED, "cannot write %s: %s", recorder->path,
                    g_strerror(errno));
}

static bool open_file(Recorder *recorder, GError **error)
{
    struct stat status;
    const bool replace = ctl_flag(recorder->ctl, "force") ||
                         (stat(recorder->path, &status) == 0 && !S_ISREG(status.st_mode));
    const int fd =
        g_str_equal(recorder->path, "-")
            ? dup(STDOUT_FILENO)
            : open(recorder->path, O_WRONLY | O_CREAT | O_CLOEXEC | (replace ? O_TRUNC : O_EXCL),
                   recorder->masking ? 0666 : 0600);

    if (fd < 0 && errno == EEXIST)
        return ctl_fail_usage(error, "%s exists; choose another name, or replace it with --force",
                              recorder->path);
    recorder->file = fd < 0 ? NULL : fdopen(fd, "w");
    if (!recorder->file)
        return fail_writing(recorder, error);
    /* open() does not change the permissions of a file that already exists. */
    if (!recorder->masking && fstat(fd, &status) == 0 && S_ISREG(status.st_mode) &&
        fchmod(fd, 0600) != 0)
        ctl_note(recorder->ctl, "tdactl: others may be able to read the keys in %s",
                 recorder->path);
    return true;
}

/*
 * Writes one line of the recording, and takes ownership of `json`. Each line is flushed, so that
 * the recording survives a crash.
 */
static bool write_line(Recorder *recorder, json_t *json, GError **error)
{
    g_autoptr(json_t) owned = json;
    g_autofree char *line = json_dumps(owned, JSON_COMPACT | JSON_ENSURE_ASCII);

    recorder->bytes += strlen(line) + 1;
    if (recorder->bytes > CTL_RECORDING_BYTES_MAX)
        return ctl_fail(error, TDAD_ERROR_LIMIT_EXCEEDED,
                        "%s has reached the limit of %d MiB; what it holds can be replayed",
                        recorder->path, CTL_RECORDING_BYTES_MAX >> 20);
    return (fprintf(recorder->file, "%s\n", line) >= 0 && fflush(recorder->file) == 0) ||
           fail_writing(recorder, error);
}

static bool write_event(Recorder *recorder, const TdadEvent *event, GError **error)
{
    g_autoptr(GVariant) masked = recorder->masking ? ctl_mask_keys(event) : NULL;
    TdadEvent shown = *event;
    json_t *json = json_pack("{sI}", "at", (json_int_t)recorder->at);

    if (masked) {
        shown.values = masked;
        json_object_set_new(json, "masked", json_true());
    }
    json_object_update_new(json, ctl_event_to_json(&shown));
    recorder->masked += masked && event->signal;
    return write_line(recorder, json, error);
}

/* Returns the device's counters, or JSON null if the daemon cannot be reached. */
static json_t *read_counters(Ctl *ctl)
{
    g_autoptr(GVariant) results = ctl_call(ctl, "Device1.GetCounters", NULL, NULL);
    g_autoptr(GVariant) counters = results ? g_variant_get_child_value(results, 0) : NULL;

    return counters ? tdad_json_from_variant(counters) : json_null();
}

static bool write_header_and_state(Recorder *recorder, GError **error)
{
    Ctl *ctl = recorder->ctl;

    if (!write_line(recorder,
                    json_pack("{ss si ss ss sI sb so}", "format", CTL_RECORDING_FORMAT, "version",
                              CTL_RECORDING_VERSION, "tdactl", TDAD_VERSION, "device",
                              recorder->device, "time", (json_int_t)(g_get_real_time() / TDAD_SEC),
                              "masked", recorder->masking, "counters", read_counters(ctl)),
                    error))
        return false;
    for (GDBusInterfaceInfo *const *each = tdad_schema_interfaces(); *each; each++) {
        g_autoptr(GVariant) values = tdad_client_get_properties(
            ctl_client(ctl, NULL), recorder->device, tdad_schema_short_name(*each), NULL);
        const TdadEvent event = {TDAD_EVENT_ADDED, recorder->device, *each, NULL, values};

        if (values && !write_event(recorder, &event, error))
            return false;
    }
    return true;
}

static bool write_mark(Recorder *recorder, const char *kind, const char *key, json_t *value,
                       GError **error)
{
    return write_line(
        recorder, json_pack("{sI ss so}", "at", (json_int_t)recorder->at, "kind", kind, key, value),
        error);
}

static bool write_events(Recorder *recorder, int64_t deadline, GError **error)
{
    g_autoptr(GError) end = NULL;

    while (!end) {
        const TdadEvent *event = ctl_next_event(recorder->ctl, deadline, &end);
        const int64_t missed = (int64_t)ctl_take_missed(recorder->ctl);
        const int64_t time = event ? ctl_event_time(event) : g_get_monotonic_time();

        recorder->at = MAX(recorder->at, time - recorder->start);
        recorder->missed += missed;
        recorder->events += event != NULL;
        if ((missed > 0 && !write_mark(recorder, "missed", "count", json_integer(missed), error)) ||
            (event && !write_event(recorder, event, error)))
            return false;
    }
    return write_mark(recorder, "end", "counters", read_counters(recorder->ctl), error) &&
           ctl_end_stream(g_steal_pointer(&end), error);
}

static void put_summary(const Recorder *recorder)
{
    CtlRecord *result = ctl_result(recorder->ctl);

    ctl_put_string(result, "file", recorder->path);
    ctl_put_int(result, "events", recorder->events);
    ctl_put_int(result, "masked", recorder->masked);
    ctl_put_int(result, "missed", recorder->missed);
}

static bool run(Ctl *ctl, GError **error)
{
    Recorder recorder = {ctl, ctl_argument(ctl, 0), .masking = !ctl_flag(ctl, "show-keys")};
    int64_t deadline;

    if (!ctl_option_deadline(ctl, "duration", &deadline, error))
        return false;
    recorder.device = ctl_device(ctl, "Device1", error);
    recorder.start = g_get_monotonic_time();
    if (!recorder.device || !ctl_subscribe(ctl, error) || !open_file(&recorder, error))
        return false;

    bool good = write_header_and_state(&recorder, error);

    if (good) {
        ctl_note(ctl, "Recording %s, with keys %s; Ctrl-C stops.", recorder.device,
                 recorder.masking ? "masked" : "shown, so do not type a PIN");
        good = write_events(&recorder, deadline, error);
    }
    if (fclose(recorder.file) != 0 && good)
        good = fail_writing(&recorder, error);
    if (g_str_equal(recorder.path, "-"))
        ctl_begin_stream(ctl);
    else
        put_summary(&recorder);
    return good;
}

const CtlCommand ctl_record_command = {
    .name = "record",
    .group = CTL_GROUP_DEBUG,
    .summary = "Write a device's events to a file for a bug report",
    .usage = "FILE",
    .description = "Writes the device's state and counters, and then every event, as lines of "
                   "JSON. A FILE of - is standard output. A recording stops at 64 MiB.\n"
                   "Key presses can spell out a PIN, so by default every key is recorded as the "
                   "same placeholder key, and the display's text is left out. The recording still "
                   "shows when keys were pressed, and for how long.",
    .options = CTL_OPTIONS({"duration", "DURATION", "Stop after this long, such as 30s or 10min"},
                           {"show-keys", NULL, "Record which keys are pressed"},
                           {"force", NULL, "Replace the file if it exists"}),
    .examples = CTL_EXAMPLES({"tdactl record bug.tdad", "Record until Ctrl-C"},
                             {"tdactl record --show-keys --duration 1min remote.tdad",
                              "Record a minute of a remote that misbehaves"}),
    .run = run,
};
