/*
 * The wake note is the file in which the daemon tells the shutdown program that a TDA9951 is armed
 * to wake the box.
 */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

#include "chip/registers.h"

/*
 * Each device has one note. It is kept in /run, as other file systems are gone by the end of a
 * shutdown.
 */
#define TDAD_WAKE_NOTE_DIR "/run/tdad"
#define TDAD_WAKE_NOTE_SUFFIX ".wake"

/* The bits of CCR that enable the interfaces on which triggers arrive. */
#define TDAD_WAKE_INTERFACES (TDAD_CCR_CEC | TDAD_CCR_RC5 | TDAD_CCR_RC6 | TDAD_CCR_KEY)

typedef struct {
    int32_t adapter;    /* the N of /dev/i2c-N */
    uint8_t address;    /* the chip's I2C address */
    uint8_t control;    /* the control register (CCR), without its Standby bit */
    uint16_t addresses; /* the logical addresses that the chip acknowledges, one bit each */
    bool triggers;      /* true if a working wake trigger is set */
    int64_t wake_time;  /* the RTC time of the first wake alarm or timer; 0 for none */
} TdadWakeNote;

/* Writes the note, replacing any earlier one atomically. */
bool tdad_wake_note_write(const TdadWakeNote *note, const char *path, GError **error);

/*
 * Reads the note and validates every field, since the reader has more privileges than the writer.
 * Fails if the note names nothing that could wake the box.
 */
bool tdad_wake_note_read(TdadWakeNote *note, const char *path, GError **error);
