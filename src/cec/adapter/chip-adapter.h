/* A TDA9950 or TDA9951 as a CEC adapter. */
#pragma once

#include "cec/adapter/adapter.h"
#include "chip/chip.h"

TdadCecAdapter *tdad_cec_chip_adapter_new(TdadChip *chip);
