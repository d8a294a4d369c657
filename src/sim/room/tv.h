/* A TV at logical address 0, with its remote. */
#pragma once

#include "sim/room/room-device.h"

typedef struct SimTv SimTv;

SimTv *sim_tv_new(SimWire *wire);
void sim_tv_free(SimTv *tv);
void sim_tv_add_settings(SimTv *tv, SimSettings *settings);
SimDevice *sim_tv_get_device(SimTv *tv);

/* Lets it follow a message that is sent in its name, such as a Routing Change. */
void sim_tv_note_sent(SimTv *tv, const SimMessage *message);

/*
 * Forwards a key (a CEC user control code) to the device on the current input, repeats it for
 * `hold`, and releases it. TDAD_ERROR_NO_EFFECT where the TV is off or knows of no such device.
 */
bool sim_tv_press_key(SimTv *tv, uint8_t code, int64_t hold, GError **error);
