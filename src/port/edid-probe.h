/* One look at the display, through whichever of DRM, DDC and a file the port has. */
#pragma once

#include "hw/board.h"
#include "port/config.h"
#include "port/drm.h"

typedef struct {
    char *connector;      /* the DRM connector found, or NULL */
    GError *no_connector; /* why DRM is in use and there is none */
    TdadHotplug hotplug;  /* as given, or else from the connector */
    GBytes *bytes;        /* an intact EDID, or NULL */
    TdadEdid edid;        /* what it says */
    GError *failure;      /* why reading it failed; NULL if that was not tried */
} TdadEdidProbe;

void tdad_edid_probe_free(TdadEdidProbe *look);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(TdadEdidProbe, tdad_edid_probe_free)

/*
 * Works off the main loop, since a display driver or a hung bus can take seconds. `hotplug` is the
 * level of the port's GPIO, if known. The DDC bus is left alone if `board` is NULL.
 */
void tdad_edid_probe_async(TdadClock *clock, TdadPortConfig *config, TdadBoard *board,
                           TdadHotplug hotplug, GAsyncReadyCallback callback, gpointer data);
TdadEdidProbe *tdad_edid_probe_finish(GAsyncResult *result);
