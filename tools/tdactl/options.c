/* Reads a command's arguments and options, and parses them into typed values. */
#include "tdactl/ctl-private.h"

#include "base/text.h"

const char *ctl_argument(Ctl *ctl, unsigned index)
{
    return index < ctl->arguments.words->len ? ctl->arguments.words->pdata[index] : NULL;
}

unsigned ctl_argument_count(Ctl *ctl)
{
    return ctl->arguments.words->len;
}

const char *const *ctl_arguments(Ctl *ctl)
{
    return (const char *const *)ctl->arguments.words->pdata;
}

char *ctl_join_arguments(Ctl *ctl, unsigned index)
{
    if (index >= ctl_argument_count(ctl))
        return g_strdup("");
    return g_strjoinv(" ", (char **)ctl->arguments.words->pdata + index);
}

bool ctl_flag(Ctl *ctl, const char *name)
{
    return g_hash_table_contains(ctl->arguments.options, name);
}

const char *ctl_option(Ctl *ctl, const char *name)
{
    const GPtrArray *values = g_hash_table_lookup(ctl->arguments.options, name);
    const char *inherited = g_str_equal(name, "device") ? g_getenv("TDAD_DEVICE") : NULL;

    if (values)
        return values->pdata[values->len - 1];
    return inherited && *inherited ? inherited : NULL;
}

const char *const *ctl_option_values(Ctl *ctl, const char *name)
{
    static const char *const none[] = {NULL};
    const GPtrArray *values = g_hash_table_lookup(ctl->arguments.options, name);

    return values ? (const char *const *)values->pdata : none;
}

bool ctl_option_int(Ctl *ctl, const char *name, int64_t min, int64_t max, int64_t *value,
                    GError **error)
{
    const char *text = ctl_option(ctl, name);
    g_autofree char *what = g_strconcat("--", name, NULL);

    return !text || ctl_parse_int(what, text, min, max, value, error);
}

bool ctl_option_duration(Ctl *ctl, const char *name, int64_t *value, GError **error)
{
    const char *text = ctl_option(ctl, name);

    if (!text || ctl_parse_duration(text, value, error))
        return true;
    g_prefix_error(error, "--%s: ", name);
    return false;
}

bool ctl_option_deadline(Ctl *ctl, const char *name, int64_t *deadline, GError **error)
{
    int64_t duration = -1;

    if (!ctl_option_duration(ctl, name, &duration, error))
        return false;
    *deadline = duration < 0 ? CTL_FOR_EVER : g_get_monotonic_time() + duration;
    return true;
}

bool ctl_parse_int(const char *what, const char *text, int64_t min, int64_t max, int64_t *value,
                   GError **error)
{
    g_autoptr(GError) cause = NULL;
    int64_t number;

    if (!tdad_text_parse_number(text, &number, &cause))
        return ctl_fail_usage(error, "%s: %s", what, cause->message);
    if (number < min || number > max)
        return ctl_fail_usage(
            error, "%s must be from %" G_GINT64_FORMAT " to %" G_GINT64_FORMAT ", not %s", what,
            min, max, text);
    *value = number;
    return true;
}

bool ctl_parse_choice(const char *what, const char *text, const char *const *choices,
                      unsigned *index, GError **error)
{
    for (unsigned i = 0; choices[i]; i++) {
        if (tdad_text_same_name(text, choices[i])) {
            *index = i;
            return true;
        }
    }
    return ctl_fail_unknown(error, what, text, choices);
}

bool ctl_parse_bool(const char *what, const char *text, bool *value, GError **error)
{
    static const char *const words[] = {"off", "on", "no", "yes", "false", "true", "0", "1"};

    for (size_t i = 0; i < G_N_ELEMENTS(words); i++) {
        if (g_ascii_strcasecmp(text, words[i]) == 0) {
            *value = i % 2 == 1;
            return true;
        }
    }
    return ctl_fail_usage(error, "%s must be on or off, not '%s'", what, text);
}
