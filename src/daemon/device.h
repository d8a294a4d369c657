/*
 * One device, as a [Device] group of the configuration describes it. A device is made of features
 * (see daemon/features/feature.h).
 */
#pragma once

#include "daemon/features/feature.h"

/* Signal: "changed" (), when the state of the device's chip or adapter changes. */
#define TDAD_TYPE_DEVICE (tdad_device_get_type())
G_DECLARE_FINAL_TYPE(TdadDevice, tdad_device, TDAD, DEVICE, GObject)

/* Creates a device from `section` of `file`. No hardware is opened until the device is started. */
TdadDevice *tdad_device_new(const TdadEnvironment *environment, TdadKeyFile *file,
                            TdadSection *section, GError **error);

/* Starts the device, which then runs until its last reference is dropped. */
void tdad_device_start(TdadDevice *self);

/*
 * Applies the settings of `fresh`, a device that has not been started. Returns false, and changes
 * nothing, if the new settings need a restart of the device.
 */
bool tdad_device_update(TdadDevice *self, TdadDevice *fresh);

const char *tdad_device_get_name(TdadDevice *self);

/* Returns the device's running services. */
const TdadParts *tdad_device_get_parts(TdadDevice *self);

/*
 * True once the chip's model is known, or the chip or adapter has left the state "starting". The
 * device then has all the interfaces that it can have at present.
 */
bool tdad_device_is_detected(TdadDevice *self);

/* Returns the text of the configuration that --simulate uses without --config. */
char *tdad_device_simulated_config(TdadModel model);
