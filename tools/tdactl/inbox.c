/* Keeps the daemon's events until the command asks for the next. */
#include "tdactl/ctl-private.h"

#include <glib-unix.h>

#include "api/schema.h"

typedef struct {
    TdadEvent event;
    uint64_t missed_before;
} Letter;

struct CtlInbox {
    Ctl *ctl;
    GQueue letters;
    Letter *current;
    uint64_t missed_since; /* since the newest letter */
    uint64_t missed_given;
    GError *end;
    unsigned signals[2];
};

static void free_letter(gpointer data)
{
    Letter *letter = data;

    g_variant_unref(letter->event.values);
    g_free(letter);
}

static void release_signals(CtlInbox *inbox)
{
    for (size_t i = 0; i < G_N_ELEMENTS(inbox->signals); i++)
        g_clear_handle_id(&inbox->signals[i], g_source_remove);
}

void ctl_inbox_free(CtlInbox *inbox)
{
    g_signal_handlers_disconnect_by_data(inbox->ctl->client, inbox);
    release_signals(inbox);
    g_queue_clear_full(&inbox->letters, free_letter);
    g_clear_pointer(&inbox->current, free_letter);
    g_clear_error(&inbox->end);
    g_free(inbox);
}

static void on_event(CtlInbox *inbox, const TdadEvent *event)
{
    if (inbox->end || (inbox->ctl->device && !g_str_equal(inbox->ctl->device, event->device)))
        return;

    Letter *letter = g_new(Letter, 1);

    *letter = (Letter){*event, inbox->missed_since};
    letter->event.device = g_intern_string(event->device);
    g_variant_ref(event->values);
    inbox->missed_since = 0;
    g_queue_push_tail(&inbox->letters, letter);
}

static void on_missed(CtlInbox *inbox, guint64 count)
{
    inbox->missed_since += count;
    ctl_note(inbox->ctl, "tdactl: missed %" G_GUINT64_FORMAT " events by not reading them in time",
             count);
}

static void on_closed(CtlInbox *inbox, const GError *cause)
{
    if (!inbox->end)
        g_set_error(&inbox->end, CTL_ERROR, CTL_ERROR_NO_DAEMON, "lost the daemon: %s",
                    cause->message);
}

static void interrupt(CtlInbox *inbox)
{
    if (!inbox->end)
        g_set_error_literal(&inbox->end, CTL_ERROR, CTL_ERROR_INTERRUPTED, "interrupted");
}

/* A second signal kills, in case the command is stuck in a call. */
static gboolean on_signal(gpointer data)
{
    interrupt(data);
    release_signals(data);
    return G_SOURCE_REMOVE;
}

bool ctl_subscribe(Ctl *ctl, GError **error)
{
    if (ctl->inbox)
        return true;
    if (!ctl_devices(ctl, error))
        return false;

    CtlInbox *inbox = ctl->inbox = g_new0(CtlInbox, 1);

    inbox->ctl = ctl;
    inbox->signals[0] = g_unix_signal_add(SIGINT, on_signal, inbox);
    inbox->signals[1] = g_unix_signal_add(SIGTERM, on_signal, inbox);
    g_signal_connect_swapped(ctl->client, "event", G_CALLBACK(on_event), inbox);
    g_signal_connect_swapped(ctl->client, "missed", G_CALLBACK(on_missed), inbox);
    g_signal_connect_swapped(ctl->client, "closed", G_CALLBACK(on_closed), inbox);

    const bool good = tdad_client_subscribe(ctl->client, error);

    ctl_explain(ctl, error);
    return good;
}

static gboolean ring(GSource *source, GSourceFunc callback, gpointer data)
{
    return G_SOURCE_REMOVE;
}

static void wait_for_letter(CtlInbox *inbox, int64_t deadline)
{
    static GSourceFuncs alarm_functions = {.dispatch = ring};
    g_autoptr(GSource) alarm = g_source_new(&alarm_functions, sizeof(GSource));

    g_source_set_ready_time(alarm, deadline == CTL_FOR_EVER ? -1 : deadline);
    g_source_attach(alarm, NULL);
    while (g_queue_is_empty(&inbox->letters) && !inbox->end && !g_source_is_destroyed(alarm))
        g_main_context_iteration(NULL, TRUE);
    g_source_destroy(alarm);
}

const TdadEvent *ctl_next_event(Ctl *ctl, int64_t deadline, GError **error)
{
    CtlInbox *inbox = ctl->inbox;

    g_clear_pointer(&inbox->current, free_letter);
    /* SIGPIPE is ignored, so nothing else would end a command whose reader has gone. */
    if (inbox->ctl->output_errno)
        interrupt(inbox);
    /* Checked first, so that a busy line cannot keep a command past its deadline. */
    if (g_get_monotonic_time() < deadline)
        wait_for_letter(inbox, deadline);
    inbox->current = g_queue_pop_head(&inbox->letters);
    if (inbox->current) {
        inbox->missed_given += inbox->current->missed_before;
        return &inbox->current->event;
    }
    inbox->missed_given += inbox->missed_since;
    inbox->missed_since = 0;
    if (inbox->end)
        g_propagate_error(error, g_error_copy(inbox->end));
    else
        ctl_fail(error, TDAD_ERROR_TIMEOUT, "nothing happened in time");
    return NULL;
}

uint64_t ctl_take_missed(Ctl *ctl)
{
    const uint64_t count = ctl->inbox->missed_given;

    ctl->inbox->missed_given = 0;
    return count;
}

bool ctl_event_is(const TdadEvent *event, const char *signal)
{
    if (!event->signal)
        return false;

    g_autofree char *name =
        g_strconcat(tdad_schema_short_name(event->interface), ".", event->signal->name, NULL);

    return g_str_equal(name, signal);
}
