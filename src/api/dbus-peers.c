/*
 * Follows clients' names. The match rules are sent from here, because GLib's name watcher logs a
 * critical error if the bus goes away just as it adds one.
 */
#include "api/dbus-peers.h"

#define BUS "org.freedesktop.DBus"
#define BUS_PATH "/org/freedesktop/DBus"

struct TdadDbusPeers {
    GDBusConnection *connection;
    GHashTable *peers; /* unique name -> TdadPeer */
    GCancellable *ended;
    guint subscription;
};

typedef struct {
    TdadDbusPeers *owner;
    char *name;
} Question;

/* A rule for each name keeps the comings and goings of other programs from waking the daemon. */
static void send_rule(TdadDbusPeers *self, const char *method, const char *name)
{
    g_autofree char *rule =
        g_strdup_printf("type='signal',sender='" BUS "',member='NameOwnerChanged',arg0='%s'", name);

    g_dbus_connection_call(self->connection, BUS, BUS_PATH, BUS, method, g_variant_new("(s)", rule),
                           NULL, G_DBUS_CALL_FLAGS_NONE, -1, NULL, NULL, NULL);
}

static void let_go(gpointer peer)
{
    tdad_peer_leave(peer);
    g_object_unref(peer);
}

static void forget(TdadDbusPeers *self, const char *name)
{
    if (g_hash_table_remove(self->peers, name))
        send_rule(self, "RemoveMatch", name);
}

static void on_owner_changed(GDBusConnection *connection, const char *sender, const char *path,
                             const char *interface, const char *signal, GVariant *arguments,
                             gpointer self)
{
    const char *name;
    const char *owner;

    if (!g_variant_is_of_type(arguments, G_VARIANT_TYPE("(sss)")))
        return;
    g_variant_get(arguments, "(&s&s&s)", &name, NULL, &owner);
    if (!*owner)
        forget(self, name);
}

static void on_answer(GObject *connection, GAsyncResult *result, gpointer data)
{
    g_autofree Question *question = data;
    g_autofree char *name = question->name;
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) owner =
        g_dbus_connection_call_finish(G_DBUS_CONNECTION(connection), result, &error);

    if (!owner && g_error_matches(error, G_DBUS_ERROR, G_DBUS_ERROR_NAME_HAS_NO_OWNER))
        forget(question->owner, name);
}

TdadPeer *tdad_dbus_peers_find(TdadDbusPeers *self, const char *name)
{
    TdadPeer *peer = g_hash_table_lookup(self->peers, name);
    Question *question;

    if (peer)
        return peer;
    peer = tdad_peer_new(name);
    g_hash_table_insert(self->peers, g_strdup(name), peer);
    send_rule(self, "AddMatch", name);
    /* The client may have left before the rule was in force. */
    question = g_new(Question, 1);
    *question = (Question){self, g_strdup(name)};
    g_dbus_connection_call(self->connection, BUS, BUS_PATH, BUS, "GetNameOwner",
                           g_variant_new("(s)", name), NULL, G_DBUS_CALL_FLAGS_NONE, -1,
                           self->ended, on_answer, question);
    return peer;
}

TdadDbusPeers *tdad_dbus_peers_new(GDBusConnection *connection)
{
    TdadDbusPeers *self = g_new(TdadDbusPeers, 1);

    self->connection = g_object_ref(connection);
    self->peers = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, let_go);
    self->ended = g_cancellable_new();
    self->subscription = g_dbus_connection_signal_subscribe(
        connection, BUS, BUS, "NameOwnerChanged", BUS_PATH, NULL, G_DBUS_SIGNAL_FLAGS_NO_MATCH_RULE,
        on_owner_changed, self, NULL);
    return self;
}

void tdad_dbus_peers_free(TdadDbusPeers *self)
{
    g_cancellable_cancel(self->ended);
    g_dbus_connection_signal_unsubscribe(self->connection, self->subscription);
    g_hash_table_unref(self->peers);
    g_object_unref(self->ended);
    g_object_unref(self->connection);
    g_free(self);
}
