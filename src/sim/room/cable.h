/* The simulated HDMI cable from the box to the TV. It carries hot plug, DDC and CEC. */
#pragma once

#include "sim/chip/chip.h"
#include "sim/room/tv.h"

#define SIM_DDC_ADDRESS 0x50

#define SIM_TYPE_CABLE (sim_cable_get_type())
G_DECLARE_FINAL_TYPE(SimCable, sim_cable, SIM, CABLE, GObject)

/* Creates a cable that is plugged into the TV's input 1.0.0.0. */
SimCable *sim_cable_new(SimWire *wire, SimChip *chip, SimTv *tv);
void sim_cable_add_settings(SimCable *self, SimSettings *settings);

TdadI2c *sim_cable_open_ddc(SimCable *self);

/* Opens the GPIO line for HPD, CT_HPD, LS_OE or EN. */
TdadLine *sim_cable_open_line(SimCable *self, TdadLineRole role, TdadLineMode mode, GError **error);
