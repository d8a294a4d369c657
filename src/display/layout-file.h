/* Layout files, as docs/display.md describes them. */
#pragma once

#include "display/layout.h"

/* `text` is UTF-8 with "\n" line ends; errors name `origin` and the line. */
TdadLayout *tdad_layout_parse(const char *text, const char *origin, GError **error);
TdadLayout *tdad_layout_load(const char *path, GError **error);

/* One that is built in, such as "14-segment". */
TdadLayout *tdad_layout_load_named(const char *name, GError **error);
