/*
 * The registry lists the interfaces that each device has, and connects their handlers to the two
 * transports, D-Bus and Varlink. It routes calls to handlers, and passes events from handlers to
 * the transports.
 */
#pragma once

#include "api/call-queue.h"
#include "api/event.h"

/*
 * Handles one method. `service` is the pointer that was given to tdad_export_new(). Tables of
 * methods and of properties end with an empty entry.
 */
typedef struct {
    const char *name;
    void (*handle)(gpointer service, TdadCall *call);
    const TdadCallLimits *limits; /* NULL for the default; see TdadHandlers */
} TdadMethod;

typedef struct {
    const char *name;
    GVariant *(*get)(gpointer service); /* returns a floating value; there is no setter */
} TdadProperty;

/*
 * The handlers for some or all members of one interface. An interface may be split over several of
 * these.
 */
typedef struct {
    const char *interface;
    const TdadMethod *methods;      /* may be NULL */
    const TdadProperty *properties; /* may be NULL */
    /*
     * A method without `limits` goes through its client's general call queue, unless this is set.
     * Set it if every such method answers immediately, or if the service itself limits how many
     * calls can wait.
     */
    bool bounds_own_calls;
} TdadHandlers;

/* Signal: "event" (const TdadEvent *), for every event of every device. */
#define TDAD_TYPE_REGISTRY (tdad_registry_get_type())
G_DECLARE_FINAL_TYPE(TdadRegistry, tdad_registry, TDAD, REGISTRY, GObject)

TdadRegistry *tdad_registry_new(void);

/*
 * An export makes one set of handlers available on one device, until its last reference is dropped.
 * It is a GObject so that it can be the listener in TDAD_LISTEN().
 */
#define TDAD_TYPE_EXPORT (tdad_export_get_type())
G_DECLARE_FINAL_TYPE(TdadExport, tdad_export, TDAD, EXPORT, GObject)

/*
 * Exports `handlers` on `device`. `service` must outlive the export. Clients see the interface
 * after the next tdad_registry_publish().
 */
TdadExport *tdad_export_new(TdadRegistry *registry, const char *device,
                            const TdadHandlers *handlers, gpointer service);

/* Emits a signal of the interface, with arguments as g_variant_new() takes them. */
void tdad_export_emit(TdadExport *self, const char *signal, const char *format, ...);

/* Emits a signal as tdad_export_emit() does, but only `recipient` receives it. */
void tdad_export_emit_to(TdadExport *self, TdadPeer *recipient, const char *signal,
                         const char *format, ...);

/* Reads the export's properties, and emits an event for those that have changed. */
void tdad_export_refresh(TdadExport *self);

/* Makes new exports visible, and emits an event for each interface that a device has gained. */
void tdad_registry_publish(TdadRegistry *self);

/* Returns the names of the devices, sorted. This and the remaining functions are for transports. */
GStrv tdad_registry_list_devices(TdadRegistry *self);

/* Returns a new array with the GDBusInterfaceInfo of each interface that `device` has. */
GPtrArray *tdad_registry_list_interfaces(TdadRegistry *self, const char *device);

/*
 * Returns an interface's properties as a new a{sv}. Fails with TDAD_ERROR_NO_SUCH_DEVICE, or with
 * TDAD_ERROR_NOT_SUPPORTED if the device lacks the interface.
 */
GVariant *tdad_registry_get_properties(TdadRegistry *self, const char *device,
                                       const GDBusInterfaceInfo *interface, GError **error);

/* Returns how many calls, of all clients, have been dispatched and not yet answered. */
unsigned tdad_registry_count_unanswered(TdadRegistry *self);

/*
 * Passes `call` to the method's handler. If there is none, it fails the call with the same errors
 * as tdad_registry_get_properties().
 */
void tdad_registry_dispatch(TdadRegistry *self, const char *device,
                            const GDBusInterfaceInfo *interface, const char *method,
                            TdadCall *call);
