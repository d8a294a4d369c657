/* How the configuration names a GPIO line. */
#pragma once

#include "base/keyfile.h"

/*
 * Reads `key` as CHIP:OFFSET or a line's name into *spec (to be freed), which stays NULL where the
 * key is absent, empty or "none". A bare number is refused: it could be a pin, an offset or a
 * sysfs number.
 */
bool tdad_line_spec_read(TdadSection *section, const char *key, char **spec, GError **error);

/* The CHIP of CHIP:OFFSET, with *offset set; NULL where `spec` is a line's name. */
char *tdad_line_spec_split(const char *spec, uint32_t *offset);

/* The device node that a CHIP stands for; NULL where it is a label. */
char *tdad_line_spec_chip_path(const char *chip);
