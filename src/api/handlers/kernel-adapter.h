/* Gives clients the state and counters of a kernel CEC adapter. */
#pragma once

#include "api/registry.h"
#include "cec/adapter/kernel-adapter.h"

/* Publishes org.tdad.Device1 for `device`, until the returned export is released. */
TdadExport *tdad_export_kernel_adapter(TdadRegistry *registry, const char *device,
                                       TdadKernelAdapter *adapter);
