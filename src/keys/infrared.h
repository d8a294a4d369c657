/* The TDA9951's infrared receiver: raw frames, and the presses, repeats and releases in them. */
#pragma once

#include "chip/chip.h"
#include "input/input.h"
#include "keys/infrared-config.h"

/*
 * Signals:
 *   "received" (const TdadIrCode *, int64_t usec)
 *   "changed" ()    The protocols or the keymap may have changed.
 */
#define TDAD_TYPE_INFRARED (tdad_infrared_get_type())
G_DECLARE_FINAL_TYPE(TdadInfrared, tdad_infrared, TDAD, INFRARED, GObject)

TdadInfrared *tdad_infrared_new(const TdadContext *context, TdadChip *chip, TdadInput *input,
                                const TdadInfraredConfig *config);

/* The settings in force. Clients can switch protocols, so these may differ from the file's. */
const TdadInfraredConfig *tdad_infrared_get_config(TdadInfrared *self);
void tdad_infrared_configure(TdadInfrared *self, const TdadInfraredConfig *config);
void tdad_infrared_set_protocols(TdadInfrared *self, TdadIrProtocols protocols);
