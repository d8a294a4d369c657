/* Switching the port's power at a moment when no traffic is harmed, and telling CEC of it. */
#pragma once

#include "cec/line/bus.h"
#include "port/outputs.h"
#include "port/sink.h"

/* Signal: "changed" (). */
#define TDAD_TYPE_POWER_SWITCH (tdad_power_switch_get_type())
G_DECLARE_FINAL_TYPE(TdadPowerSwitch, tdad_power_switch, TDAD, POWER_SWITCH, GObject)

/* Starts switching on. It owns the bus's obstacle until it is closed. */
TdadPowerSwitch *tdad_power_switch_new(TdadCecBus *bus, TdadSink *sink, TdadBoard *board,
                                       TdadPortConfig *config);
void tdad_power_switch_close(TdadPowerSwitch *self);

/* Where the pins last settled. */
TdadPortPower tdad_power_switch_get(TdadPowerSwitch *self);

/* Whether it has been told to cut CEC off, and has not been closed since. */
bool tdad_power_switch_cuts_cec(TdadPowerSwitch *self);

/* Why the pins cannot be set; else NULL. */
const GError *tdad_power_switch_get_failure(TdadPowerSwitch *self);

/* Why CEC cannot pass, with the remedy; else NULL. */
const char *tdad_power_switch_get_obstacle(TdadPowerSwitch *self);

/* A request that another overtakes fails with TDAD_ERROR_CANCELLED. */
void tdad_power_switch_set_async(TdadPowerSwitch *self, TdadPortPower power,
                                 GAsyncReadyCallback callback, gpointer data);
bool tdad_power_switch_set_finish(TdadPowerSwitch *self, GAsyncResult *result, GError **error);

/* "off", "hotplug" and "on". */
const char *tdad_port_power_name(TdadPortPower power);
bool tdad_port_power_parse(const char *name, TdadPortPower *power, GError **error);
