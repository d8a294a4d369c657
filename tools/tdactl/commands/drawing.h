/* A picture of a display in characters, for the terminal. */
#pragma once

#include "display/layout.h"

/* Lines that each end with "\n". How many there are depends on the layout alone. */
char *ctl_draw_display(const TdadLayout *layout, const TdadSegments *segments, bool colour);
