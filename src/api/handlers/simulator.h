/* Gives clients the controls of the simulated chip, room and time. */
#pragma once

#include "api/registry.h"
#include "sim/board.h"

/* Publishes org.tdad.Simulator1 for `device`, until the returned export is released. */
TdadExport *tdad_export_simulator(TdadRegistry *registry, const char *device, SimBoard *board);
