/* Opening one of Linux's /dev/cecN for the daemon's sole use. */
#pragma once

#include <gio/gio.h>
#include <linux/cec.h>

/*
 * A non-blocking descriptor that gets every message, even those that the kernel would answer; or
 * -1, with an error that gives the remedy.
 */
int tdad_cec_node_open(const char *path, struct cec_caps *abilities, GError **error);
