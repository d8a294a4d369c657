/* Builds EDIDs for tests. */
#pragma once

#include <glib.h>
#include <stddef.h>
#include <stdint.h>

/* Where the HDMI data block starts within its EDID block. */
#define TEST_EDID_HDMI_AT 7

/*
 * An EDID named "Test TV" with `blocks` blocks. If it has extensions, the last one holds `address`.
 */
GByteArray *test_edid_new(uint16_t address, size_t blocks);

/* Recomputes the checksums after a change. */
void test_edid_seal(GByteArray *edid);

/* Replaces the file with a two-block EDID. */
void test_edid_write(const char *path, uint16_t address);
