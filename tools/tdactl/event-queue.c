/* Queues the daemon's events until the command asks for the next one. */
#include "tdactl/ctl-private.h"

#include <glib-unix.h>

#include "api/schema.h"

typedef struct {
    TdadEvent event;
    uint64_t missed_before;
} QueuedEvent;

struct CtlEventQueue {
    Ctl *ctl;
    GQueue events;
    QueuedEvent *current;
    uint64_t missed_after_newest; /* events dropped after the newest queued event */
    uint64_t missed_unreported;
    GError *end;
    unsigned signals[2];
};

static void free_queued_event(gpointer data)
{
    QueuedEvent *queued = data;

    g_variant_unref(queued->event.values);
    g_free(queued);
}

static void release_signals(CtlEventQueue *queue)
{
    for (size_t i = 0; i < G_N_ELEMENTS(queue->signals); i++)
        g_clear_handle_id(&queue->signals[i], g_source_remove);
}

void ctl_event_queue_free(CtlEventQueue *queue)
{
    g_signal_handlers_disconnect_by_data(queue->ctl->client, queue);
    release_signals(queue);
    g_queue_clear_full(&queue->events, free_queued_event);
    g_clear_pointer(&queue->current, free_queued_event);
    g_clear_error(&queue->end);
    g_free(queue);
}

static void on_event(CtlEventQueue *queue, const TdadEvent *event)
{
    if (queue->end || (queue->ctl->device && !g_str_equal(queue->ctl->device, event->device)))
        return;

    QueuedEvent *queued = g_new(QueuedEvent, 1);

    *queued = (QueuedEvent){*event, queue->missed_after_newest};
    queued->event.device = g_intern_string(event->device);
    g_variant_ref(event->values);
    queue->missed_after_newest = 0;
    g_queue_push_tail(&queue->events, queued);
}

static void on_missed(CtlEventQueue *queue, guint64 count)
{
    queue->missed_after_newest += count;
    ctl_note(queue->ctl, "tdactl: missed %" G_GUINT64_FORMAT " events by not reading them in time",
             count);
}

static void on_closed(CtlEventQueue *queue, const GError *cause)
{
    if (!queue->end)
        g_set_error(&queue->end, CTL_ERROR, CTL_ERROR_NO_DAEMON, "lost the daemon: %s",
                    cause->message);
}

static void interrupt(CtlEventQueue *queue)
{
    if (!queue->end)
        g_set_error_literal(&queue->end, CTL_ERROR, CTL_ERROR_INTERRUPTED, "interrupted");
}

/*
 * Ends the wait for events on SIGINT or SIGTERM. It also removes the signal handlers, so that a
 * second signal kills a command that is stuck in a call.
 */
static gboolean on_signal(gpointer data)
{
    interrupt(data);
    release_signals(data);
    return G_SOURCE_REMOVE;
}

bool ctl_subscribe(Ctl *ctl, GError **error)
{
    if (ctl->event_queue)
        return true;
    if (!ctl_devices(ctl, error))
        return false;

    CtlEventQueue *queue = ctl->event_queue = g_new0(CtlEventQueue, 1);

    queue->ctl = ctl;
    if (ctl->mode == CTL_MODE_PROGRAM) {
        queue->signals[0] = g_unix_signal_add(SIGINT, on_signal, queue);
        queue->signals[1] = g_unix_signal_add(SIGTERM, on_signal, queue);
    }
    g_signal_connect_swapped(ctl->client, "event", G_CALLBACK(on_event), queue);
    g_signal_connect_swapped(ctl->client, "missed", G_CALLBACK(on_missed), queue);
    g_signal_connect_swapped(ctl->client, "closed", G_CALLBACK(on_closed), queue);

    const bool good = tdad_client_subscribe(ctl->client, error);

    ctl_translate_error(ctl, error);
    return good;
}

static gboolean on_deadline(GSource *source, GSourceFunc callback, gpointer data)
{
    return G_SOURCE_REMOVE;
}

static void wait_for_event(CtlEventQueue *queue, int64_t deadline)
{
    static GSourceFuncs timer_functions = {.dispatch = on_deadline};
    g_autoptr(GSource) timer = g_source_new(&timer_functions, sizeof(GSource));
    GMainContext *context = g_main_context_get_thread_default();

    g_source_set_ready_time(timer, deadline == CTL_FOR_EVER ? -1 : deadline);
    g_source_attach(timer, context);
    while (g_queue_is_empty(&queue->events) && !queue->end && !g_source_is_destroyed(timer)) {
        if (g_cancellable_is_cancelled(g_cancellable_get_current()))
            interrupt(queue);
        else
            g_main_context_iteration(context, TRUE);
    }
    g_source_destroy(timer);
}

const TdadEvent *ctl_next_event(Ctl *ctl, int64_t deadline, GError **error)
{
    CtlEventQueue *queue = ctl->event_queue;

    g_clear_pointer(&queue->current, free_queued_event);
    /* SIGPIPE is ignored, so stop here if standard output can no longer be written. */
    if (queue->ctl->output_errno)
        interrupt(queue);
    /* Check the deadline before waiting, so that constant events cannot keep a command running. */
    if (g_get_monotonic_time() < deadline)
        wait_for_event(queue, deadline);
    queue->current = g_queue_pop_head(&queue->events);
    if (queue->current) {
        queue->missed_unreported += queue->current->missed_before;
        return &queue->current->event;
    }
    queue->missed_unreported += queue->missed_after_newest;
    queue->missed_after_newest = 0;
    if (queue->end)
        g_propagate_error(error, g_error_copy(queue->end));
    else
        ctl_fail(error, TDAD_ERROR_TIMEOUT, "nothing happened in time");
    return NULL;
}

uint64_t ctl_take_missed(Ctl *ctl)
{
    const uint64_t count = ctl->event_queue->missed_unreported;

    ctl->event_queue->missed_unreported = 0;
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
