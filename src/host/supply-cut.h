/*
 * Handles boards on which the TDA9951's SBY pin switches off the host's supply. There, entering
 * Standby must be an orderly power-off of the host.
 */
#pragma once

#include "host/parts.h"

#define TDAD_TYPE_SUPPLY_CUT (tdad_supply_cut_get_type())
G_DECLARE_FINAL_TYPE(TdadSupplyCut, tdad_supply_cut, TDAD, SUPPLY_CUT, GObject)

/* Creates the object. `parts` must include the RTC and Standby services. */
TdadSupplyCut *tdad_supply_cut_new(const TdadHostParts *parts);

/* Stops using the services. The Standby service must be closed in the same main loop iteration. */
void tdad_supply_cut_close(TdadSupplyCut *self);

/*
 * Sets whether SBY switches the supply (StandbyCutsPower=). If it does not, this object writes no
 * file for tdad-shutdown and does not change how Standby is entered.
 */
void tdad_supply_cut_set_wired(TdadSupplyCut *self, bool wired);

/*
 * Writes the wake note if `armed` is true, and removes it otherwise. The wake note is the file that
 * tells tdad-shutdown that the chip can wake the box. Call it before a possible shutdown, after
 * trying to set the chip's wake triggers and alarm.
 */
void tdad_supply_cut_prepare(TdadSupplyCut *self, bool armed);

/* Removes the wake note, because the shutdown is not going to happen. */
void tdad_supply_cut_cancel(TdadSupplyCut *self);
