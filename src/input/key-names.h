/* The names that Linux gives its key codes. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* "KEY_UP", never to be freed; NULL for a code without a name. */
const char *tdad_key_name(uint16_t code);

/*
 * Takes KEY_VOLUMEUP or BTN_LEFT, and also "volume-up" or "Volume Up". The error is
 * TDAD_ERROR_INVALID_ARGUMENT, and suggests the nearest name. KEY_RESERVED is refused.
 */
bool tdad_key_parse(const char *text, uint16_t *code, GError **error);
