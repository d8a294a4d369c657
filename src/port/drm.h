/* HDMI connectors, as the kernel's display drivers show them in sysfs. */
#pragma once

#include "port/edid.h"

#define TDAD_DRM_FOLDER "/sys/class/drm"

typedef enum {
    TDAD_HOTPLUG_UNKNOWN,
    TDAD_HOTPLUG_LOW,
    TDAD_HOTPLUG_HIGH,
} TdadHotplug;

/*
 * The full name of the connector `wanted` (card0-HDMI-A-1, or HDMI-A-1 on any card), or of the only
 * HDMI connector if that is NULL. No match is TDAD_ERROR_NOT_FOUND; several are
 * TDAD_ERROR_NOT_CONFIGURED.
 */
char *tdad_drm_find_connector(const char *folder, const char *wanted, GError **error);

TdadHotplug tdad_drm_read_status(const char *folder, const char *connector);

/* It waits for the driver, which may be busy setting a mode. */
GBytes *tdad_drm_read_edid(const char *folder, const char *connector, TdadEdid *edid,
                           GError **error);
