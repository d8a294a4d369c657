/* The file operations of the virtual /dev/cec0. They take the lock, and set errno on failure. */
#pragma once

#include "handles.h"

int run_adapter_open(int flags);
int run_adapter_ioctl(RunHandleId handle, int fd, uint32_t request, void *argument);
