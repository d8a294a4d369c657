/* The CEC adapter for a TDA9950 or TDA9951. */
#pragma once

#include "cec/adapter/adapter.h"
#include "chip/chip.h"

/* Creates an adapter that sends and receives through `chip`. */
TdadCecAdapter *tdad_cec_chip_adapter_new(TdadChip *chip);
