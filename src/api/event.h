/* An event of a device: a signal, a change of properties, or an added or removed interface. */
#pragma once

#include <gio/gio.h>

#include "base/peer.h"

typedef enum {
    TDAD_EVENT_SIGNAL,
    TDAD_EVENT_PROPERTIES, /* properties have changed */
    TDAD_EVENT_ADDED,      /* the device has gained the interface */
    TDAD_EVENT_REMOVED,    /* the device has lost the interface */
} TdadEventKind;

typedef struct {
    TdadEventKind kind;
    const char *device;
    GDBusInterfaceInfo *interface;
    GDBusSignalInfo *signal; /* NULL unless the kind is TDAD_EVENT_SIGNAL */
    /*
     * For a signal, a tuple of its arguments. Otherwise an a{sv}, which holds the changed
     * properties, all properties of an added interface, or nothing for a removed interface.
     */
    GVariant *values;
    TdadPeer *recipient; /* in the daemon, the only client that gets the signal; NULL for all */
} TdadEvent;
