/* Writes results to standard output, and errors and notes to standard error. */
#include "tdactl/ctl-private.h"

#include <errno.h>
#include <unistd.h>

#include "base/text.h"

bool ctl_stream_takes_colour(FILE *stream)
{
    const char *no_colour = g_getenv("NO_COLOR");

    return isatty(fileno(stream)) && !(no_colour && *no_colour) &&
           g_strcmp0(g_getenv("TERM"), "dumb") != 0;
}

bool ctl_wants_json(Ctl *ctl)
{
    return ctl_flag(ctl, "json");
}

bool ctl_wants_colour(Ctl *ctl)
{
    return !ctl_wants_json(ctl) && ctl_stream_takes_colour(stdout);
}

CtlRecord *ctl_result(Ctl *ctl)
{
    if (!ctl->result)
        ctl->result = ctl_record_new();
    return ctl->result;
}

static void print_json(json_t *json)
{
    /*
     * Escape everything but ASCII, so that no C1 control character from a CEC device reaches the
     * terminal.
     */
    json_dumpf(json, stdout, JSON_COMPACT | JSON_ENSURE_ASCII);
    putchar('\n');
}

static void flush_output(Ctl *ctl)
{
    if ((fflush(stdout) != 0 || ferror(stdout)) && !ctl->output_errno)
        ctl->output_errno = errno ? errno : EIO;
    ctl->printed = true;
}

void ctl_print_line(Ctl *ctl, const char *text, json_t *json)
{
    if (ctl_wants_json(ctl))
        print_json(json);
    else
        puts(text);
    json_decref(json);
    flush_output(ctl);
}

static void print_result(Ctl *ctl)
{
    if (ctl_wants_json(ctl)) {
        ctl_print_line(ctl, "", ctl_record_to_json(ctl_result(ctl)));
    } else {
        g_autofree char *text = ctl_record_to_text(ctl_result(ctl), ctl_wants_colour(ctl));

        fputs(text, stdout);
    }
    flush_output(ctl);
}

void ctl_begin_stream(Ctl *ctl)
{
    ctl->printed = true;
}

bool ctl_end_stream(GError *end, GError **error)
{
    if (!end || g_error_matches(end, TDAD_ERROR, TDAD_ERROR_TIMEOUT) ||
        g_error_matches(end, CTL_ERROR, CTL_ERROR_INTERRUPTED)) {
        g_clear_error(&end);
        return true;
    }
    g_propagate_error(error, end);
    return false;
}

void ctl_note(Ctl *ctl, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_autofree char *text = g_strdup_vprintf(format, arguments);
    va_end(arguments);

    g_autofree char *safe = tdad_text_escape(text);

    fprintf(stderr, "%s\n", safe);
}

static void print_error(Ctl *ctl, const GError *error)
{
    g_autoptr(GString) line = g_string_new(NULL);
    g_autofree char *safe = tdad_text_escape(error->message);

    ctl_append_styled(line, ctl_stream_takes_colour(stderr), CTL_STYLE_BAD, "tdactl:");
    fprintf(stderr, "%s %s\n", line->str, safe);
    if (g_error_matches(error, CTL_ERROR, CTL_ERROR_USAGE)) {
        g_autofree char *path = ctl_arguments_path(&ctl->arguments);

        fprintf(stderr, "See '%s --help'.\n", path);
    }
}

CtlExit ctl_finish(Ctl *ctl, const GError *error)
{
    if (error && ctl_wants_json(ctl)) {
        ctl_put_string(ctl_result(ctl), "error", ctl_error_name(error));
        ctl_put_string(ctl_result(ctl), "errorMessage", error->message);
    }
    if (!ctl_record_is_empty(ctl_result(ctl)) || !ctl->printed)
        print_result(ctl);
    if (error && !ctl_wants_json(ctl) && ctl_error_exit(error) != CTL_EXIT_INTERRUPTED)
        print_error(ctl, error);
    flush_output(ctl);
    /* EPIPE is not a failure: it only means that a reader such as `head` has exited. */
    if (ctl->output_errno && ctl->output_errno != EPIPE) {
        fprintf(stderr, "tdactl: cannot write the output: %s\n", g_strerror(ctl->output_errno));
        return CTL_EXIT_FAILED;
    }
    return error ? ctl_error_exit(error) : CTL_EXIT_OK;
}
