/* The simulated I2C bus between the host and the chip. It logs transfers and injects faults. */
#pragma once

#include "hw/board.h"
#include "sim/chip/chip.h"

#define SIM_TYPE_BUS (sim_bus_get_type())
G_DECLARE_FINAL_TYPE(SimBus, sim_bus, SIM, BUS, GObject)

SimBus *sim_bus_new(TdadClock *clock, SimChip *chip, uint8_t address);
void sim_bus_add_settings(SimBus *self, SimSettings *settings);
SimLog *sim_bus_get_log(SimBus *self);

/*
 * Opens a device on the bus. As on Linux, any address can be opened, but only transfers to the
 * chip's address are acknowledged.
 */
TdadI2c *sim_bus_open(SimBus *self, uint8_t address, TdadI2cAccess access, GError **error);
