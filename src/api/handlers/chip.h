/* Gives clients the model, state and counters of a TDA9950 or TDA9951. */
#pragma once

#include "api/registry.h"
#include "chip/chip.h"

/* Publishes org.tdad.Device1 for `device`, until the returned export is released. */
TdadExport *tdad_export_chip(TdadRegistry *registry, const char *device, TdadChip *chip);
