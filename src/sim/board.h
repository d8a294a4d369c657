/* A simulated box with one chip, in a room with a TV and an amplifier. */
#pragma once

#include "hw/board.h"
#include "sim/chip/chip.h"

/* Any bus path works, and lines are picked by their role. docs/simulator.md lists the settings. */
#define SIM_TYPE_BOARD (sim_board_get_type())
G_DECLARE_FINAL_TYPE(SimBoard, sim_board, SIM, BOARD, TdadBoard)

SimBoard *sim_board_new(TdadClock *clock, SimModel model, uint8_t address,
                        bool interrupt_active_high);

bool sim_board_set(SimBoard *self, const char *name, const char *value, GError **error);
char *sim_board_get(SimBoard *self, const char *name, GError **error);

SimLog *sim_board_get_violations(SimBoard *self);

/* A line for each attempt at a frame: "40:04 ok", "44 nack". */
SimLog *sim_board_get_wire_log(SimBoard *self);

/*
 * A line for each transfer: "write 03:40", or "write 00 read 40" with a repeated START between.
 * One that failed ends in " nack", " timeout" or " failed".
 */
SimLog *sim_board_get_i2c_log(SimBoard *self);

/* Sends as the device in the header: the TV, the amplifier or a stranger. `sent` may be NULL. */
void sim_board_send(SimBoard *self, const SimMessage *message, SimSentFunc sent, gpointer data);

/* How many messages the room's devices have yet to send. */
unsigned sim_board_count_pending(SimBoard *self);

/* The parts, which live as long as the board. */
SimSettings *sim_board_get_settings(SimBoard *self);
SimWire *sim_board_get_wire(SimBoard *self);
SimChip *sim_board_get_chip(SimBoard *self);
struct SimTv *sim_board_get_tv(SimBoard *self);
struct SimViewer *sim_board_get_viewer(SimBoard *self);
