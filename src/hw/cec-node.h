/* Opens a Linux CEC adapter (/dev/cecN) for the daemon's exclusive use. */
#pragma once

#include <gio/gio.h>
#include <linux/cec.h>

/*
 * Returns a non-blocking descriptor that receives every message, including those that the kernel
 * would normally answer itself, and fills in `abilities`. On failure, returns -1 with an error that
 * says what to do.
 */
int tdad_cec_node_open(const char *path, struct cec_caps *abilities, GError **error);
