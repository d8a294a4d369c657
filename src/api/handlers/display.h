/* Gives clients the text, segments and indicators of the front-panel display. */
#pragma once

#include "api/registry.h"
#include "display/display.h"

/* Publishes org.tdad.Display1 for `device`, until the returned export is released. */
TdadExport *tdad_export_display(TdadRegistry *registry, const char *device, TdadDisplay *display);
