/*
 * A kernel module for tests only: a board (the "rig") whose I2C buses and GPIO lines are served by
 * a user-space process, the simulator.
 */
#include <linux/module.h>

#include "rig.h"

static struct platform_driver *const drivers[] = {&rig_gpio_driver, &rig_i2c_driver};

/* Platform devices, so that a test can take each away and bring it back through sysfs. */
static const struct platform_device_info parts[] = {
    {.name = RIG_DEVICE_NAME "-gpio", .id = PLATFORM_DEVID_NONE},
    {.name = RIG_DEVICE_NAME "-i2c", .id = RIG_BUS_BOX},
    {.name = RIG_DEVICE_NAME "-i2c", .id = RIG_BUS_DDC},
    {.name = RIG_DEVICE_NAME "-i2c", .id = RIG_BUS_TV},
};
static struct platform_device *devices[ARRAY_SIZE(parts)];

static void remove_board(void)
{
    for (size_t i = 0; i < ARRAY_SIZE(parts); i++)
        platform_device_unregister(devices[i]);
    platform_unregister_drivers(drivers, ARRAY_SIZE(drivers));
}

static int __init rig_init(void)
{
    int error = platform_register_drivers(drivers, ARRAY_SIZE(drivers));

    if (error)
        return error;
    for (size_t i = 0; i < ARRAY_SIZE(parts) && !error; i++) {
        devices[i] = platform_device_register_full(&parts[i]);
        error = PTR_ERR_OR_ZERO(devices[i]);
    }
    if (!error)
        error = misc_register(&rig_relay_device);
    if (error)
        remove_board();
    return error;
}

static void __exit rig_exit(void)
{
    misc_deregister(&rig_relay_device);
    rig_binding_release_all();
    remove_board();
}

module_init(rig_init);
module_exit(rig_exit);

MODULE_DESCRIPTION("I2C and GPIO served by a process, for tdad's tests");
MODULE_LICENSE("Dual MIT/GPL");
