/*
 * The interface to one device on an I2C bus. Errors are in G_IO_ERROR; G_IO_ERROR_NOT_FOUND means
 * that the device did not acknowledge.
 */
#pragma once

#include "base/clock.h"

/* The largest number of bytes that an SMBus controller can move in one I2C-block transfer. */
#define TDAD_I2C_BLOCK_MAX 32

/* The size of the buffer for a counted read: the count, and the most bytes that may follow it. */
#define TDAD_I2C_COUNTED_MAX (1 + TDAD_I2C_BLOCK_MAX)

#define TDAD_TYPE_I2C (tdad_i2c_get_type())
G_DECLARE_DERIVABLE_TYPE(TdadI2c, tdad_i2c, TDAD, I2C, GObject)

struct _TdadI2cClass {
    GObjectClass parent;
    bool (*read)(TdadI2c *self, uint8_t reg, uint8_t *data, size_t length, GError **error);
    bool (*write)(TdadI2c *self, uint8_t reg, const uint8_t *data, size_t length, GError **error);
    /* NULL if the implementation does not support counted reads. */
    bool (*read_counted)(TdadI2c *self, uint8_t reg, uint8_t data[TDAD_I2C_COUNTED_MAX],
                         GError **error);
    /* NULL if the implementation does not support E-DDC segments. */
    bool (*read_segment)(TdadI2c *self, uint8_t segment, uint8_t reg, uint8_t *data, size_t length,
                         GError **error);
    /* True if transfers block on real hardware. They may then be made from another thread. */
    bool blocks;
};

/*
 * Writes `reg`, sends a repeated START, and reads up to TDAD_I2C_BLOCK_MAX bytes, all in one
 * transfer.
 */
bool tdad_i2c_read(TdadI2c *self, uint8_t reg, uint8_t *data, size_t length, GError **error);

/*
 * Makes an SMBus block read: writes `reg`, sends a repeated START, reads a count into data[0], and
 * then reads that many more bytes, all in one transfer.
 *
 * G_IO_ERROR_NOT_SUPPORTED means that the controller cannot do this, and that nothing was read.
 * G_IO_ERROR_INVALID_DATA means that the count was 0 or above TDAD_I2C_BLOCK_MAX. Some controllers
 * report such a count as 1 instead, and some leave the bus stuck after it, so make this read only
 * when the device is known to have data.
 */
bool tdad_i2c_read_counted(TdadI2c *self, uint8_t reg, uint8_t data[TDAD_I2C_COUNTED_MAX],
                           GError **error);

/* Writes `reg` followed by up to TDAD_I2C_BLOCK_MAX bytes, in one transfer. */
bool tdad_i2c_write(TdadI2c *self, uint8_t reg, const uint8_t *data, size_t length, GError **error);

/*
 * Like tdad_i2c_read(), but first writes `segment` to the E-DDC segment pointer, with no STOP in
 * between. This reaches EDID data beyond the first 256 bytes.
 */
bool tdad_i2c_read_segment(TdadI2c *self, uint8_t segment, uint8_t reg, uint8_t *data,
                           size_t length, GError **error);

/*
 * Runs `work`, which may make slow transfers. It runs in a thread on a real bus, and immediately on
 * a simulated one.
 */
void tdad_i2c_run_task(TdadI2c *self, TdadClock *clock, GTask *task, GTaskThreadFunc work);
