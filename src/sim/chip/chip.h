/* A TDA9950 or TDA9951 as its pins show it: I2C messages in, levels out, and a CEC wire. */
#pragma once

#include "sim/pin.h"
#include "sim/wire.h"

typedef enum {
    SIM_TDA9950,
    SIM_TDA9951,
} SimModel;

/* Signal: "display-changed" (), when the bytes that the display shows have changed. */
#define SIM_TYPE_CHIP (sim_chip_get_type())
G_DECLARE_FINAL_TYPE(SimChip, sim_chip, SIM, CHIP, GObject)

/* Just powered up. `interrupt_high` is a TDA9950's INT_POL pin; a TDA9951 has that in CCONR. */
SimChip *sim_chip_new(SimWire *wire, SimModel model, bool interrupt_high);
SimModel sim_chip_get_model(SimChip *self);

/* Two chips need a SimSettings each, as the names are the same. */
void sim_chip_add_settings(SimChip *self, SimSettings *settings);

/*
 * One I2C message to the chip's address, after a START or a repeated START; false where the address
 * is not acknowledged. End every transfer with sim_chip_stop().
 */
bool sim_chip_write(SimChip *self, const uint8_t *bytes, size_t length);
bool sim_chip_read(SimChip *self, uint8_t *bytes, size_t length);
void sim_chip_stop(SimChip *self);

SimPin *sim_chip_get_interrupt_pin(SimChip *self);
SimPin *sim_chip_get_standby_pin(SimChip *self); /* always low on a TDA9950 */
SimNode *sim_chip_get_node(SimChip *self);

/* A sentence for each time that the host broke a rule of the data sheet. */
SimLog *sim_chip_get_violations(SimChip *self);

/* The rest is for a TDA9951 only. */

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

/* What the display shows: nothing before its configuration, and zeros while it is off. */
const uint8_t *sim_chip_get_display(SimChip *self, size_t *length);
