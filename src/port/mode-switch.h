/* Switching the port's power at a moment when no traffic is harmed, and telling CEC of it. */
#pragma once

#include "cec/line/bus.h"
#include "port/outputs.h"
#include "port/sink.h"

/* Signal: "changed" (). */
#define TDAD_TYPE_MODE_SWITCH (tdad_mode_switch_get_type())
G_DECLARE_FINAL_TYPE(TdadModeSwitch, tdad_mode_switch, TDAD, MODE_SWITCH, GObject)

/* Starts switching on. It owns the bus's obstacle until it is closed. */
TdadModeSwitch *tdad_mode_switch_new(TdadCecBus *bus, TdadSink *sink, TdadBoard *board,
                                     TdadPortConfig *config);
void tdad_mode_switch_close(TdadModeSwitch *self);

/* Where the pins last settled. */
TdadPortMode tdad_mode_switch_get(TdadModeSwitch *self);

/* Why the pins cannot be set; else NULL. */
const GError *tdad_mode_switch_get_failure(TdadModeSwitch *self);

/* Why CEC cannot pass, with the remedy; else NULL. */
const char *tdad_mode_switch_get_down_reason(TdadModeSwitch *self);

/* A request that another overtakes fails with TDAD_ERROR_CANCELLED. */
void tdad_mode_switch_set_async(TdadModeSwitch *self, TdadPortMode power,
                                GAsyncReadyCallback callback, gpointer data);
bool tdad_mode_switch_set_finish(TdadModeSwitch *self, GAsyncResult *result, GError **error);

/* "off", "hotplug" and "on". */
const char *tdad_port_mode_name(TdadPortMode power);
bool tdad_port_mode_parse(const char *name, TdadPortMode *power, GError **error);
