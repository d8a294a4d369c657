/* A simulated box with one chip, in a room with a TV and an amplifier. */
#pragma once

#include "hw/board.h"
#include "sim/chip/chip.h"

/*
 * The board accepts any I2C bus path, and picks GPIO lines by their role and not by their name.
 * docs/reference/simulator.md lists its settings.
 */
#define SIM_TYPE_BOARD (sim_board_get_type())
G_DECLARE_FINAL_TYPE(SimBoard, sim_board, SIM, BOARD, TdadBoard)

SimBoard *sim_board_new(TdadClock *clock, SimModel model, uint8_t address,
                        bool interrupt_active_high);

bool sim_board_set(SimBoard *self, const char *name, const char *value, GError **error);
char *sim_board_get(SimBoard *self, const char *name, GError **error);

/* Returns the log of the data-sheet rules that the host has broken. */
SimLog *sim_board_get_violations(SimBoard *self);

/* Returns the CEC log, which has a line for each attempt to send a frame: "40:04 ok", "44 nack". */
SimLog *sim_board_get_wire_log(SimBoard *self);

/*
 * Returns the I2C log, which has a line for each transfer: "write 03:40", or "write 00 read 40" for
 * a write and a read with a repeated START between them. The line of a failed transfer ends in "
 * nack", " timeout" or " failed".
 */
SimLog *sim_board_get_i2c_log(SimBoard *self);

/*
 * Sends a CEC message from the device that its header names as initiator: the TV, the amplifier or
 * any other address. `sent` may be NULL.
 */
void sim_board_send(SimBoard *self, const SimMessage *message, SimSentFunc sent, gpointer data);

/* Returns how many messages the other simulated devices have yet to send. */
unsigned sim_board_count_pending(SimBoard *self);

/* These return parts of the board, which stay valid as long as the board does. */
SimSettings *sim_board_get_settings(SimBoard *self);
SimWire *sim_board_get_wire(SimBoard *self);
SimChip *sim_board_get_chip(SimBoard *self);
struct SimTv *sim_board_get_tv(SimBoard *self);
struct SimViewer *sim_board_get_viewer(SimBoard *self);
