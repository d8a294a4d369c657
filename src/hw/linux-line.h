/* Implements TdadLine with Linux's GPIO character devices. */
#pragma once

#include "hw/board.h"

/* Requests the one line that matches `spec`. `consumer` is the name that gpioinfo shows for it. */
TdadLine *tdad_linux_line_open(const char *spec, const char *consumer, TdadLineMode mode,
                               GError **error);
