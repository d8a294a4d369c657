/* A simulated amplifier (audio system) at logical address 5. */
#pragma once

#include "sim/room/room-device.h"

typedef struct SimAmplifier SimAmplifier;

SimAmplifier *sim_amplifier_new(SimWire *wire);
void sim_amplifier_free(SimAmplifier *amplifier);
void sim_amplifier_add_settings(SimAmplifier *amplifier, SimSettings *settings);
SimDevice *sim_amplifier_get_device(SimAmplifier *amplifier);
