/*
 * Follows a name on the bus: its owner, and that owner's signals. GLib's own name watcher and
 * subscriptions log a critical error if the bus has gone just as they add their match rules.
 */
#pragma once

#include <gio/gio.h>

typedef struct TdadDbusWatch TdadDbusWatch;

/* `owner` is a unique name, or NULL for none. It may free the watch. */
typedef void (*TdadDbusOwnerFunc)(gpointer data, const char *name, const char *owner);

typedef void (*TdadDbusSignalFunc)(gpointer data, const char *path, const char *interface,
                                   const char *member, GVariant *arguments);

/* Tells of the owner once it is known, and at each change; but not that the connection closed. */
TdadDbusWatch *tdad_dbus_watch_new(GDBusConnection *connection, const char *name,
                                   TdadDbusOwnerFunc on_owner, gpointer data);
void tdad_dbus_watch_free(TdadDbusWatch *self);

/* Once only. Passes on the signals of whoever owns the name; with a NULL `interface`, all. */
void tdad_dbus_watch_listen(TdadDbusWatch *self, const char *interface,
                            TdadDbusSignalFunc on_signal);
