/* Any CEC adapter that Linux drives, behind the adapter interface. */
#pragma once

#include "base/context.h"
#include "cec/adapter/adapter.h"

/* Signal, beside the adapter's: "overrun" (), when the kernel has dropped messages. */
#define TDAD_TYPE_KERNEL_ADAPTER (tdad_kernel_adapter_get_type())
G_DECLARE_FINAL_TYPE(TdadKernelAdapter, tdad_kernel_adapter, TDAD, KERNEL_ADAPTER, TdadCecAdapter)

/* Opens `path` on the next turn of the main loop, and again whenever it has gone. */
TdadKernelAdapter *tdad_kernel_adapter_new(const TdadContext *context, const char *path);

/* Gives the addresses up, which the kernel would keep acknowledging, and lets go of the adapter. */
void tdad_kernel_adapter_close(TdadKernelAdapter *self);

const char *tdad_kernel_adapter_get_path(TdadKernelAdapter *self);
const TdadContext *tdad_kernel_adapter_get_context(TdadKernelAdapter *self);
