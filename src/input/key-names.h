/* Converts between Linux key codes and their names. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/*
 * Returns the name of a key code, such as "KEY_UP", or NULL if it has none. Do not free the name.
 */
const char *tdad_key_name(uint16_t code);

/*
 * Parses a key name such as KEY_VOLUMEUP or BTN_LEFT. "volume-up" and "Volume Up" are accepted too,
 * but KEY_RESERVED is not. An unknown name gives TDAD_ERROR_INVALID_ARGUMENT, with the most similar
 * name as a suggestion.
 */
bool tdad_key_parse(const char *text, uint16_t *code, GError **error);
