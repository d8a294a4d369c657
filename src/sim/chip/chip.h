/* A simulated TDA9950 or TDA9951, seen from its pins: I2C, the INT and SBY outputs, RST and CEC. */
#pragma once

#include "sim/pin.h"
#include "sim/wire.h"

typedef enum {
    SIM_TDA9950,
    SIM_TDA9951,
} SimModel;

/* Signal: "display-changed" () is emitted when the bytes that the display shows have changed. */
#define SIM_TYPE_CHIP (sim_chip_get_type())
G_DECLARE_FINAL_TYPE(SimChip, sim_chip, SIM, CHIP, GObject)

/*
 * Creates a chip that has just powered up. `interrupt_high` is the level of a TDA9950's INT_POL
 * pin; a TDA9951 has that setting in CCONR.
 */
SimChip *sim_chip_new(SimWire *wire, SimModel model, bool interrupt_high);
SimModel sim_chip_get_model(SimChip *self);

/* Registers the chip's settings. Two chips cannot share a SimSettings, as the names would clash. */
void sim_chip_add_settings(SimChip *self, SimSettings *settings);

/*
 * These perform one I2C message to the chip, after a START or a repeated START. They return false
 * if the chip does not acknowledge its address. End every transfer with sim_chip_stop().
 */
bool sim_chip_write(SimChip *self, const uint8_t *bytes, size_t length);
bool sim_chip_read(SimChip *self, uint8_t *bytes, size_t length);
void sim_chip_stop(SimChip *self);

SimPin *sim_chip_get_interrupt_pin(SimChip *self);
SimPin *sim_chip_get_standby_pin(SimChip *self); /* always low on a TDA9950 */
SimPin *sim_chip_get_reset_pin(SimChip *self);   /* an active-low input with a pull-up */
SimNode *sim_chip_get_node(SimChip *self);

/* Returns a log with one line for each time that the host broke a rule of the data sheet. */
SimLog *sim_chip_get_violations(SimChip *self);

/* The remaining declarations apply to a TDA9951 only. */

typedef struct {
    bool rc6;
    uint8_t address;
    uint8_t command;
    bool toggle;
} SimInfraredFrame;

void sim_chip_receive_infrared(SimChip *self, const SimInfraredFrame *frame);

/* Closes or opens the contact of a key from 1 to SIM_KEY_COUNT. */
#define SIM_KEY_COUNT 10
void sim_chip_set_key(SimChip *self, uint8_t key, bool closed);

/*
 * Returns the segment bytes that the display shows. There are none before it has been configured,
 * and they are all zero while it is off.
 */
const uint8_t *sim_chip_get_display(SimChip *self, size_t *length);
