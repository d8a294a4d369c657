/* The person in front of a TDA9951, who holds keys of an infrared remote and of the panel. */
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

/* Closes a key's contact for `hold`; 0 is a tap that is long enough to count. */
void sim_viewer_press_key(SimViewer *viewer, uint8_t key, int64_t hold);

/* Closes or opens it until further notice. */
void sim_viewer_set_key(SimViewer *viewer, uint8_t key, bool closed);
