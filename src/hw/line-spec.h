/* Parses the text by which the configuration names a GPIO line: CHIP:OFFSET, or the line's name. */
#pragma once

#include "base/keyfile.h"

/*
 * Reads `key` and stores a newly allocated string in *spec. *spec is left unchanged if the key is
 * absent, empty or "none". A bare number is refused, because it could mean a header pin, an offset
 * or a sysfs number.
 */
bool tdad_line_spec_read(TdadSection *section, const char *key, char **spec, GError **error);

/*
 * Splits CHIP:OFFSET: returns CHIP, which the caller frees, and sets *offset. Returns NULL if
 * `spec` is a line's name.
 */
char *tdad_line_spec_split(const char *spec, uint32_t *offset);

/* Returns the device node for a CHIP, which the caller frees, or NULL if CHIP is a label. */
char *tdad_line_spec_chip_path(const char *chip);

/*
 * Returns true if both specs, which may be NULL, are known from their text to name one line. A GPIO
 * chip's number, name and path are recognised as the same chip, but its label is not.
 */
bool tdad_line_spec_same(const char *a, const char *b);
