/* Setting the SBY bit of a TDA9951 that the daemon has left, if it can still wake the box. */
#pragma once

#include "hw/i2c.h"
#include "standby/wake-note.h"

/* Lets time pass. No main loop runs at the end of a shutdown. */
typedef void (*ShutdownPause)(gpointer data, int64_t duration);

typedef struct {
    TdadI2c *i2c;
    ShutdownPause pause;
    gpointer pause_data;
} ShutdownChip;

/* Where SBY cuts the power, a success does not return. Waits for the chip add up to under 10 s. */
bool shutdown_switch_off(const ShutdownChip *chip, const TdadWakeNote *note, GError **error);
