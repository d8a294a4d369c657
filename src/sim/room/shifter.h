/* The parts between the box and its HDMI socket: a TPD12S015A and a PCA9527, both optional. */
#pragma once

#include "sim/chip/chip.h"

/* Signal: "changed" (), when what passes may have changed. */
#define SIM_TYPE_SHIFTER (sim_shifter_get_type())
G_DECLARE_FINAL_TYPE(SimShifter, sim_shifter, SIM, SHIFTER, GObject)

/* Broken rules join the violations of `chip`, whose CEC line runs through these parts. */
SimShifter *sim_shifter_new(TdadClock *clock, SimChip *chip);
void sim_shifter_add_settings(SimShifter *self, SimSettings *settings);

/* CT_HPD, LS_OE or EN. */
TdadLine *sim_shifter_open_line(SimShifter *self, TdadLineRole role, TdadLineMode mode,
                                GError **error);

/* Whether the socket has its 5 V, without which there is no hot plug. */
bool sim_shifter_gives_5v(SimShifter *self);

/* Whether CEC and DDC pass, with hot plug at this level. */
bool sim_shifter_passes(SimShifter *self, bool hotplug);

/* The host starts a transfer on `wires`, "CEC" or "DDC", which is a violation if it is too early.
 */
void sim_shifter_note_traffic(SimShifter *self, const char *wires);
