/* The API as data/dbus defines it, for the daemon and its clients alike. */
#pragma once

#include <gio/gio.h>

/* Every interface, sorted by name and NULL-terminated. */
GDBusInterfaceInfo *const *tdad_schema_interfaces(void);

/* By full name ("org.tdad.Cec1") or short name ("Cec1"); NULL if there is none. */
GDBusInterfaceInfo *tdad_schema_find(const char *name);

/* "Cec1" for org.tdad.Cec1. */
const char *tdad_schema_short_name(const GDBusInterfaceInfo *interface);

/* The tuple type of a list of arguments, which may be NULL. */
GVariantType *tdad_schema_tuple_type(GDBusArgInfo *const *arguments);
