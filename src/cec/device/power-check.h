/*
 * Asks a device for its power status after a joined program (a client that shares the daemon's
 * logical address) has told it to wake or to go to standby. Devices do not report such a change
 * unasked, so the table of devices would be stale.
 */
#pragma once

#include "cec/device/cec-device.h"

typedef struct TdadCecPowerCheck TdadCecPowerCheck;

/* Creates the object that runs these checks. `device` must outlive it. */
TdadCecPowerCheck *tdad_cec_power_check_new(TdadCecDevice *device);
void tdad_cec_power_check_free(TdadCecPowerCheck *self);

/* Starts to check the destination of a sent message, if that message changes its power status. */
void tdad_cec_power_check_follow(TdadCecPowerCheck *self, const TdadCecMessage *message);
