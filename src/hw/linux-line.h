/* A GPIO line through the kernel's character devices. */
#pragma once

#include "hw/board.h"

TdadLine *tdad_linux_line_open(const char *spec, const char *consumer, TdadLineMode mode,
                               GError **error);
