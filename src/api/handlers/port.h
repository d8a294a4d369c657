/* Gives clients the hot-plug state, EDID and mode of the HDMI port. */
#pragma once

#include "api/registry.h"
#include "port/port.h"

/* Publishes org.tdad.Port1 for `device`, until the returned export is released. */
TdadExport *tdad_export_port(TdadRegistry *registry, const char *device, TdadPort *port);
