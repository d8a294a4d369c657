/* The CEC adapter for any device that has a Linux CEC driver, such as /dev/cec0. */
#pragma once

#include "base/context.h"
#include "cec/adapter/adapter.h"

/*
 * This class adds one signal to those of TdadCecAdapter: "overrun" (), emitted when the kernel has
 * dropped messages.
 */
#define TDAD_TYPE_KERNEL_ADAPTER (tdad_kernel_adapter_get_type())
G_DECLARE_FINAL_TYPE(TdadKernelAdapter, tdad_kernel_adapter, TDAD, KERNEL_ADAPTER, TdadCecAdapter)

/* Opens `path` in the next main loop iteration, and retries every second while it is missing. */
TdadKernelAdapter *tdad_kernel_adapter_new(const TdadContext *context, const char *path);

/*
 * Releases the logical addresses, which the kernel would keep acknowledging, and closes the device
 * node.
 */
void tdad_kernel_adapter_close(TdadKernelAdapter *self);

const char *tdad_kernel_adapter_get_path(TdadKernelAdapter *self);
const TdadContext *tdad_kernel_adapter_get_context(TdadKernelAdapter *self);
