/* One virtual Pulse-Eight adapter, which connects a pseudo-terminal to the daemon. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/*
 * Offers the adapter at the path `link` until SIGTERM, SIGINT or SIGHUP arrives. `socket` is the
 * daemon's socket. `device` may be NULL if the daemon has only one device.
 */
bool p8_bridge_run(const char *socket, const char *device, const char *link, GError **error);
