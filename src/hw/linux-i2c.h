/* An I2C device through i2c-dev and libi2c. */
#pragma once

#include "hw/board.h"

TdadI2c *tdad_linux_i2c_open(const char *bus, uint8_t address, TdadI2cAccess access,
                             GError **error);
