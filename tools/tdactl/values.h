/*
 * Formats the API's names and values for people. The text that these functions return is not
 * escaped.
 */
#pragma once

#include <glib.h>

/*
 * Turns a key into a label: "physicalAddress" gives "Physical address", and "OsdName" "OSD name".
 */
char *ctl_format_label(const char *key);

/*
 * Formats a value on one line. The end of its key, in any letter case, selects the format: a uint16
 * is shown as 1.0.0.0 if the key ends in "address", for example.
 */
char *ctl_format_value(const char *key, GVariant *value);
