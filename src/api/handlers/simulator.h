/* The handlers of org.tdad.Simulator1. */
#pragma once

#include "api/registry.h"
#include "sim/board.h"

TdadExport *tdad_export_simulator(TdadRegistry *registry, const char *device, SimBoard *board);
