/* Gives clients the members of org.tdad.Cec1 with which they share the daemon's logical address. */
#pragma once

#include "api/registry.h"
#include "cec/device/sharing.h"

/* Publishes these members of org.tdad.Cec1 for `device`, until the returned export is released. */
TdadExport *tdad_export_cec_sharing(TdadRegistry *registry, const char *device,
                                    TdadCecSharing *sharing);
