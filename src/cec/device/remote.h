/*
 * Turns the remote control keys that other devices forward into press, repeat and release events.
 */
#pragma once

#include "base/clock.h"
#include "cec/device/key-renames.h"
#include "input/input.h"

typedef struct TdadCecRemote TdadCecRemote;

/*
 * Creates the object. `renames` is not copied, and is consulted on each press. It affects only the
 * emitted events: the functions below take and return a key's usual code.
 */
TdadCecRemote *tdad_cec_remote_new(TdadClock *clock, TdadInput *input,
                                   const TdadCecKeyRenames *renames);

/* Releases any held key, and frees the object. */
void tdad_cec_remote_free(TdadCecRemote *self);

/* Ignores a press that comes within `time` of the last press of the same key. 0 turns this off. */
void tdad_cec_remote_set_filter(TdadCecRemote *self, int64_t time);

/* Sets how long a key stays held without a repeat. Call it before the first press. */
void tdad_cec_remote_set_release_time(TdadCecRemote *self, int64_t time);

/*
 * Returns the KEY_* code whose press by `from` at `usec` would count as a repeat or be ignored by
 * the filter, or 0 if there is none.
 */
uint16_t tdad_cec_remote_get_current(const TdadCecRemote *self, uint8_t from, int64_t usec);

/*
 * Handles a press from device `from`. Returns true for a new press, and false for a repeat or a
 * press that the filter ignores.
 */
bool tdad_cec_remote_press(TdadCecRemote *self, uint8_t from, uint16_t key, int64_t usec);

/* Releases the held key, if device `from` pressed it. */
void tdad_cec_remote_release(TdadCecRemote *self, uint8_t from, int64_t usec);
