/* The TDA9951's infrared receiver. It reports raw frames, and turns them into key events. */
#pragma once

#include "chip/chip.h"
#include "input/input.h"
#include "keys/infrared-config.h"

/*
 * Signals:
 *   "received" (const TdadIrCode *, int64_t usec)
 *       A frame of an enabled protocol has arrived.
 *   "changed" ()
 *       The protocols or the keymap may have changed.
 */
#define TDAD_TYPE_INFRARED (tdad_infrared_get_type())
G_DECLARE_FINAL_TYPE(TdadInfrared, tdad_infrared, TDAD, INFRARED, GObject)

TdadInfrared *tdad_infrared_new(const TdadContext *context, TdadChip *chip, TdadInput *input,
                                const TdadInfraredConfig *config);

/* Returns the active settings. They may differ from the file, as clients can switch protocols. */
const TdadInfraredConfig *tdad_infrared_get_config(TdadInfrared *self);

/* Replaces all settings with a copy of `config`. */
void tdad_infrared_configure(TdadInfrared *self, const TdadInfraredConfig *config);

/* Enables these protocols and disables the others. */
void tdad_infrared_set_protocols(TdadInfrared *self, TdadIrProtocols protocols);
