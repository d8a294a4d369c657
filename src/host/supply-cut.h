/* A TDA9951 whose SBY pin may switch the host's supply, so that Standby must be a power-off. */
#pragma once

#include "daemon/features/feature.h"

#define TDAD_TYPE_POWER_CUT (tdad_power_cut_get_type())
G_DECLARE_FINAL_TYPE(TdadPowerCut, tdad_power_cut, TDAD, POWER_CUT, GObject)

/* `parts` has a Standby service, which must be closed in the same turn of the main loop as this. */
TdadPowerCut *tdad_power_cut_new(const TdadParts *parts);
void tdad_power_cut_close(TdadPowerCut *self);

/* Whether the pin does switch the supply. Otherwise all of this does nothing. */
void tdad_power_cut_set_wired(TdadPowerCut *self, bool wired);

/* A shutdown may be near, and an attempt to arm the chip has just ended. */
void tdad_power_cut_prepare(TdadPowerCut *self, bool armed);
void tdad_power_cut_call_off(TdadPowerCut *self);
