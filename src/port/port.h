/* The HDMI port: its mode, the connected display, and the physical address from its EDID. */
#pragma once

#include "cec/line/addresses.h"
#include "port/cec-path.h"
#include "port/mode-switch.h"

/* Signal: "changed" () is emitted when anything that the getters return may have changed. */
#define TDAD_TYPE_PORT (tdad_port_get_type())
G_DECLARE_FINAL_TYPE(TdadPort, tdad_port, TDAD, PORT, GObject)

/* Creates the port, switches it on and starts reading the EDID. */
TdadPort *tdad_port_new(TdadCecBus *bus, TdadCecAddresses *addresses, TdadBoard *board,
                        TdadPortConfig *config);

/* Fails all pending operations and releases the hardware. Call it before the last unref. */
void tdad_port_close(TdadPort *self);

/*
 * Reads hot plug and the EDID again. Use it when an edge may have been missed, as during suspend.
 */
void tdad_port_probe_again(TdadPort *self);

/* Returns true if the configuration describes a port, or an HDMI connector has ever been seen. */
bool tdad_port_exists(TdadPort *self);

/* Returns true if the last probe found a display. */
bool tdad_port_is_connected(TdadPort *self);

/* Returns whether CEC passes the port, judged by its real state and not by the requested mode. */
TdadCecPath tdad_port_get_cec_path(TdadPort *self);

/* Returns the last usable EDID. Until one has been read, its address is CEC_PHYS_ADDR_INVALID. */
const TdadEdid *tdad_port_get_edid(TdadPort *self);

/*
 * These return the name of the DRM connector, and what is wrong with the port. Each is "" for none.
 */
const char *tdad_port_get_connector(TdadPort *self);
const char *tdad_port_get_problem(TdadPort *self);

TdadSink *tdad_port_get_sink(TdadPort *self);
TdadModeSwitch *tdad_port_get_switch(TdadPort *self);
