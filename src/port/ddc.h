/* The EDID of a display, read over its DDC wires. */
#pragma once

#include "hw/i2c.h"
#include "port/edid.h"

#define TDAD_DDC_ADDRESS 0x50

/*
 * Reads and checks every block, which takes 12 ms each. `bus` names the device's bus in errors.
 * Silence gives TDAD_ERROR_NOT_FOUND.
 */
GBytes *tdad_ddc_read_edid(TdadI2c *device, const char *bus, TdadEdid *edid, GError **error);
