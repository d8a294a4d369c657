/* Exports the registry's devices as objects on one D-Bus connection. */
#pragma once

#include "api/registry.h"

/*
 * The objects are exported until the last reference is dropped. All D-Bus clients are then treated
 * as gone.
 */
#define TDAD_TYPE_DBUS_OBJECTS (tdad_dbus_objects_get_type())
G_DECLARE_FINAL_TYPE(TdadDbusObjects, tdad_dbus_objects, TDAD, DBUS_OBJECTS, GObject)

TdadDbusObjects *tdad_dbus_objects_new(TdadRegistry *registry, GDBusConnection *connection);
