/* Puts the clock service on offer as org.tdad.Clock1. */
#pragma once

#include "api/registry.h"
#include "rtc/rtc.h"

TdadExport *tdad_export_rtc(TdadRegistry *registry, const char *device, TdadRtc *rtc);
