/* The API's names and values as people read them. Nothing here is escaped yet. */
#pragma once

#include <glib.h>

/* "Physical address" for "physicalAddress", and "OSD name" for "OsdName". */
char *ctl_format_label(const char *key);

/* One line. The key, in any letter case, tells an address or a time from a plain number. */
char *ctl_format_value(const char *key, GVariant *value);
