/* Reads the password from a file, whichever Unicode encoding and line ends the file has. */
#include "password.h"

#include "base/error.h"
#include "base/text.h"

enum {
    FILE_SIZE_MAX = 16 * 1024
};

static char *fail(const char *path, const char *reason, GError **error)
{
    g_autofree char *safe = tdad_text_escape(path);

    g_set_error(error, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION, "%s: %s", safe, reason);
    return NULL;
}

char *mqtt_password_read(const char *path, GError **error)
{
    g_autoptr(GError) cause = NULL;
    g_autofree char *text = tdad_text_read_file(path, FILE_SIZE_MAX, &cause);
    g_auto(GStrv) lines = NULL;
    const char *password = NULL;

    if (cause && !g_error_matches(cause, TDAD_ERROR, TDAD_ERROR_INVALID_CONFIGURATION)) {
        g_propagate_error(error, g_steal_pointer(&cause));
        return NULL;
    }
    if (!text || !g_utf8_validate(text, -1, NULL))
        return fail(path, "the password is not Unicode text; save the file as UTF-8", error);
    lines = g_strsplit(text, "\n", -1);
    for (char **line = lines; *line; line++) {
        if (!(*line)[strspn(*line, " \t")])
            continue;
        if (password)
            return fail(path, "the file has several lines; it must hold only the password", error);
        password = *line;
    }
    if (!password)
        return fail(path, "the file is empty; it must hold the password", error);
    if (g_unichar_isspace(g_utf8_get_char(password)) ||
        g_unichar_isspace(g_utf8_get_char(g_utf8_prev_char(strchr(password, '\0')))))
        g_message("%s: the password starts or ends with a space, which is sent as part of it",
                  path);
    return g_strdup(password);
}
