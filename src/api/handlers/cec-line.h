/* Gives clients the members of org.tdad.Cec1 that send raw messages and claim logical addresses. */
#pragma once

#include "api/registry.h"
#include "cec/line/addresses.h"

/* Publishes these members of org.tdad.Cec1 for `device`, until the returned export is released. */
TdadExport *tdad_export_cec_line(TdadRegistry *registry, const char *device,
                                 TdadCecAddresses *addresses);
