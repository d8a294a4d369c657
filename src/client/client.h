/* A connection to the daemon, over D-Bus or the socket, for the project's own programs. */
#pragma once

#include <stdbool.h>

#include "api/event.h"

/*
 * The daemon's refusals are TDAD_ERROR. Trouble with the connection is G_IO_ERROR: _NOT_FOUND where
 * no daemon runs, _PERMISSION_DENIED, and _CLOSED once it has gone.
 *
 * Signals:
 *   "event" (const TdadEvent *)    After tdad_client_subscribe().
 *   "missed" (guint64 count)       The daemon dropped events, because they were not read in time.
 *   "closed" (const GError *)      The daemon has gone.
 */
#define TDAD_TYPE_CLIENT (tdad_client_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadClient, tdad_client, TDAD, CLIENT, GObject)

/* Each takes `task`, and returns on it a GVariant that is not floating. */
struct _TdadClientClass {
    GObjectClass parent;
    void (*list_devices)(TdadClient *self, GTask *task);
    void (*call)(TdadClient *self, const char *device, GDBusInterfaceInfo *interface,
                 GDBusMethodInfo *method, GVariant *arguments, GTask *task);
    void (*get_properties)(TdadClient *self, const char *device, GDBusInterfaceInfo *interface,
                           GTask *task);
    /* Its result is any value, once no later event can be missed. */
    void (*subscribe)(TdadClient *self, GTask *task);
};

/* A connection of its own to the bus. Dropping the last reference closes it. */
TdadClient *tdad_client_new_dbus(GBusType bus, GError **error);
TdadClient *tdad_client_new_socket(const char *path, GError **error);

/*
 * `member` is like "Cec1.Transmit", and `arguments` a tuple or NULL; a floating one is taken.
 * The result is a tuple.
 */
void tdad_client_call_async(TdadClient *self, const char *device, const char *member,
                            GVariant *arguments, GAsyncReadyCallback callback, gpointer data);
GVariant *tdad_client_call_finish(TdadClient *self, GAsyncResult *result, GError **error);

/* These wait by running the default main context, so signals may be emitted meanwhile. */
GVariant *tdad_client_call(TdadClient *self, const char *device, const char *member,
                           GVariant *arguments, GError **error);

/* a{sas}: each device, with the full names of its interfaces. */
GVariant *tdad_client_list_devices(TdadClient *self, GError **error);

/* a{sv}, for an interface such as "Cec1". */
GVariant *tdad_client_get_properties(TdadClient *self, const char *device, const char *interface,
                                     GError **error);

/* Starts "event" for all devices. */
bool tdad_client_subscribe(TdadClient *self, GError **error);
