/* A probe reads the display's hot-plug status and EDID once, from DRM, DDC or a file. */
#pragma once

#include "hw/board.h"
#include "port/config.h"
#include "port/drm.h"

typedef struct {
    char *connector;      /* the DRM connector found, or NULL */
    GError *no_connector; /* why no connector was found; NULL if one was, or DRM is not used */
    TdadHotplug hotplug;  /* the level that the caller gave, or else the connector's status */
    GBytes *bytes;        /* a usable EDID, or NULL */
    TdadEdid edid;        /* the parsed contents of `bytes` */
    GError *failure;      /* why the EDID could not be read; NULL if it was read or not tried */
    /*
     * True if a kernel adapter reads the EDID itself and the configuration names no port. CEC then
     * works whatever this probe has failed to find.
     */
    bool optional;
} TdadEdidProbe;

void tdad_edid_probe_free(TdadEdidProbe *probe);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadEdidProbe, tdad_edid_probe_free)

/*
 * Starts a probe in a worker thread, since a display driver or a hung bus can take seconds.
 * `hotplug` is the level of the port's hot-plug GPIO, if known. The DDC bus is not touched if
 * `board` is NULL.
 */
void tdad_edid_probe_async(TdadClock *clock, TdadPortConfig *config, TdadBoard *board,
                           TdadHotplug hotplug, GAsyncReadyCallback callback, gpointer data);
TdadEdidProbe *tdad_edid_probe_finish(GAsyncResult *result);
