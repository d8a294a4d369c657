/* I2C adapters that pass each transfer to the simulator process. */
#include <linux/i2c.h>
#include <linux/module.h>

#include "rig.h"

#define BASIC_FUNCTIONS (I2C_FUNC_SMBUS_QUICK | I2C_FUNC_SMBUS_BYTE | I2C_FUNC_SMBUS_BYTE_DATA)

static char *adapter_kind = "i2c";
module_param_named(adapter, adapter_kind, charp, 0644);
MODULE_PARM_DESC(adapter, "What an adapter can do from its next probe: i2c, smbus or basic");

struct controller {
    struct i2c_adapter adapter;
    /*
     * This adapter is never registered. It only lets the I2C core turn SMBus calls into messages.
     */
    struct i2c_adapter wire;
    u32 functions;
    bool removed;
};

/* Copies the bytes that were read. A bad count is refused as i2c-algo-bit refuses it. */
static int take_read(struct i2c_msg *message, const struct rig_message *answer)
{
    if (message->flags & I2C_M_RECV_LEN) {
        const u8 count = answer->data[0];

        if (count == 0 || count > I2C_SMBUS_BLOCK_MAX)
            return -EPROTO;
        if (message->len + count > RIG_MESSAGE_BYTES_MAX)
            return -EMSGSIZE;
        message->len += count;
    }
    memcpy(message->buf, answer->data, message->len);
    return 0;
}

static int transfer(struct i2c_adapter *adapter, struct i2c_msg *messages, int count)
{
    const struct controller *controller = adapter->algo_data;
    struct rig_request *request;
    int error;

    if (READ_ONCE(controller->removed))
        return -ENODEV;
    request = kzalloc(sizeof *request, GFP_KERNEL);
    if (!request)
        return -ENOMEM;
    request->kind = RIG_TRANSFER;
    request->target = adapter->nr;
    request->count = count;
    for (int i = 0; i < count; i++) {
        struct rig_message *message = &request->messages[i];

        message->address = messages[i].addr;
        message->is_read = !!(messages[i].flags & I2C_M_RD);
        message->is_counted = !!(messages[i].flags & I2C_M_RECV_LEN);
        message->length = messages[i].len;
        if (!message->is_read)
            memcpy(message->data, messages[i].buf, messages[i].len);
    }
    error = rig_relay_ask(request);
    for (int i = 0; i < count && !error; i++) {
        if (messages[i].flags & I2C_M_RD)
            error = take_read(&messages[i], &request->messages[i]);
    }
    kfree(request);
    return error ? error : count;
}

static u32 function_of(int size)
{
    switch (size) {
    case I2C_SMBUS_QUICK:
    case I2C_SMBUS_BYTE:
    case I2C_SMBUS_BYTE_DATA:
        return BASIC_FUNCTIONS;
    case I2C_SMBUS_I2C_BLOCK_DATA:
        return I2C_FUNC_SMBUS_I2C_BLOCK;
    default:
        return 0;
    }
}

static int smbus_transfer(struct i2c_adapter *adapter, u16 address, unsigned short flags,
                          char direction, u8 command, int size, union i2c_smbus_data *data)
{
    struct controller *controller = container_of(adapter, struct controller, adapter);

    if (!(controller->functions & function_of(size)))
        return -EOPNOTSUPP;
    return __i2c_smbus_xfer(&controller->wire, address, flags, direction, command, size, data);
}

static u32 functionality(struct i2c_adapter *adapter)
{
    const struct controller *controller = adapter->algo_data;

    return controller->functions;
}

static const struct i2c_algorithm plain_algorithm = {
    .master_xfer = transfer,
    .functionality = functionality,
};

static const struct i2c_algorithm smbus_algorithm = {
    .smbus_xfer = smbus_transfer,
    .functionality = functionality,
};

/* With these limits, the I2C core refuses transfers that would not fit in a struct rig_request. */
static const struct i2c_adapter_quirks limits = {
    .max_num_msgs = RIG_MESSAGES_MAX,
    .max_read_len = RIG_MESSAGE_BYTES_MAX,
    .max_write_len = RIG_MESSAGE_BYTES_MAX,
};

static u32 chosen_functions(void)
{
    if (sysfs_streq(adapter_kind, "i2c"))
        return I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL | I2C_FUNC_SMBUS_READ_BLOCK_DATA;
    if (sysfs_streq(adapter_kind, "smbus"))
        return BASIC_FUNCTIONS | I2C_FUNC_SMBUS_I2C_BLOCK;
    return sysfs_streq(adapter_kind, "basic") ? BASIC_FUNCTIONS : 0;
}

static int rig_i2c_probe(struct platform_device *device)
{
    struct controller *controller = devm_kzalloc(&device->dev, sizeof *controller, GFP_KERNEL);
    struct i2c_adapter *adapter;

    if (!controller)
        return -ENOMEM;
    controller->functions = chosen_functions();
    if (!controller->functions)
        return dev_err_probe(&device->dev, -EINVAL, "adapter must be i2c, smbus or basic\n");

    controller->wire.algo = &plain_algorithm;
    controller->wire.algo_data = controller;
    controller->wire.quirks = &limits;
    controller->wire.nr = device->id;

    adapter = &controller->adapter;
    *adapter = controller->wire;
    adapter->owner = THIS_MODULE;
    adapter->dev.parent = &device->dev;
    strscpy(adapter->name, dev_name(&device->dev), sizeof adapter->name);
    if (!(controller->functions & I2C_FUNC_I2C))
        adapter->algo = &smbus_algorithm;
    platform_set_drvdata(device, controller);
    return i2c_add_numbered_adapter(adapter);
}

/*
 * Like a USB adapter that is pulled: transfers fail, and this waits until nobody has /dev/i2c-N
 * open.
 */
static int rig_i2c_remove(struct platform_device *device)
{
    struct controller *controller = platform_get_drvdata(device);

    WRITE_ONCE(controller->removed, true);
    i2c_del_adapter(&controller->adapter);
    return 0;
}

struct platform_driver rig_i2c_driver = {
    .driver.name = RIG_DEVICE_NAME "-i2c",
    .probe = rig_i2c_probe,
    .remove = rig_i2c_remove,
};
