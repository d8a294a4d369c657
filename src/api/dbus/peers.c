/* A watch on each client's name. */
#include "api/dbus/peers.h"

#include "api/dbus/watch.h"

struct TdadDbusPeers {
    GDBusConnection *connection;
    GHashTable *clients; /* unique name -> Client */
};

typedef struct {
    TdadPeer *peer;
    TdadDbusWatch *watch;
} Client;

static void let_go(gpointer data)
{
    Client *client = data;

    tdad_dbus_watch_free(client->watch);
    tdad_peer_leave(client->peer);
    g_object_unref(client->peer);
    g_free(client);
}

static void on_owner(gpointer data, const char *name, const char *owner)
{
    TdadDbusPeers *self = data;

    if (!owner)
        g_hash_table_remove(self->clients, name);
}

TdadPeer *tdad_dbus_peers_find(TdadDbusPeers *self, const char *name)
{
    Client *client = g_hash_table_lookup(self->clients, name);

    if (!client) {
        client = g_new(Client, 1);
        client->peer = tdad_peer_new(name);
        client->watch = tdad_dbus_watch_new(self->connection, name, on_owner, self);
        g_hash_table_insert(self->clients, g_strdup(name), client);
    }
    return client->peer;
}

TdadDbusPeers *tdad_dbus_peers_new(GDBusConnection *connection)
{
    TdadDbusPeers *self = g_new(TdadDbusPeers, 1);

    self->connection = g_object_ref(connection);
    self->clients = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, let_go);
    return self;
}

void tdad_dbus_peers_free(TdadDbusPeers *self)
{
    g_hash_table_unref(self->clients);
    g_object_unref(self->connection);
    g_free(self);
}
