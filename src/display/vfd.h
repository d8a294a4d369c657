/* Keeps the chip's display memory up to date, and sends only the bytes that have changed. */
#pragma once

#include "chip/chip.h"
#include "display/layout.h"

/* Signal: "changed" () is emitted when the result of tdad_vfd_get_problem() changes. */
#define TDAD_TYPE_VFD (tdad_vfd_get_type())
G_DECLARE_FINAL_TYPE(TdadVfd, tdad_vfd, TDAD, VFD, GObject)

/* Switches the display on, and configures it with the layout's geometry. It starts blank. */
TdadVfd *tdad_vfd_new(const TdadContext *context, TdadChip *chip, const TdadLayout *layout);

/* Fails all pending flushes and stops sending. Call it before the last unref. */
void tdad_vfd_close(TdadVfd *self);

/*
 * Sets whether the bits of each byte are reversed for the chip, from the next tdad_vfd_show() on.
 */
void tdad_vfd_set_msb_first(TdadVfd *self, bool msb_first);

/* Sets the segments to show, replacing earlier ones even if they have not been sent yet. */
void tdad_vfd_show(TdadVfd *self, const TdadSegments *segments);

/*
 * Completes when the chip holds the current segments or newer ones. If it fails, the segments are
 * still sent once that is possible.
 */
void tdad_vfd_flush_async(TdadVfd *self, GAsyncReadyCallback callback, gpointer data);
bool tdad_vfd_flush_finish(TdadVfd *self, GAsyncResult *result, GError **error);

/* Returns why the chip refused the layout, or "". */
const char *tdad_vfd_get_problem(TdadVfd *self);
