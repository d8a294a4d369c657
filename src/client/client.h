/*
 * The client library of the project's own programs. It talks to the daemon over D-Bus or the
 * socket.
 */
#pragma once

#include <stdbool.h>

#include "api/event.h"

/*
 * Errors from the daemon are in the domain TDAD_ERROR. Connection errors are G_IO_ERROR_NOT_FOUND
 * if no daemon is running, G_IO_ERROR_PERMISSION_DENIED, or G_IO_ERROR_CLOSED if the daemon has
 * gone.
 *
 * Signals:
 *   "event" (const TdadEvent *)    An event of a device, after tdad_client_subscribe().
 *   "missed" (guint64 count)       The daemon dropped events, because they were not read in time.
 *   "closed" (const GError *)      The daemon has exited, or the connection has closed.
 */
#define TDAD_TYPE_CLIENT (tdad_client_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadClient, tdad_client, TDAD, CLIENT, GObject)

/*
 * What a transport implements. Each function takes ownership of `task`, and completes it with an
 * error or a GVariant that is not floating.
 */
struct _TdadClientClass {
    GObjectClass parent;
    void (*list_devices)(TdadClient *self, GTask *task);
    void (*call)(TdadClient *self, const char *device, GDBusInterfaceInfo *interface,
                 GDBusMethodInfo *method, GVariant *arguments, GTask *task);
    void (*get_properties)(TdadClient *self, const char *device, GDBusInterfaceInfo *interface,
                           GTask *task);
    /* Completes, with any value, once the subscription is in effect. */
    void (*subscribe)(TdadClient *self, GTask *task);
    /* Closes the connection, so that the call that the client is waiting for fails. */
    void (*disconnect)(TdadClient *self);
};

/*
 * These connect to the daemon. The first opens a private connection to the bus. Dropping the last
 * reference to a client disconnects it. A client belongs to the thread that has created it, and
 * uses that thread's default main context.
 */
TdadClient *tdad_client_new_dbus(GBusType bus, GError **error);
TdadClient *tdad_client_new_socket(const char *path, GError **error);

/*
 * Calls a method, named as in "Cec1.Transmit". `arguments` is a tuple or NULL; a floating reference
 * is consumed. The result is a tuple.
 */
void tdad_client_call_async(TdadClient *self, const char *device, const char *member,
                            GVariant *arguments, GAsyncReadyCallback callback, gpointer data);
GVariant *tdad_client_call_finish(TdadClient *self, GAsyncResult *result, GError **error);

/*
 * Calls a method and waits for its result. This and the functions below wait by running the main
 * context, so signals may be emitted before they return.
 *
 * If the thread's current GCancellable (see g_cancellable_push_current()) is cancelled, they close
 * the connection and fail. Another thread that cancels it must also wake the main context.
 */
GVariant *tdad_client_call(TdadClient *self, const char *device, const char *member,
                           GVariant *arguments, GError **error);

/* Returns an a{sas} that maps each device's name to the full names of its interfaces. */
GVariant *tdad_client_list_devices(TdadClient *self, GError **error);

/* Returns the properties of an interface, such as "Cec1", as an a{sv}. */
GVariant *tdad_client_get_properties(TdadClient *self, const char *device, const char *interface,
                                     GError **error);

/* Subscribes to the events of all devices, which then arrive through the "event" signal. */
bool tdad_client_subscribe(TdadClient *self, GError **error);

/* These start the three operations above without waiting. tdad_client_call_finish() ends each. */
void tdad_client_list_devices_async(TdadClient *self, GAsyncReadyCallback callback, gpointer data);
void tdad_client_get_properties_async(TdadClient *self, const char *device, const char *interface,
                                      GAsyncReadyCallback callback, gpointer data);
void tdad_client_subscribe_async(TdadClient *self, GAsyncReadyCallback callback, gpointer data);
