/*
 * Watches each client's bus name, and decides whether to finish or cancel the client's calls when
 * it disconnects.
 */
#include "api/dbus/peers.h"

#include "api/dbus/watch.h"
#include "api/departed.h"

/*
 * dbus-send without --print-reply does not wait for a reply, but it does not set NO_REPLY_EXPECTED
 * either. It is recognised by what it does: its only call is its first message after Hello, and it
 * disconnects at once.
 */
#define SERIAL_AFTER_HELLO 2
#define SEND_AND_EXIT_USEC G_USEC_PER_SEC

struct TdadDbusPeers {
    GDBusConnection *connection;
    GHashTable *clients; /* unique name -> Client, while the name is on the bus */
    TdadDeparted *departed;
};

/* Reference-counted: the table, each running call and the idle callback hold one reference each. */
typedef struct {
    TdadPeer *peer;
    TdadDbusWatch *watch;
    unsigned calls;          /* the number of running calls */
    unsigned no_reply_calls; /* how many of those want no reply */
    /* when the client made its only call, if that directly followed Hello; otherwise 0 */
    int64_t only_call_time;
} Client;

typedef struct {
    Client *client;
    bool no_reply;
    GDBusMethodInvocation *invocation;
    TdadCallReplyFunc reply;
} RunningCall;

static void clear_client(gpointer data)
{
    g_object_unref(((Client *)data)->peer);
}

static void unref_client(gpointer client)
{
    g_rc_box_release_full(client, clear_client);
}

static gboolean leave(gpointer data)
{
    tdad_peer_leave(((Client *)data)->peer);
    return G_SOURCE_REMOVE;
}

static void on_call_ended(gpointer data, GVariant *results, const GError *error)
{
    g_autofree RunningCall *call = data;
    Client *client = call->client;

    call->reply(call->invocation, results, error);
    client->calls--;
    client->no_reply_calls -= call->no_reply;
    /*
     * A call ends inside a service's code. The peer's "gone" signal would re-enter that service, so
     * it is emitted later, from the main loop.
     */
    if (client->no_reply_calls == 0 && !tdad_peer_is_connected(client->peer) &&
        !tdad_peer_is_gone(client->peer))
        g_idle_add_full(G_PRIORITY_DEFAULT, leave, g_rc_box_acquire(client), unref_client);
    unref_client(client);
}

static bool has_calls_to_finish(const Client *client)
{
    return client->no_reply_calls > 0 ||
           (client->calls > 0 && client->only_call_time != 0 &&
            g_get_monotonic_time() - client->only_call_time < SEND_AND_EXIT_USEC);
}

static void remove_client(gpointer data)
{
    Client *client = data;

    tdad_dbus_watch_free(client->watch);
    /*
     * A peer that has already disconnected is in the list of departed clients (api/departed.h), and
     * that list marks it as gone.
     */
    if (tdad_peer_is_connected(client->peer))
        tdad_peer_leave(client->peer);
    unref_client(client);
}

static void on_owner(gpointer data, const char *name, const char *owner)
{
    TdadDbusPeers *self = data;
    const Client *client = g_hash_table_lookup(self->clients, name);

    if (owner)
        return;
    if (has_calls_to_finish(client))
        tdad_departed_add(self->departed, client->peer);
    g_hash_table_remove(self->clients, name);
}

static Client *add_client(TdadDbusPeers *self, const char *name)
{
    Client *client = g_rc_box_new0(Client);

    client->peer = tdad_peer_new(name);
    client->watch = tdad_dbus_watch_new(self->connection, name, on_owner, self);
    g_hash_table_insert(self->clients, g_strdup(name), client);
    return client;
}

TdadCall *tdad_dbus_peers_new_call(TdadDbusPeers *self, GDBusMethodInvocation *invocation,
                                   TdadCallReplyFunc reply)
{
    GDBusMessage *message = g_dbus_method_invocation_get_message(invocation);
    const char *sender = g_dbus_message_get_sender(message);
    Client *client = g_hash_table_lookup(self->clients, sender) ?: add_client(self, sender);
    RunningCall *call = g_new(RunningCall, 1);

    *call = (RunningCall){
        .client = g_rc_box_acquire(client),
        .no_reply = g_dbus_message_get_flags(message) & G_DBUS_MESSAGE_FLAGS_NO_REPLY_EXPECTED,
        .invocation = invocation,
        .reply = reply,
    };
    client->calls++;
    client->no_reply_calls += call->no_reply;
    client->only_call_time =
        g_dbus_message_get_serial(message) == SERIAL_AFTER_HELLO ? g_get_monotonic_time() : 0;
    return tdad_call_new(client->peer, g_dbus_method_invocation_get_parameters(invocation),
                         on_call_ended, call);
}

TdadDbusPeers *tdad_dbus_peers_new(GDBusConnection *connection)
{
    TdadDbusPeers *self = g_new(TdadDbusPeers, 1);

    self->connection = g_object_ref(connection);
    self->clients = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, remove_client);
    self->departed = tdad_departed_new(TDAD_DEPARTED_TIMEOUT_MSEC);
    return self;
}

void tdad_dbus_peers_free(TdadDbusPeers *self)
{
    g_hash_table_unref(self->clients);
    tdad_departed_free(self->departed);
    g_object_unref(self->connection);
    g_free(self);
}
