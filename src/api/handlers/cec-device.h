/* The members of org.tdad.Cec1 that belong to the CEC device: its state, and its actions. */
#pragma once

#include "api/registry.h"
#include "cec/actions/actions.h"

TdadExport *tdad_export_cec_device(TdadRegistry *registry, const char *name, TdadCecDevice *device);
TdadExport *tdad_export_cec_actions(TdadRegistry *registry, const char *name,
                                    TdadCecActions *actions);
