/* One device on an I2C bus. Errors are G_IO_ERROR; G_IO_ERROR_NOT_FOUND means no acknowledgement.
 */
#pragma once

#include "base/clock.h"

/* The most that an SMBus controller moves in one I2C-block transfer. */
#define TDAD_I2C_BLOCK_MAX 32

#define TDAD_TYPE_I2C (tdad_i2c_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadI2c, tdad_i2c, TDAD, I2C, GObject)

struct _TdadI2cClass {
    GObjectClass parent;
    bool (*read)(TdadI2c *self, uint8_t reg, uint8_t *data, size_t length, GError **error);
    bool (*write)(TdadI2c *self, uint8_t reg, const uint8_t *data, size_t length, GError **error);
    /* Optional. */
    bool (*read_segment)(TdadI2c *self, uint8_t segment, uint8_t reg, uint8_t *data, size_t length,
                         GError **error);
    /* Whether transfers wait for real wires, and may be made from another thread. */
    bool blocks;
};

/* One transfer: write `reg`, repeated START, read up to TDAD_I2C_BLOCK_MAX bytes. */
bool tdad_i2c_read(TdadI2c *self, uint8_t reg, uint8_t *data, size_t length, GError **error);

/* One transfer: write `reg` and up to TDAD_I2C_BLOCK_MAX bytes. */
bool tdad_i2c_write(TdadI2c *self, uint8_t reg, const uint8_t *data, size_t length, GError **error);

/* Like a read, but first writes `segment` to the E-DDC segment pointer with no STOP in between. */
bool tdad_i2c_read_segment(TdadI2c *self, uint8_t segment, uint8_t reg, uint8_t *data,
                           size_t length, GError **error);

/* Runs transfers that may take long: in a thread on a real bus, at once on a simulated one. */
void tdad_i2c_run_task(TdadI2c *self, TdadClock *clock, GTask *task, GTaskThreadFunc work);
