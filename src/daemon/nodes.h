/* The device nodes and chips that a configuration makes the daemon open. */
#pragma once

#include <glib.h>

/*
 * Their paths, sorted and each once, for a file that is known to be valid. A GPIO chip that is
 * given by its label or a line's name is looked for now; a warning tells of one that is not there.
 */
GStrv tdad_nodes_list(const char *config, GError **error);

/* Returns a line such as "/dev/i2c-1 0x34" for each chip that the file configures, sorted. */
GStrv tdad_nodes_list_chips(const char *config, GError **error);
