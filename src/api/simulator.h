/* The handlers of org.tdad.Simulator1. */
#pragma once

#include "api/registry.h"
#include "sim/board.h"

TdadExport *tdad_simulator_export(TdadRegistry *registry, const char *device, SimBoard *board);
