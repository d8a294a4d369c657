/* Gives clients the TDA9951's Standby state and its triggers. */
#pragma once

#include "api/registry.h"
#include "standby/standby.h"

/* Publishes org.tdad.Standby1 for `device`, until the returned export is released. */
TdadExport *tdad_export_standby(TdadRegistry *registry, const char *device, TdadStandby *standby);
