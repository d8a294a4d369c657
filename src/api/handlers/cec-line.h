/* The members of org.tdad.Cec1 that carry messages and hold addresses. */
#pragma once

#include "api/registry.h"
#include "cec/line/addresses.h"

TdadExport *tdad_export_cec_line(TdadRegistry *registry, const char *device,
                                 TdadCecAddresses *addresses);
