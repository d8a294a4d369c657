/* Reads a display's EDID over DDC, the I2C bus in the HDMI cable. */
#pragma once

#include "hw/i2c.h"
#include "port/edid.h"

#define TDAD_DDC_ADDRESS 0x50

/*
 * Reads and checks the whole EDID, fills `edid` and returns the bytes. This blocks for 12 ms per
 * EDID block. `bus` is the name of the I2C bus for error messages. If no display answers, the error
 * is TDAD_ERROR_NOT_FOUND.
 */
GBytes *tdad_ddc_read_edid(TdadI2c *device, const char *bus, TdadEdid *edid, GError **error);
