/* The settings of the panel keys: whether there are any, their names, and how they repeat. */
#pragma once

#include "base/keyfile.h"
#include "chip/frame.h"

/* Holds no pointers, so it is copied by assignment. */
typedef struct {
    bool enabled;
    uint16_t codes[TDAD_PANEL_KEYS]; /* of key 1 first; KEY_RESERVED (0) for one without a name */
    int64_t repeat_delay;            /* 0 for no repeats */
    int64_t repeat_interval;
} TdadKeypadConfig;

/* It logs nothing, so any feature that needs the names may call it. */
bool tdad_keypad_config_read(TdadKeypadConfig *config, TdadSection *section, GError **error);

/* The panel keys that are named `code`, with bit 0 for key 1. */
uint16_t tdad_keypad_config_find(const TdadKeypadConfig *config, uint16_t code);
