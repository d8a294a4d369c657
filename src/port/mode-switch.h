/*
 * Switches the HDMI port between its modes (off, hot plug only, on) while CEC and DDC are idle, and
 * tells the CEC bus whenever messages cannot pass.
 */
#pragma once

#include "cec/line/bus.h"
#include "port/outputs.h"
#include "port/sink.h"

/*
 * Signal: "changed" () is emitted when the mode, the failure or the down reason may have changed.
 */
#define TDAD_TYPE_MODE_SWITCH (tdad_mode_switch_get_type())
G_DECLARE_FINAL_TYPE(TdadModeSwitch, tdad_mode_switch, TDAD, MODE_SWITCH, GObject)

/*
 * Creates the switch and starts switching the port on. Until the switch is closed, it tells the CEC
 * bus why messages cannot pass, with tdad_cec_bus_set_down_reason().
 */
TdadModeSwitch *tdad_mode_switch_new(TdadCecBus *bus, TdadSink *sink, TdadBoard *board,
                                     TdadPortConfig *config);

/* Releases the GPIO lines and cancels pending requests. Call it before the last unref. */
void tdad_mode_switch_close(TdadModeSwitch *self);

/* Returns the mode that the pins last reached. */
TdadPortMode tdad_mode_switch_get(TdadModeSwitch *self);

/* Returns why a pin could not be set, or NULL. */
const GError *tdad_mode_switch_get_failure(TdadModeSwitch *self);

/* Returns why CEC cannot pass the port, with the remedy, or NULL. */
const char *tdad_mode_switch_get_down_reason(TdadModeSwitch *self);

/*
 * Switches to `mode`, and completes when the pins have settled. If another mode is requested before
 * then, it fails with TDAD_ERROR_CANCELLED.
 */
void tdad_mode_switch_set_async(TdadModeSwitch *self, TdadPortMode mode,
                                GAsyncReadyCallback callback, gpointer data);
bool tdad_mode_switch_set_finish(TdadModeSwitch *self, GAsyncResult *result, GError **error);

/* These convert a mode to and from its name: "off", "hotplug" or "on". */
const char *tdad_port_mode_name(TdadPortMode mode);
bool tdad_port_mode_parse(const char *name, TdadPortMode *mode, GError **error);
