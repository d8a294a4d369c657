/* The display at the other end of the cable: whether it is there, and its EDID. */
#pragma once

#include "base/context.h"
#include "port/edid-probe.h"

/*
 * Signals:
 *   "changed" ()                   Anything that the getters return may have changed.
 *   "looked" (const TdadEdidProbe *)    A look has ended, with hot plug steady throughout.
 */
#define TDAD_TYPE_SINK (tdad_sink_get_type())
G_DECLARE_FINAL_TYPE(TdadSink, tdad_sink, TDAD, SINK, GObject)

/* The DDC bus counts as cut off until tdad_sink_set_ddc_usable(). */
TdadSink *tdad_sink_new(const TdadContext *context, TdadBoard *board, TdadPortConfig *config);
void tdad_sink_close(TdadSink *self);

/* Looks once hot plug has been steady for the debounce time, or at once if `now`. */
void tdad_sink_probe_again(TdadSink *self, bool now);

/* A look that is under way runs to its end. */
void tdad_sink_set_ddc_usable(TdadSink *self, bool usable);
bool tdad_sink_is_using_ddc(TdadSink *self);

/* Whether to keep on asking a display that has failed to give its EDID. */
void tdad_sink_set_keep_retrying(TdadSink *self, bool insistent);

/* The hot-plug signal as last seen, not debounced. */
TdadHotplug tdad_sink_get_level(TdadSink *self);

/* Why the hot-plug line cannot be read; else NULL. */
const GError *tdad_sink_get_line_failure(TdadSink *self);

/* The result of a look that starts after this call. */
void tdad_sink_read_async(TdadSink *self, GAsyncReadyCallback callback, gpointer data);
GBytes *tdad_sink_read_finish(TdadSink *self, GAsyncResult *result, GError **error);
