/* org.tdad.Input1 for a stream of keys. */
#pragma once

#include "api/registry.h"
#include "input/input.h"

TdadExport *tdad_export_input(TdadRegistry *registry, const char *device, TdadInput *input);
