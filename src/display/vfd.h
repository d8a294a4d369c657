/* Keeps the chip's display memory equal to what is wanted, with as little traffic as that takes. */
#pragma once

#include "chip/chip.h"
#include "display/layout.h"

/* Signal: "changed" (), when the problem has. */
#define TDAD_TYPE_VFD (tdad_vfd_get_type())
G_DECLARE_FINAL_TYPE(TdadVfd, tdad_vfd, TDAD, VFD, GObject)

/* Switches the display on, and configures it with the layout's geometry. It starts blank. */
TdadVfd *tdad_vfd_new(const TdadContext *context, TdadChip *chip, const TdadLayout *layout);

/* Fails those who wait, and sends no more. Call it before dropping the object. */
void tdad_vfd_close(TdadVfd *self);

/* Sets whether the bits of each byte are reversed for the chip, from the next tdad_vfd_show() on.
 */
void tdad_vfd_set_msb_first(TdadVfd *self, bool msb_first);

/* Replaces whatever was wanted before, sent or not. */
void tdad_vfd_show(TdadVfd *self, const TdadSegments *segments);

/*
 * Waits until the chip has what is wanted now, or something newer. After a failure it is still
 * wanted, and is sent once that is possible.
 */
void tdad_vfd_flush_async(TdadVfd *self, GAsyncReadyCallback callback, gpointer data);
bool tdad_vfd_flush_finish(TdadVfd *self, GAsyncResult *result, GError **error);

/* Why the chip has refused this display; else "". */
const char *tdad_vfd_get_problem(TdadVfd *self);
