/* org.tdad.Port1 for an HDMI port. */
#pragma once

#include "api/registry.h"
#include "port/port.h"

TdadExport *tdad_export_port(TdadRegistry *registry, const char *device, TdadPort *port);
