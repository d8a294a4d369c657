/* Replaces remote control keys that desktops ignore by keys of an ordinary keyboard. */
#pragma once

#include <stdint.h>

/* Returns the KEY_* code that stands for `code` on a desktop, which for most keys is `code`. */
uint16_t tdad_desktop_key(uint16_t code);
