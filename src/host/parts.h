/* The services of one device that take part in the host's suspend and power-off. */
#pragma once

#include "cec/actions/actions.h"
#include "host/transitions.h"
#include "port/port.h"
#include "standby/standby.h"

/* The structure holds no references. Whoever fills it in keeps the services alive. */
typedef struct {
    const TdadContext *context;
    TdadHostTransitions *transitions; /* shared by all devices */
    TdadCecBus *cec_bus;
    TdadCecAddresses *cec_addresses;
    TdadCecDevice *cec_device;
    TdadCecActions *cec_actions;
    TdadInput *input;
    TdadChip *chip; /* NULL if the device uses a kernel CEC adapter */
    TdadPort *port;
    TdadRtc *rtc;         /* NULL unless the chip is known to be a TDA9951 */
    TdadStandby *standby; /* NULL unless the chip is known to be a TDA9951 */
} TdadHostParts;
