/* Gives clients the time, alarms and timers of the TDA9951's real-time clock. */
#pragma once

#include "api/registry.h"
#include "rtc/rtc.h"

/* Publishes org.tdad.Clock1 for `device`, until the returned export is released. */
TdadExport *tdad_export_rtc(TdadRegistry *registry, const char *device, TdadRtc *rtc);
