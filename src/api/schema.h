/* Gives the daemon and its clients the interface definitions from the XML files in data/dbus. */
#pragma once

#include <gio/gio.h>

/* Returns all interfaces as a NULL-terminated array, sorted by name. */
GDBusInterfaceInfo *const *tdad_schema_interfaces(void);

/*
 * Finds an interface by its full name ("org.tdad.Cec1") or short name ("Cec1"). Returns NULL if
 * there is none.
 */
GDBusInterfaceInfo *tdad_schema_find(const char *name);

/* Returns an interface's short name, such as "Cec1" for org.tdad.Cec1. */
const char *tdad_schema_short_name(const GDBusInterfaceInfo *interface);

/* Returns a new tuple type for a list of arguments. A NULL list gives "()". */
GVariantType *tdad_schema_tuple_type(GDBusArgInfo *const *arguments);
