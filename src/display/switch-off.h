/* Switches a TDA9951's display off without leaving a segment lit. */
#pragma once

#include "chip/chip.h"

/*
 * Overwrites the chip's display memory with zeros, and then clears the VFD bit of CCR. If the chip
 * does not confirm the zeros, the operation fails and the display keeps running: a multiplexed
 * display that is stopped with segments lit can be damaged (section 8.12.5).
 */
void tdad_display_switch_off_async(TdadChip *chip, GCancellable *cancellable,
                                   GAsyncReadyCallback callback, gpointer data);
bool tdad_display_switch_off_finish(GAsyncResult *result, GError **error);
