/* The content of a TDA9951's display: scrolling text, the time, indicators and raw segments. */
#pragma once

#include "chip/chip.h"
#include "display/config.h"

enum {
    /* The longest text, in characters. */
    TDAD_DISPLAY_TEXT_MAX = 1024
};

/*
 * Signal: "changed" () is emitted when the result of a getter may have changed, but not when the
 * text scrolls or the displayed time advances.
 */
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

/*
 * Applies new settings, keeping the text and the indicators. A layout with another geometry is not
 * applied, and tdad_display_get_problem() says so.
 */
void tdad_display_configure(TdadDisplay *self, const TdadDisplayConfig *config);

/*
 * These change the content at once, and the chip is updated in the background. An empty text shows
 * the idle content: the time, or nothing.
 */
bool tdad_display_show_text(TdadDisplay *self, const char *text, GError **error);
bool tdad_display_set_segments(TdadDisplay *self, size_t offset, const uint8_t *data, size_t length,
                               GError **error);
bool tdad_display_set_indicator(TdadDisplay *self, const char *name, bool lit, GError **error);
bool tdad_display_clear(TdadDisplay *self, GError **error);

/*
 * Completes when the chip shows the content. Call it only after one of the functions above has
 * succeeded.
 */
void tdad_display_flush_async(TdadDisplay *self, GAsyncReadyCallback callback, gpointer data);
bool tdad_display_flush_finish(GObject *source, GAsyncResult *result, GError **error);

/* Returns the layout, or NULL with TDAD_ERROR_NOT_CONFIGURED if no display is configured. */
const TdadLayout *tdad_display_get_layout(TdadDisplay *self, GError **error);
const TdadSegments *tdad_display_get_segments(TdadDisplay *self);
const char *tdad_display_get_text(TdadDisplay *self);

/* Returns why the display does not work as configured, with the remedy, or "". */
const char *tdad_display_get_problem(TdadDisplay *self);
