/* Which GPIO chips a line's specification could mean, without requesting the line. */
#pragma once

#include <glib.h>

/* Their nodes. One that `spec` gives by number or path is listed even if it is not there. */
GStrv tdad_line_chips_find(const char *spec);
