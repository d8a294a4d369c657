/* org.tdad.Infrared1 for an infrared receiver. */
#pragma once

#include "api/registry.h"
#include "keys/infrared.h"

TdadExport *tdad_export_infrared(TdadRegistry *registry, const char *device,
                                 TdadInfrared *infrared);
