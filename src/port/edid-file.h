/* Loads an EDID from a file that holds it in binary or as a hex dump. */
#pragma once

#include "port/edid.h"

/* The largest file that is accepted. A whole Xorg log with an EDID in it is far smaller. */
#define TDAD_EDID_FILE_MAX ((size_t)1 << 20)

/*
 * Reads and checks the file, which may be a pipe, and returns the EDID's bytes. A file that is
 * missing or empty gives TDAD_ERROR_NOT_FOUND. Errors name the file.
 */
GBytes *tdad_edid_file_load(const char *path, TdadEdid *edid, GError **error);

/* Like tdad_edid_file_load(), for contents in memory. `origin` names them in error messages. */
GBytes *tdad_edid_file_decode(const uint8_t *contents, size_t length, const char *origin,
                              TdadEdid *edid, GError **error);
