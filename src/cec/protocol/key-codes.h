/* Between CEC's user control codes and Linux's key codes, as the kernel's CEC keymap has them. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* The KEY_* for a user control code, or for the mode of a Play; KEY_RESERVED (0) for none. */
uint16_t tdad_cec_key_to_linux(uint8_t code);
uint16_t tdad_cec_play_mode_to_linux(uint8_t mode);

/* A user control code from CEC's name ("select"), Linux's ("KEY_OK"), a digit, or hex ("0x00"). */
bool tdad_cec_key_parse(const char *text, uint8_t *code, GError **error);
