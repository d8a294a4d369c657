/* Opens a Linux CEC adapter (/dev/cecN), for the daemon's exclusive use or to ask about it. */
#pragma once

#include <gio/gio.h>
#include <linux/cec.h>
#include <stdbool.h>
#include <stdint.h>

/*
 * Returns a non-blocking descriptor that receives every message, including those that the kernel
 * would normally answer itself, and fills in `abilities`. On failure, returns -1 with an error that
 * says what to do.
 */
int tdad_cec_node_open(const char *path, struct cec_caps *abilities, GError **error);

/*
 * What an adapter says about its HDMI socket. All fields are false if the adapter cannot be
 * queried.
 */
typedef struct {
    bool
        needs_address; /* the adapter cannot read the EDID, and must be told its physical address */
    bool has_connector; /* the next two fields name its DRM connector */
    uint32_t card;
    uint32_t connector_id;
} TdadCecSocket;

/*
 * Queries the adapter at `path` about its HDMI socket. This does not disturb a program that is
 * using the adapter.
 */
TdadCecSocket tdad_cec_node_get_socket(const char *path);
