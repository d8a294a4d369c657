/* Gives clients the protocols, keymap and received codes of the infrared receiver. */
#pragma once

#include "api/registry.h"
#include "keys/infrared.h"

/* Publishes org.tdad.Infrared1 for `device`, until the returned export is released. */
TdadExport *tdad_export_infrared(TdadRegistry *registry, const char *device,
                                 TdadInfrared *infrared);
