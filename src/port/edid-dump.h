/* Extracts an EDID from a hex dump in any common format. */
#pragma once

#include <glib.h>

/*
 * Returns the bytes of the one EDID in `text`, without checking them. It accepts plain hex, C
 * arrays, and the output of edid-decode, xxd, hexdump, od, i2cdump, xrandr --verbose and logs.
 * Errors are TDAD_ERROR_INVALID_EDID.
 */
GBytes *tdad_edid_dump_parse(const char *text, GError **error);
