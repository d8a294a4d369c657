/* Turns an event's values into environment variables. */
#include "tdactl/rules/cause.h"

#include "api/schema.h"
#include "tdactl/events.h"
#include "tdactl/members.h"
#include "tdactl/values.h"

/* Turns "wasActiveSource" into "TDAD_WAS_ACTIVE_SOURCE". */
static char *variable_name(const char *field)
{
    GString *name = g_string_new("TDAD_");

    for (const char *letter = field; *letter; letter++) {
        if (letter > field && g_ascii_isupper(*letter) && !g_ascii_isupper(letter[-1]))
            g_string_append_c(name, '_');
        g_string_append_c(name, g_ascii_isalnum(*letter) ? g_ascii_toupper(*letter) : '_');
    }
    return g_string_free(name, FALSE);
}

/*
 * Formats a value for the environment. Booleans and times become numbers, which are easier for a
 * program to use than their usual text.
 */
static char *variable_value(const char *field, GVariant *value)
{
    if (g_variant_is_of_type(value, G_VARIANT_TYPE_BOOLEAN))
        return g_strdup(g_variant_get_boolean(value) ? "1" : "0");
    return ctl_format_value(g_variant_is_of_type(value, G_VARIANT_TYPE_INT64) ? "" : field, value);
}

CtlCause *ctl_cause_new_event(const TdadEvent *event)
{
    CtlCause *cause = g_rc_box_new0(CtlCause);
    g_autoptr(GVariant) fields = ctl_event_fields(event);
    g_autofree char *description = ctl_event_describe(event, false);
    g_autofree char *event_name = event->signal
                                      ? ctl_member_name(event->interface, event->signal->name)
                                      : g_strdup(tdad_schema_short_name(event->interface));
    GVariantIter iterator;
    const char *field;
    GVariant *value;

    cause->text = g_strconcat(event->device, " ", description, NULL);
    cause->device = g_strdup(event->device);
    cause->variables = g_environ_setenv(NULL, "TDAD_EVENT", event_name, TRUE);
    g_variant_iter_init(&iterator, fields);
    while (g_variant_iter_loop(&iterator, "{&sv}", &field, &value)) {
        g_autofree char *name = variable_name(field);
        g_autofree char *text = variable_value(field, value);

        cause->variables = g_environ_setenv(cause->variables, name, text, FALSE);
    }
    return cause;
}

CtlCause *ctl_cause_new_window(bool open)
{
    CtlCause *cause = g_rc_box_new0(CtlCause);

    cause->text = g_strdup(open ? "the window is open" : "the window is closed");
    cause->variables = g_environ_setenv(NULL, "TDAD_EVENT", open ? "During" : "Afterwards", TRUE);
    return cause;
}

CtlCause *ctl_cause_ref(CtlCause *cause)
{
    return g_rc_box_acquire(cause);
}

static void clear_cause(gpointer data)
{
    CtlCause *cause = data;

    g_free(cause->text);
    g_free(cause->device);
    g_strfreev(cause->variables);
}

void ctl_cause_unref(CtlCause *cause)
{
    g_rc_box_release_full(cause, clear_cause);
}
