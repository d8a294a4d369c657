/*
 * Talks to an I2C device through i2c-dev. It uses I2C-block transfers, which also work on
 * controllers that support only SMBus.
 */
#include "hw/linux-i2c.h"

#include <errno.h>
#include <fcntl.h>
#include <i2c/smbus.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum {
    SEGMENT_POINTER_ADDRESS = 0x30
};

G_DECLARE_FINAL_TYPE(TdadLinuxI2c, tdad_linux_i2c, TDAD, LINUX_I2C, TdadI2c)

struct _TdadLinuxI2c {
    TdadI2c parent;
    int fd;
    char *bus;
    uint8_t address;
    bool has_block_read;
};

G_DEFINE_FINAL_TYPE(TdadLinuxI2c, tdad_linux_i2c, TDAD_TYPE_I2C)

static bool fail_transfer(const TdadLinuxI2c *self, int cause, GError **error)
{
    /*
     * The kernel's convention for a missing acknowledgement is ENXIO, but some drivers, such as
     * bcm2835's, return EREMOTEIO.
     */
    if (cause == ENXIO || cause == EREMOTEIO)
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "nothing answers at 0x%02x on %s",
                    self->address, self->bus);
    else
        g_set_error(error, G_IO_ERROR, g_io_error_from_errno(cause),
                    "a transfer to 0x%02x on %s failed: %s", self->address, self->bus,
                    g_strerror(cause));
    return false;
}

static bool read_block(TdadI2c *i2c, uint8_t reg, uint8_t *data, size_t length, GError **error)
{
    const TdadLinuxI2c *self = TDAD_LINUX_I2C(i2c);
    const int32_t result = i2c_smbus_read_i2c_block_data(self->fd, reg, (uint8_t)length, data);

    return result == (int32_t)length || fail_transfer(self, result < 0 ? -result : EIO, error);
}

static bool read_counted(TdadI2c *i2c, uint8_t reg, uint8_t data[TDAD_I2C_COUNTED_MAX],
                         GError **error)
{
    const TdadLinuxI2c *self = TDAD_LINUX_I2C(i2c);
    union i2c_smbus_data answer = {.block = {0}};
    int32_t result = -EOPNOTSUPP;

    /*
     * The kernel does not check the controller's abilities. A driver that lacks this one, such as
     * bcm2835's, would read the count alone and report success.
     */
    if (self->has_block_read)
        result = i2c_smbus_access(self->fd, I2C_SMBUS_READ, reg, I2C_SMBUS_BLOCK_DATA, &answer);
    if (result == -EOPNOTSUPP) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                    "the controller of %s cannot do SMBus block reads", self->bus);
        return false;
    }
    if (result < 0 && result != -EPROTO)
        return fail_transfer(self, -result, error);
    if (result < 0 || answer.block[0] == 0 || answer.block[0] > TDAD_I2C_BLOCK_MAX) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                    "0x%02x on %s sent a count that is not from 1 to %d", self->address, self->bus,
                    TDAD_I2C_BLOCK_MAX);
        return false;
    }
    memcpy(data, answer.block, 1U + answer.block[0]);
    return true;
}

static bool write_block(TdadI2c *i2c, uint8_t reg, const uint8_t *data, size_t length,
                        GError **error)
{
    const TdadLinuxI2c *self = TDAD_LINUX_I2C(i2c);
    const int32_t result = i2c_smbus_write_i2c_block_data(self->fd, reg, (uint8_t)length, data);

    return result >= 0 || fail_transfer(self, -result, error);
}

static bool read_segment(TdadI2c *i2c, uint8_t segment, uint8_t reg, uint8_t *data, size_t length,
                         GError **error)
{
    const TdadLinuxI2c *self = TDAD_LINUX_I2C(i2c);
    struct i2c_msg messages[] = {
        {.addr = SEGMENT_POINTER_ADDRESS, .len = 1, .buf = &segment},
        {.addr = self->address, .len = 1, .buf = &reg},
        {.addr = self->address, .flags = I2C_M_RD, .len = (uint16_t)length, .buf = data},
    };
    struct i2c_rdwr_ioctl_data transfer = {.msgs = messages, .nmsgs = G_N_ELEMENTS(messages)};
    const int done = ioctl(self->fd, I2C_RDWR, &transfer);

    return done == G_N_ELEMENTS(messages) || fail_transfer(self, done < 0 ? errno : EIO, error);
}

static void finalize(GObject *object)
{
    TdadLinuxI2c *self = TDAD_LINUX_I2C(object);

    if (self->fd >= 0)
        close(self->fd);
    g_free(self->bus);
    G_OBJECT_CLASS(tdad_linux_i2c_parent_class)->finalize(object);
}

static void tdad_linux_i2c_class_init(TdadLinuxI2cClass *class)
{
    TdadI2cClass *i2c = TDAD_I2C_CLASS(class);

    G_OBJECT_CLASS(class)->finalize = finalize;
    i2c->read = read_block;
    i2c->read_counted = read_counted;
    i2c->write = write_block;
    i2c->read_segment = read_segment;
    i2c->blocks = true;
}

static void tdad_linux_i2c_init(TdadLinuxI2c *self)
{
}

static bool open_adapter(TdadLinuxI2c *self, GError **error)
{
    unsigned long abilities = 0;

    self->fd = open(self->bus, O_RDWR | O_CLOEXEC | O_NOCTTY | O_NONBLOCK);
    if (self->fd < 0) {
        const int cause = errno;

        g_set_error(error, G_IO_ERROR, g_io_error_from_errno(cause), "cannot open %s: %s; %s",
                    self->bus, g_strerror(cause),
                    cause == EACCES || cause == EPERM
                        ? "give this user read and write access to it"
                        : "load the i2c-dev module, and see `i2cdetect -l` for the buses");
        return false;
    }
    if (ioctl(self->fd, I2C_FUNCS, &abilities) < 0) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                    "%s is not an I2C bus; name one like /dev/i2c-1", self->bus);
        return false;
    }
    if ((abilities & I2C_FUNC_SMBUS_I2C_BLOCK) != I2C_FUNC_SMBUS_I2C_BLOCK) {
        g_set_error(error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                    "the controller of %s cannot do I2C-block transfers; use another bus",
                    self->bus);
        return false;
    }
    self->has_block_read = (abilities & I2C_FUNC_SMBUS_READ_BLOCK_DATA) != 0;
    return true;
}

static bool select_address(const TdadLinuxI2c *self, GError **error)
{
    if (ioctl(self->fd, I2C_SLAVE, (unsigned long)self->address) == 0)
        return true;
    if (errno != EBUSY)
        return fail_transfer(self, errno, error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_BUSY,
                "a kernel driver (tda9950 or tda998x?) holds 0x%02x on %s; unbind it first",
                self->address, self->bus);
    return false;
}

/*
 * Locks the address by locking the byte at that offset in the device node. Closing the descriptor
 * releases the lock.
 */
static bool lock_address(const TdadLinuxI2c *self, GError **error)
{
    struct flock byte = {
        .l_type = F_WRLCK, .l_whence = SEEK_SET, .l_start = self->address, .l_len = 1};

    if (fcntl(self->fd, F_OFD_SETLK, &byte) == 0)
        return true;
    if (errno != EAGAIN && errno != EACCES)
        return fail_transfer(self, errno, error);
    g_set_error(error, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE,
                "another tdad owns the chip at 0x%02x on %s; stop it, or use it as a client",
                self->address, self->bus);
    return false;
}

TdadI2c *tdad_linux_i2c_open(const char *bus, uint8_t address, TdadI2cAccess access, GError **error)
{
    g_autoptr(TdadLinuxI2c) self = g_object_new(tdad_linux_i2c_get_type(), NULL);

    self->bus = g_strdup(bus);
    self->address = address;
    if (!open_adapter(self, error) || !select_address(self, error) ||
        (access == TDAD_I2C_EXCLUSIVE && !lock_address(self, error)))
        return NULL;
    return TDAD_I2C(g_steal_pointer(&self));
}
