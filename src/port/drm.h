/* Finds and reads the HDMI connectors that the kernel's display drivers show in sysfs. */
#pragma once

#include "port/edid.h"

#define TDAD_DRM_FOLDER "/sys/class/drm"

typedef enum {
    TDAD_HOTPLUG_UNKNOWN,
    TDAD_HOTPLUG_LOW,
    TDAD_HOTPLUG_HIGH,
} TdadHotplug;

/*
 * Returns the full name of the connector `wanted` (card0-HDMI-A-1, or HDMI-A-1 on any card), or of
 * the only HDMI connector if `wanted` is NULL. The error is TDAD_ERROR_NOT_FOUND if no connector
 * matches, and TDAD_ERROR_NOT_CONFIGURED if several do.
 */
char *tdad_drm_find_connector(const char *folder, const char *wanted, GError **error);

/*
 * Returns the name of the connector that has this object ID on this card, or NULL. Older kernels do
 * not show the IDs in sysfs, and there only a card's sole HDMI connector is found.
 */
char *tdad_drm_find_connector_by_id(const char *folder, uint32_t card, uint32_t id);

/* Returns the hot-plug level that the connector's status file shows. */
TdadHotplug tdad_drm_read_status(const char *folder, const char *connector);

/* Reads and checks the connector's EDID. This blocks while the driver is setting a video mode. */
GBytes *tdad_drm_read_edid(const char *folder, const char *connector, TdadEdid *edid,
                           GError **error);
