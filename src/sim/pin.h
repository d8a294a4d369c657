/* A simulated digital signal, which the host can open as a GPIO line. */
#pragma once

#include "base/clock.h"
#include "hw/board.h"

/* Signal: "changed" () is emitted immediately, even in the middle of an I2C transfer. */
#define SIM_TYPE_PIN (sim_pin_get_type())
G_DECLARE_FINAL_TYPE(SimPin, sim_pin, SIM, PIN, GObject)

SimPin *sim_pin_new(bool high);
bool sim_pin_is_high(SimPin *self);
void sim_pin_drive(SimPin *self, bool high);

/* Changes the level without emitting "changed", to simulate a lost edge. */
void sim_pin_drive_silently(SimPin *self, bool high);

/*
 * Opens the pin as a GPIO line. An input emits its edges from the main loop, and an output drives
 * the pin. As on Linux, opening a pin that is already open fails with G_IO_ERROR_BUSY.
 */
TdadLine *sim_pin_open(SimPin *self, TdadClock *clock, TdadLineMode mode, GError **error);
