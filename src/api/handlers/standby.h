/* Puts the Standby service on offer as org.tdad.Standby1. */
#pragma once

#include "api/registry.h"
#include "standby/standby.h"

TdadExport *tdad_export_standby(TdadRegistry *registry, const char *device, TdadStandby *standby);
