/* Loads time zones by their IANA names, and watches the system's zone for changes. */
#pragma once

#include <gio/gio.h>

/*
 * Loads a zone such as "Europe/Berlin". An unknown name is an error that suggests the nearest one.
 * "" gives the system's zone as it is at this moment, and never fails: that is $TZ, or else
 * /etc/localtime, or else UTC.
 */
GTimeZone *tdad_zone_load(const char *name, GError **error);

/*
 * Returns a monitor that emits "changed" when the system's zone may have changed, or NULL if the
 * system cannot watch files. Release the old zone before you load the new one, because GLib keeps a
 * zone in its cache for as long as it is in use.
 */
GFileMonitor *tdad_zone_monitor_new(void);
