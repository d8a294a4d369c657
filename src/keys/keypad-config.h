/* The settings of the panel keys: whether they are enabled, their names, and how they repeat. */
#pragma once

#include "base/keyfile.h"
#include "chip/frame.h"

/* This holds no pointers, so it can be copied by assignment. */
typedef struct {
    bool enabled;
    /* The Linux key code of each key, from key 1; KEY_RESERVED (0) if it has no name. */
    uint16_t codes[TDAD_PANEL_KEYS];
    int64_t repeat_delay; /* 0 for no repeats */
    int64_t repeat_interval;
} TdadKeypadConfig;

/* Reads the settings. It logs nothing, so several features may call it. */
bool tdad_keypad_config_read(TdadKeypadConfig *config, TdadSection *section, GError **error);

/* Returns a mask of the panel keys that have the Linux key code `code`, with bit 0 for key 1. */
uint16_t tdad_keypad_config_find(const TdadKeypadConfig *config, uint16_t code);
