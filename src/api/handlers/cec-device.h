/* Publishes the members of org.tdad.Cec1 that concern the box's own CEC device. */
#pragma once

#include "api/registry.h"
#include "cec/actions/actions.h"

/*
 * Publishes the box's CEC state, the opcode claims and the list of other devices, for the device
 * `name`, until the returned export is released.
 */
TdadExport *tdad_export_cec_device(TdadRegistry *registry, const char *name, TdadCecDevice *device);

/* Publishes the high-level actions, such as Wake, SendKey and ChangeVolume, in the same way. */
TdadExport *tdad_export_cec_actions(TdadRegistry *registry, const char *name,
                                    TdadCecActions *actions);
