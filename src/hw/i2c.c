/*
 * The abstract TdadI2c class, which checks lengths and passes each call on to its implementation.
 */
#include "hw/i2c.h"

G_DEFINE_ABSTRACT_TYPE(TdadI2c, tdad_i2c, G_TYPE_OBJECT)

static void tdad_i2c_class_init(TdadI2cClass *class)
{
}

static void tdad_i2c_init(TdadI2c *self)
{
}

bool tdad_i2c_read(TdadI2c *self, uint8_t reg, uint8_t *data, size_t length, GError **error)
{
    g_assert(length > 0 && length <= TDAD_I2C_BLOCK_MAX);
    return TDAD_I2C_GET_CLASS(self)->read(self, reg, data, length, error);
}

bool tdad_i2c_read_counted(TdadI2c *self, uint8_t reg, uint8_t data[TDAD_I2C_COUNTED_MAX],
                           GError **error)
{
    const TdadI2cClass *class = TDAD_I2C_GET_CLASS(self);

    if (class->read_counted)
        return class->read_counted(self, reg, data, error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, "the bus cannot do SMBus block reads");
    return false;
}

bool tdad_i2c_write(TdadI2c *self, uint8_t reg, const uint8_t *data, size_t length, GError **error)
{
    g_assert(length > 0 && length <= TDAD_I2C_BLOCK_MAX);
    return TDAD_I2C_GET_CLASS(self)->write(self, reg, data, length, error);
}

bool tdad_i2c_read_segment(TdadI2c *self, uint8_t segment, uint8_t reg, uint8_t *data,
                           size_t length, GError **error)
{
    const TdadI2cClass *class = TDAD_I2C_GET_CLASS(self);

    g_assert(length > 0 && length <= TDAD_I2C_BLOCK_MAX);
    if (class->read_segment)
        return class->read_segment(self, segment, reg, data, length, error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, "the bus has no segment pointer");
    return false;
}

void tdad_i2c_run_task(TdadI2c *self, TdadClock *clock, GTask *task, GTaskThreadFunc work)
{
    if (TDAD_I2C_GET_CLASS(self)->blocks)
        tdad_clock_run_in_thread(clock, task, work);
    else
        work(task, g_task_get_source_object(task), g_task_get_task_data(task),
             g_task_get_cancellable(task));
}
