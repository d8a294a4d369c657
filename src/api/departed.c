/* Limits the number and the lifetime of disconnected clients whose calls are still running. */
#include "api/departed.h"

struct TdadDeparted {
    GQueue entries;
    unsigned timeout_msec;
};

typedef struct {
    TdadDeparted *list;
    TdadPeer *peer;
    guint timeout;
} Entry;

static void on_gone(Entry *entry)
{
    g_queue_remove(&entry->list->entries, entry);
    g_clear_handle_id(&entry->timeout, g_source_remove);
    g_signal_handlers_disconnect_by_data(entry->peer, entry);
    g_object_unref(entry->peer);
    g_free(entry);
}

static gboolean on_timeout(gpointer data)
{
    Entry *entry = data;

    g_warning("cancelling the calls of client %s, which disconnected %u s ago",
              tdad_peer_get_name(entry->peer), entry->list->timeout_msec / 1000);
    entry->timeout = 0;
    tdad_peer_leave(entry->peer);
    return G_SOURCE_REMOVE;
}

void tdad_departed_add(TdadDeparted *self, TdadPeer *peer)
{
    Entry *entry;

    if (!tdad_peer_is_connected(peer))
        return;
    if (self->entries.length == TDAD_DEPARTED_MAX) {
        g_warning("cancelling the calls of client %s, which has disconnected, because the calls of "
                  "%d other clients that have disconnected are still running; wait for replies, "
                  "for example with dbus-send --print-reply",
                  tdad_peer_get_name(peer), TDAD_DEPARTED_MAX);
        tdad_peer_leave(peer);
        return;
    }
    entry = g_new(Entry, 1);
    *entry =
        (Entry){self, g_object_ref(peer), g_timeout_add(self->timeout_msec, on_timeout, entry)};
    g_queue_push_tail(&self->entries, entry);
    g_signal_connect_swapped(peer, "gone", G_CALLBACK(on_gone), entry);
    tdad_peer_disconnect(peer);
}

TdadDeparted *tdad_departed_new(unsigned timeout_msec)
{
    TdadDeparted *self = g_new0(TdadDeparted, 1);

    self->timeout_msec = timeout_msec;
    return self;
}

void tdad_departed_free(TdadDeparted *self)
{
    const Entry *entry;

    while ((entry = g_queue_peek_head(&self->entries)))
        tdad_peer_leave(entry->peer);
    g_free(self);
}
