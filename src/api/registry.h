/* The devices and interfaces on offer: handlers on one side, transports on the other. */
#pragma once

#include "api/call-queue.h"
#include "api/event.h"

/* `service` is what was given to tdad_export_new(). Tables end with an empty entry. */
typedef struct {
    const char *name;
    void (*handle)(gpointer service, TdadCall *call);
    const TdadCallLimits *limits; /* NULL for the default; see TdadHandlers */
} TdadMethod;

typedef struct {
    const char *name;
    GVariant *(*get)(gpointer service); /* floating; properties are read-only */
} TdadProperty;

/* Some or all members of one interface. Several may make up an interface between them. */
typedef struct {
    const char *interface;
    const TdadMethod *methods;      /* may be NULL */
    const TdadProperty *properties; /* may be NULL */
    /*
     * A method without `limits` goes through its client's general call queue, unless this is set.
     * Set it where each such method answers at once, or its service bounds the waiting calls.
     */
    bool bounds_own_calls;
} TdadHandlers;

/* Signal: "event" (const TdadEvent *). */
#define TDAD_TYPE_REGISTRY (tdad_registry_get_type())
G_DECLARE_FINAL_TYPE(TdadRegistry, tdad_registry, TDAD, REGISTRY, GObject)

TdadRegistry *tdad_registry_new(void);

/*
 * Handlers at work on one device, until the last reference is dropped. Being a GObject, it can be
 * the listener of TDAD_LISTEN().
 */
#define TDAD_TYPE_EXPORT (tdad_export_get_type())
G_DECLARE_FINAL_TYPE(TdadExport, tdad_export, TDAD, EXPORT, GObject)

/* `service` must outlive the export. Transports learn of it at the next tdad_registry_publish(). */
TdadExport *tdad_export_new(TdadRegistry *registry, const char *device,
                            const TdadHandlers *handlers, gpointer service);

/* Emits a signal of the interface, with arguments as g_variant_new() takes them. */
void tdad_export_emit(TdadExport *self, const char *signal, const char *format, ...);

/* Reads the export's properties, and announces those that have changed. */
void tdad_export_refresh(TdadExport *self);

/* Announces the interfaces that have been added since the last call. */
void tdad_registry_publish(TdadRegistry *self);

/* For transports. The names of the devices, sorted. */
GStrv tdad_registry_list_devices(TdadRegistry *self);

/* The GDBusInterfaceInfo of each interface that a device has. */
GPtrArray *tdad_registry_list_interfaces(TdadRegistry *self, const char *device);

/* A new a{sv}, or TDAD_ERROR_NO_SUCH_DEVICE, or TDAD_ERROR_NOT_SUPPORTED for the interface. */
GVariant *tdad_registry_get_properties(TdadRegistry *self, const char *device,
                                       const GDBusInterfaceInfo *interface, GError **error);

/* How many calls of all clients have been dispatched and not yet answered. */
unsigned tdad_registry_count_unanswered(TdadRegistry *self);

/* Hands `call` to its handler once its client's call queue allows, or fails it as above. */
void tdad_registry_dispatch(TdadRegistry *self, const char *device,
                            const GDBusInterfaceInfo *interface, const char *method,
                            TdadCall *call);
