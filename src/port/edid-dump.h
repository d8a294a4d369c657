/* An EDID in a hex dump, whichever program printed it. */
#pragma once

#include <glib.h>

/*
 * The bytes of the one EDID in `text`, not yet checked. It takes plain hex, C arrays, and what
 * edid-decode, xxd, hexdump, od, i2cdump, xrandr --verbose and logs print. Errors are
 * TDAD_ERROR_INVALID_EDID.
 */
GBytes *tdad_edid_dump_parse(const char *text, GError **error);
