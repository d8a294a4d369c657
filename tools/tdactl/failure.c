/* Maps errors to exit statuses. Errors that a script would handle alike share a status. */
#include "tdactl/failure.h"

#include "base/text.h"

enum {
    FEW_CHOICES = 8,
    CHOICES_LISTED = 16,
};

G_DEFINE_QUARK(tdactl_error, ctl_error)

const CtlExitInfo ctl_exits[] = {
    {CTL_EXIT_OK, "Success."},
    {CTL_EXIT_FAILED, "A failure that no other status describes."},
    {CTL_EXIT_USAGE, "The command line, a value or a file's content is wrong."},
    {CTL_EXIT_NO_DAEMON, "The daemon is not running, or the connection to it was lost."},
    {CTL_EXIT_NOT_ALLOWED, "The user is not allowed to talk to the daemon."},
    {CTL_EXIT_NOT_FOUND, "There is no such device, feature or name."},
    {CTL_EXIT_CHIP, "The chip does not answer, or misbehaves."},
    {CTL_EXIT_NOT_ACKNOWLEDGED, "No CEC device acknowledged the message."},
    {CTL_EXIT_TIMEOUT, "No reply or event came in time."},
    {CTL_EXIT_REFUSED, "The other CEC device refused, or did not act."},
    {CTL_EXIT_BUSY, "The CEC line or a queue is busy, or a claim is taken; try again."},
    {CTL_EXIT_NOT_READY,
     "The device is not ready, for example because it has no address or its clock is not set."},
    {CTL_EXIT_PROBLEMS_FOUND, "The doctor found a problem."},
    {CTL_EXIT_INTERRUPTED, "A signal interrupted the command before it had finished."},
    {0},
};

static const struct {
    const char *name;
    CtlExit status;
} own_errors[] = {
    [CTL_ERROR_USAGE] = {"Usage", CTL_EXIT_USAGE},
    [CTL_ERROR_NO_DAEMON] = {"NoDaemon", CTL_EXIT_NO_DAEMON},
    [CTL_ERROR_NOT_ALLOWED] = {"NotAllowed", CTL_EXIT_NOT_ALLOWED},
    [CTL_ERROR_PROBLEMS_FOUND] = {"ProblemsFound", CTL_EXIT_PROBLEMS_FOUND},
    [CTL_ERROR_INTERRUPTED] = {"Interrupted", CTL_EXIT_INTERRUPTED},
};

/* A code that is not here gives CTL_EXIT_FAILED. */
static const CtlExit statuses[TDAD_ERROR_COUNT] = {
    [TDAD_ERROR_INVALID_ARGUMENT] = CTL_EXIT_USAGE,
    [TDAD_ERROR_INVALID_CONFIGURATION] = CTL_EXIT_USAGE,
    [TDAD_ERROR_INVALID_EDID] = CTL_EXIT_USAGE,
    [TDAD_ERROR_LIMIT_EXCEEDED] = CTL_EXIT_USAGE,
    [TDAD_ERROR_CONSENT_REQUIRED] = CTL_EXIT_USAGE,
    [TDAD_ERROR_NOT_SUPPORTED] = CTL_EXIT_NOT_FOUND,
    [TDAD_ERROR_NOT_CONFIGURED] = CTL_EXIT_NOT_FOUND,
    [TDAD_ERROR_NOT_FOUND] = CTL_EXIT_NOT_FOUND,
    [TDAD_ERROR_NO_SUCH_DEVICE] = CTL_EXIT_NOT_FOUND,
    [TDAD_ERROR_UNREACHABLE] = CTL_EXIT_CHIP,
    [TDAD_ERROR_CHIP_BUSY] = CTL_EXIT_CHIP,
    [TDAD_ERROR_BAD_CONFIRMATION] = CTL_EXIT_CHIP,
    [TDAD_ERROR_BAD_REQUEST] = CTL_EXIT_CHIP,
    [TDAD_ERROR_CEC_OFF] = CTL_EXIT_CHIP,
    [TDAD_ERROR_NOT_ACKNOWLEDGED] = CTL_EXIT_NOT_ACKNOWLEDGED,
    [TDAD_ERROR_DATA_NOT_ACKNOWLEDGED] = CTL_EXIT_NOT_ACKNOWLEDGED,
    [TDAD_ERROR_TIMEOUT] = CTL_EXIT_TIMEOUT,
    [TDAD_ERROR_FEATURE_ABORTED] = CTL_EXIT_REFUSED,
    [TDAD_ERROR_REJECTED] = CTL_EXIT_REFUSED,
    [TDAD_ERROR_NO_EFFECT] = CTL_EXIT_REFUSED,
    [TDAD_ERROR_ALREADY_CLAIMED] = CTL_EXIT_BUSY,
    [TDAD_ERROR_ADDRESS_IN_USE] = CTL_EXIT_BUSY,
    [TDAD_ERROR_QUEUE_FULL] = CTL_EXIT_BUSY,
    [TDAD_ERROR_LINE_BUSY] = CTL_EXIT_BUSY,
    [TDAD_ERROR_ARBITRATION_LOST] = CTL_EXIT_BUSY,
    [TDAD_ERROR_BIT_TIMING] = CTL_EXIT_BUSY,
    [TDAD_ERROR_NO_LOGICAL_ADDRESS] = CTL_EXIT_NOT_READY,
    [TDAD_ERROR_NO_PHYSICAL_ADDRESS] = CTL_EXIT_NOT_READY,
    [TDAD_ERROR_LINE_DOWN] = CTL_EXIT_NOT_READY,
    [TDAD_ERROR_NO_WAKE_SOURCE] = CTL_EXIT_NOT_READY,
    [TDAD_ERROR_ON_BATTERY] = CTL_EXIT_NOT_READY,
    [TDAD_ERROR_CLOCK_NOT_SET] = CTL_EXIT_NOT_READY,
    [TDAD_ERROR_DISPLAY_OFF] = CTL_EXIT_NOT_READY,
    [TDAD_ERROR_DISPLAY_NOT_CONFIGURED] = CTL_EXIT_NOT_READY,
};

bool ctl_fail(GError **error, TdadError code, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(TDAD_ERROR, (int)code, format, arguments));
    va_end(arguments);
    return false;
}

bool ctl_fail_usage(GError **error, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    g_propagate_error(error, g_error_new_valist(CTL_ERROR, CTL_ERROR_USAGE, format, arguments));
    va_end(arguments);
    return false;
}

/*
 * Returns true if `word` could be a typo for `name`: one is a prefix of the other, or they have two
 * thirds of their letters in common.
 */
static bool resemble(const char *word, const char *name)
{
    g_autofree char *unused = g_ascii_strdown(name, -1);
    const size_t longer = MAX(strlen(word), strlen(name));
    const size_t shorter = MIN(strlen(word), strlen(name));
    size_t shared = 0;

    for (const char *letter = word; *letter; letter++) {
        char *found = strchr(unused, g_ascii_tolower(*letter));

        if (found) {
            *found = 'X';
            shared++;
        }
    }
    return 3 * shared >= 2 * longer ||
           (shorter >= 3 && g_ascii_strncasecmp(word, name, shorter) == 0);
}

char *ctl_describe_unknown(const char *kind, const char *word, const char *const *known)
{
    GString *text = g_string_new(NULL);
    const unsigned count = g_strv_length((GStrv)known);
    const char *nearest = tdad_text_nearest(word, known);

    g_string_printf(text, "there is no %s '%s'", kind, word);
    if (count > FEW_CHOICES && resemble(word, nearest)) {
        g_string_append_printf(text, "; did you mean '%s'?", nearest);
        return g_string_free(text, FALSE);
    }
    for (unsigned i = 0; count <= CHOICES_LISTED && i < count; i++) {
        g_string_append(text, i == 0 ? "; use " : i + 1 < count ? ", " : " or ");
        g_string_append(text, known[i]);
    }
    return g_string_free(text, FALSE);
}

bool ctl_fail_unknown(GError **error, const char *kind, const char *word, const char *const *known)
{
    g_autofree char *text = ctl_describe_unknown(kind, word, known);

    return ctl_fail_usage(error, "%s", text);
}

static TdadError shown_code(const GError *error)
{
    if (g_error_matches(error, G_FILE_ERROR, G_FILE_ERROR_NOENT) ||
        g_error_matches(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND))
        return TDAD_ERROR_NOT_FOUND;
    return tdad_error_code(error);
}

CtlExit ctl_error_exit(const GError *error)
{
    if (error->domain == CTL_ERROR)
        return own_errors[error->code].status;

    const CtlExit status = statuses[shown_code(error)];

    return status == CTL_EXIT_OK ? CTL_EXIT_FAILED : status;
}

const char *ctl_error_name(const GError *error)
{
    if (error->domain == CTL_ERROR)
        return own_errors[error->code].name;
    return tdad_error_code_name(shown_code(error));
}
