/* One [Device] group of the configuration: its features, read and then started. */
#pragma once

#include "daemon/features/feature.h"

/* Signal: "changed" (), when the state of its chip or adapter has. */
#define TDAD_TYPE_DEVICE (tdad_device_get_type())
G_DECLARE_FINAL_TYPE(TdadDevice, tdad_device, TDAD, DEVICE, GObject)

/* Reads `section` of `file`. Nothing is touched before the device is started. */
TdadDevice *tdad_device_new(const TdadEnvironment *host, TdadKeyFile *file, TdadSection *section,
                            GError **error);

/* It runs until its last reference is dropped. */
void tdad_device_start(TdadDevice *self);

/* Takes over the settings of `fresh`; false, with nothing changed, if that takes a restart. */
bool tdad_device_update(TdadDevice *self, TdadDevice *fresh);

const char *tdad_device_get_name(TdadDevice *self);
const TdadParts *tdad_device_get_parts(TdadDevice *self);

/* Whether it has all the interfaces that it can have for now. */
bool tdad_device_is_settled(TdadDevice *self);

/* The configuration that --simulate uses where it is given none. */
char *tdad_device_simulated_config(TdadModel model);
