/* The file in which the daemon tells the shutdown program that a TDA9951 can wake the box. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "chip/registers.h"

/* One for each device. Nothing else is left to read at the end of a shutdown. */
#define TDAD_WAKE_NOTE_DIR "/run/tdad"
#define TDAD_WAKE_NOTE_SUFFIX ".wake"

/* The bits of CCR on which triggers depend. */
#define TDAD_WAKE_INTERFACES (TDAD_CCR_CEC | TDAD_CCR_RC5 | TDAD_CCR_RC6 | TDAD_CCR_KEY)

typedef struct {
    int32_t adapter;    /* the N of /dev/i2c-N */
    uint8_t address;    /* on that bus */
    uint8_t control;    /* CCR as it is wanted, without SBY */
    uint16_t addresses; /* that the chip acknowledges on the CEC line */
    bool triggers;      /* one that the chip can hear is set */
    int64_t wake_time;  /* of the first alarm or timer, on the chip's clock; 0 for none */
} TdadWakeNote;

/* Replaces the file in one step. */
bool tdad_wake_note_write(const TdadWakeNote *note, const char *path, GError **error);

/* Trusts nothing, as the writer has fewer rights than the reader. Something must wake the box. */
bool tdad_wake_note_read(TdadWakeNote *note, const char *path, GError **error);
