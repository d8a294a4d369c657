/* Reads a recording. */
#include "tdactl/commands/recording.h"

#include "api/json.h"
#include "base/clock.h"
#include "base/text.h"
#include "tdactl/failure.h"

/* The latest time that an event may have: the simulator advances at most 40 days in one call. */
#define AT_MAX (40 * 24 * 3600 * TDAD_SEC)

static void clear_recorded_event(gpointer data)
{
    g_variant_unref(((CtlRecordedEvent *)data)->event.values);
}

void ctl_recording_free(CtlRecording *recording)
{
    g_array_unref(recording->events);
    g_free(recording);
}

static bool read_header(CtlRecording *recording, const json_t *json, GError **error)
{
    const json_int_t version = json_integer_value(json_object_get(json, "version"));

    if (g_strcmp0(json_string_value(json_object_get(json, "format")), CTL_RECORDING_FORMAT) != 0 ||
        version < 1)
        return ctl_fail(error, TDAD_ERROR_INVALID_ARGUMENT,
                        "this is not the header of a recording; make one with 'tdactl record'");
    if (version > CTL_RECORDING_VERSION)
        return ctl_fail(error, TDAD_ERROR_NOT_SUPPORTED,
                        "the recording has version %" JSON_INTEGER_FORMAT
                        ", and this tdactl reads up to %d; use a later release",
                        version, CTL_RECORDING_VERSION);
    recording->masked = json_is_true(json_object_get(json, "masked"));
    return true;
}

static bool read_event(CtlRecording *recording, json_t *json, unsigned line, GError **error)
{
    const char *kind = json_string_value(json_object_get(json, "kind"));
    const json_t *at = json_object_get(json, "at");
    CtlRecordedEvent recorded = {json_integer_value(at), line};
    g_autoptr(GError) cause = NULL;

    if (json_object_get(json, "format"))
        return ctl_fail(error, TDAD_ERROR_INVALID_ARGUMENT,
                        "a second recording starts here; give each a file of its own");
    if (!json_is_integer(at) || recorded.at < 0 || recorded.at > AT_MAX)
        return ctl_fail(error, TDAD_ERROR_INVALID_ARGUMENT,
                        "\"at\" must be a whole number of microseconds, from 0 to 40 days");
    if (g_strcmp0(kind, "missed") == 0 || g_strcmp0(kind, "end") == 0)
        return true;
    if (tdad_json_to_event(json, &recorded.event, &cause)) {
        recorded.event.device = "";
        g_array_append_val(recording->events, recorded);
    } else if (g_error_matches(cause, TDAD_ERROR, TDAD_ERROR_NOT_FOUND)) {
        recording->unknown++;
    } else {
        g_propagate_error(error, g_steal_pointer(&cause));
        return false;
    }
    return true;
}

static gint by_time(gconstpointer a, gconstpointer b)
{
    const CtlRecordedEvent *first = a;
    const CtlRecordedEvent *second = b;

    return (first->at > second->at) - (first->at < second->at);
}

static bool read_lines(CtlRecording *recording, char *text, unsigned *line, GError **error)
{
    bool header_read = false;

    for (*line = 1; text; (*line)++) {
        const char *content = g_strchug(g_strchomp(strsep(&text, "\n")));
        json_error_t cause;

        /*
         * Skip comments and Markdown fences, which people add when they put a recording in a
         * report.
         */
        if (!*content || *content == '#' || g_str_has_prefix(content, "//") ||
            g_str_has_prefix(content, "```"))
            continue;

        g_autoptr(json_t) json = json_loads(content, 0, &cause);

        if (header_read && !json && !text) {
            recording->cut_short = true;
        } else if (header_read && !json) {
            return ctl_fail(error, TDAD_ERROR_INVALID_ARGUMENT,
                            "%s; each event must be one whole line of JSON", cause.text);
        } else if (header_read ? !read_event(recording, json, *line, error)
                               : !read_header(recording, json, error)) {
            return false;
        }
        header_read = true;
    }
    *line = 1;
    return header_read || read_header(recording, NULL, error);
}

CtlRecording *ctl_recording_load(const char *path, GError **error)
{
    g_autofree char *text = tdad_text_read_file(path, CTL_RECORDING_BYTES_MAX, error);
    g_autoptr(CtlRecording) recording = g_new0(CtlRecording, 1);
    unsigned line;

    recording->events = g_array_new(FALSE, FALSE, sizeof(CtlRecordedEvent));
    g_array_set_clear_func(recording->events, clear_recorded_event);
    if (!text)
        return NULL;
    if (!read_lines(recording, text, &line, error)) {
        g_prefix_error(error, "%s:%u: ", path, line);
        return NULL;
    }
    /* The sort is stable, so events with the same time keep their order. */
    g_array_sort(recording->events, by_time);
    return g_steal_pointer(&recording);
}
