/*
 * The simulated level shifters between the box and its HDMI socket: a TPD12S015A and a PCA9527,
 * both optional.
 */
#pragma once

#include "sim/chip/chip.h"

/* Signal: "changed" () is emitted when 5 V, CEC or DDC may have been switched on or off. */
#define SIM_TYPE_SHIFTER (sim_shifter_get_type())
G_DECLARE_FINAL_TYPE(SimShifter, sim_shifter, SIM, SHIFTER, GObject)

/*
 * Creates the shifters for the CEC line of `chip`. When the host breaks a rule of their data
 * sheets, that is added to the chip's log of violations.
 */
SimShifter *sim_shifter_new(TdadClock *clock, SimChip *chip);
void sim_shifter_add_settings(SimShifter *self, SimSettings *settings);

/* Opens the GPIO line for CT_HPD, LS_OE or EN. */
TdadLine *sim_shifter_open_line(SimShifter *self, TdadLineRole role, TdadLineMode mode,
                                GError **error);

/* Returns true if the socket supplies 5 V, without which the TV cannot raise hot plug. */
bool sim_shifter_gives_5v(SimShifter *self);

/* Returns true if CEC and DDC pass while hot plug is at the given level. */
bool sim_shifter_passes(SimShifter *self, bool hotplug);

/*
 * Call when the host starts a transfer on `wires` ("CEC" or "DDC"). Records a violation if a
 * shifter is off or still starting.
 */
void sim_shifter_note_traffic(SimShifter *self, const char *wires);
