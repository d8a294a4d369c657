/* What one device does about the host's suspend, resume and power-off. */
#pragma once

#include "daemon/features/feature.h"
#include "host/config.h"

#define TDAD_TYPE_DEVICE_POWER (tdad_device_power_get_type())
G_DECLARE_FINAL_TYPE(TdadDevicePower, tdad_device_power, TDAD, DEVICE_POWER, GObject)

/* `parts` is used until it is closed, and may gain those of a TDA9951 meanwhile. */
TdadDevicePower *tdad_device_power_new(TdadParts *parts, const TdadPowerConfig *config);
void tdad_device_power_configure(TdadDevicePower *self, const TdadPowerConfig *config);

/* The parts must be closed in the same turn of the main loop. */
void tdad_device_power_close(TdadDevicePower *self);
