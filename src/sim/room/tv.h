/* A simulated TV at logical address 0, with its remote control. */
#pragma once

#include "sim/room/room-device.h"

typedef struct SimTv SimTv;

SimTv *sim_tv_new(SimWire *wire);
void sim_tv_free(SimTv *tv);
void sim_tv_add_settings(SimTv *tv, SimSettings *settings);
SimDevice *sim_tv_get_device(SimTv *tv);

/*
 * Updates the TV's state for a message that a client sent from the TV's address, such as Routing
 * Change.
 */
void sim_tv_note_sent(SimTv *tv, const SimMessage *message);

/*
 * Forwards a key (a CEC user control code) to the device on the current input, repeats it for
 * `hold`, and releases it. Fails with TDAD_ERROR_NO_EFFECT if the TV is off, knows of no such
 * device, or does not forward the key to it.
 */
bool sim_tv_press_key(SimTv *tv, uint8_t code, int64_t hold, GError **error);
