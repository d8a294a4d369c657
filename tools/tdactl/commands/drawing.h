/* Draws a front panel display as ASCII art for the terminal. */
#pragma once

#include "display/layout.h"

/*
 * Returns the picture as lines that each end with "\n". The number of lines depends only on the
 * layout, so one picture can overwrite another.
 */
char *ctl_draw_display(const TdadLayout *layout, const TdadSegments *segments, bool colour);
