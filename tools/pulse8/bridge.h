/* One virtual adapter: a terminal on one side, and the daemon on the other. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Serves until SIGTERM, SIGINT or SIGHUP. `device` may be NULL where the daemon has only one. */
bool p8_bridge_run(const char *socket, const char *device, const char *link, GError **error);
