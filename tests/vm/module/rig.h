/* Declarations shared by the files of the test kernel module. */
#pragma once

#include <linux/miscdevice.h>
#include <linux/platform_device.h>

#include "protocol.h"

extern struct miscdevice rig_relay_device;
extern struct platform_driver rig_i2c_driver;
extern struct platform_driver rig_gpio_driver;
extern const struct attribute_group *rig_binding_groups[];

/*
 * Has the simulator process answer `request`. Returns 0 or a negative errno, which is -ENXIO if no
 * simulator is running.
 */
int rig_relay_ask(struct rig_request *request);

void rig_gpio_set_level(enum rig_line offset, bool high);
int rig_gpio_to_irq(unsigned int offset);

void rig_binding_release_all(void);
