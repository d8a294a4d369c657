/* The simulated user of a TDA9951, who presses keys on an infrared remote and on the panel. */
#pragma once

#include "sim/chip/chip.h"

typedef struct SimViewer SimViewer;

SimViewer *sim_viewer_new(TdadClock *clock, SimChip *chip);
void sim_viewer_free(SimViewer *viewer);

/*
 * Flips the toggle bit and sends a frame at once, then again every 114 ms until `hold` has passed
 * or another key is pressed.
 */
void sim_viewer_press_infrared(SimViewer *viewer, bool rc6, uint8_t address, uint8_t command,
                               int64_t hold);

/* Closes a panel key's contact for `hold`. With 0 it is a tap just long enough to be detected. */
void sim_viewer_press_key(SimViewer *viewer, uint8_t key, int64_t hold);

/* Closes or opens a panel key's contact, and leaves it that way. */
void sim_viewer_set_key(SimViewer *viewer, uint8_t key, bool closed);
