/*
 * Tracks the display at the other end of the HDMI cable (the sink): its hot-plug signal and EDID.
 */
#pragma once

#include "base/context.h"
#include "port/edid-probe.h"

/*
 * Signals:
 *   "changed" ()
 *       Anything that the getters return may have changed.
 *   "probed" (const TdadEdidProbe *)
 *       A probe has ended, and hot plug did not change while it ran.
 */
#define TDAD_TYPE_SINK (tdad_sink_get_type())
G_DECLARE_FINAL_TYPE(TdadSink, tdad_sink, TDAD, SINK, GObject)

/*
 * Creates the sink and schedules a first probe. The DDC bus is not used until
 * tdad_sink_set_ddc_usable() allows it.
 */
TdadSink *tdad_sink_new(const TdadContext *context, TdadBoard *board, TdadPortConfig *config);

/* Releases the hot-plug line, stops probing and fails all pending reads. */
void tdad_sink_close(TdadSink *self);

/*
 * Schedules a probe for when hot plug has been steady for the debounce time, or at once if `now`.
 */
void tdad_sink_probe_again(TdadSink *self, bool now);

/* Allows or forbids the use of the DDC bus. A probe that has already started is not stopped. */
void tdad_sink_set_ddc_usable(TdadSink *self, bool usable);

/* Returns true while a probe is using the DDC bus. */
bool tdad_sink_is_using_ddc(TdadSink *self);

/* Sets whether a failed EDID read is repeated indefinitely, rather than only a few times. */
void tdad_sink_set_keep_retrying(TdadSink *self, bool keep_retrying);

/* Returns the hot-plug level as last seen, without debouncing. */
TdadHotplug tdad_sink_get_level(TdadSink *self);

/* Returns why the hot-plug line cannot be read, or NULL. */
const GError *tdad_sink_get_line_failure(TdadSink *self);

/* Reads the EDID afresh: the result comes from a probe that starts after this call. */
void tdad_sink_read_async(TdadSink *self, GAsyncReadyCallback callback, gpointer data);
GBytes *tdad_sink_read_finish(TdadSink *self, GAsyncResult *result, GError **error);
