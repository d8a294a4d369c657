/* Gives clients the key events and gestures from CEC, infrared and the front panel. */
#pragma once

#include "api/registry.h"
#include "input/gestures.h"

/* Publishes org.tdad.Input1 for `device`, until the returned export is released. */
TdadExport *tdad_export_input(TdadRegistry *registry, const char *device, TdadInput *input,
                              TdadGestures *gestures);
