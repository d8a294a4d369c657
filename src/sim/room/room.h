/* The other devices on the wire: the TV, the amplifier, and strangers that only acknowledge. */
#pragma once

#include "sim/room/tv.h"

typedef struct SimRoom SimRoom;

SimRoom *sim_room_new(SimWire *wire);
void sim_room_free(SimRoom *room);
void sim_room_add_settings(SimRoom *room, SimSettings *settings);
SimTv *sim_room_get_tv(SimRoom *room);

/* Sends as the device in the header. `sent` may be NULL. */
void sim_room_send(SimRoom *room, const SimMessage *message, SimSentFunc sent, gpointer data);

/* How many messages the devices have yet to send. */
unsigned sim_room_count_pending(const SimRoom *room);
