/* org.tdad.Display1 for a display. */
#pragma once

#include "api/registry.h"
#include "display/display.h"

TdadExport *tdad_export_display(TdadRegistry *registry, const char *device, TdadDisplay *display);
