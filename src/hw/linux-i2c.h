/* Implements TdadI2c with Linux's i2c-dev and libi2c. */
#pragma once

#include "hw/board.h"

/* Opens `address` on the device node `bus`. The errors are those of tdad_board_open_i2c(). */
TdadI2c *tdad_linux_i2c_open(const char *bus, uint8_t address, TdadI2cAccess access,
                             GError **error);
