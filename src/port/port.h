/* The HDMI port: its power, the display behind it, and the physical address that follows. */
#pragma once

#include "cec/line/addresses.h"
#include "port/cec-path.h"
#include "port/mode-switch.h"

/* Signal: "changed" (). */
#define TDAD_TYPE_PORT (tdad_port_get_type())
G_DECLARE_FINAL_TYPE(TdadPort, tdad_port, TDAD, PORT, GObject)

TdadPort *tdad_port_new(TdadCecBus *bus, TdadCecAddresses *addresses, TdadBoard *board,
                        TdadPortConfig *config);

/* Fails what is pending and lets go of the hardware. It must come before the last unref. */
void tdad_port_close(TdadPort *self);

/* For when hot plug may have been missed, as while the host slept. */
void tdad_port_probe_again(TdadPort *self);

/* Whether the configuration describes a port, or an HDMI connector has ever been seen. */
bool tdad_port_exists(TdadPort *self);
bool tdad_port_is_connected(TdadPort *self);

/* Returns whether CEC passes the port, judged by its real state and not by the requested mode. */
TdadCecPath tdad_port_get_cec_path(TdadPort *self);

/* The last intact EDID; before the first, one with no address. */
const TdadEdid *tdad_port_get_edid(TdadPort *self);

/* Both are "" where there is none. */
const char *tdad_port_get_connector(TdadPort *self);
const char *tdad_port_get_problem(TdadPort *self);

TdadSink *tdad_port_get_sink(TdadPort *self);
TdadModeSwitch *tdad_port_get_switch(TdadPort *self);
