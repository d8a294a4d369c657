/* Converts between CEC user control codes and Linux key codes, as the kernel's CEC keymap does. */
#pragma once

#include <stdint.h>

/* These return the KEY_* code for a user control code or a play mode, or 0 if there is none. */
uint16_t tdad_cec_key_to_linux(uint8_t code);
uint16_t tdad_cec_play_mode_to_linux(uint8_t mode);
