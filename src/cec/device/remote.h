/* The keys that other devices forward to the box, as presses, repeats and releases. */
#pragma once

#include "base/clock.h"
#include "input/input.h"

typedef struct TdadCecRemote TdadCecRemote;

TdadCecRemote *tdad_cec_remote_new(TdadClock *clock, TdadInput *input);

/* Releases the key that is held. */
void tdad_cec_remote_free(TdadCecRemote *self);

/* Drops a press that comes within `time` of the last press of the same key; 0 drops none. */
void tdad_cec_remote_set_filter(TdadCecRemote *self, int64_t time);

/* The KEY_* whose press by `from` at `usec` would be a repeat or be dropped; else 0. */
uint16_t tdad_cec_remote_get_current(const TdadCecRemote *self, uint8_t from, int64_t usec);

/* Returns whether it was a new press, and neither a repeat nor dropped. */
bool tdad_cec_remote_press(TdadCecRemote *self, uint8_t from, uint16_t key, int64_t usec);
void tdad_cec_remote_release(TdadCecRemote *self, uint8_t from, int64_t usec);
