/* A TDA9951 whose SBY pin may switch the host's supply, so that Standby must be a power-off. */
#pragma once

#include "daemon/features/feature.h"

#define TDAD_TYPE_SUPPLY_CUT (tdad_supply_cut_get_type())
G_DECLARE_FINAL_TYPE(TdadSupplyCut, tdad_supply_cut, TDAD, SUPPLY_CUT, GObject)

/* `parts` has a Standby service, which must be closed in the same turn of the main loop as this. */
TdadSupplyCut *tdad_supply_cut_new(const TdadParts *parts);
void tdad_supply_cut_close(TdadSupplyCut *self);

/* Whether the pin does switch the supply. Otherwise all of this does nothing. */
void tdad_supply_cut_set_wired(TdadSupplyCut *self, bool wired);

/* A shutdown may be near, and an attempt to arm the chip has just ended. */
void tdad_supply_cut_prepare(TdadSupplyCut *self, bool armed);
void tdad_supply_cut_cancel(TdadSupplyCut *self);
