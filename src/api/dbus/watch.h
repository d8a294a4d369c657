/*
 * Watches who owns a name on the bus, and optionally receives that owner's signals. GLib's own name
 * watcher and signal subscriptions are not used, because they log a critical error if the
 * connection closes just as they add their match rules.
 */
#pragma once

#include <gio/gio.h>

typedef struct TdadDbusWatch TdadDbusWatch;

/*
 * `owner` is the owner's unique name, or NULL if the watched name has no owner. The callback may
 * free the watch.
 */
typedef void (*TdadDbusOwnerFunc)(gpointer data, const char *name, const char *owner);

typedef void (*TdadDbusSignalFunc)(gpointer data, const char *path, const char *interface,
                                   const char *member, GVariant *arguments);

/*
 * Calls `on_owner` when the owner is first known, and whenever it changes. It is not called when
 * the connection closes.
 */
TdadDbusWatch *tdad_dbus_watch_new(GDBusConnection *connection, const char *name,
                                   TdadDbusOwnerFunc on_owner, gpointer data);
void tdad_dbus_watch_free(TdadDbusWatch *self);

/*
 * Calls `on_signal` for each signal of `interface` that the name's current owner sends. A NULL
 * `interface` matches all. Call this at most once for a watch.
 */
void tdad_dbus_watch_listen(TdadDbusWatch *self, const char *interface,
                            TdadDbusSignalFunc on_signal);
