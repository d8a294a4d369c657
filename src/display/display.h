/* What a TDA9951's display shows: text that scrolls, a clock, indicators and raw segments. */
#pragma once

#include "chip/chip.h"
#include "display/config.h"

enum {
    TDAD_DISPLAY_TEXT_MAX = 1024
}; /* characters */

/* Signal: "changed" (), when what a getter gives may have changed, except by time passing. */
#define TDAD_TYPE_DISPLAY (tdad_display_get_type())
G_DECLARE_FINAL_TYPE(TdadDisplay, tdad_display, TDAD, DISPLAY, GObject)

TdadDisplay *tdad_display_new(const TdadContext *context, TdadChip *chip,
                              const TdadDisplayConfig *config);

/*
 * Blanks the display and switches it off, unless DisplayOnExit=keep is set. The callback runs
 * within a second, whether or not the chip has answered. Its result carries no information.
 */
void tdad_display_prepare_exit_async(TdadDisplay *self, GAsyncReadyCallback callback,
                                     gpointer data);

/* Stops all work, and leaves the chip showing its last picture. Call it before the last unref. */
void tdad_display_close(TdadDisplay *self);

/* Text and indicators stay. A layout with another geometry is not taken; the problem says so. */
void tdad_display_configure(TdadDisplay *self, const TdadDisplayConfig *config);

/* These change what is wanted at once; the chip follows. Empty text brings the display to rest. */
bool tdad_display_show_text(TdadDisplay *self, const char *text, GError **error);
bool tdad_display_set_segments(TdadDisplay *self, size_t offset, const uint8_t *data, size_t length,
                               GError **error);
bool tdad_display_set_indicator(TdadDisplay *self, const char *name, bool lit, GError **error);
bool tdad_display_clear(TdadDisplay *self, GError **error);

/* After one of those has succeeded: waits until the chip has followed. */
void tdad_display_flush_async(TdadDisplay *self, GAsyncReadyCallback callback, gpointer data);
bool tdad_display_flush_finish(GObject *source, GAsyncResult *result, GError **error);

/* NULL, with TDAD_ERROR_NOT_CONFIGURED, where there is no display. */
const TdadLayout *tdad_display_get_layout(TdadDisplay *self, GError **error);
const TdadSegments *tdad_display_get_segments(TdadDisplay *self);
const char *tdad_display_get_text(TdadDisplay *self);

/* Why the display is not as configured, with the remedy; else "". */
const char *tdad_display_get_problem(TdadDisplay *self);
