/* Loads display layout files. docs/reference/display.md describes their format. */
#pragma once

#include "display/layout.h"

/* Parses `text`, which is UTF-8 with LF line ends. Error messages name `origin` and the line. */
TdadLayout *tdad_layout_parse(const char *text, const char *origin, GError **error);
TdadLayout *tdad_layout_load(const char *path, GError **error);

/* Loads a built-in layout, such as "14-segment". */
TdadLayout *tdad_layout_load_named(const char *name, GError **error);
