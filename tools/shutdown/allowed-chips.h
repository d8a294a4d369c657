/*
 * The list of chips that the shutdown program may access. These are the chips that root has
 * configured for the daemon.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* tdad.service writes this file as root, before each start and reload of the daemon. */
#define SHUTDOWN_ALLOWED_CHIPS_FILE "/run/tdad-config/chips"

/*
 * Reads the file `path`, which holds the output of `tdad --list-chips`, and returns its lines.
 * Fails if another user could have written the file. If it does not exist, because the daemon was
 * started by hand or by the unit of an earlier release, returns the chips that the configuration
 * file `default_config` names.
 */
GStrv shutdown_allowed_chips_load(const char *path, const char *default_config, GError **error);

/* Returns true if `chips` lists `address` on the device node `bus`, or on a link to that node. */
bool shutdown_allowed_chips_contain(const char *const *chips, const char *bus, uint8_t address);
