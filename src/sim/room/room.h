/*
 * The room holds the other devices on the CEC wire: the TV, the amplifier, and "strangers", which
 * acknowledge frames but never reply.
 */
#pragma once

#include "sim/room/tv.h"

typedef struct SimRoom SimRoom;

SimRoom *sim_room_new(SimWire *wire);
void sim_room_free(SimRoom *room);
void sim_room_add_settings(SimRoom *room, SimSettings *settings);
SimTv *sim_room_get_tv(SimRoom *room);

/* Sends a message from the device that its header names as initiator. `sent` may be NULL. */
void sim_room_send(SimRoom *room, const SimMessage *message, SimSentFunc sent, gpointer data);

/* Returns how many messages the devices have yet to send. */
unsigned sim_room_count_pending(const SimRoom *room);
