/* Adds and removes match rules with ordinary calls, which fail silently on a closed connection. */
#include "api/dbus/watch.h"

#include <stdbool.h>

#define BUS "org.freedesktop.DBus"
#define BUS_PATH "/org/freedesktop/DBus"

typedef struct {
    char *rule; /* NULL while the match is not in use */
    guint subscription;
} Match;

struct TdadDbusWatch {
    GDBusConnection *connection;
    char *name;
    char *owner;
    bool owner_known;
    GCancellable *cancellable;
    Match changes;
    Match signals;
    TdadDbusOwnerFunc on_owner;
    TdadDbusSignalFunc on_signal;
    gpointer data;
};

static void send_rule(const TdadDbusWatch *self, const char *method, const Match *match)
{
    g_dbus_connection_call(self->connection, BUS, BUS_PATH, BUS, method,
                           g_variant_new("(s)", match->rule), NULL, G_DBUS_CALL_FLAGS_NONE, -1,
                           NULL, NULL, NULL);
}

static void set_owner(TdadDbusWatch *self, const char *owner)
{
    if (self->owner_known && g_strcmp0(owner, self->owner) == 0)
        return;
    self->owner_known = true;
    g_free(self->owner);
    self->owner = g_strdup(owner);
    self->on_owner(self->data, self->name, owner);
}

static void on_owner_changed(GDBusConnection *connection, const char *sender, const char *path,
                             const char *interface, const char *member, GVariant *arguments,
                             gpointer self)
{
    const char *owner;

    if (!g_variant_is_of_type(arguments, G_VARIANT_TYPE("(sss)")))
        return;
    g_variant_get(arguments, "(&s&s&s)", NULL, NULL, &owner);
    set_owner(self, *owner ? owner : NULL);
}

/* If the watch has been freed, the call fails with G_IO_ERROR_CANCELLED and `self` is not used. */
static void on_get_name_owner(GObject *connection, GAsyncResult *result, gpointer self)
{
    g_autoptr(GError) error = NULL;
    g_autoptr(GVariant) reply =
        g_dbus_connection_call_finish(G_DBUS_CONNECTION(connection), result, &error);
    const char *owner = NULL;

    if (reply)
        g_variant_get(reply, "(&s)", &owner);
    if (reply || g_error_matches(error, G_DBUS_ERROR, G_DBUS_ERROR_NAME_HAS_NO_OWNER))
        set_owner(self, owner);
}

static void on_any_signal(GDBusConnection *connection, const char *sender, const char *path,
                          const char *interface, const char *member, GVariant *arguments,
                          gpointer data)
{
    const TdadDbusWatch *self = data;

    if (self->owner && g_strcmp0(sender, self->owner) == 0)
        self->on_signal(self->data, path, interface, member, arguments);
}

/*
 * The signal's sender is checked in on_any_signal() and not by GLib. Given a well-known name as the
 * sender, older GLib releases accept signals from anyone, and newer ones add a match rule of their
 * own.
 */
void tdad_dbus_watch_listen(TdadDbusWatch *self, const char *interface,
                            TdadDbusSignalFunc on_signal)
{
    self->on_signal = on_signal;
    self->signals.rule = interface ? g_strdup_printf("type='signal',sender='%s',interface='%s'",
                                                     self->name, interface)
                                   : g_strdup_printf("type='signal',sender='%s'", self->name);
    self->signals.subscription = g_dbus_connection_signal_subscribe(
        self->connection, NULL, interface, NULL, NULL, NULL, G_DBUS_SIGNAL_FLAGS_NO_MATCH_RULE,
        on_any_signal, self, NULL);
    send_rule(self, "AddMatch", &self->signals);
}

TdadDbusWatch *tdad_dbus_watch_new(GDBusConnection *connection, const char *name,
                                   TdadDbusOwnerFunc on_owner, gpointer data)
{
    TdadDbusWatch *self = g_new(TdadDbusWatch, 1);

    *self = (TdadDbusWatch){
        .connection = g_object_ref(connection),
        .name = g_strdup(name),
        .cancellable = g_cancellable_new(),
        .on_owner = on_owner,
        .data = data,
    };
    /*
     * The rule includes the name, so that this process is not woken when other names change owner.
     */
    self->changes.rule =
        g_strdup_printf("type='signal',sender='" BUS "',member='NameOwnerChanged',arg0='%s'", name);
    self->changes.subscription = g_dbus_connection_signal_subscribe(
        connection, BUS, BUS, "NameOwnerChanged", BUS_PATH, name, G_DBUS_SIGNAL_FLAGS_NO_MATCH_RULE,
        on_owner_changed, self, NULL);
    send_rule(self, "AddMatch", &self->changes);
    /* No timeout: the answer is still needed if the bus stalls for minutes before it gives one. */
    g_dbus_connection_call(connection, BUS, BUS_PATH, BUS, "GetNameOwner",
                           g_variant_new("(s)", name), G_VARIANT_TYPE("(s)"),
                           G_DBUS_CALL_FLAGS_NONE, G_MAXINT, self->cancellable, on_get_name_owner,
                           self);
    return self;
}

static void end_match(const TdadDbusWatch *self, Match *match)
{
    if (!match->rule)
        return;
    g_dbus_connection_signal_unsubscribe(self->connection, match->subscription);
    send_rule(self, "RemoveMatch", match);
    g_free(match->rule);
}

void tdad_dbus_watch_free(TdadDbusWatch *self)
{
    g_cancellable_cancel(self->cancellable);
    end_match(self, &self->signals);
    end_match(self, &self->changes);
    g_object_unref(self->cancellable);
    g_object_unref(self->connection);
    g_free(self->owner);
    g_free(self->name);
    g_free(self);
}
