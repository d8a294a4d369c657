/* The sysfs files that bind Linux's tda9950 driver to a chip, as board support code would. */
#include <linux/i2c.h>
#include <media/cec-notifier.h>

#include "rig.h"

struct binding {
    struct i2c_client *client;
    /* This notifier is the only way to give the driver a physical address. */
    struct cec_notifier *notifier;
};

static struct binding bindings[RIG_BUS_END];
static DEFINE_MUTEX(lock);

static void release(struct binding *binding)
{
    cec_notifier_conn_unregister(binding->notifier);
    i2c_unregister_device(binding->client);
    *binding = (struct binding){};
}

static int attach(unsigned int bus, unsigned int address, unsigned int line)
{
    struct i2c_board_info info = {I2C_BOARD_INFO("tda9950", address), .irq = rig_gpio_to_irq(line)};
    struct binding *binding = &bindings[bus];
    struct i2c_adapter *adapter;
    struct i2c_client *client;

    if (binding->client)
        return -EBUSY;
    if (info.irq < 0)
        return info.irq;
    adapter = i2c_get_adapter(bus);
    if (!adapter)
        return -ENODEV;
    client = i2c_new_client_device(adapter, &info);
    i2c_put_adapter(adapter);
    if (IS_ERR(client))
        return PTR_ERR(client);

    binding->client = client;
    binding->notifier = cec_notifier_conn_register(&client->dev, NULL, NULL);
    if (client->dev.driver && binding->notifier)
        return 0;
    release(binding);
    return -ENXIO;
}

/* Takes "BUS ADDRESS LINE", with the address in hex. */
static ssize_t attach_store(struct device *device, struct device_attribute *attribute,
                            const char *text, size_t size)
{
    unsigned int bus, address, line;
    int error;

    if (sscanf(text, "%u %x %u", &bus, &address, &line) != 3 || bus >= RIG_BUS_END)
        return -EINVAL;
    mutex_lock(&lock);
    error = attach(bus, address, line);
    mutex_unlock(&lock);
    return error ? error : size;
}

/* Takes "BUS". */
static ssize_t detach_store(struct device *device, struct device_attribute *attribute,
                            const char *text, size_t size)
{
    unsigned int bus;

    if (kstrtouint(text, 10, &bus) || bus >= RIG_BUS_END)
        return -EINVAL;
    mutex_lock(&lock);
    release(&bindings[bus]);
    mutex_unlock(&lock);
    return size;
}

/* Takes "BUS A.B.C.D". */
static ssize_t physical_address_store(struct device *device, struct device_attribute *attribute,
                                      const char *text, size_t size)
{
    unsigned int bus, a, b, c, d;
    struct cec_notifier *notifier;

    if (sscanf(text, "%u %1x.%1x.%1x.%1x", &bus, &a, &b, &c, &d) != 5 || bus >= RIG_BUS_END)
        return -EINVAL;
    mutex_lock(&lock);
    notifier = bindings[bus].notifier;
    if (notifier)
        cec_notifier_set_phys_addr(notifier, a << 12 | b << 8 | c << 4 | d);
    mutex_unlock(&lock);
    return notifier ? size : -ENODEV;
}

static DEVICE_ATTR_WO(attach);
static DEVICE_ATTR_WO(detach);
static DEVICE_ATTR_WO(physical_address);

static struct attribute *attributes[] = {
    &dev_attr_attach.attr,
    &dev_attr_detach.attr,
    &dev_attr_physical_address.attr,
    NULL,
};
static const struct attribute_group group = {.attrs = attributes};
const struct attribute_group *rig_binding_groups[] = {&group, NULL};

void rig_binding_release_all(void)
{
    for (int bus = 0; bus < RIG_BUS_END; bus++)
        release(&bindings[bus]);
}
