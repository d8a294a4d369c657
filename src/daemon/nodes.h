/* Lists the device nodes and chips that the daemon would open with a given configuration. */
#pragma once

#include <glib.h>

/*
 * Returns the paths of the device nodes, sorted and without duplicates. The file must be valid. A
 * GPIO chip that is given by its label or by a line's name is looked up on this system, and a
 * warning is logged if it is not found.
 */
GStrv tdad_nodes_list(const char *config, GError **error);

/* Returns a line such as "/dev/i2c-1 0x34" for each chip that the file configures, sorted. */
GStrv tdad_nodes_list_chips(const char *config, GError **error);
