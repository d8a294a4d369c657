/* One thing that happened on a device, in the form that both transports carry. */
#pragma once

#include <gio/gio.h>

typedef enum {
    TDAD_EVENT_SIGNAL,
    TDAD_EVENT_PROPERTIES, /* properties have changed */
    TDAD_EVENT_ADDED,      /* the device has gained the interface */
    TDAD_EVENT_REMOVED,    /* the device has lost it */
} TdadEventKind;

typedef struct {
    TdadEventKind kind;
    const char *device;
    GDBusInterfaceInfo *interface;
    GDBusSignalInfo *signal; /* NULL unless it is a signal */
    /* A signal's arguments as a tuple; else an a{sv} of the changed, of all or of no properties. */
    GVariant *values;
} TdadEvent;
