/* org.tdad.Device1. */
#pragma once

#include "api/registry.h"
#include "chip/chip.h"

TdadExport *tdad_export_chip(TdadRegistry *registry, const char *device, TdadChip *chip);
