/* What `tdactl sim panel` shares with `tdactl panel press`. */
#pragma once

#include "tdactl/ctl.h"

/* Finds the number of the panel key that `text` gives by its number or by its name. */
bool ctl_panel_find_key(Ctl *ctl, const char *text, int64_t *number, GError **error);
