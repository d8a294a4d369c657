/* org.tdad.Device1 for one of Linux's CEC adapters. */
#pragma once

#include "api/registry.h"
#include "cec/adapter/kernel-adapter.h"

TdadExport *tdad_export_kernel_adapter(TdadRegistry *registry, const char *device,
                                       TdadKernelAdapter *adapter);
