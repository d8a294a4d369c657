/* Sets the SBY bit of a TDA9951 after the daemon has exited, if the chip can still wake the box. */
#pragma once

#include "hw/i2c.h"
#include "standby/wake-note.h"

/* Sleeps for `duration` microseconds. Tests replace this to advance a simulated clock. */
typedef void (*ShutdownPause)(gpointer data, int64_t duration);

typedef struct {
    TdadI2c *i2c;
    ShutdownPause pause;
    gpointer pause_data;
} ShutdownChip;

/*
 * Checks that the chip still matches `note`, sets its wake alarm if the note has one, and sets SBY.
 * If SBY cuts the host's power, a successful call does not return. The waits for the chip add up to
 * less than 10 s.
 */
bool shutdown_switch_off(const ShutdownChip *chip, const TdadWakeNote *note, GError **error);
