/* The Linux key names that CecKeys= gives to the keys of the TV's remote. */
#pragma once

#include <linux/input-event-codes.h>

#include "base/keyfile.h"

/* Stands for the CEC user control code `code` if Linux has no key for it. */
#define TDAD_CEC_UNNAMED_KEY(code) ((uint16_t)(KEY_CNT + (code)))

typedef struct {
    /*
     * For each usual KEY_* code and each TDAD_CEC_UNNAMED_KEY(), the code to report, or
     * KEY_RESERVED to report nothing.
     */
    uint16_t codes[KEY_CNT + UINT8_MAX + 1];
} TdadCecKeyRenames;

/* Reads the CecKeys= setting. Remote control keys that it does not list keep their usual codes. */
bool tdad_cec_key_renames_read(TdadCecKeyRenames *renames, TdadSection *section, GError **error);
