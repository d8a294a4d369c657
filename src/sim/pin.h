/* One electrical level in the simulated box, and the GPIO line through which the host has it. */
#pragma once

#include "base/clock.h"
#include "hw/board.h"

/* Signal: "changed" (), at once, which may be in the middle of an I2C transfer. */
#define SIM_TYPE_PIN (sim_pin_get_type())
G_DECLARE_FINAL_TYPE(SimPin, sim_pin, SIM, PIN, GObject)

SimPin *sim_pin_new(bool high);
bool sim_pin_is_high(SimPin *self);
void sim_pin_drive(SimPin *self, bool high);

/* Changes the level without the signal: an edge that goes missing. */
void sim_pin_drive_silently(SimPin *self, bool high);

/*
 * An input emits its edges from the main loop; an output drives the pin. As on Linux, a pin has one
 * user at a time, and the next gets G_IO_ERROR_BUSY.
 */
TdadLine *sim_pin_open(SimPin *self, TdadClock *clock, TdadLineMode mode, GError **error);
